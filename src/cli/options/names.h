/* The names of commands and options, for the help and for messages. The library holds their table. */
#ifndef BFSENS_CLI_OPTIONS_NAMES_H
#define BFSENS_CLI_OPTIONS_NAMES_H

#include "support.h"

const char *command_name(bfsens_index command);
const char *option_name(bfsens_index option);

/* The commands that take an option, or all for -1, with `separator` between them and `last` before the last.
 */
const char *command_list(arena *memory, bfsens_index option, const char *separator, const char *last);

/* " Did you mean 'PREFIXNAME'?", or "" if the name is empty. */
const char *suggestion(arena *memory, const char *prefix, const char *name);

/* What the help and the man page say of an option, with its default. */
const char *option_description(arena *memory, bfsens_index option);

#endif
