/* The stability of the controlled flows, and the paper's unsteady case. */
#include "flank.h"
#include "parts.h"

enum { FAMILIES = 4, CONTROLS = 3, STEPS = CONTROLS + 3, NEAR_COUNT = 2 };

/* The paper's deformation oscillates at this amplitude and frequency. */
#define UNSTEADY "beta=1.1 amplitude=0.015 " FLANK_DEFORMATION UNCHECKED
static const double PAPER_FREQUENCY = 0.55;

static const figure_marker MARKERS[FAMILIES] = {FIGURE_CIRCLE, FIGURE_RING, FIGURE_SQUARE, FIGURE_TRIANGLE};

static figure_style style_of(int family, figure_line line) {
  return (figure_style){
      .line = line, .marker = MARKERS[family], .colour = (figure_colour)(FIGURE_BLUE + family)};
}

static const double *column(arena *memory, const bfsens_study *study, const char *item) {
  double *values = NEW(memory, double, bfsens_study_length(study, "results"));
  (void)bfsens_study_numbers(study, "results", item, values, bfsens_study_length(study, "results"));
  return values;
}

/* A panel of each family's largest growth rate against the amplitude. Gives a sentence on the first onset. */
static bfsens_status add_onset(paper *s, figure *f, const char *title, const step_case *step,
                               const char *settings, const char **sentence) {
  SCRATCH(scratch);
  HANDLE(study, study);
  TRY(step_run(step, "validate", &study, "%s bloch=all count=1 onset=yes departure=0" UNCHECKED, settings));
  const bfsens_index count = bfsens_study_length(study, "results");
  const double *amplitudes = column(&scratch, study, "amplitude");
  panel *p = figure_add_chart(f, title, "$ε$", "Growth rate");
  panel_add_series(p, NULL, (const double[]){0, amplitudes[count - 1]}, (const double[]){0, 0}, 2,
                   (figure_style){.line = FIGURE_DOTTED, .colour = FIGURE_BLACK});

  double first = INFINITY;
  *sentence = arena_format(&s->memory, " %s: no family was found to grow.", title);
  for (int family = 0; family < FAMILIES; family++) {
    const char *name = bfsens_family_name((bfsens_family)family);
    const char *onset = arena_format(&scratch, "results/%d/onsets/%d", (int)count - 1, family);
    const double amplitude = bfsens_study_number(study, arena_format(&scratch, "%s/amplitude", onset));
    panel_add_series(p, name, amplitudes,
                     column(&scratch, study, arena_format(&scratch, "bloch/%d/growth", family)), count,
                     style_of(family, FIGURE_SOLID));
    if (amplitude < first) {
      first = amplitude;
      *sentence =
          arena_format(&s->memory, " %s: %s from <i>ε</i> = %.2g, at <i>ω</i> = %.2g.", title, name,
                       amplitude, bfsens_study_number(study, arena_format(&scratch, "%s/frequency", onset)));
    }
  }
  return BFSENS_OK;
}

static bfsens_status draw_onsets(paper *s, const step_case *flank) {
  FIGURE(f);
  STEP_CASE(step);
  const char *sentences[CONTROLS];
  TRY(step_solve(&(step_case){.context = s->base.context},
                 arena_format(&s->memory, "order=%d refine=%.17g outlet-length=%g" UNCHECKED, flank_order(s),
                              SHORT_DENSITY * s->density, SHORT_OUTLET),
                 &step));

  TRY(paper_progress(s, 3, STEPS));
  TRY(add_onset(s, f, "Blowing on the upper wall", &step,
                PAPER_UPPER_BLOWING " beta=0.6 amplitude=0.006,0.012", &sentences[0]));
  TRY(paper_progress(s, 4, STEPS));
  TRY(add_onset(s, f, "Tapered blowing upstream", &step,
                PAPER_TAPERED_BLOWING " beta=1 amplitude=0.004,0.008", &sentences[1]));
  TRY(paper_progress(s, 5, STEPS));
  TRY(add_onset(s, f, "Deformation", flank, FLANK_DEFORMATION " beta=1.1 amplitude=0.0075,0.015",
                &sentences[2]));
  return paper_publish(
      s, f, "nonlinear_onset", "Where the controlled flows turn unstable",
      "The least stable Bloch mode of each family, at any frequency, under the three optimal "
      "controls. The paper leaves this open.%s%s%s",
      sentences[0], sentences[1], sentences[2]);
}

