#!/usr/bin/env bash
# Installs the build of scripts/test.sh outside the checkout, and uses it in each documented way.
source "$(dirname "$0")/../scripts/common.sh"

install_packages pkg-config
source=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install build --prefix "$work/prefix" >/dev/null
cp -r .ci/consumer "$work"
cd "$work"

# build_consumer WAY TARGET [CMAKE_OPTION...]
build_consumer() {
    echo "Through $1"
    cmake -S consumer -B "$1" -G Ninja -DWAY="$1" "${@:3}" >/dev/null
    cmake --build "$1" --target "$2"
}

build_consumer find_package all -DCMAKE_PREFIX_PATH="$work/prefix" -DCMAKE_CXX_STANDARD=11
find_package/consumer

echo "Through pkg-config"
library=$(find prefix -name libopencv_fastbilateral.so)
read -ra flags < <(PKG_CONFIG_PATH=$(dirname "$library")/pkgconfig pkg-config --cflags --libs fastbilateral)
g++ consumer/consumer.cpp "${flags[@]}" -o plain
LD_LIBRARY_PATH=$(dirname "$library") ./plain

# These stop short of linking, which would compile the whole library again.
for way in add_subdirectory FetchContent; do
    build_consumer $way CMakeFiles/consumer.dir/consumer.cpp.o -DSOURCE="$source"
done

echo "Against a static opencv_world"
world=(-DOpenCV_DIR="$source/.ci/static_world"
    -DMODULES_DIR="$(sed -n 's/^OpenCV_DIR:PATH=//p' find_package/CMakeCache.txt)")
cmake -S "$source" -B world -G Ninja -DBUILD_TESTING=OFF "${world[@]}" >/dev/null
ninja -C world -t query example_fastbilateral_fastbilateral >/dev/null
cmake -S consumer -B world-consumer -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" "${world[@]}" >/dev/null
cmake --build world-consumer
world-consumer/consumer

echo "Under -ffast-math"
cmake -S "$source" -B fast-math -G Ninja -DBUILD_TESTING=OFF -DCMAKE_UNITY_BUILD=OFF \
    -DCMAKE_CXX_FLAGS=-ffast-math >/dev/null
cmake --build fast-math --target CMakeFiles/opencv_fastbilateral.dir/src/support/strict_math.cpp.o

echo "Through the command"
prefix/bin/fastbilateral "$source/samples/data/camera.png" filtered.png
test -s filtered.png

echo "Exported symbols"
public=$(sed -nE 's/^class CV_EXPORTS_W (\w+).*/\1/p; s/^CV_EXPORTS_W \S+ (\w+)\(.*/\1/p' \
    prefix/include/opencv2/fastbilateral.hpp | paste -sd'|')
if nm -DCj --defined-only "$library" | grep -vE "^(\w+ (name )?for )?cv::ximgproc::($public|detail)\b"; then
    echo "The symbols above are exported, but neither public nor in cv::ximgproc::detail." >&2
    exit 1
fi
