#!/usr/bin/env bash
# usage: figures.sh comparison|holes|methods|migrating|pictures|python|volumes [PHOTOGRAPH...] [--only PART...]
# Installs what is missing, and makes the measured parts of that page of doc/ anew. Linux only.
source "$(dirname "$0")/common.sh"
source scripts/image_libraries.sh

page=${1:-comparison}
install_build_tools ccache python3-dev python3-venv cimg-dev "${image_libraries[@]}"
use_ccache
make_venv build-figures/venv
pip=(build-figures/venv/bin/pip install --quiet)
# The contrib wheel is opencv-python with ximgproc, which has two of the peers.
"${pip[@]}" --upgrade opencv-contrib-python-headless matplotlib
SKBUILD_BUILD_DIR=build-wheel "${pip[@]}" .

if [[ $page == comparison && ! build-figures/cimg_grid.so -nt doc/tools/cimg_grid.cpp ]]; then
    g++ -O3 -march=native -fopenmp -shared -fPIC doc/tools/cimg_grid.cpp -o build-figures/cimg_grid.so
elif [[ $page == volumes ]]; then
    "${pip[@]}" SimpleITK diplib
elif [[ $page == migrating ]]; then
    "${pip[@]}" SimpleITK kornia scikit-image
elif [[ $page == python ]]; then
    "${pip[@]}" 'dask[array,distributed]' zarr
elif [[ $page == pictures ]]; then
    install_packages libgtest-dev
    configure build
    cmake --build build
fi
build-figures/venv/bin/python "doc/tools/$page.py" "${@:2}"
