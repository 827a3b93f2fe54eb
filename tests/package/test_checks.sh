#!/usr/bin/env bash
# Shows that the checks of this folder pass what is harmless and catch what they are there for.
. "$(dirname "$0")/common.sh"
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
count=0
read -ra flags < <("$here/abi.sh" flags)

passes() {
  "$@" >log 2>&1 || fail "$* failed: $(cat log)"
  count=$((count + 1))
}

# catches TEXT COMMAND...: the command fails, and its output holds the text.
catches() {
  ! "${@:2}" >log 2>&1 || fail "${*:2} missed $1"
  grep -qF -- "$1" log || fail "${*:2} failed without naming $1: $(cat log)"
  count=$((count + 1))
}

# build CHANGE [FLAG...]: makes CHANGE.so and CHANGE.a from the sample.
build() {
  gcc "${flags[@]}" -fPIC "-D$1" -c "$here/sample/sample.c" -o "$1.o"
  gcc -shared "$1.o" "-Wl,--version-script=$here/../../src/bfsens.map" "${@:2}" -o "$1.so"
  ar rcs "$1.a" "$1.o"
}

dump() { "$here/abi.sh" dump "$1.so"; }
abi() { build "$1" && dump "$1" >"$1.abi" && "$here/abi.sh" compare UNCHANGED.abi "$1.abi"; }
exports() { build "$@" && CC="gcc -D$1" "$here/check_exports.sh" "$here/sample/sample.h" "$1.so" "$1.a"; }
calls() { build "$1" && "$here/check_calls.sh" "$1.a"; }

# layers FOLDER HEADER: checks a tree in which the folder includes the header.
layers() {
  rm -rf src && mkdir -p "src/$1" && echo "#include \"$2\"" >"src/$1/file.c"
  "$here/check_layers.sh" src core mesh flow
}

# circles FILE TEXT...: checks a tree of these files, in pairs of a name and its lines.
circles() {
  rm -rf src
  while (($# > 0)); do
    mkdir -p "$(dirname "src/$1")" && printf '%b\n' "$2" >"src/$1"
    shift 2
  done
  python3 "$here/check_circles.py" src
}

passes abi UNCHANGED
passes abi NEW_FUNCTION
passes abi LONGER_ENUM
passes abi LARGER_HANDLE
catches "1 Removed" abi LOST_FUNCTION
catches BFSENS_SECOND abi RENUMBERED_ENUM
catches bfsens_index abi NARROWER_INDEX
catches bfsens_other abi OTHER_HANDLE
catches bfsens_visit_fn abi OTHER_CALLBACK
strip --strip-debug UNCHANGED.so -o stripped.so
catches bfsens_count dump stripped

passes exports UNCHANGED
catches bfsens_visit exports LOST_FUNCTION
catches bfsens_new exports UNDECLARED_FUNCTION
catches bfsens_data exports EXPORTED_DATA
catches bfsens_open exports OPEN_STRUCT
catches counter exports BARE_NAME
catches libjson-c exports UNCHANGED -Wl,--no-as-needed -ljson-c

passes calls UNCHANGED
catches puts calls PRINTS
catches __assert_fail calls ASSERTS

passes layers mesh core/memory.h
catches flow/flow.h layers mesh flow/flow.h
catches flow/flow.h layers mesh ../flow/flow.h
catches cli/files.h layers flow cli/files.h
catches core/memory.h layers cli ../core/memory.h

passes circles fem/a.c '#include "fem/a.h"\n#include "fem/b.h"' fem/a.h '' fem/b.h ''
catches 'fem/a -> fem/b -> fem/a' circles fem/a.c '#include "fem/b.h"' fem/a.h '' fem/b.h '#include "a.h"'
catches 'cli/a -> cli/x/b -> cli/x/c -> cli/a' \
  circles cli/a.h '#include "x/b.h"' cli/x/b.h '#include "c.h"' cli/x/c.h '' cli/x/c.c '#include "a.h"'
passes circles p/__init__.py 'from .a import f' p/a.py 'from . import b' p/b.py 'import os'
catches 'p/a.py -> p/b.py -> p/a.py' \
  circles p/__init__.py '' p/a.py 'from . import b' p/b.py 'def f():\n    from .a import g'
catches 'p/__init__.py -> p/a.py' circles p/__init__.py 'from .a import f' p/a.py 'from p import g'
passes circles a.h 'typedef struct bfs_x bfs_x;' a.c 'struct bfs_x {\n  int i;\n};'
catches 'bfs_x is defined in a.h and b.h' \
  circles a.h 'typedef struct {\n  int i;\n} bfs_x;' b.h 'typedef double bfs_x[2];'
catches bfs_x circles a.h 'enum bfs_x { A };' b.h 'typedef void (*bfs_x)(int i);'

echo "checks: $count passed, 0 failed"
