# Sourced by each platform's script.
# shellcheck shell=bash
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/common.sh"

platform=$(basename "$0" .sh)
build=build-platforms/$platform
kept=$cache/platforms/$platform

install_packages g++ cmake ninja-build ccache python3-venv
lock "$kept"
mkdir -p "$build"

# quietly COMMAND...: shows the end of its output, and only if it fails.
quietly() {
    "$@" >"$kept/last.log" 2>&1 || { tail -n 40 "$kept/last.log" && return 1; }
}

# build_dependencies VERSION [CMAKE_OPTION...]: installs in $kept/root the static OpenCV and GoogleTest
# that the tests need, where Debian has none.
build_dependencies() {
    [[ ! -e $kept/root/complete ]] || return 0
    install_packages googletest
    get_opencv_source "$1"
    local options=(-G Ninja -DCMAKE_INSTALL_PREFIX="$kept/root" "${@:2}")
    (
        unset CXXFLAGS CMAKE_CXX_COMPILER_LAUNCHER
        quietly cmake -S "$cache/opencv-$1/source/opencv" -B "$kept/opencv" -C cmake/opencv/options.cmake \
            -DBUILD_LIST=imgcodecs -DBUILD_{TESTS,PERF_TESTS}=OFF -DBUILD_{JPEG,PNG}=ON -DCPU_DISPATCH= \
            -DCMAKE_C_FLAGS_RELEASE=-O1 -DOPENCV_CONFIG_INSTALL_PATH=lib/cmake/opencv "${options[@]}"
        quietly cmake --build "$kept/opencv" --target install
        quietly cmake -S /usr/src/googletest -B "$kept/googletest" -DBUILD_GMOCK=OFF "${options[@]}"
        quietly cmake --build "$kept/googletest" --target install
    )
    touch "$kept/root/complete"
}

fail() {
    echo "$1" >&2
    exit 1
}
