#!/usr/bin/env bash
# Makes a wheel in wheelhouse/ that carries OpenCV's core with it, and so needs none on the system.
# That is a small static core, built from source, unless OpenCV_DIR names another.
source "$(dirname "$0")/common.sh"

if [[ ${OpenCV_DIR:-} ]]; then
    [[ -e $OpenCV_DIR/OpenCVConfig.cmake ]] || { echo "$OpenCV_DIR has no OpenCVConfig.cmake." >&2 && exit 1; }
else
    export FBF_BUILD_OPENCV=ON FBF_OPENCV_CACHE=$cache
fi
# CMake remembers the OpenCV that it found, so each gets a folder of its own.
build=build-wheel-$(cksum <<<"${OpenCV_DIR:-}" | cut -d' ' -f1)
install_packages g++ cmake ninja-build python3-dev python3-venv
use_ccache

tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
"${PYTHON:-python3}" -m venv "$tools"
PATH=$tools/bin:$PATH
pip install --quiet auditwheel patchelf
SKBUILD_BUILD_DIR=$build pip wheel --quiet --no-deps --wheel-dir "$tools/plain" .
auditwheel repair --wheel-dir wheelhouse "$tools"/plain/*.whl
