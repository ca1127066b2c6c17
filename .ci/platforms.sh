#!/usr/bin/env bash
# usage: platforms.sh [NAME...]
# The checks that are too slow for .ci/run, each of which is .ci/platforms/NAME.sh. By default, all.
source "$(dirname "$0")/../scripts/common.sh"

(($#)) || set -- workflow pip windows arm64 armhf wasm bindings macos
mkdir -p build-platforms
status=0
summary=()
for name in "$@"; do
    started=$SECONDS
    log=build-platforms/$name.log
    echo "==== $name"
    verdict=passed
    bash ".ci/platforms/$name.sh" 2>&1 | tee "$log" || { verdict=FAILED && status=1; }
    summary+=("$name $verdict in $((SECONDS - started)) s")
    mapfile -t -O ${#summary[@]} summary < <(
        sed -nE 's/^\[  PASSED  \] (.*)\./    \1 passed/p; s/^result: /    /p' "$log")
done
echo "===="
printf '%s\n' "${summary[@]}"
exit $status
