/* bfsens gain: the forcing with the largest response, at each wavenumber and frequency. */
#include "commands/view.h"

static const table tables[] = {
    {.name = "results",
     .title = "Optimal gain: the norm of the velocity over that of the forcing",
     .columns = (const column[]){RESULT_COLUMNS, {"omega", .digits = 5}, {"gain", .traits = 0}, {0}}},
    {.name = "probes", .title = "The response at the probes", .rows = "probes", .columns = probe_columns},
    {0}};

static bfsens_status read_response(arena *memory, const scene *s, const bfsens_gain *gain, double **state) {
  const bfsens_index length = 2 * bfsens_space_size(s->space);
  *state = NEW(memory, double, length);
  return bfsens_gain_response(gain, *state, length);
}

static bfsens_status draw_fields(const scene *s, double beta) {
  HANDLE(gain, gain);
  TRY(bfsens_study_gain(s->study, &gain));
  const double omega = record_value(s->present, "omega");
  SCRATCH(scratch);
  const char *place = arena_format(&scratch, "%s, $ω$ = %g", scene_place(&scratch, s, beta), omega);
  const char *part = omega != 0 ? " (real part)" : "";

  double *response = NULL;
  TRY(read_response(&scratch, s, gain, &response));
  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  TRY(vtu_add_complex(s, vtu, "response", response));
  TRY(scene_write_vtu(s, vtu, "response"));
  FIGURE(f);
  const double *real = complex_part(&scratch, response, bfsens_space_size(s->space), 0);
  for (int k = 0; k < (beta > 0 ? 3 : 2); k++)
    TRY(draw_component(s, f, k > 0 ? NULL : arena_format(&scratch, "Optimal response at %s%s", place, part),
                       real, k, arena_format(&scratch, "$%c$", "uvw"[k])));
  return scene_write_figure(s, f, "response");
}

/* The longer of the two lists goes along the axis, and the other gives the curves. */
static bfsens_status draw(const scene *s, const record *results) {
  SCRATCH(scratch);
  bfsens_index omegas = 1;
  while (!isnan(bfsens_study_setting_number(s->study, "omega", omegas)))
    omegas++;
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
  return scene_write_figure(s, f, "sweep");
}

const view gain_view = {.name = "gain",
                        .tables = tables,
                        .draw_fields = draw_fields,
                        .draw_results = draw,
                        .figure_label = "gain"};
