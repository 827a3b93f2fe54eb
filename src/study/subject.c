#include "study/subject.h"

#include "core/locale.h"

#include <stdlib.h>
#include <string.h>

typedef struct bfs_kept_field {
  const char *name;
  double *values;
  bfsens_index size;
  struct bfs_kept_field *older;
} field;

bfs_subject bfs_subject_of(bfs_run *run) {
  const bfs_pool pool = {.context = run->context};
  return (bfs_subject){.run = run,
                       .context = run->context,
                       .settings = run->settings,
                       .store = &run->store,
                       .memory = pool,
                       .kept = {.pool = pool}};
}

void bfs_subject_end(bfs_subject *s) {
  bfs_subject_drop_kept(s);
  bfsens_control_free(s->control);
  bfsens_objective_free(s->objective);
  bfsens_flow_free(s->flow);
  bfsens_space_free(s->space);
  bfsens_mesh_free(s->mesh);
  bfs_pool_release(&s->memory);
  *s = bfs_subject_of(s->run);
}

void bfs_subject_name(bfs_subject *s, double viscosity) {
  BFS_C_LOCALE;
  s->viscosity = viscosity;
  /* Rounded, since 1 / (1 / 49) is not 49. */
  s->re = s->is_step ? strtod(bfs_format(s->store, "%.14g", 1 / viscosity), NULL) : NAN;
  s->caption = bfs_format(s->store, s->is_step ? "Re = %g" : "viscosity %g", s->is_step ? s->re : viscosity);
}

bfs_record *bfs_subject_add_result(const bfs_subject *s, bfs_record *results, double beta) {
  bfs_record *result = bfs_record_add_map(results, NULL);
  bfs_record_set_number(result, "re", s->re);
  bfs_record_set_number(result, "viscosity", s->viscosity);
  if (!isnan(beta))
    bfs_record_set_number(result, "beta", beta);
  return result;
}

bfs_record *bfs_best_result(const bfs_record *results) {
  bfs_record *best = bfs_record_item(results, 0);
  for (bfsens_index i = 1; i < bfs_record_length(results); i++)
    if (bfs_record_number(bfs_record_item(results, i), "_merit") < bfs_record_number(best, "_merit") ||
        isnan(bfs_record_number(best, "_merit")))
      best = bfs_record_item(results, i);
  return best;
}

bool bfs_subject_writes(const bfs_subject *s) {
  return s->folder && s->run->group.rank == 0;
}

const char *bfs_subject_path(const bfs_subject *s, const char *name, const char *extension) {
  return bfs_format(s->store, "%s/%s.%s", s->folder, name, extension);
}

bfsens_status bfs_subject_keep_field(bfs_subject *s, const char *name, const double *values,
                                     bfsens_index size) {
  double *copy = BFS_COPY(&s->kept.pool, double, values, size);
  field *added = BFS_NEW(&s->kept.pool, field, 1);
  BFS_ALLOCATED(&s->kept.pool);

  *added = (field){.name = name, .values = copy, .size = size, .older = s->kept.fields};
  s->kept.fields = added;
  return BFSENS_OK;
}

const double *bfs_subject_field(const bfs_subject *s, const char *name, bfsens_index *size) {
  const field *at = s->kept.fields;
  while (at && strcmp(at->name, name) != 0)
    at = at->older;
  *size = at ? at->size : 0;
  return at ? at->values : NULL;
}

void bfs_subject_drop_kept(bfs_subject *s) {
  bfs_pool_release(&s->kept.pool);
  s->kept = (bfs_kept){.pool = s->kept.pool};
}

bfsens_status bfs_subject_show_fields(bfs_subject *s, double beta) {
  BFS_ALLOCATED(&s->kept.pool);
  s->kept.filled = true;
  bfs_record_set_number(s->present, "beta", beta);
  return s->folder ? bfs_run_tell(s->run, BFSENS_EVENT_FIELDS) : BFSENS_OK;
}
