#include "study/export.h"

/* In the order of the setting's choices. */
static const char *const file_names[] = {[BFSENS_EXPORT_STL] = "design.stl",
                                         [BFSENS_EXPORT_OPENFOAM] = "boundaryData",
                                         [BFSENS_EXPORT_CSV] = "design.csv"};

static const char *folder_for(const bfs_subject *s, double beta, double amplitude) {
  const bfs_settings *o = s->settings;
  const char *folder = s->folder;
  if (o->kind != BFS_KIND_VALIDATE && o->kind != BFS_KIND_DESIGN)
    return folder;
  if (bfs_setting_choice(o, BFS_OPT_BETA) == BFS_FORM_LIST && bfs_setting_length(o, BFS_OPT_BETA) > 1)
    folder = bfs_format(s->store, "%s/beta_%.12g", folder, beta);
  if (bfs_setting_length(o, BFS_OPT_AMPLITUDE) > 1)
    folder = bfs_format(s->store, "%s/amplitude_%.12g", folder, amplitude);
  return folder;
}

bfsens_status bfs_export_design(const bfs_subject *s, const double *vectors, int harmonics, double beta,
                                double amplitude) {
  if (!s->settings->given[BFS_OPT_EXPORT] || !bfs_subject_writes(s))
    return BFSENS_OK;
  const char *folder = folder_for(s, beta, amplitude);
  BFS_TRY(bfs_store_check(s->store, BFSENS_OK));
  BFS_TRY(s->run->files->prepare_folder(s->context, folder));

  for (int format = 0; format < BFS_COUNT_OF(file_names); format++) {
    const char *path = bfs_format(s->store, "%s/%s", folder, file_names[format]);
    BFS_TRY(bfs_store_check(s->store, BFSENS_OK));
    if (bfs_setting_choice(s->settings, BFS_OPT_EXPORT) >> format & 1)
      BFS_TRY(s->run->files->export_control(s->control, vectors, harmonics * bfsens_control_size(s->control),
                                            beta, amplitude, (bfsens_export_format)format, path));
  }
  return BFSENS_OK;
}

bfsens_status bfs_export_amplitudes(const bfs_subject *s, const double *vector, double beta) {
  const bfs_option_value *amplitudes = s->settings->values[BFS_OPT_AMPLITUDE];
  for (bfsens_index i = 0; amplitudes && i < amplitudes->count; i++)
    BFS_TRY(bfs_export_design(s, vector, s->vector ? (int)fmax(s->vector_harmonics, 1) : 1, beta,
                              amplitudes->numbers[i]));
  return BFSENS_OK;
}
