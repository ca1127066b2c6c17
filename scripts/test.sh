#!/usr/bin/env bash
# Installs what is missing, builds, and runs the C++ and Python tests.
source "$(dirname "$0")/common.sh"
source scripts/image_libraries.sh

install_build_tools ccache libgtest-dev python3-dev python3-venv python3-opencv "${image_libraries[@]}"
use_ccache

configure build -DBUILD_TESTING=ON
cmake --build build
run_tests '*' build/bin/kernel_tests
run_tests '*' build/bin/opencv_test_fastbilateral

make_venv build/venv --system-site-packages
# The system's cv2 may not load beside a numpy of another generation.
numpy=$(build/venv/bin/python -c 'import numpy; print(f"numpy=={numpy.__version__[0]}.*")' 2>/dev/null || echo numpy)
SKBUILD_BUILD_DIR=build-wheel build/venv/bin/pip install --quiet '.[test-without-cv2]' -r test/requirements.txt "$numpy"
build/venv/bin/python -m pytest --quiet
echo "All tests passed."
