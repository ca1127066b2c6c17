#!/usr/bin/env bash
# Installs the build of scripts/test.sh outside the checkout, and uses it in each documented way.
source "$(dirname "$0")/../scripts/common.sh"

install_packages pkg-config
use_ccache
source=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install build --prefix "$work/prefix" >/dev/null
cp -r .ci/consumer "$work"
cd "$work"

# consume WAY BUILD_FOLDER [CMAKE_OPTION...]
consume() {
    echo "Through $1"
    cmake -S consumer -B "$2" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release -DWAY="$1" "${@:3}"
    cmake --build "$2" -- --quiet
    "$2/consumer"
}

consume find_package found -DCMAKE_PREFIX_PATH="$work/prefix" -DCMAKE_CXX_STANDARD=11

echo "Through pkg-config"
library=$(find prefix -name libopencv_fastbilateral.so)
read -ra flags < <(PKG_CONFIG_PATH=$(dirname "$library")/pkgconfig pkg-config --cflags --libs fastbilateral)
g++ consumer/consumer.cpp "${flags[@]}" -o plain
LD_LIBRARY_PATH=$(dirname "$library") ./plain

# In a folder beside build/, the library's objects come from the compiler cache.
rm -rf "$source/build-consumer"
consume add_subdirectory "$source/build-consumer" -DSOURCE="$source"
consume FetchContent "$source/build-consumer"

echo "Through the command"
prefix/bin/fastbilateral "$source/samples/data/camera.png" filtered.png
test -s filtered.png

echo "Exported symbols"
public=$(sed -nE 's/^class CV_EXPORTS_W (\w+).*/\1/p; s/^CV_EXPORTS_W \S+ (\w+)\(.*/\1/p' \
    prefix/include/opencv2/fastbilateral.hpp | paste -sd'|')
if nm -DCj --defined-only "$library" | grep -vE "^(\w+ (name )?for )?cv::ximgproc::($public)\b"; then
    echo "The symbols above are exported, but not public." >&2
    exit 1
fi
