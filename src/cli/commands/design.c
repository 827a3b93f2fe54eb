/* bfsens design: the best control in the nonlinear flow, beside the small-amplitude optimum. */
#include "commands/steady_tables.h"
#include "commands/view.h"
#include "show/control_plot.h"

/* The prediction soon dwarfs the true change, so it is drawn to so many times that. */
static const double parabola_reach = 1.3;

static const table tables[] = {
    {.name = "results",
     .title = "Mean change of the objective under the design, and under the small-amplitude optimum",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"amplitude", .traits = 0},
                                 {"mean_change", .traits = 0},
                                 {"linear_design_change", .traits = COLUMN_ALWAYS},
                                 {"improvement", .digits = 3},
                                 {"predicted_change", .traits = COLUMN_CSV_ONLY},
                                 {"iterations", .traits = 0},
                                 {"gradient_norm", .digits = 2},
                                 {"harmonics", .traits = 0},
                                 {"tail", .traits = COLUMN_CSV_ONLY},
                                 {"stable", .traits = COLUMN_ALWAYS},
                                 {0}}},
    {.name = "checks",
     .title = "The same two controls with more harmonics, and at the next order",
     .needs = "next_order",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"amplitude", .traits = 0},
                                 {"harmonics", "more_harmonics/harmonics", .traits = 0},
                                 {"design", "more_harmonics/mean_change", .traits = COLUMN_ALWAYS},
                                 {"linear_design", "more_harmonics/linear_design_change", .traits = 0},
                                 {"order", "next_order/order", .traits = 0},
                                 {"design_at_order", "next_order/mean_change", .traits = COLUMN_ALWAYS},
                                 {"linear_design_at_order", "next_order/linear_design_change", .traits = 0},
                                 {0}}},
    STEADY_TABLES,
    {0}};

static void draw_changes(const scene *s, figure *f, const record *curve) {
  enum { POINTS = 41 };
  SCRATCH(scratch);
  const record *last = list_at(curve, list_length(curve) - 1);
  const double change = record_value(last, "mean_change");
  double amplitudes[POINTS];
  double parabola[POINTS];
  for (int i = 0; i < POINTS; i++) {
    amplitudes[i] = record_value(last, "amplitude") * i / (POINTS - 1);
    parabola[i] = record_value(last, "predicted_change") * pow(i / (POINTS - 1.0), 2);
    parabola[i] = fabs(parabola[i]) > parabola_reach * fabs(change) ? NAN : parabola[i];
  }

  const char *title = arena_format(&scratch, "Change of %s at %s", objective_name(s), s->caption);
  panel *p = figure_add_chart(f, title, "amplitude $ε$", "mean change");
  panel_add_series(p, "predicted", amplitudes, parabola, POINTS,
                   (figure_style){.line = FIGURE_DASHED, .colour = FIGURE_BLACK});
  draw_results(p, "small-amplitude optimum", curve, "amplitude", "linear_design_change",
               (figure_style){.marker = FIGURE_RING, .colour = FIGURE_BLUE});
  draw_results(p, "design", curve, "amplitude", "mean_change",
               (figure_style){.marker = FIGURE_CIRCLE, .colour = FIGURE_RED});

  if (record_value(last, "beta") != record_value(last, "linear_design_beta"))
    draw_results(figure_add_chart(f, "Wavenumber of the design", "amplitude $ε$", "$β$"), NULL, curve,
                 "amplitude", "beta", (figure_style){.marker = FIGURE_CIRCLE, .colour = FIGURE_RED});
}

/* Of a list of wavenumbers, the figures show the best. */
static bfsens_status draw(const scene *s, const record *results) {
  RECORD(best) =
      results_where(results, "linear_design_beta", record_value(s->present, "main/linear_design_beta"));
  FIGURE(f);
  draw_changes(s, f, best);
  if (list_length(best) < list_length(results)) {
    const double amplitude = record_value(list_at(best, list_length(best) - 1), "amplitude");
    RECORD(last) = results_where(results, "amplitude", amplitude);
    panel *p = figure_add_chart(f, "Against the wavenumber, at the last amplitude", "$β$", "mean change");
    draw_results(p, "small-amplitude optimum", last, "beta", "linear_design_change",
                 (figure_style){.marker = FIGURE_RING, .colour = FIGURE_BLUE});
    draw_results(p, "design", last, "beta", "mean_change",
                 (figure_style){.marker = FIGURE_CIRCLE, .colour = FIGURE_RED});
  }
  TRY(scene_write_figure(s, f, "design_plot"));
  return control_draw_designs(s, best);
}

const view design_view = {.name = "design",
                          .tables = tables,
                          .draw_results = draw,
                          .figure_label = "largest mean change",
                          .search_label = "predicted mean shift"};
