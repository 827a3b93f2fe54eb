/* The leading eigenvalue and the optimal steady gain against the wavenumber, with their fields. */
#include "parts.h"

static const char ALL_WALLS[] = "wall=upper,upstream,step,lower actuator=velocity";

/* The wavenumbers whose fields are drawn. The paper gives the gain at the first. */
static const double SHOWN[] = {0.1, 0.5, 1};

/* A frequency below this share of the growth rate is round-off. */
static bool oscillates(double growth, double frequency) {
  return fabs(frequency) > 1e-6 * fabs(growth);
}

/* The real part of u in a complex state, with a peak of 1. */
static void add_streamwise(const paper *s, figure *f, const char *title, const double *state) {
  SCRATCH(scratch);
  double *u = NEW(&scratch, double, s->node_count);
  double peak = 0;
  for (bfsens_index i = 0; i < s->node_count; i++)
    peak = fabs(state[2 * i]) > fabs(peak) ? state[2 * i] : peak;
  for (bfsens_index i = 0; i < s->node_count; i++)
    u[i] = state[2 * i] / peak;
  panel_set_colour_range(paper_add_field(s, f, title, u, "$u$", 35), -1, 1);
}

static bfsens_status add_mode(const paper *s, figure *f, double beta, double *state) {
  SCRATCH(scratch);
  HANDLE(study, study);
  HANDLE(modes, modes);
  TRY(step_run(&s->base, "modes", &study, "count=1 beta=%g" UNCHECKED, beta));
  TRY(bfsens_study_modes(study, &modes));
  TRY(bfsens_modes_state(modes, 0, BFSENS_DIRECT, state, 2 * s->size));
  const double growth = bfsens_modes_growth(modes, 0);
  const double frequency = bfsens_modes_frequency(modes, 0);
  add_streamwise(
      s, f,
      arena_format(&scratch, "$β$ = %g, $λ$ = %s%.5f%s", beta, growth < 0 ? "−" : "", fabs(growth),
                   oscillates(growth, frequency) ? arena_format(&scratch, " ± %.5fi", fabs(frequency)) : ""),
      state);
  return BFSENS_OK;
}

static bfsens_status add_response(paper *s, figure *f, double beta, double *state) {
  SCRATCH(scratch);
  HANDLE(study, study);
  HANDLE(gain, gain);
  TRY(step_run(&s->base, "gain", &study, "%s beta=%g" UNCHECKED, ALL_WALLS, beta));
  TRY(bfsens_study_gain(study, &gain));
  TRY(bfsens_gain_response(gain, state, 2 * s->size));
  if (beta == SHOWN[0])
    s->numbers[NUMBER_LARGEST_GAIN] = bfsens_gain_value(gain);
  add_streamwise(s, f, arena_format(&scratch, "$β$ = %g, $G$ = %.1f", beta, bfsens_gain_value(gain)), state);
  return BFSENS_OK;
}

/* 1 / |lambda| of the least stable mode. At each wavenumber, one of the two is NaN. */
static bfsens_status scan_modes(const paper *s, double steady[BETA_COUNT], double oscillating[BETA_COUNT]) {
  HANDLE(study, study);
  double growths[BETA_COUNT];
  double frequencies[BETA_COUNT];
  TRY(paper_sweep(&s->base, "modes", "count=1", &study));
  TRY(paper_column(study, "eigenvalues/0/0", growths));
  TRY(paper_column(study, "eigenvalues/0/1", frequencies));
  for (int i = 0; i < BETA_COUNT; i++) {
    steady[i] = oscillates(growths[i], frequencies[i]) ? NAN : 1 / fabs(growths[i]);
    oscillating[i] = isnan(steady[i]) ? 1 / hypot(growths[i], frequencies[i]) : NAN;
  }
  return BFSENS_OK;
}

bfsens_status paper_stability(paper *s) {
  enum { STEPS = 3 };
  double steady[BETA_COUNT];
  double oscillating[BETA_COUNT];
  double gains[BETA_COUNT];
  HANDLE(study, study);
  TRY(paper_progress(s, 0, STEPS));
  TRY(scan_modes(s, steady, oscillating));
  TRY(paper_progress(s, 1, STEPS));
  TRY(paper_sweep(&s->base, "gain", ALL_WALLS, &study));
  TRY(paper_column(study, "gain", gains));

  SCRATCH(scratch);
  FIGURE(modes);
  FIGURE(responses);
  double *state = NEW(&scratch, double, 2 * s->size);
  TRY(paper_progress(s, 2, STEPS));
  for (int i = 0; i < COUNT_OF(SHOWN); i++) {
    TRY(add_mode(s, modes, SHOWN[i], state));
    TRY(add_response(s, responses, SHOWN[i], state));
  }

  FIGURE(f);
  panel *p = figure_add_chart(f, NULL, "$β$", "$G$ and $1/|λ|$");
  panel_add_series(p, "Optimal gain $G$", PAPER_BETAS, gains, BETA_COUNT,
                   (figure_style){.colour = FIGURE_RED});
  panel_add_series(p, "$1/|λ|$, steady mode", PAPER_BETAS, steady, BETA_COUNT,
                   (figure_style){FIGURE_NO_LINE, FIGURE_CIRCLE, FIGURE_BLUE});
  panel_add_series(p, "$1/|λ|$, oscillating mode", PAPER_BETAS, oscillating, BETA_COUNT,
                   (figure_style){FIGURE_NO_LINE, FIGURE_RING, FIGURE_BLUE});
  panel_set_range(p, FIGURE_Y, 0, NAN);
  TRY(paper_publish(
      s, f, "eigenvalues_and_gain", "Leading eigenvalue and optimal gain",
      "The least stable eigenvalue <i>λ</i>, and the largest gain of a steady velocity on the walls, "
      "with all walls and components free. The paper's figure 4."));
  TRY(paper_publish(
      s, modes, "modes", "Least stable modes",
      "The real part of the streamwise velocity, scaled to a peak of 1. The paper's figure 5."));
  return paper_publish(s, responses, "responses", "Optimal responses to steady forcing",
                       "The streamwise velocity, scaled to a peak of 1. The paper's figure 6.");
}
