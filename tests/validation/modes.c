/* Eigenvalues, optimal gains and the onset of the 3D instability. */
#include "validation.h"

typedef struct mode_row {
  double beta, growth, frequency, percent;
  double gain, gain_percent; /* of all walls and components; 0 where there is no reference */
} mode_row;

static bfsens_status check_mode(validation *v, const mode_row *row) {
  HANDLE(operator, op);
  HANDLE(modes, modes);
  TRY(bfsens_operator_create(v->base.flow, row->beta, BFSENS_EVEN, &op));
  TRY(bfsens_modes_compute(op, 1, &modes));
  check(v, bfsens_modes_growth(modes, 0), row->growth, PERCENT(row->percent), "β = %g: leading growth rate",
        row->beta);
  check(v, bfsens_modes_frequency(modes, 0), row->frequency,
        row->frequency != 0 ? PERCENT(row->percent) : WITHIN(1e-8), "β = %g: its frequency", row->beta);
  if (row->gain == 0)
    return BFSENS_OK;
  double gain = NAN;
  TRY(step_gain(&v->base, &STEP_ALL_WALLS, op, &gain, NULL));
  check(v, gain, row->gain, PERCENT(row->gain_percent), "β = %g: optimal steady gain, all walls", row->beta);
  if (row->beta == 0.1)
    check(v, gain, 326, PERCENT(row->gain_percent), "The same [Y]");
  return BFSENS_OK;
}

bfsens_status validate_modes(validation *v) {
  static const mode_row rows[] = {{0.1, -0.005374, 0, 1, 327.1, 1},
                                  {0.45, -0.010235, 0.003808, 2, 0, 0},
                                  {0.6, -0.006450, 0, 1, 0, 0},
                                  {1, -0.004342, 0, 1, 223.1, 2}};
  for (bfsens_index i = 0; i < COUNT_OF(rows); i++)
    TRY(check_mode(v, &rows[i]));
  return BFSENS_OK;
}

/* In full, the search starts at Re = 650 and over a wide range of wavenumbers, so it is not told the answer.
 */
static bfsens_status check_onset(validation *v, step_case *step, const step_setup *setup, const char *name,
                                 double reynolds, double margin, double beta) {
  double found[3];
  TRY(step_solve(setup, v->quick ? 700 : 650, v->base.flow, step));
  TRY(bfsens_flow_find_onset(step->flow, v->quick ? 0.7 : 0.3, v->quick ? 1.1 : 2, BFSENS_EVEN, &found[0],
                             &found[1], &found[2]));
  check(v, 1 / found[0], reynolds, WITHIN(margin), "%s: Re", name);
  check(v, found[1], beta, WITHIN(0.03), "%s: β", name);
  check(v, found[2], 0, WITHIN(1e-8), "%s: frequency", name);
  return BFSENS_OK;
}

bfsens_status validate_onset(validation *v) {
  STEP_CASE(step);
  const step_setup short_inlet = {.context = v->defaults.context, .inlet_length = 1, .outlet_length = 35};
  if (v->quick)
    return check_onset(
        v, &step,
        &(step_setup){
            .context = v->defaults.context, .density = 0.6, .outlet_length = 30, .corner_cell = 0.003},
        "Onset on a coarse mesh [Y]", 714, 4, 0.88);
  TRY(check_onset(v, &step, &v->defaults, "Onset [Y]", 714, 4, 0.88));
  TRY(check_onset(v, &step, &short_inlet, "Onset with an inlet of 1 and an outlet at 35 [G]", 748, 5, 0.91));
  HANDLE(operator, op);
  HANDLE(modes, modes);
  TRY(step_solve(&short_inlet, 748, step.flow, &step));
  TRY(bfsens_operator_create(step.flow, 0.91, BFSENS_EVEN, &op));
  TRY(bfsens_modes_compute_near(op, 1, 0, 0, &modes));
  check(v, bfsens_modes_growth(modes, 0), -1.7e-5, INFORMATION, "Its growth rate at Re = 748 and β = 0.91");
  return BFSENS_OK;
}
