/* The public functions that give and read the settings of a study. */
#include "sensitivity/actuation.h"
#include "sensitivity/objective.h"
#include "study/json.h"
#include "study/study.h"

#include <string.h>

/* `*id` is that of a setting that this study takes. */
static bfsens_status find_setting(bfsens_study *study, const char *name, bfs_option_id *id) {
  bfsens_context *context = bfs_context_of(study);
  const bfsens_index found = bfsens_setting_find(name, false);
  const bfsens_index near = bfsens_setting_find(name, true);
  const char *kind = bfs_kinds[study->settings.kind].name;
  BFS_REQUIRE(context, near >= 0, "There is no setting '%.80s'. See 'bfsens %s --help'.", name, kind);
  BFS_REQUIRE(context, found >= 0, "There is no setting '%.80s'. Did you mean '%s'?", name,
              bfs_options[near].name);
  *id = (bfs_option_id)found;
  BFS_REQUIRE(context, bfs_option_applies(*id, study->settings.kind),
              "--%s has no meaning for '%s'. Remove it.", bfs_options[*id].name, kind);

  study->analysis = NULL;
  study->store.failed = false; /* a value that could not be read left nothing behind */
  return BFSENS_OK;
}

/* A message says where the text was given. `origin` and `folder` may be NULL. */
static bfsens_status read_value(bfsens_study *study, bfs_option_id id, const char *text, const char *origin,
                                const char *folder, bfs_option_value **value) {
  bfsens_context *context = bfs_context_of(study);
  bfsens_status status = bfs_settings_read(&study->settings, id, text, origin, folder, value);
  if (status == BFSENS_OK && (*value)->file && bfs_options[id].syntax != BFS_SYNTAX_OUTPUT)
    status = study->run.files->check_readable(context, (*value)->file);
  if (status == BFSENS_OK || status == BFSENS_ERROR_MEMORY)
    return status;
  const char *reading = (*value)->reading;
  return BFS_FAIL(context, status, "%.300s %.200s: %s%s%s", (*value)->origin, text, bfs_message(context),
                  reading ? " " : "", reading ? reading : "");
}

/* Nothing changes unless the whole file can be read. What the caller has replaced is not read at all. */
static bfsens_status apply_case(bfsens_study *study, const char *path) {
  bfs_settings *o = &study->settings;
  bfs_case_entry *entries = NULL;
  BFS_TRY(
      bfs_store_check(&study->store, study->run.files->read_case(&study->store, path, o->kind, &entries)));
  const char *slash = strrchr(path, '/');
  const char *folder = slash ? bfs_format(&study->store, "%.*s", (int)(slash - path), path) : ".";

  for (bfs_case_entry *entry = entries; entry; entry = entry->next)
    if (bfs_settings_leave_open(o, entry->id))
      BFS_TRY(read_value(study, entry->id, entry->text, entry->origin, folder, &entry->value));

  BFS_TRY(bfs_settings_forget_case(o));
  for (const bfs_case_entry *entry = entries; entry; entry = entry->next)
    if (entry->value)
      bfs_settings_give(o, entry->id, BFS_BY_CASE, entry->value);
  return BFSENS_OK;
}

bfsens_status bfsens_study_set(bfsens_study *study, const char *name, const char *text) {
  BFS_IDLE(study);
  BFS_NOT_NULL(bfs_context_of(study), name);
  bfs_option_id id = 0;
  BFS_TRY(find_setting(study, name, &id));
  if (!text && id == BFS_OPT_CASE)
    BFS_TRY(bfs_settings_forget_case(&study->settings));
  if (!text)
    return bfs_settings_reset(&study->settings, id);

  bfs_option_value *value = NULL;
  BFS_TRY(read_value(study, id, text, NULL, NULL, &value));
  if (id == BFS_OPT_CASE)
    BFS_TRY(apply_case(study, value->file));
  bfs_settings_give(&study->settings, id, BFS_BY_CALLER, value);
  return BFSENS_OK;
}

bfsens_status bfsens_study_set_number(bfsens_study *study, const char *name, double value) {
  return bfsens_study_set_numbers(study, name, &value, 1);
}

