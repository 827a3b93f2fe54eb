/* Optimal blowing and deformation against the wavenumber, and their profiles. */
#include "parts.h"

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
  const char *settings;
  figure_style style;
} actuator;

static const actuator ACTUATORS[CONTROLS] = {
    {"Upper, normal", PAPER_UPPER_BLOWING, {.colour = FIGURE_BLUE}},
    {"Upstream, normal", PAPER_UPSTREAM_BLOWING, {.colour = FIGURE_RED}},
    {"Upper, tangential", "wall=upper actuator=tangential", {.line = FIGURE_DASHED, .colour = FIGURE_BLUE}},
    {"Upstream, tangential",
     "wall=upstream actuator=tangential",
     {.line = FIGURE_DASHED, .colour = FIGURE_RED}},
    {"Upper, spanwise", "wall=upper actuator=spanwise", {.line = FIGURE_DOTTED, .colour = FIGURE_BLUE}},
    {"Upstream, spanwise", "wall=upstream actuator=spanwise", {.line = FIGURE_DOTTED, .colour = FIGURE_RED}},
    {"Deformation", PAPER_DEFORMATION, {.colour = FIGURE_GREEN}}};

typedef struct scan {
  double values[CONTROLS][BFSENS_GAIN + 1][BETA_COUNT]; /* by bfsens_quantity */
  double optimal_gains[UPSTREAM + 1][BETA_COUNT];
} scan;

static bfsens_status scan_control(const paper *s, scan *result, int c) {
  static const char *const keys[BFSENS_GAIN + 1] = {
      "mean_shift", "term_I", "term_II", "term_III", "term_wall", "first_order", "second_harmonic", "gain"};
  HANDLE(study, optima);
  TRY(paper_sweep(&s->base, "optimize", ACTUATORS[c].settings, &optima));
  for (int quantity = 0; quantity <= BFSENS_GAIN; quantity++)
    TRY(paper_column(optima, keys[quantity], result->values[c][quantity]));
  if (c > UPSTREAM)
    return BFSENS_OK;

  HANDLE(study, gains);
  TRY(paper_sweep(&s->base, "gain", ACTUATORS[c].settings, &gains));
  return paper_column(gains, "gain", result->optimal_gains[c]);
}

static bfsens_status find_best(const paper *s, const char *settings, double *beta) {
  HANDLE(study, study);
  TRY(step_run(&s->base, "optimize", &study, "%s beta=best" UNCHECKED, settings));
  *beta = bfsens_study_number(study, "results/0/beta");
  return BFSENS_OK;
}

static void add_values(panel *p, const char *name, const double *values, figure_style style) {
  panel_add_series(p, name, PAPER_BETAS, values, BETA_COUNT, style);
}

static bfsens_status draw_shifts(paper *s, const scan *result) {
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
  return paper_publish(
      s, f, "optimal_shift", "Optimal wall velocity against the wavenumber",
      "Normal blowing is best at <i>β</i> = %.2f on the upper wall and %.2f on the upstream wall. "
      "Term I acts through the mean flow; II and III come from the first-order shear. Values on the "
      "upstream wall depend on the mesh at the corner, the tangential and spanwise ones strongly. "
      "The paper's figure 7.",
      s->numbers[NUMBER_BEST_UPPER], s->numbers[NUMBER_BEST_UPSTREAM]);
}

/* An optimal control on the denser mesh. */
static bfsens_status fine_profile(const paper *s, arena *memory, const char *settings, double beta,
                                  curve *profile, double *shift) {
  STEP_OPTIMUM(optimum);
  TRY(step_optimize(&s->fine, arena_format(memory, "%s" UNCHECKED, settings), beta, &optimum));
  *shift = optimum.shift;
  return paper_profile(memory, optimum.control, optimum.vector, profile);
}

