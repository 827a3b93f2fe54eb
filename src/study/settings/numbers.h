/* The numbers in the value of an option: single ones, lists and intervals. */
#ifndef BFS_STUDY_SETTINGS_NUMBERS_H
#define BFS_STUDY_SETTINGS_NUMBERS_H

#include "study/settings/options.h"
#include "study/settings/value.h"
#include "study/store.h"

typedef struct bfs_value_reader {
  bfsens_context *context;
  bfs_store *store;
  const bfs_option_spec *spec;
  const char *folder;
  bfs_option_value *value;
} bfs_value_reader;

/* Takes from `*rest` the part before the first separator outside parentheses. `*rest` is NULL after the last.
 */
char *bfs_value_cut(char **rest, char separator);

/* A number may be a formula, such as 1/300 or 2*pi/10. One that needs x or y is not finite. */
bool bfs_value_is_number(const bfs_value_reader *r, const char *text, double *number);

/* The same, or a refusal. */
bfsens_status bfs_value_number(const bfs_value_reader *r, const char *text, double *number);

/* These append to the value's numbers. */
bfsens_status bfs_value_add(const bfs_value_reader *r, double number);
bfsens_status bfs_value_add_all(const bfs_value_reader *r, char *text, char separator);

/* Refuses a number of the value that is outside the option's bounds. */
bfsens_status bfs_value_check_bounds(const bfs_value_reader *r);

/* These read a whole text by a bfs_value_syntax. */
bfsens_status bfs_value_read_single(const bfs_value_reader *r, const char *text);
bfsens_status bfs_value_read_list(const bfs_value_reader *r, char *text);
bfsens_status bfs_value_read_tuple(const bfs_value_reader *r, char *text);

/* LOW:HIGH. Where ends may be `open`, one that is left out or is inf stands for infinity. */
bfsens_status bfs_value_add_interval(const bfs_value_reader *r, char *text, bool open);

#endif
