/* The value of an option. */
#ifndef BFS_STUDY_SETTINGS_VALUE_H
#define BFS_STUDY_SETTINGS_VALUE_H

#include <bfsens/context.h>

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

#endif
