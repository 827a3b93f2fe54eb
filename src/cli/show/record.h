/* A study's document as json-c holds it, from which tables, CSV files and figures are made. */
#ifndef BFSENS_CLI_SHOW_RECORD_H
#define BFSENS_CLI_SHOW_RECORD_H

#include "support.h"

#include <json.h>

typedef json_object record;

/* Declares a reference that is given up at the end of its block. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a declaration */
#define RECORD(name) __attribute__((cleanup(record_free_at))) record *name
void record_free_at(record **r);

record *record_new(void);
record *list_new(void);

/* A number that is not finite becomes null, and a byte that is not UTF-8 is read as Latin-1. */
record *number_new(double value);
record *numbers_new(const double *values, bfsens_index count);
record *text_new(const char *text);

/* These take over the reference to `value`, and return it. */
record *record_set(record *r, const char *key, record *value);
record *list_add(record *list, record *value);

void record_number(record *r, const char *key, double value);
void record_text(record *r, const char *key, const char *text);

/* The list under a key, which is created if need be. */
record *record_list(record *r, const char *key);

/* 0 for anything but a list. */
bfsens_index list_length(const record *list);
record *list_at(const record *list, bfsens_index index);
bool list_has_text(const record *list, const char *text);

/* Follows a path of keys and indices, such as "eigenvalues/0/1". NULL, or NaN, if nothing is there. */
record *record_at(const record *r, const char *path);
double record_value(const record *r, const char *path);
const char *record_string(const record *r, const char *path);

/* The number at a path in each item of a list; "" stands for the item itself. */
double *list_values(arena *memory, const record *list, const char *path);

/* The text lives as long as the record, or until the next call on it. */
const char *record_json(record *r, bool pretty);

#endif
