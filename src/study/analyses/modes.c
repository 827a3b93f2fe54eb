/* The study `modes`: the least stable global modes. */
#include "operator/modes.h"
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

/* Unless a count is given, the list grows to hold every unstable mode. */
static bfsens_status find_modes(const bfs_subject *s, double beta, int chosen, bfsens_modes **modes) {
  const bfs_settings *o = s->settings;
  const int count = bfs_setting_integer(o, BFS_OPT_COUNT, chosen > USUAL_COUNT ? chosen : USUAL_COUNT);
  if (o->given[BFS_OPT_SHIFT])
    return bfs_subject_find_modes(s, beta, count, modes);
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_TRY(bfsens_operator_create(s->flow, beta, bfs_modes_parity(o), &op));
  return bfs_modes_search(op, s->depth == BFS_DEPTH_MERIT ? 1 : count, !o->given[BFS_OPT_COUNT], modes);
}

static void report_search(const bfsens_modes *modes, bfs_record *result) {
  bfs_record_set_integer(result, "unstable_count", modes->unstable_count);
  if (modes->complete) {
    bfs_record_set(result, "uncleared", NULL);
    return;
  }
  bfs_record *patch = bfs_record_add_map(result, "uncleared");
  bfs_record_set_numbers(patch, "growth", modes->uncleared.growth, 2);
  bfs_record_set_numbers(patch, "frequency", modes->uncleared.frequency, 2);
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  const bfs_settings *o = s->settings;
  const int chosen = bfs_setting_integer(o, BFS_OPT_MODE, 1);
  BFS_AUTO bfsens_modes *modes = NULL;
  BFS_TRY(find_modes(s, beta, chosen, &modes));

  bfs_record *result = bfs_subject_add_result(s, results, beta);
  for (bfsens_index i = 0; i < bfsens_modes_count(modes); i++) {
    const double eigenvalue[] = {bfsens_modes_growth(modes, i), bfsens_modes_frequency(modes, i)};
    bfs_record_set_numbers(bfs_record_list(result, "eigenvalues"), NULL, eigenvalue, 2);
    bfs_record_set_number(bfs_record_list(result, "residuals"), NULL, bfsens_modes_residual(modes, i));
  }
  if (!o->given[BFS_OPT_SHIFT])
    report_search(modes, result);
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
