#!/bin/sh
# Usage: test.sh run FOLDER NAME PROGRAM [ARGUMENT...]    runs a test program, and fails if it does
#        test.sh note FOLDER NAME PROGRAM [ARGUMENT...]   the same, but leaves the failing to `sum`
#        test.sh sum FOLDER NAME...                       adds up the counts of these programs
# A program gets one line, with the details of what failed. Its whole output is kept in FOLDER/NAME.log, and its
# counts in FOLDER/NAME.count, so that programs may run side by side.
set -u
mode=$1 folder=$2
shift 2

if [ "$mode" = sum ]; then
  passed=0 failed=0 culprits=
  for name; do
    read -r good bad <"$folder/$name.count" || good=0 bad=1
    passed=$((passed + good)) failed=$((failed + bad))
    [ "$bad" = 0 ] || culprits="$culprits $name"
  done
  [ -z "$culprits" ] || echo "Failures in:$culprits"
  echo "$passed passed, $failed failed"
  [ "$failed" = 0 ]
  exit
fi

name=$1 stem=$folder/$1
shift
mkdir -p "$(dirname "$stem")" && rm -f "$stem.count" || exit
{ CMOCKA_MESSAGE_OUTPUT=stdout "$@"; } >"$stem.log" 2>&1
status=$?

# A case that began and did not pass has failed. So has a program that ends badly, or early, or tests nothing.
report=$(awk -v name="$name" -v status=$status -v count="$stem.count" '
  /\[ RUN      \] /  { begun++; details = details held; held = $0 "\n"; next }
  /\[       OK \] /  { passed++; held = ""; next }
  /\[  SKIPPED \] / && !ended { skipped++; held = ""; next }
  /^\[==========\] .* run\.$/ { ended = 1; next }
  /^\[==========\] / { ended = 0; next }
  /^validation: [0-9]+ passed, [0-9]+ failed$/ { passed += $2; begun += $2 + $4; ended = 1; next }
  /^\[  (PASSED |SKIPPED) \] / || /^$/ || (/^(\||###)/ && !/FAILED/) { next }
  { held = held $0 "\n" }
  END {
    failed = begun - passed - skipped
    if (!ended) held = held "The program stopped before its end, with status " status ".\n"
    else if (!begun) held = held "The program ran no case.\n"
    else if (status && !failed) held = held "The program ended with status " status ".\n"
    if (!failed && (status || !ended || !begun)) failed = 1
    print passed + 0, failed > count
    printf "  %-7s %s: %d of %d%s\n", failed ? "FAILED" : "ok", name, passed, passed + failed,
           skipped ? " (" skipped " skipped)" : ""
    if (failed) printf "%s", details held
  }' "$stem.log")
printf '%s\n' "$report"

read -r _ failed <"$stem.count" || exit
[ "$mode" = note ] || [ "$failed" = 0 ]
