/* The optimal upstream blowing from Re = 100 to 700, and the instability just beyond. */
#include "parts.h"

enum { REYNOLDS_COUNT = 7 };

static bfsens_status add_sweep(paper *s, panel *p, const step_case *step, int hundreds) {
  SCRATCH(scratch);
  HANDLE(study, study);
  double shortening[BETA_COUNT];
  TRY(paper_sweep(step, "optimize", PAPER_UPSTREAM_BLOWING, &study));
  TRY(paper_column(study, "mean_shift", shortening));
  for (int i = 0; i < BETA_COUNT; i++) {
    shortening[i] = -shortening[i];
    if (hundreds == 7 && PAPER_BETAS[i] == 1)
      s->numbers[NUMBER_UPSTREAM_SHIFT_700] = -shortening[i];
  }
  static const figure_colour colours[REYNOLDS_COUNT] = {
      FIGURE_SKY, FIGURE_BLUE, FIGURE_GREEN, FIGURE_ORANGE, FIGURE_BLACK, FIGURE_RED, FIGURE_PURPLE};
  panel_add_series(
      p, arena_format(&scratch, "%s%d", hundreds == 1 ? "Re = " : "", 100 * hundreds), PAPER_BETAS,
      shortening, BETA_COUNT,
      (figure_style){.line = hundreds == 5 ? FIGURE_THICK : FIGURE_SOLID, .colour = colours[hundreds - 1]});
  return BFSENS_OK;
}

bfsens_status paper_reynolds(paper *s) {
  SCRATCH(scratch);
  STEP_CASE(step);
  FIGURE(f);
  panel *p = figure_add_chart(f, NULL, "$β$", LABEL_SHORTENING);
  panel_set_log(p, FIGURE_Y);
  for (int hundreds = 1; hundreds <= REYNOLDS_COUNT; hundreds++) {
    TRY(paper_progress(s, hundreds - 1, REYNOLDS_COUNT + 1));
    TRY(step_solve(step.flow ? &step : &s->base, arena_format(&scratch, "re=%d" UNCHECKED, 100 * hundreds),
                   &step));
    TRY(add_sweep(s, p, &step, hundreds));
  }
  s->numbers[NUMBER_REATTACHMENT_700] = step.reattachment;
  TRY(paper_publish(
      s, f, "reynolds", "Optimal upstream blowing against the Reynolds number",
      "Normal blowing up to the corner. The peak sharpens as the flow nears its 3D instability. The "
      "paper's figure 16a."));

  HANDLE(study, onset);
  TRY(paper_progress(s, REYNOLDS_COUNT, REYNOLDS_COUNT + 1));
  TRY(step_run(&step, "modes", &onset, "onset=yes beta=0.3:2" UNCHECKED));
  s->numbers[NUMBER_ONSET_REYNOLDS] = bfsens_study_number(onset, "results/0/critical_re");
  s->numbers[NUMBER_ONSET_BETA] = bfsens_study_number(onset, "results/0/beta");
  return BFSENS_OK;
}
