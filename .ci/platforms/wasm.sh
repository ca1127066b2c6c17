#!/usr/bin/env bash
# usage: wasm.sh [GTEST_FILTER]
# Builds for WebAssembly with SIMD. Runs the tests under node, and races cv::bilateralFilter there.
source "$(dirname "$0")/common.sh"

install_packages emscripten
export NODE_PATH=/usr/share/nodejs # where Debian's emscripten has its modules, whichever node runs it

toolchain=-DCMAKE_TOOLCHAIN_FILE=$PWD/.ci/platforms/wasm.cmake
build_dependencies 4.14 "$toolchain" -DCPU_BASELINE= -DENABLE_PIC=OFF -DWITH_PTHREADS_PF=OFF \
    -DFBF_RACE_OPENCV=ON -Dgtest_disable_pthreads=ON

use_ccache
configure "$build" "$toolchain" -DCMAKE_FIND_ROOT_PATH="$kept/root" -DBUILD_SHARED_LIBS=OFF \
    -DFBF_BUILD_SAMPLES=OFF -DCMAKE_DISABLE_FIND_PACKAGE_OpenMP=ON \
    -DCMAKE_CXX_FLAGS_RELEASE='-O3 -DNDEBUG' -DCMAKE_EXE_LINKER_FLAGS_RELEASE=-O1
cmake --build "$build" -- --quiet -k 0

# As in opencv.js, there are no threads.
needs_threads='*Backend*:*Concurrency*'
run_tests '*' node "$build/bin/kernel_tests.js"
run_tests "${1:--*Slow*:*OCL_*:$needs_threads}" node "$build/bin/opencv_test_fastbilateral.js"

em++ -O2 -msimd128 -fexceptions -sSINGLE_FILE -sNODERAWFS -sALLOW_MEMORY_GROWTH .ci/platforms/race.cpp \
    -o "$build/race.js" -Iinclude -I"$kept/root/include/opencv4" "$build/libopencv_fastbilateral.a" \
    "$kept"/root/lib/{,opencv4/3rdparty/}*.a
node "$build/race.js" samples/data/astronaut.png | sed 's/^/result: /'
