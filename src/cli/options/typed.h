/* Options as they were typed, on the command line or in a case file, before the study reads their values. */
#ifndef BFSENS_CLI_OPTIONS_TYPED_H
#define BFSENS_CLI_OPTIONS_TYPED_H

#include "support.h"

typedef struct typed_option {
  bfsens_index option;
  const char *text;
  const char *origin; /* such as "--re" or "step.ini, line 3: re", for messages */
} typed_option;

typedef struct typed_list {
  arena *memory;
  typed_option *items;
  bfsens_index count;
} typed_list;

/* Refuses a second value for an option that does not repeat. */
bfsens_status typed_add(typed_list *list, bfsens_index option, const char *text, const char *origin);

/* The first value of an option, or NULL. */
const char *typed_text(const typed_list *list, bfsens_index option);

#endif
