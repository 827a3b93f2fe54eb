/* Optimal controls of unit norm. */
#include "validation.h"

typedef struct control_row {
  const char *name;
  double beta;
  const step_control *kind;
  double percent;
  double shift, terms[3], gain; /* terms that are 0 have no reference */
} control_row;

#define WALL(name, kind, length)                                                                             \
  (&(const step_control){.walls = (name), .actuator = (kind), .taper = (length)})

/* Term III is proportional to t0'', and its references are scaled to the converged value of that. */
static const control_row ROWS[] = {
    {"`upper` normal", 0.6, &STEP_UPPER_BLOWING, 1, -50900, {-55630, 1852, 2956}, 170.4},
    {"`upper` tangential", 0.6, WALL("upper", BFSENS_TANGENTIAL, 0), 2, -183.6, {0}, 8.83},
    {"`upper` spanwise", 0.6, WALL("upper", BFSENS_SPANWISE, 0), 2, -273.7, {0}, 15.73},
    {"`upper` velocity", 0.6, WALL("upper", BFSENS_VELOCITY, 0), 1, -51370, {0}, 171.3},
    {"`upper` normal", 1, &STEP_UPPER_BLOWING, 1, -37960, {-38740, 369, 417}, 111.5},
    {"`upstream` normal, taper 0.1", 1, &STEP_TAPERED_BLOWING, 1, -40500, {-35890, -5412, 831}, 169.5},
    {"`upstream` tangential, taper 0.1", 1, WALL("upstream", BFSENS_TANGENTIAL, 0.1), 2, -79.7, {0}, 7.47},
    {"`upstream` normal", 1, &STEP_UPSTREAM_BLOWING, 5, -58530, {-51840, -7870, 1210}, 203.8},
    {"Force on x ≤ 6",
     1,
     &(const step_control){.actuator = BFSENS_FORCE, .x_max = 6},
     3,
     -596000,
     {-517300, -89700, 11200},
     652},
    {"`upstream` deformation", 1.1, &STEP_DEFORMATION, 3, -3587, {-3291, -352, 59}, 47.6}};

/* What is known of the best control on the upper wall beyond its row. */
static bfsens_status check_upper(validation *v, const step_optimum *optimum, bfsens_operator *op,
                                 const char *name) {
  HANDLE(optimum, maximum);
  double value = NAN;
  TRY(check_response(v, optimum->response, BFSENS_PEAK_X, 6.37, PERCENT(1), name));
  TRY(bfsens_response_value(optimum->response, BFSENS_FIRST_ORDER, &value));
  check(v, fabs(value), 267.5, PERCENT(1), "%s: size of X1", name);
  TRY(bfsens_optimum_compute(optimum->tensor, BFSENS_MAXIMIZE, 1, &maximum));
  check(v, bfsens_optimum_value(maximum, 0), 1385, PERCENT(6), "%s: largest X2mean", name);
  TRY(step_gain(&v->base, &STEP_UPPER_BLOWING, op, &value, NULL));
  check(v, value, 173.2, PERCENT(1), "%s: optimal gain", name);
  return BFSENS_OK;
}

static bfsens_status check_control(validation *v, const control_row *row, bfsens_operator *op) {
  STEP_OPTIMUM(optimum);
  TRY(step_optimize(&v->base, row->kind, op, row->beta, &optimum));
  const char *name = arena_format(&optimum.memory, "%s, β = %g", row->name, row->beta);
  const tolerance allowed = PERCENT(row->percent);
  TRY(check_response(v, optimum.response, BFSENS_MEAN_SHIFT, row->shift, allowed, name));
  if (row->kind == &STEP_UPSTREAM_BLOWING)
    check(v, optimum.shift, -59500, allowed, "The same [Y]");
  if (row->kind ==
      &STEP_DEFORMATION) /* the tolerance is for the reference, which is itself 3.1 % from this */
    check(v, optimum.shift, -3700, INFORMATION, "The same [Y]");
  if (row->terms[0] != 0) {
    TRY(check_response(v, optimum.response, BFSENS_TERM_I, row->terms[0], allowed, name));
    TRY(check_response(v, optimum.response, BFSENS_TERM_II, row->terms[1], allowed, name));
    TRY(check_response(v, optimum.response, BFSENS_TERM_III, row->terms[2],
                       row == ROWS ? PERCENT(6) : allowed, name));
  }
  TRY(check_response(v, optimum.response, BFSENS_GAIN, row->gain, allowed, name));
  if (row->kind == &STEP_DEFORMATION) /* the reference has one digit */
    TRY(check_response(v, optimum.response, BFSENS_PEAK_X, -0.03, WITHIN(0.005), name));
  return row == ROWS ? check_upper(v, &optimum, op, name) : BFSENS_OK;
}

