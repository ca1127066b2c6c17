#!/usr/bin/env bash
# usage: figures.sh all|opencl|pictures
#        figures.sh accuracy|comparison|holes|methods|migrating|python|volumes [PHOTOGRAPH...] [--only PART...]
# Installs what is missing, and makes the measured parts of that page of doc/ anew. Linux only.
# `all` measures every page and the README's tables, and goes on after a part that fails.
# FBF_PACKAGE may name a folder that holds the built Python package, which is then not built again.
source "$(dirname "$0")/common.sh"
source scripts/image_libraries.sh

pages=("${1:-all}")
[[ ${pages[0]} != all ]] || pages=(comparison migrating holes accuracy volumes methods opencl python)
export FBF_FIGURES=$cache/figures
python=$FBF_FIGURES/venv/bin/python

# need PACKAGE...: leaves those that are installed as they are.
need() {
    "$python" -m pip install --quiet "$@"
}

# measure PAGE [ARGUMENT...]
measure() {
    case $1 in
    comparison)
        if [[ ! -e $FBF_FIGURES/cimg_grid.so ]] || ! cmp -s {doc/tools,"$FBF_FIGURES"}/cimg_grid.cpp; then
            g++ -O3 -march=native -fopenmp -shared -fPIC doc/tools/cimg_grid.cpp -o "$FBF_FIGURES/cimg_grid.so"
            cp doc/tools/cimg_grid.cpp "$FBF_FIGURES"
        fi
        ;;
    migrating) need SimpleITK kornia scikit-image ;;
    python) need 'dask[array,distributed]' zarr ;;
    volumes) need SimpleITK diplib ;;
    pictures)
        install_packages libgtest-dev
        configure build
        cmake --build build
        ;;
    opencl)
        install_packages pocl-opencl-icd
        OPENCV_OPENCL_DEVICE=${OPENCV_OPENCL_DEVICE:-:CPU:} doc/tools/opencl.sh --write
        return
        ;;
    esac
    "$python" "doc/tools/$1.py" "${@:2}"
}

install_build_tools ccache python3-dev python3-venv cimg-dev "${image_libraries[@]}"
use_ccache
make_venv "$FBF_FIGURES/venv"
# The contrib wheel is opencv-python with ximgproc, which has some of the peers.
need opencv-contrib-python-headless matplotlib
if [[ -n ${FBF_PACKAGE:-} ]]; then
    export PYTHONPATH=$FBF_PACKAGE
else
    SKBUILD_BUILD_DIR=build-wheel need .
fi

failed=()
for page in "${pages[@]}"; do
    # As the condition of an `if` or `||`, the function would not stop at its first error.
    set +e
    (set -e; measure "$page" "${@:2}")
    (($? == 0)) || failed+=("$page")
    echo "== $page ended, $SECONDS s after the start"
done
if ((${#failed[@]})); then
    echo "Some figures are still the old ones in: ${failed[*]}" >&2
    exit 1
fi
