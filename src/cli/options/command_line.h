/* The command line, laid over the case file. */
#ifndef BFSENS_CLI_OPTIONS_COMMAND_LINE_H
#define BFSENS_CLI_OPTIONS_COMMAND_LINE_H

#include "support.h"

/* Makes the study that they describe. Even after a failure, the caller frees `*study`. */
bfsens_status command_line_read(bfsens_context *context, int argc, char **argv, const char **command,
                                bfsens_study **study);

#endif
