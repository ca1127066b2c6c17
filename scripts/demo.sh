#!/usr/bin/env bash
# Installs what is missing, builds, and filters a bundled photograph.
source "$(dirname "$0")/common.sh"

install_build_tools
use_ccache
configure build-demo -DBUILD_TESTING=OFF
cmake --build build-demo --target example_fastbilateral_fastbilateral example_fastbilateral_benchmark

photograph=samples/data/camera.png
result=build-demo/camera_filtered.png
build-demo/bin/fastbilateral "$photograph" "$result"
build-demo/bin/benchmark "$photograph"
echo
echo "The photograph: $PWD/$photograph"
echo "The result:     $PWD/$result"
