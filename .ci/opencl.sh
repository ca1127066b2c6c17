#!/usr/bin/env bash
# Runs the tests that pass a UMat on PoCL, an OpenCL device made of the CPU. Needs the build of
# scripts/test.sh.
source "$(dirname "$0")/../scripts/common.sh"

install_packages pocl-opencl-icd

# One test counts what PoCL compiles, so no cache may have it already.
POCL_CACHE_DIR=$(mktemp -d)
trap 'rm -rf "$POCL_CACHE_DIR"' EXIT
export POCL_CACHE_DIR OPENCV_OPENCL_CACHE_ENABLE=0 OPENCV_OPENCL_DEVICE=:CPU:
run_tests '*OCL_*:*UMat*:*EveryKindOfArray*' build/bin/opencv_test_fastbilateral
