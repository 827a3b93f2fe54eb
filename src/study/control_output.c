#include "study/control_output.h"

#include "sensitivity/actuation.h"

static bfsens_index profile_length(const bfs_subject *s) {
  return bfsens_control_component_count(s->control) * bfsens_control_point_count(s->control);
}

bfsens_status bfs_control_show(bfs_subject *s, const double *vector, const char *name, const char *title,
                               double beta) {
  if (!s->folder)
    return BFSENS_OK;
  const bfsens_index size = bfsens_control_size(s->control);
  if (bfs_subject_writes(s))
    BFS_TRY(s->run->files->write_control(s->control, vector, size, bfs_subject_path(s, name, "csv")));

  BFS_TRY(bfs_subject_keep_field(s, "shown", vector, size));
  bfs_record *shown = bfs_record_add_map(s->present, "shown");
  bfs_record_set_text(shown, "name", name);
  bfs_record_set_text(shown, "title", title);
  bfs_record_set_number(shown, "beta", beta);
  return bfs_run_tell(s->run, BFSENS_EVENT_CONTROL);
}

bfsens_status bfs_control_keep(const bfs_subject *s, bfs_record *result, const double *vector) {
  if (!s->control->actuation->wall)
    return BFSENS_OK;
  BFS_SCRATCH(scratch, s->context);
  double *profile = BFS_NEW(&scratch, double, profile_length(s));
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfsens_control_profile(s->control, vector, bfsens_control_size(s->control), profile,
                                 profile_length(s)));
  bfs_record_set_numbers(result, "_profile", profile, profile_length(s));
  return BFSENS_OK;
}

bfsens_status bfs_control_write_kept(const bfs_subject *s) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index length = profile_length(s);
  const bfsens_index room = s->control->actuation->wall ? bfs_record_length(s->results) : 0;
  double *profiles = BFS_NEW(&scratch, double, room *length);
  const char **suffixes = BFS_NEW(&scratch, const char *, room);
  BFS_ALLOCATED(&scratch);

  bfsens_index count = 0;
  for (bfsens_index i = 0; i < room; i++) {
    const bfs_record *profile = bfs_record_at(bfs_record_item(s->results, i), "_profile");
    const double beta = bfs_record_number(bfs_record_item(s->results, i), "beta");
    if (bfs_record_length(profile) != length || !(beta > 0))
      continue;
    for (bfsens_index k = 0; k < length; k++)
      profiles[count * length + k] = bfs_record_number(bfs_record_item(profile, k), "");
    suffixes[count++] = bfs_format(s->store, "_beta_%.12g", beta);
  }

  if (count == 0)
    return BFSENS_OK;
  if (count == 1)
    suffixes[0] = "";
  return s->run->files->write_profiles(s->control, profiles, suffixes, count,
                                       bfs_subject_path(s, count == 1 ? "control" : "controls", "csv"));
}

bfsens_status bfs_control_write_tensor(const bfs_subject *s, bfsens_tensor *tensor) {
  if (!s->folder || !s->settings->given[BFS_OPT_TENSOR])
    return BFSENS_OK;
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index size = bfsens_tensor_size(tensor);
  double *matrix = BFS_NEW(&scratch, double, size *size);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfsens_tensor_matrix(tensor, matrix, size * size));
  return bfs_subject_writes(s) ? s->run->files->write_tensor(s->control, matrix, s->folder) : BFSENS_OK;
}
