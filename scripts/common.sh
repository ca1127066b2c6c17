# Sourced by the other scripts. Moves to the repository's root.
# shellcheck shell=bash

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# What is slow to make, and serves any checkout, is kept here. It is safe to delete.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/fastbilateral

# Installs those of the named Debian packages that are missing.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian or Ubuntu. Assuming that the equivalents of these are installed: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing, and so is sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq || echo "Going on with the package lists at hand." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600 \
        install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# Installs what any build needs, and the named packages too.
install_build_tools() {
    install_packages g++ cmake ninja-build libopencv-dev "$@"
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
    local generator=(-G Ninja)
    [[ ! -e $1/CMakeCache.txt ]] || generator=()
    cmake -S . -B "$@" "${generator[@]}" --log-level=WARNING
}

# Lets the Python package, and checkouts in other folders, reuse compiled objects.
use_ccache() {
    if command -v ccache >/dev/null; then
        export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1 CXX=${CXX:-c++}
        # What precompiled headers need. It also spares ccache a run of the preprocessor.
        export CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
    fi
}

# make_venv FOLDER [VENV_OPTION...], from the system's interpreter, for which apt installs cv2.
make_venv() {
    local python=/usr/bin/python3
    [[ -x $python ]] || python=python3
    [[ -x $1/bin/pip ]] || "$python" -m venv "$@"
}

# get_opencv_source VERSION: leaves it in $cache/opencv-VERSION/source/opencv.
get_opencv_source() {
    local folder=$cache/opencv-$1
    [[ ! -d $folder/source ]] || return 0
    make_venv "$folder/venv"
    cmake -DPYTHON="$folder/venv/bin/python" -DVERSION="$1" -DFOLDER="$folder" -P cmake/opencv/source.cmake
}

# run_tests FILTER COMMAND...: GoogleTest passes when a filter selects nothing; this does not.
run_tests() {
    local log status=0
    log=$(mktemp)
    # The GoogleTest in OpenCV's ts module has no --gtest_brief.
    "${@:2}" --gtest_filter="$1" | tee "$log" | tr -d '\r' | grep -vE '^(\[( RUN  | +OK |-+\]| PERFSTAT )|$)' || status=1
    grep -q '^\[  PASSED  \] [1-9]' "$log" || status=1
    rm "$log"
    return $status
}

# lock FOLDER: makes the folder, and keeps other checkouts out of it until this script ends.
lock() {
    mkdir -p "$1"
    exec 9>"$1/lock"
    flock 9
}
