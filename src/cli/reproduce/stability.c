/* The leading eigenvalue and the optimal steady gain against the wavenumber, with their fields. */
#include "study.h"

typedef struct stability {
  double steady[BETA_COUNT], oscillating[BETA_COUNT]; /* 1 / |lambda|; one of the two is NaN */
  double gains[BETA_COUNT];
  figure *modes, *responses;
} stability;

static bool is_shown(double beta) {
  return beta == 0.1 || beta == 0.5 || beta == 1;
}

/* The real part of u in a complex state, with a peak of 1. */
static void add_streamwise(const study *s, figure *f, const char *title, const double *state) {
  SCRATCH(scratch);
  double *u = NEW(&scratch, double, s->node_count);
  double peak = 0;
  for (bfsens_index i = 0; i < s->node_count; i++)
    peak = fabs(state[2 * i]) > fabs(peak) ? state[2 * i] : peak;
  for (bfsens_index i = 0; i < s->node_count; i++)
    u[i] = state[2 * i] / peak;
  panel_set_colour_range(study_add_field(s, f, title, u, "$u$", 35), -1, 1);
}

static bfsens_status solve_at(study *s, stability *result, int i) {
  const double beta = STUDY_BETAS[i];
  HANDLE(operator, op);
  HANDLE(modes, modes);
  HANDLE(gain, gain);
  TRY(bfsens_operator_create(s->base.flow, beta, BFSENS_EVEN, &op));
  TRY(bfsens_modes_compute(op, 1, &modes));
  TRY(step_gain(&s->base, &STEP_ALL_WALLS, op, &result->gains[i], &gain));
  const double growth = bfsens_modes_growth(modes, 0);
  const double frequency = bfsens_modes_frequency(modes, 0);
  const bool oscillates = fabs(frequency) > 1e-6 * fabs(growth);
  result->steady[i] = oscillates ? NAN : 1 / fabs(growth);
  result->oscillating[i] = oscillates ? 1 / hypot(growth, frequency) : NAN;
  if (beta == 0.1)
    s->numbers[NUMBER_LARGEST_GAIN] = result->gains[i];
  if (!is_shown(beta))
    return BFSENS_OK;

  SCRATCH(scratch);
  double *state = NEW(&scratch, double, 2 * s->size);
  TRY(bfsens_modes_state(modes, 0, BFSENS_DIRECT, state, 2 * s->size));
  add_streamwise(s, result->modes,
                 arena_format(&scratch, "$β$ = %g, $λ$ = %s%.5f%s", beta, growth < 0 ? "−" : "", fabs(growth),
                              oscillates ? arena_format(&scratch, " ± %.5fi", fabs(frequency)) : ""),
                 state);
  TRY(bfsens_gain_response(gain, state, 2 * s->size));
  add_streamwise(s, result->responses, arena_format(&scratch, "$β$ = %g, $G$ = %.1f", beta, result->gains[i]),
                 state);
  return BFSENS_OK;
}

bfsens_status study_stability(study *s) {
  FIGURE(modes);
  FIGURE(responses);
  stability result = {.modes = modes, .responses = responses};
  for (int i = 0; i < BETA_COUNT; i++) {
    TRY(study_progress(s, i, BETA_COUNT));
    TRY(solve_at(s, &result, i));
  }
  FIGURE(f);
  panel *p = figure_add_chart(f, NULL, "$β$", "$G$ and $1/|λ|$");
  panel_add_series(p, "Optimal gain $G$", STUDY_BETAS, result.gains, BETA_COUNT,
                   (figure_style){.colour = FIGURE_RED});
  panel_add_series(p, "$1/|λ|$, steady mode", STUDY_BETAS, result.steady, BETA_COUNT,
                   (figure_style){FIGURE_NO_LINE, FIGURE_CIRCLE, FIGURE_BLUE});
  panel_add_series(p, "$1/|λ|$, oscillating mode", STUDY_BETAS, result.oscillating, BETA_COUNT,
                   (figure_style){FIGURE_NO_LINE, FIGURE_RING, FIGURE_BLUE});
  panel_set_range(p, FIGURE_Y, 0, NAN);
  TRY(study_publish(
      s, f, "eigenvalues_and_gain", "Leading eigenvalue and optimal gain",
      "The least stable eigenvalue <i>λ</i>, and the largest gain of a steady velocity on the walls, "
      "with all walls and components free. The paper's figure 4."));
  TRY(study_publish(
      s, modes, "modes", "Least stable modes",
      "The real part of the streamwise velocity, scaled to a peak of 1. The paper's figure 5."));
  return study_publish(s, responses, "responses", "Optimal responses to steady forcing",
                       "The streamwise velocity, scaled to a peak of 1. The paper's figure 6.");
}
