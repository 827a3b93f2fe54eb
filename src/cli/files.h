/* Output files. Each is written under a temporary name and then renamed, so a failure leaves the old one
 * whole. */
#ifndef BFSENS_CLI_FILES_H
#define BFSENS_CLI_FILES_H

#include "support.h"

#include <stdio.h>

/* Write to `stream` without checking each call: file_commit() reports any failure. */
typedef struct output_file {
  FILE *stream;
  const char *path, *temporary;
  arena memory;
} output_file;

/* Declares a file that is discarded at the end of its block, unless it was committed. */
#define OUTPUT_FILE(name) __attribute__((cleanup(file_discard))) output_file name = {0}

bfsens_status file_open(output_file *file, const char *path);
bfsens_status file_commit(output_file *file);
void file_discard(output_file *file);

/* Writes a whole file at once. */
bfsens_status file_write(const char *path, const void *bytes, size_t size);

/* fprintf, for a stream whose errors are checked when it is closed. */
void put(FILE *stream, const char *format, ...) CLI_PRINTF(2);

/* The shortest text that reads back as the same double. */
enum { NUMBER_SIZE = 32 };
const char *number_text(char text[NUMBER_SIZE], double value);

/* One CSV field, without its separator. Text is quoted if need be, and is never a formula to a spreadsheet. A
 * number keeps all its digits, and NaN is an empty field. */
void csv_text(FILE *stream, const char *text);
void csv_number(FILE *stream, double value);

/* Value i of a column is values[i * stride]; a stride of 0 counts as 1. */
typedef struct csv_column {
  const char *name;
  const double *values;
  bfsens_index stride;
} csv_column;

/* Writes a table of numbers under a header. */
bfsens_status csv_write(const char *path, const csv_column *columns, bfsens_index column_count,
                        bfsens_index row_count);

#endif
