#!/usr/bin/env bash
# Makes a wheel in wheelhouse/ that carries OpenCV's core with it, and so needs none on the system.
source "$(dirname "$0")/common.sh"

install_build_tools python3-dev python3-venv
use_ccache

tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
"${PYTHON:-python3}" -m venv "$tools"
PATH=$tools/bin:$PATH
pip install --quiet auditwheel patchelf
SKBUILD_BUILD_DIR=build-wheel pip wheel --quiet --no-deps --wheel-dir "$tools/plain" .
auditwheel repair --wheel-dir wheelhouse "$tools"/plain/*.whl
