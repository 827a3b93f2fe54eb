/* The public functions that read the document of a study, and the handles that it holds. */
#include "sensitivity/actuation.h"
#include "study/json.h"
#include "study/study.h"

#include <string.h>

static const bfs_record *record_of(const bfsens_study *study, const char *path) {
  if (!study || !path)
    return NULL;
  return *path ? bfs_record_at(study->run.document, path) : study->run.document;
}

double bfsens_study_number(const bfsens_study *study, const char *path) {
  return bfs_record_number(record_of(study, path), "");
}

const char *bfsens_study_text(const bfsens_study *study, const char *path) {
  const char *text = bfs_record_text(record_of(study, path), "");
  return text ? text : "";
}

bfsens_index bfsens_study_length(const bfsens_study *study, const char *path) {
  return study ? bfs_record_length(record_of(study, path)) : -1;
}

bfsens_status bfsens_study_numbers(const bfsens_study *study, const char *path, const char *item,
                                   double *values, bfsens_index values_length) {
  BFS_NOT_NULL(NULL, study);
  bfsens_context *context = bfs_context_of(study);
  BFS_NOT_NULL(context, path);
  const bfs_record *list = record_of(study, path);
  BFS_ARRAY(context, values, bfs_record_length(list));
  for (bfsens_index i = 0; i < values_length; i++)
    values[i] = bfs_record_number(bfs_record_item(list, i), item ? item : "");
  return BFSENS_OK;
}

const char *bfsens_study_json(bfsens_study *study, const char *path, int details) {
  if (!study)
    return "";
  const char *text = "";
  bfs_pool_release(&study->json);
  (void)bfs_json_write(&study->json, record_of(study, path), details != 0, &text);
  return text;
}

static bfsens_status refuse(const bfsens_study *study, const char *what) {
  return BFS_FAIL(bfs_context_of(study), BFSENS_ERROR_NOT_FOUND,
                  "This study has no %.80s. Run a study that finds one, and ask before its settings change.",
                  what);
}

/* The body of a function that gives another reference to one of the subject's handles. */
#define GIVE(name, member, preparation)                                                                      \
  BFS_OUTPUT(bfs_context_of(study), name);                                                                   \
  BFS_NOT_NULL(NULL, study);                                                                                 \
  BFS_TRY(preparation);                                                                                      \
  *(name) = bfs_retain(study->subject.member);                                                               \
  return *(name) ? BFSENS_OK : refuse(study, #name)

bfsens_status bfsens_study_mesh(const bfsens_study *study, bfsens_mesh **mesh) {
  if (study && study->subject.space)
    return bfsens_space_mesh(study->subject.space, mesh);
  GIVE(mesh, mesh, BFSENS_OK);
}

bfsens_status bfsens_study_flow(const bfsens_study *study, bfsens_flow **flow) {
  GIVE(flow, flow, BFSENS_OK);
}

bfsens_status bfsens_study_objective(const bfsens_study *study, bfsens_objective **objective) {
  GIVE(objective, objective, BFSENS_OK);
}

bfsens_status bfsens_study_control(const bfsens_study *study, bfsens_control **control) {
  BFS_OUTPUT(bfs_context_of(study), control);
  BFS_NOT_NULL(NULL, study);
  return study->subject.control ? bfs_control_wrap(study->subject.control->actuation, control)
                                : refuse(study, "control");
}

/* Computes the main result again for its fields, if the run did not keep them. Nothing is written or told. */
static bfsens_status recall_main_result(bfsens_study *study) {
  bfs_subject *s = &study->subject;
  const bfs_analysis *a = study->analysis;
  const bfs_record *best = bfs_best_result(s->results);
  if (s->kept.filled || study->run.active || !a || a->costly || a->single || !best)
    return BFSENS_OK;

  s->folder = NULL;
  s->found = NULL;
  s->depth = BFS_DEPTH_FIELDS;
  bfs_run_enter(s->run);
  bfs_run_mute(s->run, true);
  (void)bfsens_context_set_stability_check(s->context, BFSENS_STABILITY_NONE);
  const bfsens_status status = a->point(s, bfs_record_number(best, "beta"), bfs_list_create(s->store));
  bfs_run_mute(s->run, false);
  bfs_run_leave(s->run);
  return bfs_store_check(s->store, status);
}

bfsens_status bfsens_study_response(bfsens_study *study, bfsens_response **response) {
  GIVE(response, kept.response, recall_main_result(study));
}

bfsens_status bfsens_study_modes(bfsens_study *study, bfsens_modes **modes) {
  GIVE(modes, kept.modes, recall_main_result(study));
}

bfsens_status bfsens_study_gain(bfsens_study *study, bfsens_gain **gain) {
  GIVE(gain, kept.gain, recall_main_result(study));
}

bfsens_status bfsens_study_transient(bfsens_study *study, bfsens_transient **transient) {
  GIVE(transient, kept.transient, recall_main_result(study));
}

bfsens_status bfsens_study_diagram(bfsens_study *study, bfsens_diagram **diagram) {
  GIVE(diagram, kept.diagram, BFSENS_OK);
}

bfsens_status bfsens_study_steady(bfsens_study *study, bfsens_steady **steady) {
  GIVE(steady, kept.steady, BFSENS_OK);
}

bfsens_status bfsens_study_simulation(bfsens_study *study, bfsens_simulation **simulation) {
  GIVE(simulation, kept.simulation, BFSENS_OK);
}

bfsens_status bfsens_study_field_size(bfsens_study *study, const char *name, bfsens_index *size) {
  BFS_NOT_NULL(NULL, study);
  BFS_NOT_NULL(bfs_context_of(study), name);
  BFS_NOT_NULL(bfs_context_of(study), size);
  BFS_TRY(recall_main_result(study));
  return bfs_subject_field(&study->subject, name, size) ? BFSENS_OK : refuse(study, name);
}

bfsens_status bfsens_study_field(bfsens_study *study, const char *name, double *values,
                                 bfsens_index values_length) {
  bfsens_index size = 0;
  BFS_TRY(bfsens_study_field_size(study, name, &size));
  BFS_ARRAY(bfs_context_of(study), values, size);
  const double *kept = bfs_subject_field(&study->subject, name, &size);
  for (bfsens_index i = 0; i < values_length; i++)
    values[i] = kept[i];
  return BFSENS_OK;
}
