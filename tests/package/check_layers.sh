#!/usr/bin/env bash
# Usage: check_layers.sh SOURCE_FOLDER LAYER...
# A layer may include only itself and the layers before it, and the other folders none of the layers.
. "$(dirname "$0")/common.sh"
root=$1
shift

# includes FOLDER NAME...: the lines of FOLDER that include a header of one of the named folders.
includes() {
  local IFS='|'
  matching -rnE --include='*.[ch]' "^\s*#\s*include\s*[\"<](\.\./)*(src/)?(${*:2})/" "$1"
}

layers=("$@")
clients=(cli bindings mpi)
for i in "${!layers[@]}"; do
  [ -d "$root/${layers[i]}" ] || continue
  expect_none "${layers[i]} includes a later layer" \
    "$(includes "$root/${layers[i]}" "${layers[@]:i+1}" "${clients[@]}")"
done
for client in "${clients[@]}"; do
  [ -d "$root/$client" ] || continue
  expect_none "$client may use the public headers only" "$(includes "$root/$client" "${layers[@]}")"
done
