#!/usr/bin/env bash
# Checks format and static analysis.
source "$(dirname "$0")/../scripts/common.sh"

install_build_tools git cimg-dev libgtest-dev python3-dev python3-venv
make_venv build/lint
build/lint/bin/pip install --quiet -r .ci/requirements.txt
PATH=$PWD/build/lint/bin:$PATH
status=0

git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror || status=1
ruff check --quiet || status=1
ruff format --quiet --diff || status=1

# The samples import the package, whose stubs are generated.
python misc/python/wheel/describe.py include/opencv2/fastbilateral.hpp build/stubs/fastbilateral
git ls-files -z '*.py' ':!misc/python/test' ':!test' | MYPYPATH=build/stubs xargs -0 mypy || status=1

# Files that this build does not compile borrow the flags of their neighbours. perf/ is left out, as
# it needs OpenCV's ts module.
configure build -DBUILD_TESTING=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
read -ra includes < <(python -m pybind11 --includes | sed 's/-I/--extra-arg=-isystem/g')
git ls-files -z '*.cpp' ':!perf' | xargs -0 -n 1 -P "$CMAKE_BUILD_PARALLEL_LEVEL" \
    clang-tidy -p build --quiet "${includes[@]}" --extra-arg=-fno-openmp \
    --extra-arg=-I"$PWD/build/stubs/fastbilateral" --extra-arg=-DFBF_VERSION='""' || status=1
exit $status
