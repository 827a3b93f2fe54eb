/* The effect of a control, term by term, and its files. */
#include "commands/commands.h"

#include <stdlib.h>

#define RANKED_COLUMNS                                                                                       \
  RESULT_COLUMNS, {                                                                                          \
    "rank", .traits = COLUMN_IF_VARIES                                                                       \
  }

const table response_tables[] = {
    {.name = "results",
     .title =
         "Effect of the control: first_order goes with its amplitude, and the mean shift with the square",
     .columns = (const column[]){RANKED_COLUMNS,
                                 {"mean_shift", .traits = COLUMN_ESTIMATED},
                                 {"term_I", .traits = COLUMN_ESTIMATED},
                                 {"term_II", .traits = COLUMN_ESTIMATED | COLUMN_IF_NONZERO},
                                 {"term_III", .traits = COLUMN_ESTIMATED | COLUMN_IF_NONZERO},
                                 {"term_wall", .traits = COLUMN_ESTIMATED | COLUMN_IF_NONZERO},
                                 {"first_order", .traits = COLUMN_ESTIMATED | COLUMN_IF_NONZERO},
                                 {"second_harmonic", .traits = COLUMN_ESTIMATED | COLUMN_IF_NONZERO},
                                 {"gain", NULL, 5, COLUMN_ESTIMATED},
                                 {"peak_x", .digits = 4},
                                 {"peak_y", .traits = COLUMN_CSV_ONLY},
                                 {"norm", .digits = 5},
                                 {"residual", .digits = 1},
                                 {0}}},
    {.name = "against_2d",
     .title = "The optimal 2D control changes J by eps slope_2d. The 3D one does more above the crossover",
     .needs = "crossover_amplitude",
     .columns = (const column[]){RANKED_COLUMNS,
                                 {"slope_2d", .traits = COLUMN_ESTIMATED},
                                 {"crossover_amplitude", NULL, 4, COLUMN_ESTIMATED},
                                 {0}}},
    {.name = "coefficients",
     .title = "Coefficient of each shape of the basis",
     .rows = "coefficients",
     .columns = (const column[]){RANKED_COLUMNS,
                                 {"shape", "#", .traits = 0},
                                 {"coefficient", "*", .traits = COLUMN_ESTIMATED},
                                 {0}}},
    {.name = "probes",
     .title = "First-order response at the probes",
     .rows = "probes",
     .columns = probe_columns},
    {0}};

bool wants_second_harmonic(const study *s) {
  const bool *given = s->options->given;
  return s->depth != DEPTH_MERIT && (given[OPT_SECOND_HARMONIC] || given[OPT_JSON] || given[OPT_OUT]);
}

record *result_from_figures(const study *s, record *results, double beta,
                            const double figures[FIGURE_COUNT]) {
  static const char *const keys[FIGURE_COUNT] = {"mean_shift", "term_I",      "term_II",         "term_III",
                                                 "term_wall",  "first_order", "second_harmonic", "gain",
                                                 "norm",       "peak_x",      "peak_y"};
  const options *o = s->options;
  record *result = study_add_result(s, results, beta);
  for (int k = 0; k < FIGURE_COUNT; k++)
    if (k != BFSENS_CONTROL_NORM || o->given[OPT_PROFILE]) /* that of an optimum is 1 */
      record_number(result, keys[k], k >= BFSENS_PEAK_X ? geometry_coordinate(s, figures[k]) : figures[k]);
  const bool with_wall =
      o->given[OPT_PROFILE] || option_number(o, OPT_SMOOTHING) > 0; /* as the optimiser counts it */
  const double shift = figures[BFSENS_MEAN_SHIFT] + (with_wall ? figures[BFSENS_TERM_WALL] : 0);
  record_number(result, "_merit", beta == 0 ? NAN : (control_goal(o) == BFSENS_MAXIMIZE ? -shift : shift));
  record_number(result, "_headline", figures[beta == 0 ? BFSENS_FIRST_ORDER : BFSENS_MEAN_SHIFT]);
  return result;
}

static bfsens_status read_field(arena *memory, const study *s, bfsens_response *response, bfsens_field field,
                                double **state) {
  *state = NEW(memory, double, bfsens_space_size(s->space));
  return bfsens_response_field(response, field, *state, bfsens_space_size(s->space));
}

