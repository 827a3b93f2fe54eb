/* What a program on several processes supplies to the command. */
#ifndef BFSENS_CLI_HOST_H
#define BFSENS_CLI_HOST_H

#include <bfsens.h>
#include <stdbool.h>

/* Each process calls cli_main() with the same arguments. */
typedef struct cli_host {
  void *data;
  int rank, size;

  /* Whether this process prints and writes files. True on rank 0, and nowhere else. */
  bool speaks;

  /* Adjusts a new context, after the command's own settings, for a job with this many independent points at
   * each flow. Sets `*spread` to have the processes take different points, each with a solver of its own.
   * Otherwise all of them make the same calls to the library, so they can share a distributed solver. */
  bfsens_status (*set_up)(void *data, bfsens_context *context, bfsens_index points, bool *spread);

  /* Copies the values of the process `root` to all the others. All of them call it together. */
  void (*share)(void *data, int root, double *values, bfsens_index count);

  /* Called last of all on a process that has failed, which the others may be waiting for. A process that
   * speaks has already printed the message, and the results so far. */
  void (*fail)(void *data, int exit_status, const char *message);
} cli_host;

#endif
