#!/usr/bin/env bash
# Checks format and static analysis.
source "$(dirname "$0")/../scripts/common.sh"
source scripts/image_libraries.sh

install_build_tools git cimg-dev libbenchmark-dev libgtest-dev python3-dev python3-venv "${image_libraries[@]}"
make_venv build/lint
build/lint/bin/pip install --quiet -r .ci/requirements.txt
PATH=$PWD/build/lint/bin:$PATH
status=0

git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror || status=1
.ci/layers.sh || status=1
ruff check --quiet || status=1
ruff format --quiet --diff || status=1

# The stubs of the package's extension are generated.
python misc/python/wheel/describe.py include/opencv2/fastbilateral.hpp build/stubs/fastbilateral
git ls-files -z '*.py' ':!misc/python/test' ':!test' | MYPYPATH=build/stubs xargs -0 mypy || status=1

# The perf program is left out, as it needs OpenCV's ts module.
configure build/tidy -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DFBF_BUILD_BENCHMARKS=ON \
    -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DCMAKE_UNITY_BUILD=OFF
read -ra includes < <(python -m pybind11 --includes | sed 's/-I/-isystem/g')
mapfile -t sources < <(git ls-files '*.cpp' ':!perf/perf_*')
python .ci/tidy.py build/tidy "$cache/tidy" "${sources[@]}" -- \
    "${includes[@]}" -I"$PWD/build/stubs/fastbilateral" -DFBF_VERSION='""' || status=1
exit $status
