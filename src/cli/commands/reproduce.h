/* bfsens reproduce: runs the paper's study, and prints its table. */
#ifndef BFSENS_CLI_COMMANDS_REPRODUCE_H
#define BFSENS_CLI_COMMANDS_REPRODUCE_H

#include "job.h"

bfsens_status reproduce_command(job *j);

#endif
