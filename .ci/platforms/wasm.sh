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

# As in opencv.js, there are no threads, and OpenCV makes no temporary files.
cannot_run='*OCL_*:*Backend*:*Concurrency*:*Storage.ReadsWhatWasSaved'
run_tests '*' node "$build/bin/kernel_tests.js"
run_tests "${1:--*Slow*:$cannot_run}" node "$build/bin/opencv_test_fastbilateral.js"

# link SOURCE PROGRAM [OPTION...]
link() {
    em++ -std=c++17 -O1 -msimd128 -fexceptions -sSINGLE_FILE -sALLOW_MEMORY_GROWTH "$1" -o "$2" "${@:3}" \
        -Iinclude -I"$kept/root/include/opencv4" "$build/libopencv_fastbilateral.a" \
        "$kept"/root/lib/{,opencv4/3rdparty/}lib[!g]*.a
}

# Without the linker's optimiser, node would still be compiling OpenCV while it is timed.
link .ci/platforms/race.cpp "$build/race.js" -sNODERAWFS -O2
node "$build/race.js" samples/data/astronaut.png | sed 's/^/result: /'

# A small opencv.js, from OpenCV's generator: its Mat, and this module.
modules=$cache/opencv-4.14/source/opencv/modules
printf -v headers '"%s", ' "$modules"/core/include/opencv2/core{,/base,/mat,/types}.hpp \
    "$modules"/imgproc/include/opencv2/imgproc{,/segmentation}.hpp "$PWD/include/opencv2/fastbilateral.hpp"
cat >"$build/generator.json" <<END
{"headers": [${headers%, }], "core_bindings_file_path": "$modules/js/src/core_bindings.cpp",
 "preprocessor_definitions": {"CV_VERSION_MAJOR": 4, "CV_VERSION_MINOR": 14, "OPENCV_ABI_COMPATIBILITY": 400,
  "OPENCV_BINDINGS_PARSER": 1, "CV_ENABLE_UNROLLED": 0, "CV__EXCEPTION_PTR": 0, "CV_NEON": 0, "CV_SSE2": 0}}
END
echo "{\"core\": $(cat "$modules/core/misc/js/gen_dict.json"), \"ours\": $(cat misc/js/gen_dict.json)}" \
    >"$build/whitelist.json"
quietly python3 -B "$modules/js/generator/embindgen.py" --parser "$modules/python/src2/hdr_parser.py" \
    --config "$build/generator.json" --whitelist "$build/whitelist.json" --output_file "$build/bindings.cpp"
link "$build/bindings.cpp" "$build/opencv.js" --bind -sMODULARIZE -I"$modules/js/src"
node misc/js/test_fastbilateral.js "$build/opencv.js" | sed 's/^/result: /'
