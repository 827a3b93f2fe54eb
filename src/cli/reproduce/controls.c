/* Optimal blowing and deformation against the wavenumber, and their profiles. */
#include "study.h"

enum {
  UPPER,
  UPSTREAM,
  UPPER_TANGENTIAL,
  UPSTREAM_TANGENTIAL,
  UPPER_SPANWISE,
  UPSTREAM_SPANWISE,
  DEFORMATION,
  CONTROLS
};

typedef struct actuator {
  const char *name;
  const step_control *kind;
  figure_style style;
} actuator;

#define ON(name, kind) (&(const step_control){.walls = (name), .actuator = (kind)})

static const actuator ACTUATORS[CONTROLS] = {
    {"Upper, normal", &STEP_UPPER_BLOWING, {.colour = FIGURE_BLUE}},
    {"Upstream, normal", &STEP_UPSTREAM_BLOWING, {.colour = FIGURE_RED}},
    {"Upper, tangential", ON("upper", BFSENS_TANGENTIAL), {.line = FIGURE_DASHED, .colour = FIGURE_BLUE}},
    {"Upstream, tangential",
     ON("upstream", BFSENS_TANGENTIAL),
     {.line = FIGURE_DASHED, .colour = FIGURE_RED}},
    {"Upper, spanwise", ON("upper", BFSENS_SPANWISE), {.line = FIGURE_DOTTED, .colour = FIGURE_BLUE}},
    {"Upstream, spanwise", ON("upstream", BFSENS_SPANWISE), {.line = FIGURE_DOTTED, .colour = FIGURE_RED}},
    {"Deformation", &STEP_DEFORMATION, {.colour = FIGURE_GREEN}}};

typedef struct scan {
  double values[CONTROLS][BFSENS_GAIN + 1][BETA_COUNT]; /* by bfsens_quantity */
  double optimal_gains[UPSTREAM + 1][BETA_COUNT];
} scan;

/* All controls share one factorisation, which a sweep for each would repeat. */
static bfsens_status scan_at(const study *s, scan *result, int i) {
  HANDLE(operator, op);
  TRY(bfsens_operator_create(s->base.flow, STUDY_BETAS[i], BFSENS_EVEN, &op));
  for (int c = 0; c < CONTROLS; c++) {
    STEP_OPTIMUM(optimum);
    TRY(step_optimize(&s->base, ACTUATORS[c].kind, op, STUDY_BETAS[i], &optimum));
    for (int quantity = 0; quantity <= BFSENS_GAIN; quantity++)
      if (quantity != BFSENS_SECOND_HARMONIC)
        TRY(bfsens_response_value(optimum.response, (bfsens_quantity)quantity,
                                  &result->values[c][quantity][i]));
    if (c <= UPSTREAM)
      TRY(step_gain(&s->base, ACTUATORS[c].kind, op, &result->optimal_gains[c][i], NULL));
  }
  return BFSENS_OK;
}

static bfsens_status find_best(const study *s, const step_control *kind, double *beta) {
  HANDLE(sweep, sweep);
  bfsens_index best = 0;
  TRY(step_sweep_create(&s->base, kind, &sweep));
  TRY(bfsens_sweep_find_best(sweep, 0.1, 3, &best));
  *beta = bfsens_sweep_beta(sweep, best);
  return BFSENS_OK;
}

static void add_values(panel *p, const char *name, const double *values, figure_style style) {
  panel_add_series(p, name, STUDY_BETAS, values, BETA_COUNT, style);
}

