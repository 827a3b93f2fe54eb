/* The help, written from the library's table of options. */
#ifndef BFSENS_CLI_OPTIONS_HELP_H
#define BFSENS_CLI_OPTIONS_HELP_H

#include <stdbool.h>
#include <stdio.h>

/* Answers --help, --version and `help`, and says whether the command line was one of those. `stream` may be
 * NULL. */
bool answer_help(int argc, char **argv, FILE *stream);

#endif