static bfsens_status add_modes(paper *s, figure *f, const step_case *step) {
  SCRATCH(scratch);
  HANDLE(study, study);
  TRY(step_run(step, "validate", &study, UNSTEADY " bloch=all count=%d shift=0.03,%g", NEAR_COUNT,
               PAPER_FREQUENCY));
  double growths[FAMILIES * NEAR_COUNT];
  double frequencies[FAMILIES * NEAR_COUNT];
  TRY(bfsens_study_numbers(study, "results/0/bloch", "growth", growths, COUNT_OF(growths)));
  TRY(bfsens_study_numbers(study, "results/0/bloch", "frequency", frequencies, COUNT_OF(frequencies)));

  panel *p = figure_add_chart(f, arena_format(&scratch, "Order %d", bfsens_space_order(step->space)), "$ω$",
                              "Growth rate");
  panel_set_range(p, FIGURE_Y, NAN, 0.02);
  int leader = 0;
  for (int k = 0; k < FAMILIES * NEAR_COUNT; k++)
    leader = growths[k] > growths[leader] ? k : leader;
  for (int family = 0; family < FAMILIES; family++)
    panel_add_series(p, bfsens_family_name((bfsens_family)family), frequencies + NEAR_COUNT * family,
                     growths + NEAR_COUNT * family, NEAR_COUNT, style_of(family, FIGURE_NO_LINE));
  s->numbers[NUMBER_DEFORMED_FREQUENCY] = frequencies[leader];
  return BFSENS_OK;
}

static bfsens_status draw_modes(paper *s, const step_case *flank) {
  FIGURE(f);
  STEP_CASE(fine);
  TRY(paper_progress(s, 0, STEPS));
  TRY(add_modes(s, f, flank));
  figure_continue_row(f);
  TRY(paper_progress(s, 1, STEPS));
  TRY(flank_solve(s, flank_order(s) + 1, &fine));
  TRY(add_modes(s, f, &fine));
  return paper_publish(
      s, f, "nonlinear_modes", "Bloch modes near the paper's frequency",
      "The modes of each family that are nearest to <i>ω</i> = %g, under the optimal deformation at "
      "<i>ε</i> = 0.015, at two resolutions. One that the flow sustains by itself lies above 0.",
      PAPER_FREQUENCY);
}

/* The run starts from the steady flow with one random disturbance, and gets no noise after that. */
static bfsens_status draw_history(paper *s, const step_case *flank) {
  SCRATCH(scratch);
  HANDLE(study, study);
  HANDLE(simulation, simulation);
  TRY(paper_progress(s, 2, STEPS));
  TRY(step_run(
      flank, "simulate", &study,
      UNSTEADY
      " wavelengths=2 start=steady perturb=1e-4 time=200 time-step=0.4 probe=10,1,0.7 probe=20,1,0.7"));
  TRY(bfsens_study_simulation(study, &simulation));
  const bfsens_index steps = bfsens_simulation_step_count(simulation);
  const double *times = paper_spread(&scratch, bfsens_simulation_time_step(simulation),
                                     bfsens_simulation_time(simulation), steps);
  double *history = NEW(&scratch, double, 4 * steps);
  double *v = NEW(&scratch, double, steps);

  FIGURE(f);
  for (int probe = 0; probe < 2; probe++) {
    TRY(bfsens_simulation_history(simulation, probe, history, 4 * steps));
    for (bfsens_index i = 0; i < steps; i++)
      v[i] = history[4 * i + 1] - history[1];
    panel *p = figure_add_chart(f, probe ? "At $x$ = 20" : "At $x$ = 10", "$t$", "Change of $v$");
    panel_add_series(p, NULL, times, v, steps, (figure_style){0});
  }
  return paper_publish(
      s, f, "nonlinear_history", "The deformed step in time",
      "Two wavelengths at <i>ε</i> = 0.015, from the steady flow with one random disturbance of "
      "10<sup>−4</sup> and no noise after it. An instability would grow or stay, and amplified "
      "noise dies away. The paper's figure 12.");
}

bfsens_status paper_unsteady(paper *s) {
  STEP_CASE(flank);
  TRY(flank_solve(s, flank_order(s), &flank));
  TRY(draw_modes(s, &flank));
  TRY(draw_history(s, &flank));
  return draw_onsets(s, &flank);
}
