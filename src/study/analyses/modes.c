/* The study `modes`: the least stable global modes. */
#include "study/analysis.h"
#include "study/objective.h"
#include "study/probes.h"

enum { USUAL_COUNT = 5 };

static bfsens_status probe_mode(const bfs_subject *s, bfsens_modes *modes, int chosen, bfs_record *result) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index length = 2 * bfsens_space_size(s->space);
  double *direct = BFS_NEW(&scratch, double, length);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfsens_modes_state(modes, chosen - 1, BFSENS_DIRECT, direct, length));
  return bfs_probe_complex_state(s, result, direct);
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  const bfs_settings *o = s->settings;
  const int chosen = bfs_setting_integer(o, BFS_OPT_MODE, 1);
  const int count = bfs_setting_integer(o, BFS_OPT_COUNT, chosen > USUAL_COUNT ? chosen : USUAL_COUNT);
  BFS_AUTO bfsens_modes *modes = NULL;
  BFS_TRY(bfs_subject_find_modes(s, beta, s->depth == BFS_DEPTH_MERIT && !o->given[BFS_OPT_SHIFT] ? 1 : count,
                                 &modes));

  bfs_record *result = bfs_subject_add_result(s, results, beta);
  for (bfsens_index i = 0; i < bfsens_modes_count(modes); i++) {
    const double eigenvalue[] = {bfsens_modes_growth(modes, i), bfsens_modes_frequency(modes, i)};
    bfs_record_set_numbers(bfs_record_list(result, "eigenvalues"), NULL, eigenvalue, 2);
    bfs_record_set_number(bfs_record_list(result, "residuals"), NULL, bfsens_modes_residual(modes, i));
  }
  bfs_record_set_number(result, "_merit", -bfs_record_number(result, "eigenvalues/0/0"));
  if (s->depth == BFS_DEPTH_MERIT)
    return BFSENS_OK;

  if (o->given[BFS_OPT_PROBE] || (s->depth == BFS_DEPTH_FIELDS && s->folder))
    BFS_TRY(bfs_modes_require(modes, chosen));
  if (o->given[BFS_OPT_PROBE])
    BFS_TRY(probe_mode(s, modes, chosen, result));
  if (s->depth != BFS_DEPTH_FIELDS)
    return BFSENS_OK;
  s->kept.modes = bfs_hold(&s->kept.pool, modes);
  return bfs_subject_show_fields(s, beta);
}

/* A complex factorisation counts as two. */
const bfs_analysis bfs_modes_analysis = {
    .name = "modes",
    .point = point,
    .figure = "eigenvalues/0/0",
    .estimated = (const bfs_figures[]){{.rows = "eigenvalues", .paths = "0 1"},
                                       {.rows = "probes", .paths = BFS_PROBE_FIGURES},
                                       {0}},
    .factorizations = 3};
