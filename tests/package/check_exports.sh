#!/usr/bin/env bash
# Usage: check_exports.sh HEADER SHARED_LIBRARY ARCHIVE
# The shared library exports exactly the functions of the header, each with a version, and loads nothing that
# belongs to the command or to MPI. The archive's names cannot clash with a program's own.
. "$(dirname "$0")/common.sh"

header=$(${CC:-cc} -E "$1")
expect_none "a public struct is not opaque" "$(matching -E '(struct|union) bfsens_\w+ \{' <<<"$header")"

declared=$(grep -oE '\bbfsens_\w+\(' <<<"$header" | tr -d '(' | sort -u)
# The one absolute symbol (A) is the name of the version itself.
symbols=$(nm --dynamic --defined-only "$2" | awk '!($2 == "A" && $3 ~ /^BFSENS_/) { print $2, $3 }')
exported=$(sed -E 's/^. //; s/@.*//' <<<"$symbols" | sort -u)

expect_none "exported, but no versioned function" "$(matching -vE '^T bfsens_\w+@@BFSENS_' <<<"$symbols")"
expect_none "exported, but not declared" "$(comm -13 <(echo "$declared") <(echo "$exported"))"
expect_none "declared, but not exported" "$(comm -23 <(echo "$declared") <(echo "$exported"))"

loaded=$(ldd "$2")
expect_none "the library loads what it must not" \
  "$(matching -E '^\s*lib(mpi|open-pal|[a-z]*mumps|json-c|cairo)' <<<"$loaded")"

globals=$(nm --print-file-name --extern-only --defined-only "$3")
expect_none "the archive has a name without our prefix" "$(matching -vE ' (bfs|bfsens)_\S+$' <<<"$globals")"
