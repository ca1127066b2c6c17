#!/usr/bin/env bash
# Repeats the C++ tests on the other code paths. Needs the build of scripts/test.sh.
source "$(dirname "$0")/../scripts/common.sh"

tests=build/bin/opencv_test_fastbilateral

echo "Without AVX2"
OPENCV_CPU_DISABLE=AVX2 run_tests '-*Slow*' $tests

echo "Under OpenCV's OpenMP back end"
OMP_WAIT_POLICY=passive FBF_TEST_BACKEND=openmp run_tests '-*Slow*' $tests

if [[ $(uname -m) == x86_64 ]]; then
    echo "On a CPU without AVX"
    install_packages qemu-user
    run_tests '*FastBilateral_Smoke*' qemu-x86_64 -cpu Nehalem $tests
fi
