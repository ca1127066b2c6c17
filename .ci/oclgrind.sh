#!/usr/bin/env bash
# usage: oclgrind.sh [GTEST_FILTER]
# Runs the OpenCL kernels on Oclgrind, which finds races and accesses out of bounds. Needs the build of
# scripts/test.sh.
source "$(dirname "$0")/../scripts/common.sh"

install_packages oclgrind
log=$(mktemp)
trap 'rm -f "$log"' EXIT
# OpenCV opens the OpenCL library by name, which Oclgrind's preloading does not catch.
export OPENCV_OPENCL_RUNTIME=/usr/lib/oclgrind/liboclgrind-rt.so
export OPENCV_OPENCL_DEVICE=:GPU: OPENCV_OPENCL_CACHE_ENABLE=0
unset POCL_CACHE_DIR

# simulate FILTER [OCLGRIND_OPTION...]
simulate() {
    local status=0
    run_tests "$1" oclgrind --data-races --max-errors 10 --log "$log" "${@:2}" \
        build/bin/opencv_test_fastbilateral || status=1
    # What Oclgrind finds does not change its exit status.
    ! grep . "$log" && return $status
}

# Oclgrind interprets each instruction, so these are the tests with small images.
simulate "${1:-*OCL_*Borders*:*OCL_*Regions*:*OCL_*Outliers*:*OCL_*Missing*:*OCL_*AnyWidth:OCL_*Calls*}"
echo "On a device with small work-groups and little local memory"
simulate '*OCL_*BordersOfSmall*:OCL_*AnyWidth:OCL_*LargestTile*' --max-wgsize 24 --local-mem-size 8192
echo "Oclgrind found nothing."
