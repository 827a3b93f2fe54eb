#include "study/analyses/design_resume.h"

#include "study/resume.h"

/* `*path` is NULL if nothing is kept. Processes that each take their own wavenumbers cannot read together,
 * and resume by whole wavenumbers only. */
static bfsens_status path_of(const bfs_design_stage *stage, const char *work, const char **path) {
  bfs_subject *s = stage->subject;
  *path = NULL;
  if (!bfs_resume_is_possible(s) || s->run->group.spread)
    return BFSENS_OK;
  return bfs_resume_path(s, bfs_format(s->store, "%s from %.6g", work, stage->first_beta), stage->amplitude,
                         path);
}

/* An iterate serves any run, but a result without the checks is not one with them. */
static const char *result_work(const bfs_design_stage *stage) {
  return stage->subject->settings->given[BFS_OPT_NO_CHECKS] ? "unchecked design" : "checked design";
}

bfsens_status bfs_design_vector(bfs_pool *pool, const bfsens_design *design, double **vector) {
  *vector = BFS_NEW(pool, double, bfsens_design_size(design));
  BFS_ALLOCATED(pool);
  return bfsens_design_control(design, *vector, bfsens_design_size(design));
}

/* There are many iterates, and a force has a long vector, so each record has a store of its own. */
bfsens_status bfs_design_save_iterate(const bfs_design_stage *stage) {
  const bfs_subject *s = stage->subject;
  const char *path = NULL;
  BFS_TRY(path_of(stage, "design iterate", &path));
  if (!path)
    return BFSENS_OK;
  BFS_SCRATCH(scratch, s->context);
  double *vector = NULL;
  BFS_TRY(bfs_design_vector(&scratch, stage->design, &vector));

  __attribute__((cleanup(bfs_store_release))) bfs_store store = {0};
  bfs_store_begin(&store, s->context);
  bfs_record *saved = bfs_map_create(&store);
  bfs_record *iterate = bfs_record_add_map(bfs_record_list(saved, "results"), NULL);
  bfs_record_set_number(iterate, "beta", bfsens_design_beta(stage->design));
  bfs_record_set_integer(iterate, "iterations",
                         stage->earlier_iterations + bfsens_design_iterations(stage->design));
  bfs_record_set_numbers(iterate, "vector", vector, bfsens_design_size(stage->design));
  BFS_TRY(bfs_store_check(&store, BFSENS_OK));
  return bfs_resume_save(s, path, saved);
}

/* A damaged record counts as none. */
bfsens_status bfs_design_load_iterate(bfs_design_stage *stage, bool *found) {
  const bfs_subject *s = stage->subject;
  const char *path = NULL;
  bfs_record *saved = NULL;
  *found = false;
  BFS_TRY(path_of(stage, "design iterate", &path));
  if (path)
    BFS_TRY(bfs_resume_load(s, path, &saved));

  const bfs_record *values = bfs_record_at(saved, "results/0/vector");
  const double iterations = bfs_record_number(saved, "results/0/iterations");
  const bfsens_index size =
      bfs_setting_integer(s->settings, BFS_OPT_CONTROL_HARMONICS, 1) * bfsens_control_size(s->control);
  if (bfs_record_length(values) != size || !(iterations >= 0 && iterations < INT16_MAX))
    return BFSENS_OK;
  BFS_SCRATCH(scratch, s->context);
  double *vector = BFS_NEW(&scratch, double, size);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index i = 0; i < size; i++)
    vector[i] = bfs_record_number(bfs_record_item(values, i), "");

  const bfsens_status status =
      bfsens_design_set_start(stage->design, bfs_record_number(saved, "results/0/beta"), vector, size);
  *found = status == BFSENS_OK;
  stage->earlier_iterations = *found ? (int)iterations : 0;
  return status == BFSENS_ERROR_ARGUMENT ? BFSENS_OK : status;
}

bfsens_status bfs_design_save_result(const bfs_design_stage *stage, bfs_record *result,
                                     bfsens_index first_warning) {
  const bfs_subject *s = stage->subject;
  const char *path = NULL;
  BFS_TRY(path_of(stage, result_work(stage), &path));
  bfs_record *results = bfs_list_create(s->store);
  bfs_record_set(results, NULL, result);
  return path ? bfs_resume_save(s, path, bfs_resume_record(s, results, first_warning)) : BFSENS_OK;
}

bfsens_status bfs_design_load_result(const bfs_design_stage *stage, bfs_record *results, bool *found) {
  const char *path = NULL;
  bfs_record *saved = NULL;
  BFS_TRY(path_of(stage, result_work(stage), &path));
  if (path)
    BFS_TRY(bfs_resume_load(stage->subject, path, &saved));

  *found = bfs_record_number(saved, "results/0/amplitude") == stage->amplitude;
  if (*found) {
    bfs_record_extend(results, bfs_record_at(saved, "results"));
    bfs_resume_repeat_warnings(stage->subject, saved);
  }
  return BFSENS_OK;
}
