#!/usr/bin/env bash
# usage: figures.sh comparison|holes|methods|pictures [PHOTOGRAPH...] [--only PART...]
# Installs what is missing, and makes the measured parts of that page of doc/ anew. Linux only.
source "$(dirname "$0")/common.sh"

page=${1:-comparison}
install_build_tools ccache python3-dev python3-venv python3-opencv libgtest-dev \
    python3-matplotlib cimg-dev
use_ccache
make_venv build/venv --system-site-packages
SKBUILD_BUILD_DIR=build-wheel build/venv/bin/pip install --quiet .

if [[ $page == comparison ]]; then
    make_venv build-figures/wheel
    build-figures/wheel/bin/pip install --quiet --upgrade opencv-python-headless
    [[ build-figures/cimg_grid.so -nt doc/tools/cimg_grid.cpp ]] ||
        g++ -O3 -march=native -fopenmp -shared -fPIC doc/tools/cimg_grid.cpp -o build-figures/cimg_grid.so
elif [[ $page == pictures ]]; then
    configure build
    cmake --build build
fi
build/venv/bin/python "doc/tools/$page.py" "${@:2}"
