/* The study of Yim, Shukla, Gallaire and Boujo (arXiv:1907.01774), computed afresh and written as a report.
 */
#ifndef BFSENS_CLI_REPRODUCE_H
#define BFSENS_CLI_REPRODUCE_H

#include <bfsens.h>

#include <stdbool.h>

enum { REPRODUCE_MAX_ROWS = 48 };

typedef struct reproduce_options {
  const char *folder; /* exists already */
  int order;
  double density;
  bool nonlinear; /* also the checks at finite amplitude */
} reproduce_options;

/* One of our numbers beside the paper's. The strings are static. */
typedef struct reproduce_row {
  const char *key; /* for scripts, such as "reattachment" */
  const char *quantity;
  double ours, paper; /* ours is NaN where it could not be computed */
} reproduce_row;

typedef struct reproduce_table {
  reproduce_row rows[REPRODUCE_MAX_ROWS];
  int count;
} reproduce_table;

/* Writes report.html, which needs no other file, and each of its figures as SVG, PNG and CSV. Progress and
 * warnings go through the context. A failure of the library leaves its message there; any other is reported
 * as by the functions of files.h. */
bfsens_status reproduce_run(bfsens_context *context, const reproduce_options *options,
                            reproduce_table *table);

#endif
