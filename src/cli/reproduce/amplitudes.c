/* Steady 3D flows at finite amplitude, beside the prediction. */
#include "flank.h"
#include "parts.h"

enum { POINTS = 6, BETA_POINTS = 5, STEPS = 4 + BETA_POINTS - 1, CURVE = 41 };

static const figure_style PREDICTION = {.colour = FIGURE_BLUE};
static const figure_style WITH_WALL_TERM = {.line = FIGURE_DASHED, .colour = FIGURE_GREEN};
static const figure_style LOWER_ORDER = {FIGURE_NO_LINE, FIGURE_CROSS, FIGURE_BLACK};
static const figure_style NONLINEAR = {FIGURE_NO_LINE, FIGURE_CIRCLE, FIGURE_RED};

typedef struct progress {
  paper *paper;
  int step;
  int missing; /* points of the present figure that have no steady flow */
} progress;

/* The mean reattachment at ascending amplitudes. It is NaN from where Newton stalls or the line folds. */
static bfsens_status follow(progress *run, const step_case *step, const char *control, double beta,
                            const double *amplitudes, int count, double *means) {
  SCRATCH(scratch);
  HANDLE(study, study);
  TRY(paper_progress(run->paper, run->step++, STEPS));
  const bfsens_status status =
      step_run(step, "validate", &study, "%s beta=%g amplitude=%s departure=0" UNCHECKED, control, beta,
               list_text(&scratch, amplitudes, count));
  if (status != BFSENS_OK && !paper_can_go_on(status))
    return status;
  for (int i = 0; i < count; i++) {
    means[i] =
        step->reattachment + bfsens_study_number(study, arena_format(&scratch, "results/%d/mean_change", i));
    run->missing += isnan(means[i]) != 0;
  }
  return BFSENS_OK;
}

static const char *note_missing(progress *run) {
  const int missing = run->missing;
  run->missing = 0;
  return missing == 0
             ? ""
             : arena_format(
                   &run->paper->memory,
                   " Points left out, since Newton's method stalled or the reattachment line folded: %d.",
                   missing);
}

static void add_parabola(panel *p, const char *name, double start, double shift, double last,
                         figure_style style) {
  SCRATCH(scratch);
  const curve line = {paper_spread(&scratch, 0, last, CURVE), NEW(&scratch, double, CURVE), CURVE};
  for (int i = 0; i < CURVE; i++)
    line.y[i] = start + shift * line.x[i] * line.x[i];
  paper_add_curve(p, name, line, style);
}

/* A panel of the mean reattachment at 1 to POINTS times `spacing`. */
static bfsens_status add_amplitudes(progress *run, figure *f, const char *title, const step_case *step,
                                    const char *control, const step_optimum *optimum, double spacing,
                                    double *means, panel **made) {
  SCRATCH(scratch);
  const double *amplitudes = paper_spread(&scratch, spacing, POINTS * spacing, POINTS);
  double wall = 0;
  TRY(bfsens_response_value(optimum->response, BFSENS_TERM_WALL, &wall));
  TRY(follow(run, step, control, bfsens_response_beta(optimum->response), amplitudes, POINTS, means));
  panel *p = *made = figure_add_chart(f, title, "$ε$", "Mean $x_{r}$");
  add_parabola(p, "Predicted", step->reattachment, optimum->shift, POINTS * spacing, PREDICTION);
  if (wall != 0)
    add_parabola(p, "With wall term", step->reattachment, optimum->shift + wall, POINTS * spacing,
                 WITH_WALL_TERM);
  panel_add_series(p, "Nonlinear", amplitudes, means, POINTS, NONLINEAR);
  figure_continue_row(f);
  return BFSENS_OK;
}

