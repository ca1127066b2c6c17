#!/usr/bin/env bash
# Installs what is missing, builds, and filters a bundled photograph.
source "$(dirname "$0")/common.sh"
source scripts/image_libraries.sh

install_build_tools "${image_libraries[@]}"
use_ccache
configure build-demo -DBUILD_TESTING=OFF
cmake --build build-demo --target example_fastbilateral_fastbilateral example_fastbilateral_benchmark

photograph=samples/data/astronaut.png

# show TITLE RESULT OPTION...
show() {
    printf '\n%s\n' "$1"
    build-demo/bin/fastbilateral "$photograph" "$2" "${@:3}"
    build-demo/bin/benchmark "$photograph" "${@:3}"
    echo "The result:     $PWD/$2"
}

show "An everyday call" build-demo/astronaut_everyday.png --diameter=9 --sigma-color=75 --sigma-space=75
show "A wide window" build-demo/astronaut_wide.png --sigma-color=30 --sigma-space=8
echo
echo "The photograph: $PWD/$photograph"