bfsens_status result_from_response(const study *s, record *results, double beta, bfsens_response *response,
                                   record **result) {
  SCRATCH(scratch);
  double figures[FIGURE_COUNT];
  for (int k = 0; k < FIGURE_COUNT; k++) {
    figures[k] = NAN;
    if (k != BFSENS_SECOND_HARMONIC || (beta > 0 && wants_second_harmonic(s)))
      TRY(bfsens_response_value(response, (bfsens_quantity)k, &figures[k]));
  }
  *result = result_from_figures(s, results, beta, figures);
  if (!s->options->given[OPT_PROBE])
    return BFSENS_OK;
  double *first_order = NULL;
  TRY(read_field(&scratch, s, response, BFSENS_Q1, &first_order));
  return probe_state(s, *result, first_order);
}

static double largest_velocity(const study *s, const double *state) {
  double largest = 0;
  for (bfsens_index i = 0; i < 3 * bfsens_space_node_count(s->space); i++)
    largest = fmax(largest, fabs(state[i]));
  return largest;
}

/* That of --amplitude, or a round one at which the response is about 3 % of the base flow. */
static bfsens_status choose_amplitude(const study *s, const double *first_order, double *amplitude) {
  SCRATCH(scratch);
  double *base = NULL;
  TRY(base_flow_state(&scratch, s, &base));
  const double modest = 0.03 * largest_velocity(s, base) / largest_velocity(s, first_order);
  *amplitude = s->options->given[OPT_AMPLITUDE]
                   ? option_number(s->options, OPT_AMPLITUDE)
                   : (isfinite(modest) ? strtod(arena_format(&scratch, "%.0e", modest), NULL) : 1);
  return BFSENS_OK;
}

static bfsens_status write_line(const study *s, bfsens_response *response, double beta, double amplitude) {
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
      arena_format(&scratch, "Prediction at $ε$ = %g, %s", amplitude, study_place(&scratch, s, beta));
  panel *p = figure_add_chart(f, title, "$z$", objective_name(s));
  panel_add_series(p, "controlled", z, values, POINTS, (figure_style){0});
  draw_level(p, "its mean", 0, z[POINTS - 1], mean,
             (figure_style){.line = FIGURE_DASHED, .colour = FIGURE_BLUE});
  draw_level(p, "without control", 0, z[POINTS - 1], bfsens_objective_value(s->objective),
             (figure_style){.line = FIGURE_DOTTED, .colour = FIGURE_BLACK});
  return study_write_figure(s, f, "line");
}

static bfsens_status write_fields(const study *s, double *const fields[3], double beta, const char *place) {
  static const char *const names[] = {"q1", "q2_mean", "q2_harm"};
  SCRATCH(scratch);
  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  for (int k = 0; k < 3 && fields[k]; k++)
    TRY(bfsens_vtu_add_state(vtu, names[k], fields[k], bfsens_space_size(s->space)));
  TRY(study_write_vtu(s, vtu, "response"));
  FIGURE(f);
  for (int k = 0; k < (beta > 0 ? 3 : 2); k++)
    TRY(draw_component(s, f, k > 0 ? NULL : arena_format(&scratch, "First-order response at %s", place),
                       fields[BFSENS_Q1], k, arena_format(&scratch, "$%c_{1}$", "uvw"[k])));
  TRY(draw_component(s, f, "Second-order change of the mean flow", fields[BFSENS_Q2_MEAN], 0, "$u_{2}$"));
  return study_write_figure(s, f, "response");
}

bfsens_status response_write(const study *s, bfsens_response *response, double beta, const double *vector,
                             const char *kind) {
  SCRATCH(scratch);
  const options *o = s->options;
  const char *place = study_place(&scratch, s, beta);
  TRY(control_write(s, vector, "control", arena_format(&scratch, "%s at %s", kind, place)));
  double *fields[3] = {NULL};
  for (int k = 0; k < (beta > 0 ? 3 : 2); k++)
    TRY(read_field(&scratch, s, response, (bfsens_field)k, &fields[k]));
  TRY(write_fields(s, fields, beta, place));
  if (beta == 0)
    return BFSENS_OK;
  double amplitude = 0;
  TRY(choose_amplitude(s, fields[BFSENS_Q1], &amplitude));
  if (!options_have_eigenvalue(o)) /* which is the same on every plane */
    TRY(write_line(s, response, beta, amplitude));
  if (!o->given[OPT_VTU_3D] || !study_writes(s))
    return BFSENS_OK;
  return bfsens_response_write_vtu(response, amplitude, option_integer(o, OPT_LAYERS, 0),
                                   study_path(&scratch, s, "field_3d", "vtu"));
}

bfsens_status response_draw_sweep(study *s, const record *results) {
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
  TRY(study_write_figure(s, f, "sweep"));
  return control_write_kept(s, best);
}
