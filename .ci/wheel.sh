#!/usr/bin/env bash
# Tests the self-contained wheel outside the checkout, beside opencv-python and numpy 2.
# scripts/test.sh covers the plain package, beside Debian's cv2 and numpy 1.
source "$(dirname "$0")/../scripts/common.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
rm -rf wheelhouse
PYTHON=/usr/bin/python3 scripts/wheel.sh
make_venv "$work/venv"
"$work/venv/bin/pip" install --quiet wheelhouse/*.whl 'numpy>=2' opencv-python-headless

if ldd "$work"/venv/lib/*/site-packages/fastbilateral/*.so | grep opencv | grep -v "$work"; then
    echo "The wheel uses the system's OpenCV." >&2
    exit 1
fi
tests=$PWD/misc/python/test
cd "$work"
venv/bin/python -m unittest discover "$tests" --pattern 'test_fastbilateral*.py'
