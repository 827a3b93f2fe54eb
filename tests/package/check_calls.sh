#!/usr/bin/env bash
# Usage: check_calls.sh ARCHIVE
# The library must not print, end its host, or change what belongs to the whole process. Symbols are read
# rather than sources, so that macros such as assert() cannot hide a call.
. "$(dirname "$0")/common.sh"

prints='stdout|stderr|(__)?v?d?printf(_chk)?|puts|putchar|perror|v?warnx?|v?syslog'
ends='_?exit|_Exit|quick_exit|abort|__assert_fail|v?errx?|error|raise|kill'
meddles='setlocale|s?rand|s?random|.*rand48|(__sysv_)?signal|sigaction|setenv|putenv|chdir'
meddles+='|umask|xmlCleanupParser'

undefined=$(nm --print-file-name --undefined-only "$1")
expect_none "the library calls what it must not" \
  "$(matching -E " U ($prints|$ends|$meddles)\$" <<<"$undefined")"
