#include "study/settings/settings.h"

#include <math.h>

bfsens_status bfs_settings_read(const bfs_settings *o, bfs_option_id id, const char *text, const char *origin,
                                const char *folder, bfs_option_value **value) {
  *value = bfs_store_allocate(o->store, 1, sizeof **value);
  if (!*value)
    return BFSENS_ERROR_MEMORY;
  (*value)->text = bfs_format(o->store, "%s", text);
  (*value)->origin =
      origin ? bfs_format(o->store, "%s", origin) : bfs_format(o->store, "--%s", bfs_options[id].name);
  return bfs_value_parse(o->store, &bfs_options[id], folder, *value);
}

void bfs_settings_give(bfs_settings *o, bfs_option_id id, bfs_giver giver, bfs_option_value *value) {
  const bfs_option_spec *spec = &bfs_options[id];
  bfs_option_value **place = &o->values[id];
  const bool adds = spec->traits & BFS_TRAIT_REPEATS && o->given[id] && !value->handle && !(*place)->handle &&
                    ((*place)->giver == giver || id == BFS_OPT_BC);
  while (adds && *place && (*place)->giver <= giver)
    place = &(*place)->next;
  value->giver = giver;
  value->next = adds ? *place : NULL;
  *place = value;
  o->given[id] =
      (spec->syntax != BFS_SYNTAX_FLAG && spec->syntax != BFS_SYNTAX_FLAG_OR_TAGS) || value->choice;
}

bfsens_status bfs_settings_reset(bfs_settings *o, bfs_option_id id) {
  const bfs_option_spec *spec = &bfs_options[id];
  bfs_option_value *usual = NULL;
  if (spec->fallback)
    BFS_TRY(bfs_settings_read(o, id, spec->fallback, spec->name, NULL, &usual));
  o->values[id] = usual;
  o->given[id] = false;
  return BFSENS_OK;
}

bool bfs_settings_leave_open(const bfs_settings *o, bfs_option_id id) {
  return id == BFS_OPT_BC || !o->values[id] || o->values[id]->giver != BFS_BY_CALLER;
}

bfsens_status bfs_settings_forget_case(bfs_settings *o) {
  for (bfs_option_id id = 0; id < BFS_OPTION_COUNT; id++) {
    bfs_option_value *kept = o->values[id];
    while (kept && kept->giver == BFS_BY_CASE)
      kept = kept->next;
    if (!kept && o->values[id])
      BFS_TRY(bfs_settings_reset(o, id));
    else
      o->values[id] = kept;
  }
  return BFSENS_OK;
}

const char *bfs_setting_text(const bfs_settings *o, bfs_option_id id) {
  return o->values[id] ? o->values[id]->text : NULL;
}

const char *bfs_setting_file(const bfs_settings *o, bfs_option_id id) {
  return o->values[id] ? o->values[id]->file : NULL;
}

void *bfs_setting_handle(const bfs_settings *o, bfs_option_id id) {
  return o->values[id] ? o->values[id]->handle : NULL;
}

bfsens_index bfs_setting_length(const bfs_settings *o, bfs_option_id id) {
  return o->values[id] ? o->values[id]->count : 0;
}

double bfs_setting_number(const bfs_settings *o, bfs_option_id id) {
  return bfs_setting_length(o, id) > 0 ? o->values[id]->numbers[0] : NAN;
}

int bfs_setting_choice(const bfs_settings *o, bfs_option_id id) {
  return o->values[id] ? o->values[id]->choice : 0;
}

int bfs_setting_integer(const bfs_settings *o, bfs_option_id id, int otherwise) {
  return o->values[id] ? (int)o->values[id]->numbers[0] : otherwise;
}

bool bfs_settings_have_objective(const bfs_settings *o, bfs_objective_choice first,
                                 bfs_objective_choice last) {
  for (const bfs_option_value *term = o->values[BFS_OPT_OBJECTIVE]; term; term = term->next)
    if (term->choice >= (int)first && term->choice <= (int)last)
      return true;
  return false;
}

bool bfs_settings_have_eigenvalue(const bfs_settings *o) {
  return bfs_settings_have_objective(o, BFS_OBJECTIVE_GROWTH, BFS_OBJECTIVE_FREQUENCY);
}

const bfs_option_value *bfs_settings_flows(const bfs_settings *o) {
  return o->values[o->given[BFS_OPT_VISCOSITY] ? BFS_OPT_VISCOSITY : BFS_OPT_RE];
}
