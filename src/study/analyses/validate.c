/* The study `validate`: the steady nonlinear 3D flow beside the prediction, by rising amplitude. */
#include "study/analyses/bloch.h"
#include "study/analyses/optimize.h"
#include "study/analyses/scales.h"
#include "study/analyses/steady_report.h"
#include "study/control.h"
#include "study/control_output.h"
#include "study/export.h"
#include "study/probes.h"

#include <stdlib.h>
#include <string.h>

static const double usual_departure = 0.1;

static bfsens_status add_amplitude(const bfs_subject *s, bfsens_steady *steady, double amplitude,
                                   bfs_record *results) {
  double change = 0;
  double predicted = 0;
  BFS_TRY(bfsens_steady_solve(steady, amplitude));
  BFS_TRY(bfsens_steady_change(steady, &change, &predicted));
  bfs_record *result = bfs_subject_add_result(s, results, bfsens_steady_beta(steady));
  bfs_record_set_number(result, "amplitude", amplitude);
  bfs_record_set_number(result, "mean_change", change);
  bfs_record_set_number(result, "predicted_change", predicted);
  bfs_record_set_number(result, "ratio", change / predicted);
  bfs_record_set_number(result, "_merit",
                        bfs_control_goal(s->settings) == BFSENS_MAXIMIZE ? -change : change);
  return bfs_report_steady(s, steady, result);
}

/* It is sought only where the amplitudes that were solved show that there is one. */
static bfsens_status add_departure(const bfs_subject *s, bfsens_steady *steady, const bfs_record *results) {
  const bfs_settings *o = s->settings;
  const double usual = bfs_setting_length(o, BFS_OPT_AMPLITUDE) != 1 ? usual_departure : 0;
  const double fraction = o->given[BFS_OPT_DEPARTURE] ? bfs_setting_number(o, BFS_OPT_DEPARTURE) : usual;
  bfs_record *last = bfs_record_item(results, bfs_record_length(results) - 1);
  if (fraction == 0 || !last || s->vector_harmonics > 1)
    return BFSENS_OK;
  bfsens_index first = 0;
  while (first < bfs_record_length(results) &&
         !(fabs(bfs_record_number(bfs_record_item(results, first), "ratio") - 1) >= fraction))
    first++;
  double amplitude = NAN;
  if (first < bfs_record_length(results))
    BFS_TRY(bfsens_steady_find_departure(
        steady, fraction, bfs_record_number(bfs_record_item(results, first), "amplitude"), &amplitude));
  else
    bfs_run_note(s->run, "At beta = %g, the prediction holds within %g %% at every amplitude up to %g.",
                 bfsens_steady_beta(steady), 100 * fraction, bfs_record_number(last, "amplitude"));
  for (bfsens_index i = 0; i < bfs_record_length(results); i++) {
    bfs_record_set_number(bfs_record_item(results, i), "departure_fraction", fraction);
    bfs_record_set_number(bfs_record_item(results, i), "departure_amplitude", amplitude);
  }
  return BFSENS_OK;
}

static int compare_numbers(const void *first, const void *second) {
  const double a = *(const double *)first;
  const double b = *(const double *)second;
  return (a > b) - (a < b);
}

static bfsens_status add_amplitudes(const bfs_subject *s, bfsens_steady *steady, bfs_record *results) {
  BFS_SCRATCH(scratch, s->context);
  const bfs_option_value *given = s->settings->values[BFS_OPT_AMPLITUDE];
  double *amplitudes = BFS_NEW(&scratch, double, given->count);
  BFS_ALLOCATED(&scratch);

  memcpy(amplitudes, given->numbers, (size_t)given->count * sizeof(double));
  qsort(amplitudes, (size_t)given->count, sizeof *amplitudes, compare_numbers);
  for (bfsens_index i = 0; i < given->count; i++) {
    const bfsens_status status = add_amplitude(s, steady, amplitudes[i], results);
    if (status != BFSENS_OK)
      return BFS_FAIL(s->context, status, "For amplitude %g at beta = %g: %s", amplitudes[i],
                      bfsens_steady_beta(steady), bfs_message(s->context));
  }
  return BFSENS_OK;
}

