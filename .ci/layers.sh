#!/usr/bin/env bash
# Checks that includes in src/ go one way, as doc/architecture.md says.
source "$(dirname "$0")/../scripts/common.sh"

layers=(api device plan engines 'range blur rows' support)

status=0
not_below=()
for layer in "${layers[@]}"; do
    read -ra folders <<<"$layer"
    not_below+=("${folders[@]}")
    for folder in "${folders[@]}"; do
        for other in "${not_below[@]}"; do
            if [[ $other != "$folder" ]] && grep -rns "#include \"$other/" "src/$folder"; then
                echo "src/$folder must not include src/$other." >&2
                status=1
            fi
        done
    done
done
exit $status
