/* bfsens transient: the disturbance whose energy grows most, at each wavenumber and time. */
#include "commands/view.h"

static const table tables[] = {
    {.name = "results",
     .title = "Optimal transient growth: the energy at that time over the energy at time 0",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"time", .digits = 4},
                                 {"energy_growth", .digits = 5},
                                 {"parity", .traits = 0},
                                 {0}}},
    {0}};

static bfsens_status draw_fields(const scene *s, double beta) {
  SCRATCH(scratch);
  HANDLE(transient, transient);
  TRY(bfsens_study_transient(s->study, &transient));
  const bfsens_index size = bfsens_space_size(s->space);
  double *states[2] = {NEW(&scratch, double, size), NEW(&scratch, double, size)};
  TRY(bfsens_transient_disturbance(transient, states[0], size));
  TRY(bfsens_transient_outcome(transient, states[1], size));

  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  TRY(bfsens_vtu_add_state(vtu, "disturbance", states[0], size));
  TRY(bfsens_vtu_add_state(vtu, "outcome", states[1], size));
  TRY(scene_write_vtu(s, vtu, "disturbance"));

  const char *titles[2] = {
      arena_format(&scratch, "Optimal disturbance at %s", scene_place(&scratch, s, beta)),
      arena_format(&scratch, "Its outcome at $T$ = %.4g, with %.5g times the energy",
                   bfsens_transient_time(transient), bfsens_transient_energy_growth(transient))};
  FIGURE(f);
  for (int k = 0; k < 2; k++) {
    TRY(draw_component(s, f, titles[k], states[k], 0, "$u$"));
    TRY(draw_component(s, f, NULL, states[k], beta > 0 ? 2 : 1, beta > 0 ? "$w$" : "$v$"));
  }
  return scene_write_figure(s, f, "disturbance");
}

/* Every value of G that the results at one wavenumber came by, as [time, G]. */
static record *envelope_of(const record *results, double beta) {
  RECORD(alike) = results_where(results, "beta", beta);
  record *envelope = list_new();
  for (bfsens_index i = 0; i < list_length(alike); i++) {
    const record *points = record_at(list_at(alike, i), "_envelope");
    for (bfsens_index k = 0; k < list_length(points); k++)
      list_add(envelope, json_object_get(list_at(points, k)));
  }
  return envelope;
}

static bfsens_status draw(const scene *s, const record *results) {
  SCRATCH(scratch);
  const record *best = record_at(s->present, "main");
  const bool one_beta =
      record_value(results, "0/beta") == record_value(list_at(results, list_length(results) - 1), "beta");
  FIGURE(f);
  panel *p = figure_add_chart(f, arena_format(&scratch, "Transient growth at %s", s->caption), "time",
                              "energy over that at time 0");
  panel_set_log(p, FIGURE_Y);
  draw_results(p, "energy of the best disturbance", record_at(best, "_history"), "0", "1",
               (figure_style){.colour = FIGURE_GREY});

  for (bfsens_index i = 0; i < list_length(results); i++) {
    const double beta = record_value(list_at(results, i), "beta");
    if (i > 0 && beta == record_value(list_at(results, i - 1), "beta"))
      continue;
    RECORD(envelope) = envelope_of(results, beta);
    draw_results(p, arena_format(&scratch, "$G$ at $β$ = %.4g", beta), envelope, "0", "1",
                 (figure_style){.line = one_beta ? FIGURE_NO_LINE : FIGURE_DOTTED, .marker = FIGURE_CIRCLE});
  }
  return scene_write_figure(s, f, "growth");
}

const view transient_view = {.name = "transient",
                             .tables = tables,
                             .draw_fields = draw_fields,
                             .draw_results = draw,
                             .figure_label = "energy growth"};