/* A rung that has no answer ends the ladder: nobody asked for it. */
static bfsens_status add_ladder(const bfs_subject *s, bfsens_steady *steady, bfs_record *results) {
  double amplitude = NAN;
  BFS_TRY(bfs_ladder_start(steady, &amplitude));
  while (!isnan(amplitude)) {
    const bfsens_status status = add_amplitude(s, steady, amplitude, results);
    if ((status == BFSENS_ERROR_CONVERGENCE || status == BFSENS_ERROR_NOT_FOUND) &&
        bfs_record_length(results) > 0) {
      bfs_run_note(s->run, "The ladder of amplitudes ends below %g. %s", amplitude, bfs_message(s->context));
      return BFSENS_OK;
    }
    BFS_TRY(status);
    amplitude = bfs_ladder_next(steady, results);
  }
  return BFSENS_OK;
}

static bfsens_status add_thresholds(const bfs_subject *s, bfsens_steady *steady, const bfs_record *results) {
  BFS_TRY(add_departure(s, steady, results));
  return s->settings->given[BFS_OPT_ONSET] && bfs_record_length(results) > 0
             ? bfs_report_bloch_onsets(s, steady, results)
             : BFSENS_OK;
}

/* A given control may have several harmonics. It then has no prediction. */
static bfsens_status create_steady(const bfs_subject *s, bfsens_tensor *tensor, const double *vector,
                                   bfsens_steady **steady) {
  const bfsens_index size = bfsens_control_size(s->control);
  if (s->vector_harmonics <= 1)
    return bfsens_steady_create(tensor, vector, size, steady);
  BFS_AUTO bfsens_steady *first = NULL;
  BFS_TRY(bfsens_steady_create(tensor, vector, size, &first));
  return bfsens_steady_vary(first, bfsens_steady_beta(first), vector, s->vector_harmonics * size, steady);
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  BFS_SCRATCH(scratch, s->context);
  BFS_AUTO bfsens_tensor *tensor = NULL;
  BFS_AUTO bfsens_steady *steady = NULL;
  const double *vector = NULL;
  BFS_TRY(bfs_control_choose(&scratch, s, beta, &tensor, &vector));
  BFS_TRY(bfs_export_amplitudes(s, vector, beta));
  BFS_TRY(create_steady(s, tensor, vector, &steady));
  BFS_TRY(bfsens_steady_set_harmonics(steady, bfs_setting_integer(s->settings, BFS_OPT_HARMONICS, 0)));
  if (s->depth == BFS_DEPTH_FIELDS) {
    s->kept.steady = bfs_hold(&s->kept.pool, steady);
    BFS_TRY(bfs_subject_keep_field(
        s, "control", vector, bfsens_steady_control_harmonics(steady) * bfsens_control_size(s->control)));
  }

  bfs_record *own = bfs_list_create(s->store);
  const bfsens_status status =
      s->settings->given[BFS_OPT_AMPLITUDE] ? add_amplitudes(s, steady, own) : add_ladder(s, steady, own);
  bfs_record_extend(results, own);
  if (bfs_record_length(own) > 0 && s->vector_harmonics <= 1)
    BFS_TRY(bfs_control_keep(s, bfs_record_item(own, 0), vector));
  if (status == BFSENS_OK)
    return add_thresholds(s, steady, own);
  const char *message = bfs_format(s->store, "%s", bfs_message(s->context));
  if (status != BFSENS_ERROR_CANCELLED) /* the amplitudes that were done may hold the thresholds */
    (void)add_thresholds(s, steady, own);
  return BFS_FAIL(s->context, status, "%s", message);
}

const bfs_analysis bfs_validate_analysis = {
    .name = "validate",
    .prepare = bfs_subject_prepare_tensor,
    .point = point,
    .find_best = bfs_control_find_best,
    .write = bfs_control_write_kept,
    .figure = "mean_change",
    .estimated =
        (const bfs_figures[]){
            {.paths = "mean_change predicted_change cos_part cos2_part departure_amplitude"},
            {.rows = "bloch", .paths = "growth frequency"},
            {.rows = "onsets", .paths = "amplitude frequency"},
            {.rows = "probes", .paths = BFS_PROBE_FIGURES},
            {0}},
    .costly = true};
