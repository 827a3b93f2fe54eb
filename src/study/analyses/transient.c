/* The study `transient`: the optimal growth of energy, at each wavenumber and time. */
#include "study/analysis.h"
#include "study/objective.h"

static bool seeks_best_time(const bfs_settings *o) {
  return !o->given[BFS_OPT_TIME] || bfs_setting_choice(o, BFS_OPT_TIME) == BFS_FORM_BEST;
}

/* A check on another space needs no new search, since G is flat at the best time. This gives the time that
 * the study has found at a wavenumber, or NaN. */
static double known_best_time(const bfs_subject *s, double beta) {
  const bfs_record *results = s->run->muted ? bfs_record_at(s->run->document, "results") : NULL;
  for (bfsens_index i = 0; i < bfs_record_length(results) && s->depth != BFS_DEPTH_FIELDS; i++) {
    const bfs_record *result = bfs_record_item(results, i);
    if (bfs_record_number(result, "beta") == beta && bfs_record_number(result, "viscosity") == s->viscosity)
      return bfs_record_number(result, "time");
  }
  return NAN;
}

static bfsens_status add_curve(const bfs_subject *s, const bfsens_transient *transient,
                               bfsens_transient_curve curve, bfs_record *list) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index count = bfsens_transient_point_count(transient, curve);
  double *points = BFS_NEW(&scratch, double, 2 * count);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfsens_transient_points(transient, curve, points, 2 * count));
  for (bfsens_index i = 0; i < count; i++)
    bfs_record_set_numbers(list, NULL, points + 2 * i, 2);
  return BFSENS_OK;
}

static bfsens_status add_result(const bfs_subject *s, const bfsens_transient *transient, double beta,
                                bfs_record *results) {
  bfs_record *result = bfs_subject_add_result(s, results, beta);
  bfs_record_set_number(result, "time", bfsens_transient_time(transient));
  bfs_record_set_number(result, "energy_growth", bfsens_transient_energy_growth(transient));
  bfs_record_set_number(result, "_merit", -bfsens_transient_energy_growth(transient));
  BFS_TRY(add_curve(s, transient, BFSENS_TRANSIENT_HISTORY, bfs_record_list(result, "_history")));
  return add_curve(s, transient, BFSENS_TRANSIENT_ENVELOPE, bfs_record_list(result, "_envelope"));
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  const bfs_option_value *times = s->settings->values[BFS_OPT_TIME];
  const bool seeks_best = seeks_best_time(s->settings);
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_AUTO bfsens_transient *best = NULL;
  BFS_TRY(bfsens_operator_create(s->flow, beta, bfs_modes_parity(s->settings), &op));

  for (bfsens_index i = 0; i < (seeks_best ? 1 : times->count); i++) {
    const double time = seeks_best ? known_best_time(s, beta) : times->numbers[i];
    BFS_AUTO bfsens_transient *transient = NULL;
    BFS_TRY(time > 0 ? bfsens_transient_compute(op, time, &transient)
                     : bfsens_transient_compute_best(op, &transient));
    BFS_TRY(add_result(s, transient, beta, results));
    if (!best || bfsens_transient_energy_growth(transient) > bfsens_transient_energy_growth(best)) {
      bfsens_transient_free(best);
      best = bfs_retain(transient);
    }
  }

  if (s->depth != BFS_DEPTH_FIELDS)
    return BFSENS_OK;
  s->kept.transient = bfs_hold(&s->kept.pool, best);
  return bfs_subject_show_fields(s, beta);
}

const bfs_analysis bfs_transient_analysis = {.name = "transient",
                                             .point = point,
                                             .figure = "energy_growth",
                                             .estimated =
                                                 (const bfs_figures[]){{.paths = "energy_growth"}, {0}},
                                             .factorizations = 3};
