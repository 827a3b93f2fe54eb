/* The study `gain`: the forcing with the largest response, at each wavenumber and frequency. */
#include "study/analysis.h"
#include "study/control.h"
#include "study/control_output.h"
#include "study/probes.h"

static bfsens_status read_response(bfs_pool *memory, const bfs_subject *s, const bfsens_gain *gain,
                                   double **state) {
  const bfsens_index length = 2 * bfsens_space_size(s->space);
  *state = BFS_NEW(memory, double, length);
  BFS_ALLOCATED(memory);

  return bfsens_gain_response(gain, *state, length);
}

static bfsens_status keep(bfs_subject *s, bfsens_gain *gain, double beta, double omega) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index size = bfsens_control_size(s->control);
  double *forcing = BFS_NEW(&scratch, double, 2 * size);
  double *values = BFS_NEW(&scratch, double, size);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfsens_gain_forcing(gain, forcing, 2 * size));
  s->kept.gain = bfs_hold(&s->kept.pool, gain);
  bfs_record_set_number(s->present, "omega", omega);

  for (int part = 0; part < (omega != 0 ? 2 : 1); part++) {
    for (bfsens_index i = 0; i < size; i++)
      values[i] = forcing[2 * i + part];
    const char *title = omega == 0
                            ? "Optimal forcing"
                            : (part ? "Optimal forcing (imaginary part)" : "Optimal forcing (real part)");
    BFS_TRY(bfs_subject_keep_field(s, part ? "control_imag" : "control", values, size));
    BFS_TRY(bfs_control_show(s, values, part ? "forcing_imag" : "forcing", title, beta));
  }
  return bfs_subject_show_fields(s, beta);
}

static bfsens_status add_result(const bfs_subject *s, const bfsens_gain *gain, double beta, double omega,
                                bfs_record *results) {
  BFS_SCRATCH(scratch, s->context);
  bfs_record *result = bfs_subject_add_result(s, results, beta);
  bfs_record_set_number(result, "omega", omega);
  bfs_record_set_number(result, "gain", bfsens_gain_value(gain));
  bfs_record_set_number(result, "_merit", -bfsens_gain_value(gain));
  if (!s->settings->given[BFS_OPT_PROBE])
    return BFSENS_OK;
  double *response = NULL;
  BFS_TRY(read_response(&scratch, s, gain, &response));
  return bfs_probe_complex_state(s, result, response);
}

static bfsens_status point(bfs_subject *s, double beta, bfs_record *results) {
  const bfs_option_value *omegas = s->settings->values[BFS_OPT_OMEGA];
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_AUTO bfsens_gain *best = NULL;
  double best_omega = 0;
  BFS_TRY(bfsens_operator_create(s->flow, beta, bfs_control_parity(s->settings), &op));
  for (bfsens_index i = 0; i < omegas->count; i++) {
    BFS_AUTO bfsens_gain *gain = NULL;
    BFS_TRY(bfsens_gain_compute(op, s->control, omegas->numbers[i], &gain));
    BFS_TRY(add_result(s, gain, beta, omegas->numbers[i], results));
    if (!best || bfsens_gain_value(gain) > bfsens_gain_value(best)) {
      bfsens_gain *beaten = best;
      best = gain;
      gain = beaten;
      best_omega = omegas->numbers[i];
    }
  }
  return s->depth == BFS_DEPTH_FIELDS ? keep(s, best, beta, best_omega) : BFSENS_OK;
}

/* A complex factorisation counts as two. */
const bfs_analysis bfs_gain_analysis = {
    .name = "gain",
    .prepare = bfs_subject_prepare_control,
    .point = point,
    .figure = "gain",
    .estimated =
        (const bfs_figures[]){{.paths = "gain"}, {.rows = "probes", .paths = BFS_PROBE_FIGURES}, {0}},
    .factorizations = 3};
