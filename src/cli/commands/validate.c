/* bfsens validate: the steady nonlinear 3D flow beside the prediction, by rising amplitude. */
#include "commands/steady_tables.h"
#include "commands/view.h"
#include "show/control_plot.h"

static const table tables[] = {
    {.name = "results",
     .title = "Change of the objective J(z): its mean, the prediction for that, and its cos(beta z) and "
              "cos(2 beta z) parts",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"amplitude", .traits = 0},
                                 {"mean_change", .traits = 0},
                                 {"predicted_change", .traits = 0},
                                 {"ratio", .digits = 4},
                                 {"cos_part", .digits = 5},
                                 {"cos2_part", .digits = 5},
                                 {"harmonics", .traits = 0},
                                 {"tail", .digits = 1},
                                 {0}}},
    STEADY_TABLES,
    {0}};

static void draw_lines(const scene *s, figure *f, const record *curve) {
  SCRATCH(scratch);
  const double wavelength = 2 * CLI_PI / record_value(curve, "0/beta");
  panel *p = figure_add_chart(f, "Across the span", "$z$", objective_name(s));
  for (bfsens_index i = 0; i < list_length(curve); i++) {
    const record *line = record_at(list_at(curve, i), "_line");
    const bfsens_index count = list_length(line);
    double *z = NEW(&scratch, double, count);
    for (bfsens_index k = 1; k < count; k++)
      z[k] = wavelength * (double)k / (double)(count - 1);
    if (count > 0)
      panel_add_series(p, arena_format(&scratch, "$ε$ = %g", record_value(list_at(curve, i), "amplitude")), z,
                       list_values(&scratch, line, ""), count, (figure_style){0});
  }
  draw_level(p, "without control", 0, wavelength, bfsens_objective_value(s->objective),
             (figure_style){.line = FIGURE_DOTTED, .colour = FIGURE_BLACK});
}

/* Each family's largest growth rate against the amplitude. "_leaders" has null for a family that was not
 * chosen, and "bloch" has equally many eigenvalues for each of the others. */
static void draw_bloch(figure *f, const record *curve) {
  SCRATCH(scratch);
  const record *leaders = record_at(curve, "0/_leaders");
  bfsens_index chosen = 0;
  for (bfsens_index family = 0; family < list_length(leaders); family++)
    chosen += list_at(leaders, family) != NULL;

  panel *p = figure_add_chart(f, "Stability of the controlled flow", "amplitude $ε$", "growth rate");
  const record *eigenvalues = record_at(curve, "0/bloch");
  for (bfsens_index family = 0, drawn = 0; family < list_length(leaders); family++)
    if (chosen > 0 && list_at(leaders, family))
      draw_results(p,
                   record_string(list_at(eigenvalues, drawn++ * list_length(eigenvalues) / chosen), "family"),
                   curve, "amplitude", arena_format(&scratch, "_leaders/%d/0", (int)family),
                   (figure_style){.marker = family % 2 ? FIGURE_RING : FIGURE_CIRCLE});
}

static void draw_against_amplitude(const scene *s, figure *f, const record *curve) {
  enum { POINTS = 41 };
  SCRATCH(scratch);
  const record *last = list_at(curve, list_length(curve) - 1);
  double amplitudes[POINTS];
  double parabola[POINTS];
  for (int i = 0; i < POINTS; i++) {
    amplitudes[i] = record_value(last, "amplitude") * i / (POINTS - 1);
    parabola[i] = record_value(last, "predicted_change") * pow(i / (POINTS - 1.0), 2);
  }
  const char *title = arena_format(&scratch, "Change of %s at %s", objective_name(s),
                                   scene_place(&scratch, s, record_value(last, "beta")));
  panel *p = figure_add_chart(f, title, "amplitude $ε$", "mean change");
  panel_add_series(p, "predicted", amplitudes, parabola, POINTS, (figure_style){0});
  draw_results(p, "nonlinear", curve, "amplitude", "mean_change",
               (figure_style){.line = FIGURE_NO_LINE, .marker = FIGURE_CIRCLE});
  if (!s->has_eigenvalue)
    draw_lines(s, f, curve);
  if (is_set(s->job, "bloch"))
    draw_bloch(f, curve);
}

static void draw_against_beta(figure *f, const record *results, const record *amplitudes) {
  SCRATCH(scratch);
  panel *p = figure_add_chart(f, "Against the wavenumber (dashed: predicted)", "$β$", "mean change");
  for (bfsens_index i = 0; i < list_length(amplitudes); i++) {
    const double amplitude = record_value(list_at(amplitudes, i), "amplitude");
    const figure_colour colour = (figure_colour)(FIGURE_BLUE + i % FIGURE_GREY);
    RECORD(curve) = results_where(results, "amplitude", amplitude);
    draw_results(p, NULL, curve, "beta", "predicted_change",
                 (figure_style){.line = FIGURE_DASHED, .colour = colour});
    draw_results(p, arena_format(&scratch, "$ε$ = %g", amplitude), curve, "beta", "mean_change",
                 (figure_style){.marker = FIGURE_CIRCLE, .colour = colour});
  }
}

static bfsens_status draw(const scene *s, const record *results) {
  RECORD(best) = results_where(results, "beta", record_value(record_at(s->present, "main"), "beta"));
  FIGURE(f);
  draw_against_amplitude(s, f, best);
  if (list_length(best) < list_length(results))
    draw_against_beta(f, results, best);
  TRY(scene_write_figure(s, f, "validation"));
  return control_draw_kept(s, results);
}

const view validate_view = {.name = "validate",
                            .tables = tables,
                            .draw_results = draw,
                            .figure_label = "largest mean change",
                            .search_label = "predicted mean shift"};
