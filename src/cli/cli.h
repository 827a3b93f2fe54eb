/* The command as a function, so that a program on several processes can run it too. */
#ifndef BFSENS_CLI_CLI_H
#define BFSENS_CLI_CLI_H

#include "host.h"

/* Runs the command, and returns its exit status. A NULL host stands for one process. */
int cli_main(int argc, char **argv, const cli_host *host);

#endif
