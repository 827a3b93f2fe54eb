/* What a study has been told. */
#ifndef BFS_STUDY_SETTINGS_SETTINGS_H
#define BFS_STUDY_SETTINGS_SETTINGS_H

#include "study/settings/values.h"

typedef struct bfs_settings {
  bfsens_context *context;
  bfs_store *store;
  bfs_kind_id kind;
  bfs_option_value *values[BFS_OPTION_COUNT]; /* the default, or NULL, where the option was not given */
  bool given[BFS_OPTION_COUNT];               /* for a flag: and it is on */
} bfs_settings;

/* Reads a text as the value of an option. */
bfsens_status bfs_settings_read(const bfs_settings *o, bfs_option_id id, const char *text, const char *origin,
                                const char *folder, bfs_option_value **value);

/* Gives an option a value, or one more if it repeats. The caller's values replace those of a case file, but
 * for conditions: these add up, the caller's last, since the later one holds. */
void bfs_settings_give(bfs_settings *o, bfs_option_id id, bfs_giver giver, bfs_option_value *value);

/* Whether a value from a case file would count. */
bool bfs_settings_leave_open(const bfs_settings *o, bfs_option_id id);

/* Removes the values of a case file. */
bfsens_status bfs_settings_forget_case(bfs_settings *o);

/* Returns an option to its default. */
bfsens_status bfs_settings_reset(bfs_settings *o, bfs_option_id id);

/* NULL, NaN and 0 for an option that has no value. */
const char *bfs_setting_text(const bfs_settings *o, bfs_option_id id);
const char *bfs_setting_file(const bfs_settings *o, bfs_option_id id);
void *bfs_setting_handle(const bfs_settings *o, bfs_option_id id);
double bfs_setting_number(const bfs_settings *o, bfs_option_id id);
int bfs_setting_choice(const bfs_settings *o, bfs_option_id id);
bfsens_index bfs_setting_length(const bfs_settings *o, bfs_option_id id);

/* The value of an integer option, or `otherwise` if it has none. */
int bfs_setting_integer(const bfs_settings *o, bfs_option_id id, int otherwise);

/* Whether the objective has a term of a kind from `first` to `last`. */
bool bfs_settings_have_objective(const bfs_settings *o, bfs_objective_choice first,
                                 bfs_objective_choice last);
bool bfs_settings_have_eigenvalue(const bfs_settings *o);

/* The list of Reynolds numbers or of viscosities, which has an item for each flow. */
const bfs_option_value *bfs_settings_flows(const bfs_settings *o);

#endif
