#!/usr/bin/env bash
# Repeats the C++ tests on the other code paths. Needs the build of scripts/test.sh.
source "$(dirname "$0")/../scripts/common.sh"

tests=build/bin/opencv_test_fastbilateral

if [[ $(uname -m) == x86_64 ]]; then
    echo "Without AVX-512"
    OPENCV_CPU_DISABLE=AVX512-SKX run_tests '*' build/bin/kernel_tests
    OPENCV_CPU_DISABLE=AVX512-SKX run_tests '-*Slow*' $tests

    echo "Without AVX2"
    OPENCV_CPU_DISABLE=AVX512-SKX,AVX2 run_tests '*' build/bin/kernel_tests
    OPENCV_CPU_DISABLE=AVX512-SKX,AVX2 run_tests '-*Slow*' $tests

    echo "On a CPU without AVX"
    install_packages qemu-user
    run_tests '*FastBilateral_Smoke*' qemu-x86_64 -cpu Nehalem $tests
fi

echo "Under OpenCV's OpenMP back end"
OMP_WAIT_POLICY=passive FBF_TEST_BACKEND=openmp run_tests '-*Slow*' $tests

echo "The benchmarks of the kernels, briefly"
install_packages libbenchmark-dev
use_ccache
configure build -DFBF_BUILD_BENCHMARKS=ON
cmake --build build --target kernel_benchmarks -- --quiet
build/bin/kernel_benchmarks --benchmark_min_time=0.001 >/dev/null
