/* How the value of an option is read from its text. */
#ifndef BFS_STUDY_SETTINGS_VALUES_H
#define BFS_STUDY_SETTINGS_VALUES_H

#include "study/settings/options.h"
#include "study/settings/value.h"
#include "study/store.h"

/* Reads `value->text`. A relative path counts from `folder`, which may be NULL. A message gives the cause and
 * the remedy, and the caller adds the place. */
bfsens_status bfs_value_parse(bfs_store *store, const bfs_option_spec *spec, const char *folder,
                              bfs_option_value *value);

#endif
