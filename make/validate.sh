#!/bin/sh
# Usage: validate.sh PROGRAM [GROUP...], from the checkout's root, with $BFSENS and $PYTHON set.
# Runs these groups, or all. A group that fails does not stop the others.
set -u
program=$1
shift
export PYTHONPATH="$PWD/tests/io${PYTHONPATH:+:$PYTHONPATH}"

script_of() {
  if [ "$1" = flows ]; then echo tests/io/validate_flows.py; else echo "tests/validation/check_$1.py"; fi
}

built_in=$("$program" --list) || exit
scripted="flows $(find tests/validation -name 'check_*.py' | sed 's|.*/check_||; s|\.py$||' | sort | xargs)"
# shellcheck disable=SC2086
[ $# != 0 ] || set -- $built_in $scripted

# The program's groups share one base flow, so they run together. A name may stand for a group of each kind.
of_program='' of_scripts=''
for group; do
  case " $built_in " in *" $group "*) of_program="$of_program $group" ;; esac
  case " $scripted " in *" $group "*) of_scripts="$of_scripts $group" ;; esac
  case " $built_in $scripted " in
  *" $group "*) ;;
  *) echo "There is no group '$group'. Choose from: $built_in $scripted" >&2 && exit 2 ;;
  esac
done

once() { echo "$1" | tr ' ' '\n' | awk 'NF && !seen[$0]++'; }

failed=
# shellcheck disable=SC2046
[ -z "$of_program" ] || "$program" $(once "$of_program") || failed=" tests/validation/main.c"
for group in $(once "$of_scripts"); do
  "$PYTHON" -B "$(script_of "$group")" || failed="$failed $(script_of "$group")"
done

[ -z "$failed" ] || { echo "validate: FAILED in$failed" && exit 1; }
echo "validate: every group passed"
