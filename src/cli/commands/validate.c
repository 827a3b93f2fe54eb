/* bfsens validate: the steady nonlinear 3D flow beside the prediction, by rising amplitude. */
#include "commands/commands.h"

#include <string.h>

enum { PLANES = 64 };

static const table tables[] = {
    {.name = "results",
     .title = "Change of the objective J(z): its mean, the prediction for that, and its cos(beta z) and "
              "cos(2 beta z) parts",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"amplitude", .traits = 0},
                                 {"mean_change", .traits = COLUMN_ESTIMATED},
                                 {"predicted_change", .traits = COLUMN_ESTIMATED},
                                 {"ratio", .digits = 4},
                                 {"cos_part", NULL, 5, COLUMN_ESTIMATED},
                                 {"cos2_part", NULL, 5, COLUMN_ESTIMATED},
                                 {"harmonics", .traits = 0},
                                 {"tail", .digits = 1},
                                 {0}}},
    {.name = "departure",
     .title = "Amplitude at which the prediction is off by this fraction",
     .needs = "departure_amplitude",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"fraction", "departure_fraction", .traits = 0},
                                 {"departure_amplitude", NULL, 3, COLUMN_ESTIMATED},
                                 {0}}},
    {.name = "bloch",
     .title = "Eigenvalues of the controlled flow",
     .rows = "bloch",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"amplitude", .traits = 0},
                                 {"family", "*/family", .traits = 0},
                                 {"growth", "*/growth", .traits = COLUMN_ESTIMATED},
                                 {"frequency", "*/frequency", .traits = COLUMN_ESTIMATED},
                                 {0}}},
    {.name = "onsets",
     .title = "Amplitude at which the controlled flow turns unstable (-: not up to the largest)",
     .rows = "onsets",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"family", "*/family", .traits = 0},
                                 {"amplitude", "*/amplitude", 4, COLUMN_ESTIMATED | COLUMN_ALWAYS},
                                 {"frequency", "*/frequency", 4, COLUMN_ESTIMATED},
                                 {0}}},
    {.name = "probes",
     .title = "The controlled flow at the probes, on z = 0",
     .rows = "probes",
     .columns = probe_columns},
    {0}};

static double plane_at(double beta, int i) {
  return 2 * CLI_PI / beta * i / PLANES;
}

static bfsens_status add_line(bfsens_steady *steady, record *result) {
  const double beta = bfsens_steady_beta(steady);
  double z[PLANES + 1];
  double values[PLANES + 1];
  for (int i = 0; i <= PLANES; i++)
    z[i] = plane_at(beta, i);
  TRY(bfsens_steady_line(steady, z, PLANES + 1, values, PLANES + 1));
  for (int k = 1; k <= 2; k++) {
    double part = 0;
    for (int i = 0; i < PLANES; i++)
      part += 2 * (values[i] - values[0]) * cos(k * beta * z[i]) / PLANES;
    record_number(result, k == 1 ? "cos_part" : "cos2_part", part);
  }
  record_set(result, "_line", numbers_new(values, PLANES + 1));
  return BFSENS_OK;
}

static bfsens_status add_fields(const study *s, const bfsens_steady *steady, record *result) {
  SCRATCH(scratch);
  const options *o = s->options;
  if (o->given[OPT_PROBE]) {
    double *state = NEW(&scratch, double, bfsens_space_size(s->space));
    TRY(bfsens_steady_plane(steady, 0, state, bfsens_space_size(s->space)));
    TRY(probe_state(s, result, state));
  }
  if (!o->given[OPT_VTU_3D] || !study_writes(s))
    return BFSENS_OK;
  const char *name = "field_3d";
  if (option_choice(o, OPT_BETA) == BETA_LIST && o->values[OPT_BETA]->count > 1)
    name = arena_format(&scratch, "%s_beta_%.12g", name, bfsens_steady_beta(steady));
  if (o->values[OPT_AMPLITUDE]->count > 1)
    name = arena_format(&scratch, "%s_amplitude_%.12g", name, bfsens_steady_amplitude(steady));
  return bfsens_steady_write_vtu(steady, option_integer(o, OPT_LAYERS, 0),
                                 study_path(&scratch, s, name, "vtu"));
}

static bfsens_status add_amplitude(const study *s, bfsens_steady *steady, double amplitude, record *results) {
  double change = 0;
  double predicted = 0;
  TRY(bfsens_steady_solve(steady, amplitude));
  TRY(bfsens_steady_change(steady, &change, &predicted));
  record *result = study_add_result(s, results, bfsens_steady_beta(steady));
  record_number(result, "amplitude", amplitude);
  record_number(result, "mean_change", change);
  record_number(result, "predicted_change", predicted);
  record_number(result, "ratio", change / predicted);
  record_integer(result, "harmonics", bfsens_steady_harmonics(steady));
  record_number(result, "tail", bfsens_steady_tail(steady));
  record_number(result, "_merit", control_goal(s->options) == BFSENS_MAXIMIZE ? -change : change);
  if (!options_have_eigenvalue(s->options))
    TRY(add_line(steady, result));
  TRY(add_fields(s, steady, result));
  return s->options->given[OPT_BLOCH] ? bloch_eigenvalues(s, steady, result) : BFSENS_OK;
}

