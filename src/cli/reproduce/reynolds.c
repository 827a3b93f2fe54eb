/* The optimal upstream blowing from Re = 100 to 700, and the instability just beyond. */
#include "study.h"

enum { REYNOLDS_COUNT = 7 };

static bfsens_status add_sweep(study *s, panel *p, const step_case *step, int hundreds) {
  SCRATCH(scratch);
  HANDLE(sweep, sweep);
  TRY(step_sweep_create(step, &STEP_UPSTREAM_BLOWING, &sweep));
  TRY(bfsens_sweep_run(sweep, STUDY_BETAS, BETA_COUNT));
  double shortening[BETA_COUNT];
  for (int i = 0; i < BETA_COUNT; i++) {
    shortening[i] = -bfsens_sweep_value(sweep, i, 0, BFSENS_MEAN_SHIFT);
    if (hundreds == 7 && STUDY_BETAS[i] == 1)
      s->numbers[NUMBER_UPSTREAM_SHIFT_700] = -shortening[i];
  }
  static const figure_colour colours[REYNOLDS_COUNT] = {
      FIGURE_SKY, FIGURE_BLUE, FIGURE_GREEN, FIGURE_ORANGE, FIGURE_BLACK, FIGURE_RED, FIGURE_PURPLE};
  panel_add_series(
      p, arena_format(&scratch, "%s%d", hundreds == 1 ? "Re = " : "", 100 * hundreds), STUDY_BETAS,
      shortening, BETA_COUNT,
      (figure_style){.line = hundreds == 5 ? FIGURE_THICK : FIGURE_SOLID, .colour = colours[hundreds - 1]});
  return BFSENS_OK;
}

bfsens_status study_reynolds(study *s) {
  STEP_CASE(step);
  FIGURE(f);
  panel *p = figure_add_chart(f, NULL, "$β$", LABEL_SHORTENING);
  panel_set_log(p, FIGURE_Y);
  for (int hundreds = 1; hundreds <= REYNOLDS_COUNT; hundreds++) {
    TRY(study_progress(s, hundreds - 1, REYNOLDS_COUNT + 1));
    TRY(step_solve(&s->setup, 100 * hundreds, step.flow, &step));
    TRY(add_sweep(s, p, &step, hundreds));
  }
  s->numbers[NUMBER_REATTACHMENT_700] = step.reattachment;
  TRY(study_publish(
      s, f, "reynolds", "Optimal upstream blowing against the Reynolds number",
      "Normal blowing up to the corner. The peak sharpens as the flow nears its 3D instability. The "
      "paper's figure 16a."));

  double viscosity = NAN;
  double frequency = NAN;
  TRY(study_progress(s, REYNOLDS_COUNT, REYNOLDS_COUNT + 1));
  TRY(bfsens_flow_find_onset(step.flow, 0.3, 2, BFSENS_EVEN, &viscosity, &s->numbers[NUMBER_ONSET_BETA],
                             &frequency));
  s->numbers[NUMBER_ONSET_REYNOLDS] = 1 / viscosity;
  return BFSENS_OK;
}