static bfsens_status draw_blowing(paper *s, progress *run) {
  FIGURE(f);
  double means[POINTS];
  panel *p = NULL;
  TRY(add_amplitudes(run, f, "Re = 500", &s->base, PAPER_UPSTREAM_BLOWING, &s->upstream, 0.0005, means, &p));
  s->numbers[NUMBER_BLOWING_CHANGE] = 100 * (means[1] / s->base.reattachment - 1);
  STEP_CASE(step);
  STEP_OPTIMUM(optimum);
  TRY(step_solve(&s->base, "re=700" UNCHECKED, &step));
  TRY(step_optimize(&step, PAPER_UPSTREAM_BLOWING UNCHECKED, 1, &optimum));
  TRY(add_amplitudes(run, f, "Re = 700", &step, PAPER_UPSTREAM_BLOWING, &optimum, 1e-5, means, &p));
  return paper_publish(
      s, f, "nonlinear_blowing", "Optimal upstream blowing at finite amplitude",
      "The prediction and the steady 3D solution, at <i>β</i> = 1.%s The paper's figures 9b and 16b.",
      note_missing(run));
}

/* Each wavenumber has its own optimal shape. `known` is the mean at that of the study's deformation. */
static bfsens_status add_wavenumbers(paper *s, progress *run, figure *f, const step_case *step,
                                     double amplitude, double known) {
  static const double betas[BETA_POINTS] = {0.6, 0.8, 1.1, 1.5, 2};
  double means[BETA_POINTS];
  for (int i = 0; i < BETA_POINTS; i++) {
    means[i] = known;
    if (betas[i] == bfsens_response_beta(s->deformation.response))
      continue;
    TRY(follow(run, step, FLANK_DEFORMATION, betas[i], &amplitude, 1, &means[i]));
  }
  double predicted[2][BETA_COUNT];
  for (int k = 0; k < 2; k++)
    for (int i = 0; i < BETA_COUNT; i++)
      predicted[k][i] = step->reattachment + amplitude * amplitude * s->deformation_shifts[k][i];
  SCRATCH(scratch);
  panel *p = figure_add_chart(f, arena_format(&scratch, "$ε$ = %g", amplitude), "$β$", "Mean $x_{r}$");
  panel_add_series(p, "Predicted", PAPER_BETAS, predicted[0], BETA_COUNT, PREDICTION);
  panel_add_series(p, "With wall term", PAPER_BETAS, predicted[1], BETA_COUNT, WITH_WALL_TERM);
  panel_add_series(p, "Nonlinear", betas, means, BETA_POINTS, NONLINEAR);
  return BFSENS_OK;
}

static bfsens_status draw_deformation(paper *s, progress *run) {
  const double spacing = 0.0025;
  FIGURE(f);
  double means[POINTS];
  STEP_CASE(coarse);
  STEP_CASE(fine);
  TRY(flank_solve(s, flank_order(s), &coarse));
  TRY(flank_solve(s, flank_order(s) + 1, &fine));
  panel *p = NULL;
  TRY(add_amplitudes(run, f, "$β$ = 1.1", &fine, FLANK_DEFORMATION, &s->deformation, spacing, means, &p));
  const double predicted = fine.reattachment + pow(2 * spacing, 2) * s->deformation.shift;
  s->numbers[NUMBER_DEFORMATION_ERROR] = 100 * fabs(predicted / means[1] - 1);
  s->numbers[NUMBER_DEFORMED_REATTACHMENT] = means[2];

  const double *amplitudes = paper_spread(&s->memory, spacing, POINTS * spacing, POINTS);
  TRY(follow(run, &coarse, FLANK_DEFORMATION, bfsens_response_beta(s->deformation.response), amplitudes,
             POINTS, means));
  panel_add_series(p, "One order lower", amplitudes, means, POINTS, LOWER_ORDER);
  TRY(add_wavenumbers(s, run, f, &coarse, 2 * spacing, means[1]));
  return paper_publish(
      s, f, "nonlinear_deformation", "Optimal deformation at finite amplitude",
      "The prediction, without and with the second-order condition on the wall, and the steady 3D "
      "solution on the deformed domain, whose cells resolve the flank. The sweep is at the lower order.%s "
      "The paper's figure 11.",
      note_missing(run));
}

bfsens_status paper_amplitudes(paper *s) {
  progress run = {.paper = s};
  TRY(draw_blowing(s, &run));
  return draw_deformation(s, &run);
}
