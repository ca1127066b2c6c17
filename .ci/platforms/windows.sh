#!/usr/bin/env bash
# usage: windows.sh [GTEST_FILTER]
# Builds the library as a DLL with MinGW. Runs the tests and the command under wine.
source "$(dirname "$0")/common.sh"

install_packages g++-mingw-w64-x86-64-posix wine wine64
toolchain=-DCMAKE_TOOLCHAIN_FILE=$PWD/.ci/platforms/windows.cmake
build_dependencies 4.14 "$toolchain" -DBUILD_SHARED_LIBS=ON

use_ccache
configure "$build" "$toolchain" -DCMAKE_FIND_ROOT_PATH="$kept/root" -DFBF_WITH_CODECS=OFF \
    -DCMAKE_DISABLE_FIND_PACKAGE_OpenMP=ON
cmake --build "$build" --target kernel_tests opencv_test_fastbilateral example_fastbilateral_fastbilateral \
    -- --quiet -k 0

export WINEPREFIX=$kept/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
WINEPATH=$(dirname "$(find "$kept/root" -name 'libopencv_core*.dll')")\;$kept/root/bin
for runtime in libstdc++-6.dll libwinpthread-1.dll; do
    WINEPATH+=\;$(dirname "$(x86_64-w64-mingw32-g++-posix -print-file-name=$runtime)")
done
export WINEPATH
trap 'wineserver --kill || true' EXIT # that of this prefix alone

for program in opencv_test_fastbilateral fastbilateral; do
    [[ $(x86_64-w64-mingw32-objdump -p "$build/bin/$program.exe") == *libopencv_fastbilateral.dll* ]] ||
        fail "$program does not load the DLL."
done
run_tests '*' wine "$build/bin/kernel_tests.exe"
run_tests "${1:--*Slow*:*OCL_*}" wine "$build/bin/opencv_test_fastbilateral.exe"

# No one code page of Windows has all of these letters.
files=$build/files
name='été-фото-写真'
rm -rf "$files"
mkdir -p "$files"
cp samples/data/astronaut.png "$files/$name.png"
wine "$build/bin/fastbilateral.exe" samples/data/astronaut.png "$files/plain.png"
wine "$build/bin/fastbilateral.exe" "$files/$name.png" "$files/$name-smooth.png"
wine "$build/bin/fastbilateral.exe" "$files/$name.png" --output-dir="$files/$name"
wine "$build/bin/fastbilateral.exe" "$files/$name.png" "$files/$name.png"
cmp "$files/plain.png" "$files/$name.png"
cmp "$files/plain.png" "$files/$name-smooth.png"
cmp "$files/plain.png" "$files/$name/$name.png"
echo "result: the command read and wrote $name.png"

head -c 200000 samples/data/hubble_deep_field.jpg >"$files/cut.jpg"
message=$(wine "$build/bin/fastbilateral.exe" "$files/cut.jpg" "$files/cut.png" 2>&1) && fail "A cut JPEG was filtered."
[[ $message == *'it is damaged'* ]] || fail "$message"