static bfsens_status draw_shifts(study *s, const scan *result) {
  FIGURE(f);
  panel *p = figure_add_chart(f, "Mean shift of each optimal control", "$β$", LABEL_SHORTENING);
  panel_set_log(p, FIGURE_Y);
  panel_set_range(p, FIGURE_Y, 1, NAN);
  panel_set_height(p, 160);
  for (int c = 0; c < DEFORMATION; c++) {
    double shortening[BETA_COUNT];
    for (int i = 0; i < BETA_COUNT; i++)
      shortening[i] = -result->values[c][BFSENS_MEAN_SHIFT][i];
    add_values(p, ACTUATORS[c].name, shortening, ACTUATORS[c].style);
  }
  for (int c = UPPER; c <= UPSTREAM; c++) {
    const double(*values)[BETA_COUNT] = result->values[c];
    p = figure_add_chart(f, ACTUATORS[c].name, "$β$", LABEL_SHIFT);
    add_values(p, "Sum", values[BFSENS_MEAN_SHIFT],
               (figure_style){FIGURE_SOLID, FIGURE_CIRCLE, FIGURE_BLACK});
    add_values(p, "I", values[BFSENS_TERM_I], (figure_style){.colour = FIGURE_GREEN});
    add_values(p, "II", values[BFSENS_TERM_II],
               (figure_style){.line = FIGURE_DASHED, .colour = FIGURE_ORANGE});
    add_values(p, "III", values[BFSENS_TERM_III],
               (figure_style){.line = FIGURE_DOTTED, .colour = FIGURE_PURPLE});
    figure_continue_row(f);
  }
  return study_publish(
      s, f, "optimal_shift", "Optimal wall velocity against the wavenumber",
      "Normal blowing is best at <i>β</i> = %.2f on the upper wall and %.2f on the upstream wall. "
      "Term I acts through the mean flow; II and III come from the first-order shear. Values on the "
      "upstream wall depend on the mesh at the corner, the tangential and spanwise ones strongly. "
      "The paper's figure 7.",
      s->numbers[NUMBER_BEST_UPPER], s->numbers[NUMBER_BEST_UPSTREAM]);
}

/* Optimal controls on the denser mesh, which share one factorisation. `shifts` may be NULL. */
static bfsens_status fine_profiles(const study *s, arena *memory, double beta,
                                   const step_control *const *kinds, int count, curve *profiles,
                                   double *shifts) {
  HANDLE(operator, op);
  TRY(bfsens_operator_create(s->fine.flow, beta, BFSENS_EVEN, &op));
  for (int i = 0; i < count; i++) {
    STEP_OPTIMUM(optimum);
    TRY(step_optimize(&s->fine, kinds[i], op, beta, &optimum));
    TRY(study_profile(memory, optimum.control, optimum.vector, &profiles[i]));
    if (shifts)
      shifts[i] = optimum.shift;
  }
  return BFSENS_OK;
}

static bfsens_status draw_profiles(study *s) {
  static const step_control *const kinds[] = {&STEP_UPPER_BLOWING, &STEP_UPSTREAM_BLOWING,
                                              &STEP_TAPERED_BLOWING};
  SCRATCH(scratch);
  curve profiles[3];
  double shifts[2];
  TRY(fine_profiles(s, &scratch, 0.6, kinds, 1, profiles, NULL));
  TRY(fine_profiles(s, &scratch, 1, kinds + 1, 2, profiles + 1, shifts));
  FIGURE(f);
  panel *p = figure_add_chart(f, "Upper wall, $β$ = 0.6", "$x$", "$c$");
  study_add_curve(p, NULL, profiles[0], ACTUATORS[UPPER].style);
  panel_set_range(p, FIGURE_X, -5, 20);
  figure_continue_row(f);
  p = figure_add_chart(f, "Upstream wall, $β$ = 1", "$x$", "$c$");
  study_add_curve(p, "Up to the corner", profiles[1], ACTUATORS[UPSTREAM].style);
  study_add_curve(p, "Tapered", profiles[2], (figure_style){.line = FIGURE_DASHED, .colour = FIGURE_BLACK});
  panel_set_range(p, FIGURE_Y, -0.25, STUDY_CORNER_CUT);
  return study_publish(
      s, f, "optimal_profiles", "Optimal normal blowing",
      "On the upper wall the mean shift is %.0f, and the peak is at <i>x</i> = %.2f. On the upstream "
      "wall it is %.0f; that control is unbounded at the corner, and the axis cuts it off. A taper "
      "over the last 0.1 makes it independent of the mesh, with a shift of %.0f. The paper's figure 8.",
      s->upper.shift, s->numbers[NUMBER_UPPER_PEAK], s->upstream.shift, shifts[1]);
}

