#!/usr/bin/env bash
# usage: fuzz.sh [SECONDS]
# Runs libFuzzer, under ASan and UBSan, on the parsers of tags, descriptions, chunks and saved settings.
# Run scripts/test.sh first: the library and the seeds come from its build.
source "$(dirname "$0")/common.sh"

work=build/fuzz
python=${PYTHON:-build/venv/bin/python}
install_packages clang libclang-rt-dev pkg-config
mkdir -p $work/corpus

# The seeds are the small files that the tests make.
if [[ ! -d $work/seeds ]]; then
    "$python" -m pytest --quiet --basetemp=$work/tests test/test_command_*.py
    mkdir $work/seeds
    find $work/tests test/stored/*.yml -type f -size -16k -exec cp --backup=numbered -t $work/seeds {} +
    rm -r $work/tests
fi

read -ra opencv < <(pkg-config --cflags --libs-only-L opencv4)
clang++ -std=c++17 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -fno-sanitize=vptr \
    -Iinclude -Isrc "${opencv[@]}" fuzz/parsers.cpp samples/files/{exif,tiff_structure}.cpp \
    src/api/{checks,storage}.cpp src/rows/depth.cpp \
    -Lbuild -Wl,-rpath,"$PWD/build" -lopencv_fastbilateral -lopencv_core \
    -o $work/parsers
$work/parsers -max_total_time="${1:-600}" -max_len=4096 -timeout=10 -artifact_prefix=$work/ $work/corpus $work/seeds
