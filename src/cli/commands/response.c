/* bfsens optimize and evaluate: the effect of a control, term by term, and its fields. */
#include "commands/view.h"
#include "show/control_plot.h"

#define RANKED_COLUMNS                                                                                       \
  RESULT_COLUMNS, {                                                                                          \
    "rank", .traits = COLUMN_IF_VARIES                                                                       \
  }

static const table tables[] = {
    {.name = "results",
     .title =
         "Effect of the control: first_order goes with its amplitude, and the mean shift with the square",
     .columns = (const column[]){RANKED_COLUMNS,
                                 {"mean_shift", .traits = 0},
                                 {"term_I", .traits = 0},
                                 {"term_II", .traits = COLUMN_IF_NONZERO},
                                 {"term_III", .traits = COLUMN_IF_NONZERO},
                                 {"term_wall", .traits = COLUMN_IF_NONZERO},
                                 {"first_order", .traits = COLUMN_IF_NONZERO},
                                 {"second_harmonic", .traits = COLUMN_IF_NONZERO},
                                 {"gain", .digits = 5},
                                 {"peak_x", .digits = 4},
                                 {"peak_y", .traits = COLUMN_CSV_ONLY},
                                 {"norm", .digits = 5},
                                 {"residual", .digits = 1},
                                 {0}}},
    {.name = "against_2d",
     .title = "The optimal 2D control changes J by eps slope_2d. The 3D one does more above the crossover",
     .needs = "crossover_amplitude",
     .columns =
         (const column[]){
             RANKED_COLUMNS, {"slope_2d", .traits = 0}, {"crossover_amplitude", .digits = 4}, {0}}},
    {.name = "coefficients",
     .title = "Coefficient of each shape of the basis",
     .rows = "coefficients",
     .columns =
         (const column[]){
             RANKED_COLUMNS, {"shape", "#", .traits = 0}, {"coefficient", "*", .traits = 0}, {0}}},
    {.name = "probes",
     .title = "First-order response at the probes",
     .rows = "probes",
     .columns = probe_columns},
    {0}};

static bfsens_status read_field(arena *memory, const scene *s, bfsens_response *response, bfsens_field field,
                                double **state) {
  *state = NEW(memory, double, bfsens_space_size(s->space));
  return bfsens_response_field(response, field, *state, bfsens_space_size(s->space));
}

static bfsens_status write_line(const scene *s, bfsens_response *response, double beta, double amplitude) {
  enum { POINTS = 129 };
  SCRATCH(scratch);
  double z[POINTS];
  double values[POINTS];
  double mean = 0;
  for (int i = 0; i < POINTS; i++)
    z[i] = 2 * CLI_PI / beta * i / (POINTS - 1);
  TRY(bfsens_response_line(response, amplitude, z, POINTS, values, POINTS));
  for (int i = 1; i < POINTS; i++)
    mean += values[i] / (POINTS - 1);
  FIGURE(f);
  const char *title =
      arena_format(&scratch, "Prediction at $ε$ = %g, %s", amplitude, scene_place(&scratch, s, beta));
  panel *p = figure_add_chart(f, title, "$z$", objective_name(s));
  panel_add_series(p, "controlled", z, values, POINTS, (figure_style){0});
  draw_level(p, "its mean", 0, z[POINTS - 1], mean,
             (figure_style){.line = FIGURE_DASHED, .colour = FIGURE_BLUE});
  draw_level(p, "without control", 0, z[POINTS - 1], bfsens_objective_value(s->objective),
             (figure_style){.line = FIGURE_DOTTED, .colour = FIGURE_BLACK});
  return scene_write_figure(s, f, "line");
}

static bfsens_status write_fields(const scene *s, double *const fields[3], double beta, const char *place) {
  static const char *const names[] = {"q1", "q2_mean", "q2_harm"};
  SCRATCH(scratch);
  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  for (int k = 0; k < 3 && fields[k]; k++)
    TRY(bfsens_vtu_add_state(vtu, names[k], fields[k], bfsens_space_size(s->space)));
  TRY(scene_write_vtu(s, vtu, "response"));
  FIGURE(f);
  for (int k = 0; k < (beta > 0 ? 3 : 2); k++)
    TRY(draw_component(s, f, k > 0 ? NULL : arena_format(&scratch, "First-order response at %s", place),
                       fields[BFSENS_Q1], k, arena_format(&scratch, "$%c_{1}$", "uvw"[k])));
  TRY(draw_component(s, f, "Second-order change of the mean flow", fields[BFSENS_Q2_MEAN], 0, "$u_{2}$"));
  return scene_write_figure(s, f, "response");
}

static bfsens_status draw_fields(const scene *s, double beta) {
  SCRATCH(scratch);
  HANDLE(response, response);
  TRY(bfsens_study_response(s->study, &response));
  double *fields[3] = {NULL};
  for (int k = 0; k < (beta > 0 ? 3 : 2); k++)
    TRY(read_field(&scratch, s, response, (bfsens_field)k, &fields[k]));
  TRY(write_fields(s, fields, beta, scene_place(&scratch, s, beta)));

  if (beta == 0 || s->has_eigenvalue) /* then the objective is the same on every plane */
    return BFSENS_OK;
  return write_line(s, response, beta, record_value(s->present, "amplitude"));
}

static bfsens_status draw_sweep(const scene *s, const record *results) {
  static const char *const terms[][2] = {
      {"term_I", "I"}, {"term_II", "II"}, {"term_III", "III"}, {"term_wall", "wall term (apart)"}};
  SCRATCH(scratch);
  RECORD(best) = list_new();
  for (bfsens_index i = 0; i < list_length(results); i++)
    if (record_value(list_at(results, i), "beta") > 0 && !(record_value(list_at(results, i), "rank") > 1))
      list_add(best, json_object_get(list_at(results, i)));
  if (list_length(best) < 2)
    return BFSENS_OK;
  FIGURE(f);
  panel *p =
      figure_add_chart(f, arena_format(&scratch, "Mean shift of %s at %s", objective_name(s), s->caption),
                       "$β$", "mean shift");
  draw_results(p, "I + II + III", best, "beta", "mean_shift",
               (figure_style){.marker = FIGURE_CIRCLE, .colour = FIGURE_BLACK});
  for (int k = 0; k < COUNT_OF(terms); k++)
    if (record_value(list_at(best, 0), terms[k][0]) != 0)
      draw_results(p, terms[k][1], best, "beta", terms[k][0], (figure_style){.line = FIGURE_DASHED});
  p = figure_add_chart(f, "Gain of the same control", "$β$", "gain");
  draw_results(p, NULL, best, "beta", "gain", (figure_style){.marker = FIGURE_CIRCLE});
  TRY(scene_write_figure(s, f, "sweep"));
  return control_draw_kept(s, best);
}

const view optimize_view = {.name = "optimize",
                            .tables = tables,
                            .draw_fields = draw_fields,
                            .draw_results = draw_sweep,
                            .figure_label = "mean shift"};

const view evaluate_view = {.name = "evaluate",
                            .tables = tables,
                            .draw_fields = draw_fields,
                            .draw_results = draw_sweep,
                            .figure_label = "mean shift"};
