#!/usr/bin/env bash
# aarch64 as it is released: at -O3, the compiler fuses multiplications and additions.
FBF_ARM_LEVEL=3 exec "$(dirname "$0")/../arm.sh" "$@"
