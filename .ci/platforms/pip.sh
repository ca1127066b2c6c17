#!/usr/bin/env bash
# Installs the last commit with pip from a git URL, as on a machine that has no OpenCV.
source "$(dirname "$0")/common.sh"

install_packages git python3-dev
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
make_venv "$work/venv"
python=$work/venv/bin/python
unset OpenCV_DIR FBF_BUILD_OPENCV FBF_OPENCV_CACHE
installed=$(find /usr/lib /usr/local/lib -name OpenCVConfig.cmake -printf '%h;')
hide=-DCMAKE_IGNORE_PATH=$installed${installed//\/usr\/lib/\/lib}

if PIP_NO_INDEX=1 PIP_FIND_LINKS='' cmake -S . -B "$work/offline" "$hide" -DFBF_BUILD_OPENCV=AUTO \
    -DPython_EXECUTABLE="$python" >"$work/offline.log" 2>&1; then
    fail "OpenCV is not hidden."
fi
grep -q 'apt-get install libopencv-dev' "$work/offline.log" || fail "$(cat "$work/offline.log")"
echo "result: with no index, the error says what to install"

started=$SECONDS
CMAKE_ARGS=$hide quietly "$python" -m pip install --verbose --no-cache-dir \
    "fastbilateral[test] @ git+file://localhost$PWD@$(git rev-parse HEAD)"
grep -o 'fastbilateral: building the core.*' "$kept/last.log" | sed -n '1s/^/result: /p'
echo "result: pip took $((SECONDS - started)) s, with $CMAKE_BUILD_PARALLEL_LEVEL job(s)"

extension=$(echo "$work"/venv/lib/*/site-packages/fastbilateral/_native*.so)
[[ $(ldd "$extension") != *opencv* ]] || fail "The package loads the system's OpenCV."
grep -q 'Apache License' "$work"/venv/lib/*/site-packages/fastbilateral-*.dist-info/licenses/opencv/LICENSE ||
    fail "OpenCV's licence is missing."
"$python" -B -m pytest --quiet -p no:cacheprovider misc/python/test | sed '$s/^/result: /'
