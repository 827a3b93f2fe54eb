/* The paper's unsteady case: its Bloch modes, and the flow in time. */
#include "families.h"
#include "flank.h"
#include "parts.h"

enum { STEPS = 3 };

/* The paper's deformation oscillates at this amplitude and frequency. */
#define UNSTEADY "beta=1.1 amplitude=0.015 " FLANK_DEFORMATION UNCHECKED
static const double PAPER_FREQUENCY = 0.55;
static const double WAVELENGTH = 2 * CLI_PI / 1.1;

/* From this far inside the right half-plane, a growing mode is nearer than the damped ones. */
static const double SHIFT_GROWTH = 0.08;

static bfsens_status add_modes(paper *s, figure *f, const step_case *step) {
  SCRATCH(scratch);
  HANDLE(study, study);
  double growths[FAMILIES];
  double frequencies[FAMILIES];
  TRY(step_run(step, "validate", &study, UNSTEADY " bloch=all count=1 shift=%g,%g", SHIFT_GROWTH,
               PAPER_FREQUENCY));
  TRY(bfsens_study_numbers(study, "results/0/bloch", "growth", growths, FAMILIES));
  TRY(bfsens_study_numbers(study, "results/0/bloch", "frequency", frequencies, FAMILIES));

  panel *p = figure_add_chart(f, arena_format(&scratch, "Order %d", bfsens_space_order(step->space)), "$ω$",
                              "Growth rate");
  add_neutral_line(p, 0.8 * PAPER_FREQUENCY, 1.2 * PAPER_FREQUENCY);
  for (int family = 0; family < FAMILIES; family++)
    add_family(p, family, &frequencies[family], &growths[family], 1);
  s->numbers[NUMBER_DEFORMED_FREQUENCY] = frequencies[BFSENS_FUNDAMENTAL_VARICOSE];
  return BFSENS_OK;
}

static bfsens_status draw_modes(paper *s, const step_case *flank) {
  FIGURE(f);
  STEP_CASE(fine);
  TRY(paper_progress(s, 0, STEPS));
  TRY(add_modes(s, f, flank));

  TRY(paper_progress(s, 1, STEPS));
  TRY(flank_solve(s, flank_order(s) + 1, &fine));
  figure_continue_row(f);
  TRY(add_modes(s, f, &fine));
  return paper_publish(
      s, f, "nonlinear_modes", "Bloch modes near the paper's frequency",
      "The mode of each family that is nearest to <i>ω</i> = %g, under the optimal deformation at "
      "<i>ε</i> = 0.015, at two resolutions. One that the flow sustains by itself lies above 0.",
      PAPER_FREQUENCY);
}

/* The two probes are a wavelength apart. So half their sum is of the fundamental families, and half their
 * difference of the subharmonic ones. */
static bfsens_status add_histories(figure *f, const bfsens_simulation *simulation) {
  SCRATCH(scratch);
  const bfsens_index steps = bfsens_simulation_step_count(simulation);
  const double *times = paper_spread(&scratch, bfsens_simulation_time_step(simulation),
                                     bfsens_simulation_time(simulation), steps);
  double *first = NEW(&scratch, double, 4 * steps);
  double *second = NEW(&scratch, double, 4 * steps);
  double *v = NEW(&scratch, double, steps);
  TRY(bfsens_simulation_history(simulation, 0, first, 4 * steps));
  TRY(bfsens_simulation_history(simulation, 1, second, 4 * steps));

  for (int sign = 1; sign >= -1; sign -= 2) {
    for (bfsens_index i = 0; i < steps; i++)
      v[i] = (first[4 * i + 1] + sign * second[4 * i + 1]) / 2;
    panel *p = figure_add_chart(f, sign > 0 ? "Fundamental part" : "Subharmonic part", "$t$", "$v$");
    panel_add_series(p, NULL, times, v, steps, (figure_style){0});
  }
  return BFSENS_OK;
}

/* The run starts from the steady flow with one random disturbance, and gets no noise after that. */
static bfsens_status draw_history(paper *s, const step_case *flank) {
  FIGURE(f);
  HANDLE(study, study);
  HANDLE(simulation, simulation);
  TRY(paper_progress(s, 2, STEPS));
  TRY(step_run(flank, "simulate", &study,
               UNSTEADY " wavelengths=2 harmonics=5 start=steady perturb=1e-3 time=180 time-step=0.4 "
                        "probe=8,1,%g probe=8,1,%g",
               WAVELENGTH / 4, 5 * WAVELENGTH / 4));
  TRY(bfsens_study_simulation(study, &simulation));

  TRY(add_histories(f, simulation));
  return paper_publish(
      s, f, "nonlinear_history", "The deformed step in time",
      "Two wavelengths at <i>ε</i> = 0.015, at <i>x</i> = 8 and <i>y</i> = 1, from the steady flow with "
      "one random disturbance and no noise after it. An instability grows or stays, and amplified "
      "noise dies away. Five harmonics show which it is, but do not resolve the saturated flow, whose "
      "dominant frequency is %.2f. The paper's figure 12.",
      bfsens_study_number(study, "results/0/frequency"));
}

bfsens_status paper_unsteady(paper *s) {
  STEP_CASE(flank);
  TRY(flank_solve(s, flank_order(s), &flank));
  TRY(draw_modes(s, &flank));
  return draw_history(s, &flank);
}
