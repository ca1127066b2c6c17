#!/usr/bin/env bash
# usage: opencv.sh VERSION [core]
# Builds OpenCV VERSION (5.1, 4.14, ...) from PyPI's source distribution with this module in its tree,
# and runs the accuracy, perf and Python tests there. With "core", it only builds the static core
# module for scripts/wheel.sh, and the last line of its output is that module's OpenCV_DIR.
source "$(dirname "$0")/common.sh"

if [[ ! ${1:-} =~ ^[0-9]+\.[0-9]+$ || ${2:-core} != core ]]; then
    echo "usage: $0 VERSION [core], as in: $0 5.1" >&2
    exit 2
fi
version=$1
work=$cache/opencv-$version
module=$work/modules/fastbilateral
python=$work/venv/bin/python
build=$work/build

# Files are copied only if their content differs, so a checkout in any folder finds the build fresh.
copy_module() {
    mkdir -p "$module"
    rsync --recursive --checksum --delete --exclude __pycache__ \
        CMakeLists.txt cmake include misc perf samples src test "$module"
}

# configure_opencv FOLDER [CMAKE_OPTION...]
configure_opencv() {
    cmake -S "$work/source/opencv" -G Ninja -C "$module/cmake/opencv/options.cmake" -B "$@" \
        >"$work/configure.log" 2>&1 || { tail -n 40 "$work/configure.log" && return 1; }
}

# OpenCV looks for a module's files only while it configures.
configure_with_module() {
    local state
    state=$(cd "$module" && find . -type f | LC_ALL=C sort | cksum)
    [[ $state != "$(cat "$build/configured" 2>/dev/null)" ]] || return 0
    configure_opencv "$build" -DPYTHON3_EXECUTABLE="$python" -DPYTHON_DEFAULT_EXECUTABLE="$python" \
        -DOPENCV_EXTRA_MODULES_PATH="$work/modules"
    echo "$state" >"$build/configured"
}

# The main build would install every module, so its libraries go through one that has the core alone.
install_core() {
    cmake --build "$build" --target opencv_core zlib -- --quiet
    configure_opencv "$work/build-core" -DBUILD_LIST=core -DBUILD_{TESTS,PERF_TESTS}=OFF \
        -DCMAKE_INSTALL_PREFIX="$work/core" -DCMAKE_INSTALL_LIBDIR=lib
    (cd "$build" && cp --parents lib/libopencv_core.a 3rdparty/lib/*.a "$work/build-core")
    cmake --install "$work/build-core" >/dev/null
    cp "$work"/source/opencv/{LICENSE,COPYRIGHT} "$work"/core/share/licenses/opencv?
    touch "$work/core/complete"
}

install_packages g++ cmake ninja-build rsync libjpeg-dev libpng-dev python3-dev python3-venv
lock "$work"
# OpenCV sets its own warnings, and the build must be the same whoever calls.
unset CXXFLAGS CMAKE_CXX_COMPILER_LAUNCHER
export PYTHONDONTWRITEBYTECODE=1

get_opencv_source "$version"
make_venv "$work/venv"
"$python" -c 'import numpy' 2>/dev/null || "$python" -m pip install --quiet numpy
copy_module
configure_with_module >&2

if [[ ${2:-} == core ]]; then
    [[ -e $work/core/complete ]] || install_core >&2
    echo "$work"/core/lib/cmake/opencv?
    exit
fi

cmake --build "$build" --target opencv_{test,perf}_fastbilateral opencv_python3 -- --quiet -k 0
run_tests '-*Slow*' "$build/bin/opencv_test_fastbilateral"
run_tests '*' "$build/bin/opencv_perf_fastbilateral" --perf_min_samples=1 --perf_force_samples=1
export PYTHONPATH=$build/lib/python3
"$python" -c 'import cv2; print("cv2", cv2.__version__, cv2.ximgproc.fastBilateralFilter)'
"$python" -m unittest discover misc/python/test
echo "The cv2 with the module: PYTHONPATH=$PYTHONPATH $python"
