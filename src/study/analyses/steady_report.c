#include "study/analyses/steady_report.h"

#include "study/analyses/bloch.h"
#include "study/probes.h"

enum { PLANES = 64 };

static double plane_at(double beta, int i) {
  return 2 * BFS_PI / beta * i / PLANES;
}

static bfsens_status add_line(bfsens_steady *steady, bfs_record *result) {
  const double beta = bfsens_steady_beta(steady);
  double z[PLANES + 1];
  double values[PLANES + 1];
  for (int i = 0; i <= PLANES; i++)
    z[i] = plane_at(beta, i);
  BFS_TRY(bfsens_steady_line(steady, z, PLANES + 1, values, PLANES + 1));
  for (int k = 1; k <= 2; k++) {
    double part = 0;
    for (int i = 0; i < PLANES; i++)
      part += 2 * (values[i] - values[0]) * cos(k * beta * z[i]) / PLANES;
    bfs_record_set_number(result, k == 1 ? "cos_part" : "cos2_part", part);
  }
  bfs_record_set_numbers(result, "_line", values, PLANES + 1);
  return BFSENS_OK;
}

static bfsens_status add_fields(const bfs_subject *s, const bfsens_steady *steady, bfs_record *result) {
  BFS_SCRATCH(scratch, s->context);
  const bfs_settings *o = s->settings;
  if (o->given[BFS_OPT_PROBE]) {
    double *state = BFS_NEW(&scratch, double, bfsens_space_size(s->space));
    BFS_ALLOCATED(&scratch);

    BFS_TRY(bfsens_steady_plane(steady, 0, state, bfsens_space_size(s->space)));
    BFS_TRY(bfs_probe_state(s, result, state));
  }
  if (!o->given[BFS_OPT_VTU_3D] || !bfs_subject_writes(s))
    return BFSENS_OK;
  const char *name = "field_3d";
  if (bfs_setting_choice(o, BFS_OPT_BETA) == BFS_FORM_LIST && o->values[BFS_OPT_BETA]->count > 1)
    name = bfs_format(s->store, "%s_beta_%.12g", name, bfsens_steady_beta(steady));
  if (bfs_setting_length(o, BFS_OPT_AMPLITUDE) != 1)
    name = bfs_format(s->store, "%s_amplitude_%.12g", name, bfsens_steady_amplitude(steady));
  return s->run->files->write_steady(steady, bfs_setting_integer(o, BFS_OPT_LAYERS, 0),
                                     bfs_subject_path(s, name, "vtu"));
}

bfsens_status bfs_report_steady(const bfs_subject *s, bfsens_steady *steady, bfs_record *result) {
  bfs_record_set_integer(result, "harmonics", bfsens_steady_harmonics(steady));
  bfs_record_set_number(result, "tail", bfsens_steady_tail(steady));
  for (int k = 0; k < bfsens_steady_fold_count(steady); k++)
    bfs_record_set_number(bfs_record_list(result, "folds"), NULL, bfsens_steady_fold(steady, k));

  if (!bfs_settings_have_eigenvalue(s->settings))
    BFS_TRY(add_line(steady, result));
  BFS_TRY(add_fields(s, steady, result));
  return s->settings->given[BFS_OPT_BLOCH] ? bfs_report_bloch_eigenvalues(s, steady, result) : BFSENS_OK;
}
