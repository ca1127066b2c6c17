#!/usr/bin/env bash
# Puts the module in OpenCV's tree. Calls it from Java, generates the bindings for Objective-C and
# JavaScript, and has Doxygen read it.
source "$(dirname "$0")/common.sh"

install_packages default-jdk-headless doxygen emscripten junit rsync texlive-binaries # for its bibtex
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

quietly cmake --build "$tree" --target opencv_java
classes=$(echo "$tree"/bin/opencv-*.jar):/usr/share/java/junit.jar:$build
javac -cp "$classes" -d "$build" misc/java/test/*.java
java -cp "$classes" -Djava.library.path="$tree/lib" junit.textui.TestRunner \
    org.opencv.test.fastbilateral.FastbilateralTest | sed 's/^OK/result: called from Java: OK/'

for report in "$tree"/modules/{java_bindings_generator,objc_bindings_generator/osx}/gen/fastbilateral.txt; do
    grep -q '^SKIPPED FUNCs LIST (0 of [1-9]' "$report" || fail "$report lists functions that are not wrapped."
done
echo "result: every function is wrapped for Java and Objective-C"

# OpenCV's own part of these bindings names a namespace of the photo module.
echo 'namespace cv::segmentation {}' >"$build/photo.hpp"
em++ -std=c++17 -fsyntax-only -include "$build/photo.hpp" -Iinclude -I"$tree" -I"$opencv/modules/js/src" \
    -I"$opencv"/modules/{core,flann,geometry,imgproc}/include "$tree/modules/js_bindings_generator/gen/bindings.cpp"
echo "result: the JavaScript bindings compile"

# OpenCV's own settings, for this module and the core that it refers to. A bibtex without the rest of TeX
# has no search path.
rm -rf "$build/manual"
BIBINPUTS=. BSTINPUTS=. doxygen - >/dev/null 2>&1 <<END
$(cat "$tree/doc/Doxyfile")
INPUT = $opencv/modules/core/include $opencv/modules/imgproc/include/opencv2/imgproc.hpp $module/include $module/doc
OUTPUT_DIRECTORY = $build/manual
WARN_LOGFILE = $build/doxygen.log
IMAGE_PATH =
EXAMPLE_PATH =
HAVE_DOT = NO
END
! grep "^$module" "$build/doxygen.log" || fail "Doxygen warns of the above."
pages=$build/manual/html
grep -rq FBF_METHOD_POLYNOMIAL --include='*FastBilateralFilter.html' "$pages" || fail "The class has no page."
! find "$pages" -name 'namespace*.html' ! -name 'namespacecv*' ! -name 'namespacemembers*' ! -name 'namespaces[._]*' \
    ! -name 'namespacestd*' ! -name 'namespacesimd*' | grep . || fail "Doxygen has read more than the header."
echo "result: Doxygen reads the header alone, with no warning"