static bfsens_status draw_profiles(paper *s) {
  SCRATCH(scratch);
  curve profiles[3];
  double shifts[3];
  TRY(fine_profile(s, &scratch, PAPER_UPPER_BLOWING, 0.6, &profiles[0], &shifts[0]));
  TRY(fine_profile(s, &scratch, PAPER_UPSTREAM_BLOWING, 1, &profiles[1], &shifts[1]));
  TRY(fine_profile(s, &scratch, PAPER_TAPERED_BLOWING, 1, &profiles[2], &shifts[2]));

  FIGURE(f);
  panel *p = figure_add_chart(f, "Upper wall, $β$ = 0.6", "$x$", "$c$");
  paper_add_curve(p, NULL, profiles[0], ACTUATORS[UPPER].style);
  panel_set_range(p, FIGURE_X, -5, 20);
  figure_continue_row(f);
  p = figure_add_chart(f, "Upstream wall, $β$ = 1", "$x$", "$c$");
  paper_add_curve(p, "Up to the corner", profiles[1], ACTUATORS[UPSTREAM].style);
  paper_add_curve(p, "Tapered", profiles[2], (figure_style){.line = FIGURE_DASHED, .colour = FIGURE_BLACK});
  panel_set_range(p, FIGURE_Y, -0.25, PAPER_CORNER_CUT);
  return paper_publish(
      s, f, "optimal_profiles", "Optimal normal blowing",
      "On the upper wall the mean shift is %.0f, and the peak is at <i>x</i> = %.2f. On the upstream "
      "wall it is %.0f; that control is unbounded at the corner, and the axis cuts it off. A taper "
      "over the last 0.1 makes it independent of the mesh, with a shift of %.0f. The paper's figure 8.",
      s->upper.shift, s->numbers[NUMBER_UPPER_PEAK], s->upstream.shift, shifts[2]);
}

static bfsens_status draw_gains(paper *s, const scan *result) {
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
  return paper_publish(
      s, f, "control_gain", "Gain of the optimal blowing",
      "The gain of the normal blowing that shortens the bubble most, and the largest gain of any "
      "steady normal blowing on the same wall. The paper's figure 9a.");
}

static bfsens_status add_shape(const paper *s, figure *f) {
  SCRATCH(scratch);
  curve shape;
  const double beta = bfsens_response_beta(s->deformation.response);
  double shift = 0;
  TRY(fine_profile(s, &scratch, PAPER_DEFORMATION, beta, &shape, &shift));
  panel *p = figure_add_chart(f, arena_format(&scratch, "Shape at $β$ = %g", beta), "$x$", "$c$");
  paper_add_curve(p, NULL, shape, ACTUATORS[DEFORMATION].style);
  panel_set_range(p, FIGURE_X, -1, 0.02);
  p = paper_add_wall(f, "The wall from above", shape, beta, 1);
  panel_set_range(p, FIGURE_X, -1, 0);
  return BFSENS_OK;
}

static bfsens_status draw_deformation(paper *s, const scan *result) {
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
  return paper_publish(
      s, f, "deformation", "Optimal deformation of the upstream wall",
      "The paper's filter holds the corner in place. The best wavenumber is %.2f. At <i>β</i> = 1.1 "
      "the mean shift is %.0f, and the second-order condition on the wall, which the paper leaves "
      "out, adds %.0f. That term converges only with cells of about 0.002 at the filter. The paper's figure "
      "10.",
      s->numbers[NUMBER_BEST_DEFORMATION], s->deformation.shift, wall);
}

bfsens_status paper_controls(paper *s) {
  enum { STEPS = CONTROLS + 3 };
  s->numbers[NUMBER_UPSTREAM_SHIFT] = s->upstream.shift;
  s->numbers[NUMBER_DEFORMATION_SHIFT] = s->deformation.shift;
  TRY(bfsens_response_value(s->upper.response, BFSENS_PEAK_X, &s->numbers[NUMBER_UPPER_PEAK]));
  scan result;
  for (int i = 0; i < CONTROLS; i++) {
    TRY(paper_progress(s, i, STEPS));
    TRY(scan_control(s, &result, i));
  }
  static const int searched[] = {UPPER, UPSTREAM, DEFORMATION};
  for (int i = 0; i < COUNT_OF(searched); i++) {
    TRY(paper_progress(s, CONTROLS + i, STEPS));
    TRY(find_best(s, ACTUATORS[searched[i]].settings, &s->numbers[NUMBER_BEST_UPPER + i]));
  }
  TRY(draw_shifts(s, &result));
  TRY(draw_profiles(s));
  TRY(draw_gains(s, &result));
  return draw_deformation(s, &result);
}