bfsens_status bfsens_study_set_numbers(bfsens_study *study, const char *name, const double *values,
                                       bfsens_index values_length) {
  BFS_IDLE(study);
  bfsens_context *context = bfs_context_of(study);
  BFS_REQUIRE(context, values && values_length > 0, "%s: There are no values. Pass one or more.", __func__);
  BFS_SCRATCH(scratch, context);
  char *text = bfs_pool_allocate(&scratch, values_length, BFS_NUMBER_SIZE);
  BFS_ALLOCATED(&scratch);

  char *end = text;
  for (bfsens_index i = 0; i < values_length; i++) {
    end += strlen(bfs_number_text(end, values[i]));
    *end++ = i + 1 < values_length ? ',' : '\0';
  }
  return bfsens_study_set(study, name, text);
}

/* Gives a setting a value that has no text. `handle` may be NULL. */
static bfsens_status give_object(bfsens_study *study, bfs_option_id id, const char *what, const void *handle,
                                 bfs_option_value given) {
  BFS_REQUIRE(bfs_context_of(study), !handle || bfs_context_of(handle) == bfs_context_of(study),
              "This is %s of another context. Make the study on that one.", what);
  BFS_TRY(find_setting(study, bfs_options[id].name, &id));
  given.text = given.origin = what;
  given.handle = handle ? bfs_hold(&study->base.pool, handle) : NULL;
  bfs_option_value *value = BFS_COPY(&study->base.pool, bfs_option_value, &given, 1);
  BFS_ALLOCATED(&study->base.pool);
  bfs_settings_give(&study->settings, id, BFS_BY_CALLER, value);
  return BFSENS_OK;
}

bfsens_status bfsens_study_set_mesh(bfsens_study *study, const bfsens_mesh *mesh) {
  BFS_IDLE(study);
  BFS_NOT_NULL(bfs_context_of(study), mesh);
  return give_object(study, BFS_OPT_MESH, "the given mesh", mesh, (bfs_option_value){0});
}

bfsens_status bfsens_study_set_flow(bfsens_study *study, const bfsens_flow *flow) {
  BFS_IDLE(study);
  BFS_NOT_NULL(bfs_context_of(study), flow);
  return give_object(study, BFS_OPT_LOAD, "the given flow", flow, (bfs_option_value){0});
}

bfsens_status bfsens_study_set_objective(bfsens_study *study, const bfsens_objective *objective) {
  BFS_IDLE(study);
  BFS_NOT_NULL(bfs_context_of(study), objective);
  int choice = BFS_OBJECTIVE_OWN;
  for (int k = 0; k < objective->count; k++)
    choice = objective->summands[k].functional->mode ? BFS_OBJECTIVE_GROWTH : choice;
  BFS_TRY(give_object(study, BFS_OPT_OBJECTIVE, "the given objective", objective,
                      (bfs_option_value){.choice = choice}));
  return bfsens_study_set_flow(study, objective->flow);
}

bfsens_status bfsens_study_set_control(bfsens_study *study, const bfsens_control *control) {
  BFS_IDLE(study);
  BFS_NOT_NULL(bfs_context_of(study), control);
  BFS_AUTO bfsens_control *copy = NULL;
  BFS_TRY(bfs_control_wrap(control->actuation, &copy));
  BFS_TRY(give_object(study, BFS_OPT_WALL, "the given control", copy, (bfs_option_value){0}));
  return bfsens_study_set_flow(study, control->actuation->flow);
}

bfsens_status bfsens_study_set_vector(bfsens_study *study, const double *vector, bfsens_index vector_length) {
  BFS_IDLE(study);
  BFS_FINITE_ARRAY(bfs_context_of(study), vector, vector_length > 0 ? vector_length : 1);
  double *copy = BFS_COPY(&study->base.pool, double, vector, vector_length);
  BFS_ALLOCATED(&study->base.pool);
  return give_object(study, BFS_OPT_PROFILE, "the given control vector", NULL,
                     (bfs_option_value){.numbers = copy, .count = vector_length});
}

static const bfs_option_value *value_of(const bfsens_study *study, const char *name) {
  const bfsens_index id = bfsens_setting_find(name, false);
  return study && id >= 0 ? study->settings.values[id] : NULL;
}

int bfsens_study_is_set(const bfsens_study *study, const char *name) {
  return value_of(study, name) && study->settings.given[bfsens_setting_find(name, false)];
}

const char *bfsens_study_setting(const bfsens_study *study, const char *name) {
  const bfs_option_value *value = value_of(study, name);
  return !value ? "" : (value->file && !value->tags ? value->file : value->text);
}

double bfsens_study_setting_number(const bfsens_study *study, const char *name, bfsens_index index) {
  const bfs_option_value *value = value_of(study, name);
  return value && index >= 0 && index < value->count ? value->numbers[index] : NAN;
}
