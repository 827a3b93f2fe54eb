/* Tables of results, on a terminal and as CSV. A figure whose result has an error for it is shown with that.
 */
#ifndef BFSENS_CLI_SHOW_TABLE_H
#define BFSENS_CLI_SHOW_TABLE_H

#include "show/record.h"

#include <stdio.h>

enum column_trait {
  COLUMN_IF_NONZERO = 1, /* is printed only if it is not all 0 */
  COLUMN_IF_VARIES = 2,  /* is printed only if its rows differ */
  COLUMN_WITHOUT_RE = 4, /* is printed only if the column before, that of Re, has no value */
  COLUMN_CSV_ONLY = 8,
  COLUMN_ALWAYS = 16 /* is there even if it has no value */
};

typedef struct column {
  const char *name; /* the heading, on a terminal and in CSV */
  const char *path; /* in the result, or NULL if it is the name; see table.rows */
  int digits;       /* on a terminal */
  unsigned traits;
} column;

typedef struct table {
  const char *name;  /* of its CSV file */
  const char *title; /* on a terminal */
  /* NULL for one row a result. Otherwise the key of a list or a map that gives a row for each member. A path
   * that starts with an asterisk then leads into that member, one that ends with an asterisk leads to the
   * like member of another list, and "#" is its key, or its number from 1. */
  const char *rows;
  const column *columns; /* up to one without a name */
  const char *needs;     /* if not NULL, a result without this key has no row, and a row is not repeated */
} table;

/* Both leave out a column that has no value, and a table that has no row. */
void table_print(FILE *stream, const table *t, const record *results);
bfsens_status table_write(const table *t, const record *results, const char *folder);

/* An error to two digits, with a question mark unless the figure is converging. */
const char *error_text(arena *memory, double error, bool converging);

/* Text with each control character replaced, so that a name from a file cannot steer the terminal. */
char *printable(arena *memory, const char *text);

#endif
