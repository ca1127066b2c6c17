#!/usr/bin/env bash
# Compiles the library, unoptimised and without linking, with other compilers and intrinsics.
source "$(dirname "$0")/../scripts/common.sh"

install_build_tools ccache clang g++-mingw-w64-x86-64-posix
use_ccache

# compile_with NAME PATTERN [CMAKE_OPTION...]: compiles the sources whose names match the pattern.
compile_with() {
    echo "With $1"
    local build=build-compilers/$1
    configure "$build" -DCMAKE_BUILD_TYPE=None -DBUILD_{SHARED_LIBS,TESTING}=OFF -DFBF_BUILD_SAMPLES=OFF "${@:3}"
    ninja -C "$build" -t targets all | grep -oE "^[^:]*$2[^:]*\.(o|obj)\b" |
        xargs ninja -C "$build" --quiet -k 0 -j "$CMAKE_BUILD_PARALLEL_LEVEL"
}

compile_with clang 'c[px][px]' -DCMAKE_CXX_COMPILER=clang++ \
    -DCMAKE_CXX_FLAGS="-Xclang -fno-pch-timestamp ${CXXFLAGS:-}" # so that ccache can keep the header

compile_with mingw 'c[px][px]' -DCMAKE_TOOLCHAIN_FILE="$PWD/.ci/mingw.cmake"

# These serve 32-bit ARM, RISC-V and WebAssembly. Only the kernels include the intrinsics.
compile_with scalar-intrinsics 'dispatch\.cpp' -DCMAKE_CXX_FLAGS="${CXXFLAGS:-} -DCV_FORCE_SIMD128_CPP=1"
