#!/usr/bin/env bash
# Puts the module in OpenCV's tree. Calls it from Java, generates the bindings for Objective-C and
# JavaScript, and has Doxygen read it.
source "$(dirname "$0")/common.sh"

install_packages default-jdk-headless doxygen emscripten junit rsync
get_opencv_source 5.1
opencv=$cache/opencv-5.1/source/opencv
module=$kept/modules/fastbilateral
tree=$kept/opencv
unset CXXFLAGS

# Files are copied only if their content differs, so a checkout in any folder finds the build fresh.
mkdir -p "$module"
rsync --recursive --checksum --delete CMakeLists.txt cmake doc include misc src "$module"
JAVA_HOME=$(dirname "$(dirname "$(realpath "$(command -v javac)")")") \
    quietly cmake -S "$opencv" -B "$tree" -G Ninja -C "$module/cmake/opencv/options.cmake" \
    -DOPENCV_EXTRA_MODULES_PATH="$kept/modules" -DBUILD_{JAVA,DOCS}=ON -DOPENCV_JAVA_SDK_BUILD_TYPE=JAVA \
    -DBUILD_LIST=fastbilateral,java,js_bindings_generator,objc_bindings_generator -DCPU_DISPATCH= \
    -DBUILD_{TESTS,PERF_TESTS}=OFF -DWITH_{JPEG,PNG}=OFF
quietly cmake --build "$tree" --target gen_opencv_{java_source,js_source,objc_source_osx}
