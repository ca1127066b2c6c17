#!/usr/bin/env bash
# usage: [FBF_ARM_ARCH=armhf] [FBF_ARM_LEVEL=3] arm.sh [GTEST_FILTER]
# Cross-compiles for ARM, where the kernels use NEON, and runs tests under qemu. By default it is for arm64,
# at -O1, which is the quickest to compile.
source "$(dirname "$0")/../scripts/common.sh"

# qemu computes floats in software, one lane at a time, so these are tests with small images and windows.
# Smoke reaches every vector kernel.
quick='*Smoke*:*Depths.Small*:*Depths.Holes*:*DropIn.*/2:*DropIn.*/8:*Engine.Widths*/0:*Missing.A*'

arch=${FBF_ARM_ARCH:-arm64}
level=${FBF_ARM_LEVEL:-1}
case $arch in
arm64) triplet=aarch64-linux-gnu flags='' qemu=(qemu-aarch64 -cpu cortex-a72) ;;
armhf) triplet=arm-linux-gnueabihf flags='-mfpu=neon -Wno-psabi' qemu=(qemu-arm -cpu cortex-a9) ;;
*) echo "FBF_ARM_ARCH is $arch, but must be arm64 or armhf." >&2 && exit 2 ;;
esac
build=build-$arch-O$level
export FBF_ARM_TRIPLET=$triplet FBF_ARM_ROOT=$cache/$arch/root

# apt gets a state of its own, so that the system's packages and architectures stay as they are.
unpack_packages() {
    local state=$cache/$arch/apt package
    local apt=(apt-get -qq -o APT::Architecture="$arch" -o APT::Architectures="$arch" -o Acquire::Languages=none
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

install_packages "g++-$triplet" cmake ninja-build ccache qemu-user
use_ccache
lock "$cache/$arch"
[[ -d $FBF_ARM_ROOT && ! -d $cache/$arch/apt ]] || unpack_packages

configure "$build" -DCMAKE_TOOLCHAIN_FILE="$PWD/.ci/arm.cmake" -DFBF_BUILD_SAMPLES=OFF \
    -DCMAKE_DISABLE_FIND_PACKAGE_OpenMP=ON -DCMAKE_CXX_FLAGS_RELEASE="-O$level -DNDEBUG $flags"
cmake --build "$build" -- --quiet -k 0

libraries=$FBF_ARM_ROOT/usr/lib/$triplet
qemu+=(-L "$FBF_ARM_ROOT" -E LD_LIBRARY_PATH="$libraries/blas:$libraries/lapack")
run_tests '*' "${qemu[@]}" "$build/bin/kernel_tests"
run_tests "${1:-$quick}" "${qemu[@]}" "$build/bin/opencv_test_fastbilateral"
