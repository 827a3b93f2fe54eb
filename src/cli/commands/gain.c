/* bfsens gain: the forcing with the largest response, at each wavenumber and frequency. */
#include "commands/commands.h"

static const table tables[] = {
    {.name = "results",
     .title = "Optimal gain: the norm of the velocity over that of the forcing",
     .columns =
         (const column[]){RESULT_COLUMNS, {"omega", .digits = 5}, {"gain", .traits = COLUMN_ESTIMATED}, {0}}},
    {.name = "probes", .title = "The response at the probes", .rows = "probes", .columns = probe_columns},
    {0}};

static bfsens_status read_response(arena *memory, const study *s, const bfsens_gain *gain, double **state) {
  const bfsens_index length = 2 * bfsens_space_size(s->space);
  *state = NEW(memory, double, length);
  return bfsens_gain_response(gain, *state, length);
}

static bfsens_status write_gain(const study *s, const bfsens_gain *gain, double beta, double omega) {
  SCRATCH(scratch);
  const char *place = arena_format(&scratch, "%s, $ω$ = %g", study_place(&scratch, s, beta), omega);
  const char *const parts[] = {omega != 0 ? " (real part)" : "", " (imaginary part)"};
  const bfsens_index size = bfsens_control_size(s->control);
  double *forcing = NEW(&scratch, double, 2 * size);
  TRY(bfsens_gain_forcing(gain, forcing, 2 * size));
  for (int part = 0; part < (omega != 0 ? 2 : 1); part++)
    TRY(control_write(s, complex_part(&scratch, forcing, size, part), part ? "forcing_imag" : "forcing",
                      arena_format(&scratch, "Optimal forcing at %s%s", place, parts[part])));
  double *response = NULL;
  TRY(read_response(&scratch, s, gain, &response));
  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  TRY(vtu_add_complex(s, vtu, "response", response));
  TRY(study_write_vtu(s, vtu, "response"));
  FIGURE(f);
  const double *real = complex_part(&scratch, response, bfsens_space_size(s->space), 0);
  for (int k = 0; k < (beta > 0 ? 3 : 2); k++)
    TRY(draw_component(s, f,
                       k > 0 ? NULL : arena_format(&scratch, "Optimal response at %s%s", place, parts[0]),
                       real, k, arena_format(&scratch, "$%c$", "uvw"[k])));
  return study_write_figure(s, f, "response");
}

static bfsens_status add_result(const study *s, const bfsens_gain *gain, double beta, double omega,
                                record *results) {
  SCRATCH(scratch);
  record *result = study_add_result(s, results, beta);
  record_number(result, "omega", omega);
  record_number(result, "gain", bfsens_gain_value(gain));
  record_number(result, "_merit", -bfsens_gain_value(gain));
  if (!s->options->given[OPT_PROBE])
    return BFSENS_OK;
  double *response = NULL;
  TRY(read_response(&scratch, s, gain, &response));
  return probe_complex_state(s, result, response);
}

static bfsens_status point(study *s, double beta, record *results) {
  const option_value *omegas = s->options->values[OPT_OMEGA];
  HANDLE(operator, op);
  HANDLE(gain, best);
  double best_omega = 0;
  TRY(bfsens_operator_create(s->flow, beta, control_parity(s->options), &op));
  for (bfsens_index i = 0; i < omegas->count; i++) {
    HANDLE(gain, gain);
    TRY(bfsens_gain_compute(op, s->control, omegas->numbers[i], &gain));
    TRY(add_result(s, gain, beta, omegas->numbers[i], results));
    if (!best || bfsens_gain_value(gain) > bfsens_gain_value(best)) {
      bfsens_gain *beaten = best;
      best = gain;
      gain = beaten;
      best_omega = omegas->numbers[i];
    }
  }
  return s->depth == DEPTH_FILES ? write_gain(s, best, beta, best_omega) : BFSENS_OK;
}

/* The longer of the two lists goes along the axis, and the other gives the curves. */
static bfsens_status draw(study *s, const record *results) {
  SCRATCH(scratch);
  const bfsens_index omegas = s->options->values[OPT_OMEGA]->count;
  const bfsens_index betas = list_length(results) / omegas;
  if (list_length(results) < 2)
    return BFSENS_OK;
  const bool by_beta = betas >= omegas;
  const char *other = by_beta ? "omega" : "beta";
  FIGURE(f);
  panel *p = figure_add_chart(f, arena_format(&scratch, "Optimal gain at %s", s->caption),
                              by_beta ? "$β$" : "$ω$", "gain");
  for (bfsens_index i = 0; i < (by_beta ? omegas : betas); i++) {
    const double value = record_value(list_at(results, by_beta ? i : i * omegas), other);
    RECORD(curve) = results_where(results, other, value);
    draw_results(p, arena_format(&scratch, "$%s$ = %g", by_beta ? "ω" : "β", value), curve,
                 by_beta ? "beta" : "omega", "gain", (figure_style){.marker = FIGURE_CIRCLE});
  }
  return study_write_figure(s, f, "sweep");
}

const analysis gain_analysis = {.tables = tables,
                                .prepare = control_prepare,
                                .point = point,
                                .draw = draw,
                                .headline = "gain",
                                .headline_label = "gain"};
