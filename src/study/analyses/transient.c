/* The study `transient`: the optimal growth of energy, at each wavenumber and time. */
#include "operator/mirrors.h"
#include "study/analysis.h"

static bool seeks_best_time(const bfs_settings *o) {
  return !o->given[BFS_OPT_TIME] || bfs_setting_choice(o, BFS_OPT_TIME) == BFS_FORM_BEST;
}

/* A check on another space needs no new search, since G is flat at the best time. This gives the result that
 * the study has found at a wavenumber, or NULL. */
static const bfs_record *known_best(const bfs_subject *s, double beta) {
  const bool is_check = s->run->muted && s->depth != BFS_DEPTH_FIELDS && seeks_best_time(s->settings);
  const bfs_record *results = is_check ? bfs_record_at(s->run->document, "results") : NULL;
  for (bfsens_index i = 0; i < bfs_record_length(results); i++) {
    const bfs_record *result = bfs_record_item(results, i);
    if (bfs_record_number(result, "beta") == beta && bfs_record_number(result, "viscosity") == s->viscosity)
      return result;
  }
  return NULL;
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
                                bfsens_parity parity, bfs_record *results) {
  bfs_record *result = bfs_subject_add_result(s, results, beta);
  bfs_record_set_number(result, "time", bfsens_transient_time(transient));
  bfs_record_set_number(result, "energy_growth", bfsens_transient_energy_growth(transient));
  if (s->flow->domain->has_symmetry)
    bfs_record_set_text(result, "parity", parity == BFSENS_ODD ? "odd" : "even");
  bfs_record_set_integer(result, "_parity", parity);
  bfs_record_set_number(result, "_merit", -bfsens_transient_energy_growth(transient));
  BFS_TRY(add_curve(s, transient, BFSENS_TRANSIENT_HISTORY, bfs_record_list(result, "_history")));
  return add_curve(s, transient, BFSENS_TRANSIENT_ENVELOPE, bfs_record_list(result, "_envelope"));
}

/* Replaces `best`, which may be NULL, by a transient that grows more. */
static bool take_if_better(bfsens_transient **best, const bfsens_transient *other) {
  if (*best && bfsens_transient_energy_growth(other) <= bfsens_transient_energy_growth(*best))
    return false;
  bfsens_transient_free(*best);
  *best = bfs_retain(other);
  return true;
}

/* A half domain stands for the whole, whose optimum is the better of the even and the odd one. `flows` holds
 * the flow for each parity, or NULL. A time that is not positive stands for the best. */
static bfsens_status find_optimum(const bfsens_flow *const flows[2], double beta, double time,
                                  bfsens_transient **optimum, bfsens_parity *parity) {
  for (bfsens_parity tried = BFSENS_EVEN; tried <= BFSENS_ODD; tried++) {
    if (!flows[tried])
      continue;
    BFS_AUTO bfsens_operator *op = NULL;
    BFS_AUTO bfsens_transient *transient = NULL;
    BFS_TRY(bfsens_operator_create(flows[tried], beta, tried, &op));
    BFS_TRY(time > 0 ? bfsens_transient_compute(op, time, &transient)
                     : bfsens_transient_compute_best(op, &transient));
    if (take_if_better(optimum, transient))
      *parity = tried;
  }
  return BFSENS_OK;
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  const bfs_option_value *times = s->settings->values[BFS_OPT_TIME];
  const bool seeks_best = seeks_best_time(s->settings);
  const bool only_odd = s->settings->given[BFS_OPT_ANTISYMMETRIC];
  const bfs_record *known = known_best(s, beta);
  BFS_AUTO bfsens_flow *mirrored = NULL;
  BFS_TRY(bfs_flow_with_true_mirrors(s->flow, &mirrored));
  const bfsens_flow *flows[2] = {only_odd ? NULL : s->flow, only_odd ? s->flow : mirrored};
  if (known)
    flows[bfs_record_number(known, "_parity") == BFSENS_EVEN ? BFSENS_ODD : BFSENS_EVEN] = NULL;

  BFS_AUTO bfsens_transient *best = NULL;
  for (bfsens_index i = 0; i < (seeks_best ? 1 : times->count); i++) {
    const double time = seeks_best ? bfs_record_number(known, "time") : times->numbers[i];
    BFS_AUTO bfsens_transient *optimum = NULL;
    bfsens_parity parity = BFSENS_EVEN;
    BFS_TRY(find_optimum(flows, beta, time, &optimum, &parity));
    BFS_TRY(add_result(s, optimum, beta, parity, results));
    take_if_better(&best, optimum);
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