/* It is sought only where the amplitudes that were solved show that there is one. */
static bfsens_status add_departure(const study *s, bfsens_steady *steady, const record *results) {
  const options *o = s->options;
  const double usual = o->values[OPT_AMPLITUDE]->count > 1 ? 0.1 : 0;
  const double fraction = o->given[OPT_DEPARTURE] ? option_number(o, OPT_DEPARTURE) : usual;
  record *last = list_at(results, list_length(results) - 1);
  if (fraction == 0 || !last)
    return BFSENS_OK;
  bfsens_index first = 0;
  while (first < list_length(results) &&
         !(fabs(record_value(list_at(results, first), "ratio") - 1) >= fraction))
    first++;
  double amplitude = NAN;
  if (first < list_length(results))
    TRY(bfsens_steady_find_departure(steady, fraction, record_value(list_at(results, first), "amplitude"),
                                     &amplitude));
  else if (!s->job->muted)
    job_note(s->job, "At beta = %g, the prediction holds within %g %% at every amplitude up to %g.",
             bfsens_steady_beta(steady), 100 * fraction, record_value(last, "amplitude"));
  for (bfsens_index i = 0; i < list_length(results); i++) {
    record_number(list_at(results, i), "departure_fraction", fraction);
    record_number(list_at(results, i), "departure_amplitude", amplitude);
  }
  return BFSENS_OK;
}

static bfsens_status add_amplitudes(const study *s, bfsens_steady *steady, record *results) {
  SCRATCH(scratch);
  const option_value *given = s->options->values[OPT_AMPLITUDE];
  double *amplitudes = NEW(&scratch, double, given->count);
  memcpy(amplitudes, given->numbers, (size_t)given->count * sizeof(double));
  sort_numbers(amplitudes, given->count);
  for (bfsens_index i = 0; i < given->count; i++) {
    const bfsens_status status = add_amplitude(s, steady, amplitudes[i], results);
    if (status != BFSENS_OK)
      return FAIL(status, "For amplitude %g at beta = %g: %s", amplitudes[i], bfsens_steady_beta(steady),
                  failure_message(s->job->context));
  }
  return BFSENS_OK;
}

static bfsens_status add_thresholds(const study *s, bfsens_steady *steady, const record *results) {
  TRY(add_departure(s, steady, results));
  return s->options->given[OPT_ONSET] && list_length(results) > 0 ? bloch_onsets(s, steady, results)
                                                                  : BFSENS_OK;
}

static bfsens_status point(study *s, double beta, record *results) {
  SCRATCH(scratch);
  HANDLE(tensor, tensor);
  HANDLE(steady, steady);
  const double *vector = NULL;
  TRY(control_choose(&scratch, s, beta, &tensor, &vector));
  TRY(bfsens_steady_create(tensor, vector, bfsens_control_size(s->control), &steady));
  TRY(bfsens_steady_set_harmonics(steady, option_integer(s->options, OPT_HARMONICS, 0)));
  RECORD(own) = list_new();
  const bfsens_status status = add_amplitudes(s, steady, own);
  list_extend(results, own);
  if (list_length(own) > 0)
    TRY(control_keep(s, list_at(own, 0), vector));
  if (status == BFSENS_OK)
    return add_thresholds(s, steady, own);
  const char *message = arena_format(&scratch, "%s", failure_message(s->job->context));
  if (status != BFSENS_ERROR_CANCELLED) /* the amplitudes that were done may hold the thresholds */
    (void)add_thresholds(s, steady, own);
  return FAIL(status, "%s", message);
}

static void draw_lines(const study *s, figure *f, const record *curve) {
  SCRATCH(scratch);
  double z[PLANES + 1];
  for (int i = 0; i <= PLANES; i++)
    z[i] = plane_at(record_value(curve, "0/beta"), i);
  panel *p = figure_add_chart(f, "Across the span", "$z$", objective_name(s));
  for (bfsens_index i = 0; i < list_length(curve); i++) {
    const record *line = record_at(list_at(curve, i), "_line");
    if (list_length(line) == PLANES + 1)
      panel_add_series(p, arena_format(&scratch, "$ε$ = %g", record_value(list_at(curve, i), "amplitude")), z,
                       list_values(&scratch, line, ""), PLANES + 1, (figure_style){0});
  }
  draw_level(p, "without control", 0, z[PLANES], bfsens_objective_value(s->objective),
             (figure_style){.line = FIGURE_DOTTED, .colour = FIGURE_BLACK});
}

static void draw_against_amplitude(const study *s, figure *f, const record *curve) {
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
                                   study_place(&scratch, s, record_value(last, "beta")));
  panel *p = figure_add_chart(f, title, "amplitude $ε$", "mean change");
  panel_add_series(p, "predicted", amplitudes, parabola, POINTS, (figure_style){0});
  draw_results(p, "nonlinear", curve, "amplitude", "mean_change",
               (figure_style){.line = FIGURE_NO_LINE, .marker = FIGURE_CIRCLE});
  if (!options_have_eigenvalue(s->options))
    draw_lines(s, f, curve);
  if (s->options->given[OPT_BLOCH])
    bloch_draw(s, f, curve);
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

static bfsens_status draw(study *s, const record *results) {
  RECORD(best) = results_where(results, "beta", record_value(best_result(results), "beta"));
  FIGURE(f);
  draw_against_amplitude(s, f, best);
  if (list_length(best) < list_length(results))
    draw_against_beta(f, results, best);
  TRY(study_write_figure(s, f, "validation"));
  return control_write_kept(s, results);
}

const analysis validate_analysis = {.tables = tables,
                                    .prepare = tensor_prepare,
                                    .point = point,
                                    .find_best = control_find_best,
                                    .draw = draw,
                                    .headline = "mean_change",
                                    .headline_label = "largest mean change",
                                    .costly = true};
