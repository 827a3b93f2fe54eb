/* The value of an option, and how it is read from its text. */
#ifndef BFS_STUDY_SETTINGS_VALUES_H
#define BFS_STUDY_SETTINGS_VALUES_H

#include "study/settings/options.h"
#include "study/store.h"

/* Who gave a value. A later one replaces an earlier one. */
typedef enum bfs_giver { BFS_BY_DEFAULT, BFS_BY_CASE, BFS_BY_CALLER } bfs_giver;

/* Which members are set depends on the option's bfs_value_syntax. */
typedef struct bfs_option_value {
  const char *text;
  const char *origin; /* such as "--re" or "step.ini, line 3: re", for messages */
  bfs_giver giver;
  int choice;
  double *numbers;
  bfsens_index count;
  const char *tags, *other_tags, *formulas[2];
  const char *file;
  const char *reading;           /* a sentence on how the text was read, if that may not be what was meant */
  void *handle;                  /* what the caller gave in place of a text */
  struct bfs_option_value *next; /* of an option that repeats */
} bfs_option_value;

/* Reads `value->text`. A relative path counts from `folder`, which may be NULL. A message gives the cause and
 * the remedy, and the caller adds the place. */
bfsens_status bfs_value_parse(bfs_store *store, const bfs_option_spec *spec, const char *folder,
                              bfs_option_value *value);

#endif