static bfsens_status draw_gains(study *s, const scan *result) {
  FIGURE(f);
  panel *p = figure_add_chart(f, NULL, "$β$", "$G$");
  for (int c = UPPER; c <= UPSTREAM; c++) {
    const figure_colour colour = ACTUATORS[c].style.colour;
    add_values(p, c == UPPER ? "Upper, best for $x_{r}$" : "Upstream, best for $x_{r}$",
               result->values[c][BFSENS_GAIN],
               (figure_style){FIGURE_SOLID, c == UPPER ? FIGURE_CIRCLE : FIGURE_SQUARE, colour});
    add_values(p, c == UPPER ? "Upper, largest" : "Upstream, largest", result->optimal_gains[c],
               (figure_style){.line = FIGURE_DASHED, .colour = colour});
  }
  panel_set_range(p, FIGURE_Y, 0, NAN);
  return study_publish(
      s, f, "control_gain", "Gain of the optimal blowing",
      "The gain of the normal blowing that shortens the bubble most, and the largest gain of any "
      "steady normal blowing on the same wall. The paper's figure 9a.");
}

static bfsens_status add_shape(const study *s, figure *f) {
  SCRATCH(scratch);
  curve shape;
  const double beta = bfsens_response_beta(s->deformation.response);
  TRY(fine_profiles(s, &scratch, beta, &ACTUATORS[DEFORMATION].kind, 1, &shape, NULL));
  panel *p = figure_add_chart(f, arena_format(&scratch, "Shape at $β$ = %g", beta), "$x$", "$c$");
  study_add_curve(p, NULL, shape, ACTUATORS[DEFORMATION].style);
  panel_set_range(p, FIGURE_X, -1, 0.02);
  p = study_add_wall(f, "The wall from above", shape, beta, 1);
  panel_set_range(p, FIGURE_X, -1, 0);
  return BFSENS_OK;
}

static bfsens_status draw_deformation(study *s, const scan *result) {
  const double(*values)[BETA_COUNT] = result->values[DEFORMATION];
  double *whole = s->deformation_shifts[1];
  double wall = 0;
  for (int i = 0; i < BETA_COUNT; i++) {
    s->deformation_shifts[0][i] = values[BFSENS_MEAN_SHIFT][i];
    whole[i] = values[BFSENS_MEAN_SHIFT][i] + values[BFSENS_TERM_WALL][i];
  }
  TRY(bfsens_response_value(s->deformation.response, BFSENS_TERM_WALL, &wall));
  FIGURE(f);
  panel *p = figure_add_chart(f, "Mean shift", "$β$", LABEL_SHIFT);
  add_values(p, "I + II + III", values[BFSENS_MEAN_SHIFT],
             (figure_style){FIGURE_SOLID, FIGURE_CIRCLE, FIGURE_GREEN});
  add_values(p, "With wall term", whole, (figure_style){.line = FIGURE_DASHED, .colour = FIGURE_BLACK});
  figure_continue_row(f);
  TRY(add_shape(s, f));
  return study_publish(
      s, f, "deformation", "Optimal deformation of the upstream wall",
      "The paper's filter holds the corner in place. The best wavenumber is %.2f. At <i>β</i> = 1.1 "
      "the mean shift is %.0f, and the second-order condition on the wall, which the paper leaves "
      "out, adds %.0f. That term converges only with cells of about 0.002 at the filter. The paper's figure "
      "10.",
      s->numbers[NUMBER_BEST_DEFORMATION], s->deformation.shift, wall);
}

bfsens_status study_controls(study *s) {
  enum { STEPS = BETA_COUNT + 3 };
  s->numbers[NUMBER_UPSTREAM_SHIFT] = s->upstream.shift;
  s->numbers[NUMBER_DEFORMATION_SHIFT] = s->deformation.shift;
  TRY(bfsens_response_value(s->upper.response, BFSENS_PEAK_X, &s->numbers[NUMBER_UPPER_PEAK]));
  scan result;
  for (int i = 0; i < BETA_COUNT; i++) {
    TRY(study_progress(s, i, STEPS));
    TRY(scan_at(s, &result, i));
  }
  static const int searched[] = {UPPER, UPSTREAM, DEFORMATION};
  for (int i = 0; i < COUNT_OF(searched); i++) {
    TRY(study_progress(s, BETA_COUNT + i, STEPS));
    TRY(find_best(s, ACTUATORS[searched[i]].kind, &s->numbers[NUMBER_BEST_UPPER + i]));
  }
  TRY(draw_shifts(s, &result));
  TRY(draw_profiles(s));
  TRY(draw_gains(s, &result));
  return draw_deformation(s, &result);
}
