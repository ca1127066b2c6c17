#!/usr/bin/env bash
# Runs the C++ tests under AddressSanitizer and UBSan, and the concurrent ones under ThreadSanitizer.
source "$(dirname "$0")/../scripts/common.sh"

install_build_tools ccache libgtest-dev
use_ccache

# build_with FOLDER FLAGS [CMAKE_OPTION...]. _DEBUG switches CV_DbgAssert on.
build_with() {
    configure "$1" -DCMAKE_BUILD_TYPE=Sanitize -DCMAKE_CXX_FLAGS="-g1 -D_DEBUG $2" "${@:3}" \
        -DFBF_BUILD_SAMPLES=OFF -DCMAKE_PROJECT_INCLUDE="$PWD/.ci/sanitizers.cmake"
    cmake --build "$1" -- --quiet
}

build_with build-asan "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
ASAN_OPTIONS=allocator_may_return_null=1 UBSAN_OPTIONS=print_stacktrace=1 \
    run_tests '-*Slow*' build-asan/bin/opencv_test_fastbilateral

run_tests '*' build-asan/bin/kernel_tests

build_with build-tsan -fsanitize=thread -DONLY_SUITE=FastBilateral_Concurrency -DFBF_DISPATCH_MODES=
# GDAL, which imread loads, takes its own locks in either order.
echo deadlock:libgdal >build-tsan/suppressions
# ThreadSanitizer cannot start under the wider address randomisation of recent kernels.
FBF_TEST_BACKEND=threads TSAN_OPTIONS=halt_on_error=1:suppressions=build-tsan/suppressions \
    run_tests '*FastBilateral_Concurrency*-*Slow*' setarch -R build-tsan/bin/opencv_test_fastbilateral
