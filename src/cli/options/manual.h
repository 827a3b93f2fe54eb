/* The man page and the bash completion script, written from the library's table of options. */
#ifndef BFSENS_CLI_OPTIONS_MANUAL_H
#define BFSENS_CLI_OPTIONS_MANUAL_H

#include <stdio.h>

void write_man_page(FILE *stream);
void write_bash_completion(FILE *stream);

#endif
