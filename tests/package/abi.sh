#!/usr/bin/env bash
# Usage: abi.sh flags                   prints gcc's flags for a library that is to be dumped
#        abi.sh dump LIBRARY            prints its ABI
#        abi.sh compare BASELINE DUMP   fails on any change but an addition
. "$(dirname "$0")/common.sh"

case $1 in
flags)
  # An optimiser that merges equal functions drops the types of all but one. The members of structs are left
  # out, because every public struct is opaque; abidw's own filter takes core/context.h for bfsens/context.h.
  echo -O0 -g -femit-struct-debug-detailed=none
  ;;
dump)
  # Nothing tells where or on what the library was built.
  dump=$(abidw --exported-interfaces-only --drop-undefined-syms --no-corpus-path --no-comp-dir-path \
    --no-show-locs --no-architecture --no-elf-needed --no-parameter-names --type-id-style hash "$2")
  # Of a function without types, abidiff would check the name alone.
  symbols=$(sed -nE "s/.*<elf-symbol name='(\w+)'.*/\1/p" <<<"$dump" | sort)
  typed=$(sed -nE "s/.*<function-decl .*elf-symbol-id='(\w+).*/\1/p" <<<"$dump" | sort -u)
  expect_none "no debugging information for" "$(comm -23 <(echo "$symbols") <(echo "$typed"))"
  echo "$dump"
  ;;
compare)
  abidiff --no-added-syms --no-default-suppression "$2" "$3" ||
    fail "this breaks programs built against $2. Keep the old interface, and add the new one beside it."
  ;;
*) fail "no such action: $1" ;;
esac