static int unit_profile(void *data, double x, double y, double s, double *value) {
  (void)data, (void)x, (void)y, (void)s;
  *value = 1;
  return 0;
}

/* A normal control is positive into the fluid. */
static bfsens_status check_sign(validation *v, bfsens_operator *op, const step_control *kind, double y,
                                double inward) {
  SCRATCH(scratch);
  HANDLE(control, control);
  HANDLE(tensor, tensor);
  HANDLE(response, response);
  TRY(step_control_create(&v->base, kind, &control));
  const bfsens_index size = bfsens_control_size(control);
  const bfsens_index length = bfsens_space_size(v->base.space);
  double *vector = NEW(&scratch, double, size);
  double *state = NEW(&scratch, double, length);
  double values[4];
  TRY(bfsens_control_project(control, unit_profile, NULL, vector, size));
  TRY(bfsens_tensor_create(op, v->base.objective, control, &tensor));
  TRY(bfsens_tensor_evaluate(tensor, vector, size, &response));
  TRY(bfsens_response_field(response, BFSENS_Q1, state, length));
  TRY(bfsens_space_probe(v->base.space, state, length, (const double[]){-1, y}, 2, values, 4));
  check(v, values[1], inward, PERCENT(0.1), "v on `%s` under a normal control of 1 [E]", kind->walls);
  return BFSENS_OK;
}

bfsens_status validate_controls(validation *v) {
  for (const control_row *row = ROWS; row < ROWS + COUNT_OF(ROWS);) {
    HANDLE(operator, op);
    TRY(bfsens_operator_create(v->base.flow, row->beta, BFSENS_EVEN, &op));
    for (; row < ROWS + COUNT_OF(ROWS) && row->beta == bfsens_operator_beta(op); row++)
      TRY(check_control(v, row, op));
    if (row == ROWS + COUNT_OF(ROWS)) { /* any factors will do */
      TRY(check_sign(v, op, &STEP_UPPER_BLOWING, 2, -1));
      TRY(check_sign(v, op, &STEP_UPSTREAM_BLOWING, 1, 1));
    }
  }
  return BFSENS_OK;
}

/* The paper gives these to one decimal, and the last optimum is flat from 1 to 1.1. */
static bfsens_status check_best(validation *v, const step_control *kind, const char *name, double beta) {
  HANDLE(sweep, sweep);
  bfsens_index best = 0;
  TRY(step_sweep_create(&v->base, kind, &sweep));
  TRY(bfsens_sweep_find_best(sweep, 0.1, 3, &best));
  check(v, bfsens_sweep_beta(sweep, best), beta, WITHIN(0.1), "Best β for %s [Y]", name);
  return BFSENS_OK;
}

bfsens_status validate_sweeps(validation *v) {
  static const double betas[] = {0.2, 0.4, 0.8, 1.2, 1.4, 1.6};
  static const double shifts[] = {-23010, -38720, -47750, -29000, -22930, -18770};
  HANDLE(sweep, sweep);
  TRY(step_sweep_create(&v->base, &STEP_UPPER_BLOWING, &sweep));
  TRY(bfsens_sweep_run(sweep, betas, COUNT_OF(betas)));
  for (bfsens_index i = 0; i < COUNT_OF(betas); i++)
    check(v, bfsens_sweep_value(sweep, i, 0, BFSENS_MEAN_SHIFT), shifts[i], PERCENT(2),
          "`upper` normal, β = %g: X2mean", betas[i]);
  TRY(check_best(v, &STEP_UPPER_BLOWING, "`upper` normal", 0.6));
  TRY(check_best(v, &STEP_UPSTREAM_BLOWING, "`upstream` normal", 1));
  return check_best(v, &STEP_DEFORMATION, "`upstream` deformation", 1.1);
}
