#!/usr/bin/env bash
# Compiles for macOS on arm64 with zig, which carries that system's headers. Nothing is run.
source "$(dirname "$0")/common.sh"
source scripts/image_libraries.sh

install_packages file libbenchmark-dev libgtest-dev llvm pkg-config python3-dev "${image_libraries[@]}"
make_venv "$kept/venv"
python=$kept/venv/bin/python
"$python" -m pip install --quiet pybind11 'ziglang==0.14.*'
zig=$(echo "$kept"/venv/lib/*/site-packages/ziglang/zig)
export FBF_ZIG_TOOLS=$kept/tools ZIG_GLOBAL_CACHE_DIR=$kept/zig ZIG_LOCAL_CACHE_DIR=$kept/zig
mkdir -p "$FBF_ZIG_TOOLS"
for tool in 'cc -target aarch64-macos.11.0 -g0' 'c++ -target aarch64-macos.11.0 -g0' ar ranlib; do
    script=$FBF_ZIG_TOOLS/${tool%% *}
    printf '#!/bin/sh\nexec "%s" %s "$@"\n' "$zig" "$tool" >"$script"
    chmod +x "$script"
done

configure "$build" -DCMAKE_TOOLCHAIN_FILE="$PWD/.ci/platforms/macos.cmake" -DPython_EXECUTABLE="$python" \
    -DFBF_BUILD_OPENCV=ON -DFBF_OPENCV_CACHE="$cache" -DBUILD_{SHARED_LIBS,TESTING}=OFF -DFBF_BUILD_SAMPLES=OFF
cmake --build "$build" -- --quiet -k 0

core=$(sed -n 's|^OpenCV_DIR:PATH=\(.*\)/lib/cmake$|\1|p' "$build/CMakeCache.txt")
cxx=("$FBF_ZIG_TOOLS/c++" -std=c++17 -O0 -Wall -Wextra -Werror -Iinclude -Isrc -isystem "$core/include/opencv5")

# Python's headers are this system's: one file in them differs, and says little that the extension uses.
mkdir -p "$build/python"
"$python" -B misc/python/wheel/describe.py include/opencv2/fastbilateral.hpp "$build/python"
headers=$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
cp -r "$headers"/* "$build/python"
cp "/usr/include/$(gcc -print-multiarch)/${headers##*/}/pyconfig.h" "$build/python"
extension=$build/_native.so
"${cxx[@]}" -c misc/python/wheel/module.cpp -o "$build/module.o" -DFBF_VERSION='""' -fvisibility=hidden \
    -isystem "$build/python" -isystem "$(echo "$kept"/venv/lib/*/site-packages/pybind11/include)"
"$FBF_ZIG_TOOLS/c++" -shared -undefined dynamic_lookup -o "$extension" "$build/module.o" \
    "$build/libopencv_fastbilateral.a" "$core"/lib/{,opencv5/3rdparty/}*.a
! llvm-nm --undefined-only --demangle "$extension" | grep 'cv::' || fail "The symbols above are missing."
echo "result: the Python extension links, as a $(file --brief "$extension" | cut -d, -f1)"

# The rest needs libraries that are not here for macOS, so it is only compiled, with their headers.
read -ra others < <(pkg-config --cflags-only-I libopenjp2 OpenEXR | sed 's/-I/-isystem/g')
# The folders beside these headers are glibc's, which libc++ must not find.
mkdir -p "$build/headers"
cp "/usr/include/$(gcc -print-multiarch)"/*.h "$build/headers"
for folder in "$cache"/opencv-5.1/source/opencv/modules/*/include /usr/include "$build/headers"; do
    others+=(-idirafter "$folder")
done
mapfile -t sources < <(git ls-files 'samples/*.cpp' 'test/*.cpp' 'perf/kernels/*.cpp')
printf '%s\n' "${sources[@]}" | xargs -P "$CMAKE_BUILD_PARALLEL_LEVEL" -I{} \
    "${cxx[@]}" "${others[@]}" -DFBF_HAVE_CODECS -DFBF_TEST_DATA_DIR='""' -c {} -o "$build/discarded.o"
echo "result: ${#sources[@]} sources of the samples, tests and benchmarks compile"
