#!/usr/bin/env bash
# Checks the workflow and the settings for wheels against their schemas. It builds none.
source "$(dirname "$0")/common.sh"

make_venv "$kept/venv"
PATH=$kept/venv/bin:$PATH
pip install --quiet check-jsonschema cibuildwheel validate-pyproject scikit-build-core

check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
# scikit-build-core and cibuildwheel lend it the schemas of their tables.
validate-pyproject pyproject.toml
for system in linux macos windows; do
    wheels=$(cibuildwheel --print-build-identifiers --platform $system | wc -l)
    ((wheels > 0)) || fail "No wheel is selected for $system."
    echo "result: the settings are valid, and select $wheels wheels for $system"
done
