#!/usr/bin/env bash
# 32-bit ARM, whose NEON has no doubles, no division and no denormal numbers.
FBF_ARM_ARCH=armhf FBF_ARM_LEVEL=3 exec "$(dirname "$0")/../arm.sh" "$@"
