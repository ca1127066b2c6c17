#!/usr/bin/env bash
# usage: arm.sh [GTEST_FILTER]
# Cross-compiles for aarch64, where the kernels use NEON, and runs tests under qemu.
source "$(dirname "$0")/../scripts/common.sh"

# qemu computes floats in software, one lane at a time, so these are tests with small images and windows.
# Smoke reaches every vector kernel.
quick='*Smoke*:*Depths.Small*:*Depths.Holes*:*DropIn.*/2:*DropIn.*/8:*Engine.Widths*/0:*Missing.A*'

export FBF_ARM_ROOT=$cache/arm64/root

# apt gets a state of its own, so that the system's packages and architectures stay as they are.
unpack_packages() {
    local state=$cache/arm64/apt package
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Acquire::Languages=none
        -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state"
        -o APT::Sandbox::User="$(id -un)")
    mkdir -p "$state"/{lists,archives}/partial "$FBF_ARM_ROOT"
    touch "$state/status"
    "${apt[@]}" update || echo "Going on with the package lists at hand." >&2
    "${apt[@]}" install -y --download-only --no-install-recommends libgtest-dev libopencv-imgcodecs-dev
    for package in "$state"/archives/*.deb; do
        dpkg-deb --extract "$package" "$FBF_ARM_ROOT"
    done
    # The C library's headers must be the cross-compiler's own.
    find "$FBF_ARM_ROOT/usr/include" -mindepth 1 -maxdepth 1 ! -name opencv4 ! -name gtest -exec rm -r {} +
    rm -r "$state"
}

install_packages g++-aarch64-linux-gnu cmake ninja-build ccache qemu-user
use_ccache
lock "$cache/arm64"
[[ -d $FBF_ARM_ROOT && ! -d $cache/arm64/apt ]] || unpack_packages

configure build-arm -DCMAKE_TOOLCHAIN_FILE="$PWD/.ci/arm.cmake" -DFBF_BUILD_SAMPLES=OFF \
    -DCMAKE_DISABLE_FIND_PACKAGE_OpenMP=ON -DCMAKE_CXX_FLAGS_RELEASE='-O1 -DNDEBUG'
cmake --build build-arm -- --quiet -k 0

libraries=$FBF_ARM_ROOT/usr/lib/aarch64-linux-gnu
qemu=(qemu-aarch64 -cpu cortex-a72 -L "$FBF_ARM_ROOT" -E LD_LIBRARY_PATH="$libraries/blas:$libraries/lapack")
run_tests '*' "${qemu[@]}" build-arm/bin/kernel_tests
run_tests "${1:-$quick}" "${qemu[@]}" build-arm/bin/opencv_test_fastbilateral
