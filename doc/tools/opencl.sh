#!/usr/bin/env bash
# usage: opencl.sh [--write]
# Races cv::bilateralFilter on the OpenCL device that OpenCV chooses, and counts the loads of both
# under Oclgrind. With --write, the tables replace those of doc/opencl.md.
source "$(dirname "$0")/../../scripts/common.sh"

install_build_tools libgtest-dev oclgrind pkg-config
use_ccache
configure build
cmake --build build --target opencv_fastbilateral -- --quiet
read -ra opencv < <(pkg-config --cflags --libs-only-L opencv4)
c++ -std=c++17 doc/tools/opencl_race.cpp -o build/opencl_race -Iinclude "${opencv[@]}" \
    -Lbuild -Wl,-rpath,"$PWD/build" -lopencv_{fastbilateral,imgcodecs,imgproc,core}
race=(build/opencl_race samples/data/astronaut.png)

# A kernel that an earlier run left in a cache would hide the time to compile it.
POCL_CACHE_DIR=$(mktemp -d)
trap 'rm -rf "$POCL_CACHE_DIR"' EXIT
export POCL_CACHE_DIR OPENCV_OPENCL_CACHE_ENABLE=0

# loads ours|OpenCV CHANNELS: two cells, of the loads from global memory for each pixel, and their bytes.
loads() {
    OPENCV_OPENCL_RUNTIME=/usr/lib/oclgrind/liboclgrind-rt.so OPENCV_OPENCL_DEVICE=:GPU: \
        oclgrind --inst-counts "${race[@]}" "$@" | awk -v pixels=$((64 * 64)) '
            / load global / { loads += $1; bytes += substr($5, 2) }
            / call _Z6vload3mPU3AS1Kh/ { loads += $1; bytes += 3 * $1 }
            END { printf "%.1f | %.1f", loads / pixels, bytes / pixels }'
}

{
    echo
    "${race[@]}"
    echo
    echo "| Image | Our loads | Our bytes | OpenCV's loads | OpenCV's bytes |"
    echo "| --- | --- | --- | --- | --- |"
    echo "| gray | $(loads ours 1) | $(loads OpenCV 1) |"
    echo "| colour | $(loads ours 3) | $(loads OpenCV 3) |"
    echo
} | tee build/opencl_race.md

if [[ ${1:-} == --write ]]; then
    sed -i -e '/^<!-- race -->/r build/opencl_race.md' -e '/^<!-- race -->/,/^<!-- end -->/{/^<!--/!d}' doc/opencl.md
fi
