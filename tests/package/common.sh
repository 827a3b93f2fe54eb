# Sourced by the scripts of this folder.
# shellcheck shell=bash
set -euo pipefail
export LC_ALL=C

fail() {
  echo "$(basename "$0"): $*" >&2
  exit 1
}

# expect_none COMPLAINT LINES: fails, showing the lines, unless there are none.
expect_none() {
  [ -z "$2" ] || fail "$1:"$'\n'"$2"
}

# As grep, where finding nothing is no error.
matching() {
  grep "$@" || [ $? = 1 ]
}
