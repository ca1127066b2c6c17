#!/usr/bin/env bash
# Installs what is missing, builds, and runs the C++ and Python tests.
source "$(dirname "$0")/common.sh"

install_build_tools ccache libgtest-dev python3-dev python3-venv python3-opencv
use_ccache

configure build -DBUILD_TESTING=ON
cmake --build build
run_tests '*' build/bin/opencv_test_fastbilateral

make_venv build/venv --system-site-packages
SKBUILD_BUILD_DIR=build-wheel build/venv/bin/pip install --quiet '.[test]'
build/venv/bin/python -m pytest --quiet
echo "All tests passed."
