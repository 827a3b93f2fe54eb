/* Case files: options as `key = value` lines. */
#ifndef BFSENS_CLI_OPTIONS_CASE_FILE_H
#define BFSENS_CLI_OPTIONS_CASE_FILE_H

#include "options/typed.h"

/* Adds to `options` what a case file sets for this command. */
bfsens_status case_file_read(const char *path, bfsens_index command, typed_list *options);

#endif
