#!/usr/bin/env bash
# usage: wheel.sh [VERSION]
# Makes the small wheel on the core of that OpenCV, and tests it outside the checkout, alone and beside
# several opencv-python. scripts/test.sh covers the plain package, beside Debian's cv2 and numpy 1.
source "$(dirname "$0")/../scripts/common.sh"

fail() {
    echo "$1" >&2
    exit 1
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
rm -rf wheelhouse
core=$(scripts/opencv.sh "${1:-5.1}" core | tail -n 1)
OpenCV_DIR=$core PYTHON=/usr/bin/python3 scripts/wheel.sh
wheel=$(echo "$PWD"/wheelhouse/*.whl)
tests=$PWD/misc/python/test
cd "$work"
make_venv venv
venv/bin/pip install --quiet "$wheel" 'numpy>=2'
installed=$(echo venv/lib/*/site-packages/fastbilateral)

size=$(stat -c %s "$wheel")
echo "The wheel has $size bytes, and $(du -sb "$installed" | cut -f1) unpacked."
((size < 3000000)) || fail "The wheel is too large."
if ldd "$installed"/*.so | grep -vE '(linux-vdso|ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+))\.so'; then
    fail "The wheel needs the libraries above."
fi
grep -q 'Apache License' "$installed"-*.dist-info/licenses/opencv/LICENSE || fail "OpenCV's licence is missing."
venv/bin/python -c 'import fastbilateral; fastbilateral.fastBilateralFilter([[1, 2], [3, 4]], 0, 30, 3)'

for version in 4.10 4.14 5.1; do
    echo "Beside opencv-python $version"
    venv/bin/pip install --quiet "opencv-python-headless==$version.*" pillow
    venv/bin/python -m unittest discover "$tests" --pattern 'test_fastbilateral*.py'
done
