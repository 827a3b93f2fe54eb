/* Steady 3D flows at finite amplitude. */
#include "reproduce/flank_mesh.h"
#include "validation.h"

/* The reference blows along +y, which on the upper wall is out of the fluid. */
static int gaussian(void *data, double x, double y, double s, double *value) {
  (void)data, (void)y, (void)s;
  *value = -exp(-(x - 6) * (x - 6) / 2);
  return 0;
}

/* The coefficients of cos(beta z) and cos(2 beta z) in the reattachment line. */
static bfsens_status line_harmonics(bfsens_steady *steady, double parts[2]) {
  enum { PLANES = 24 };
  const double beta = bfsens_steady_beta(steady);
  double z[PLANES];
  double line[PLANES];
  for (int j = 0; j < PLANES; j++)
    z[j] = CLI_PI * (j + 0.5) / PLANES / beta;
  TRY(bfsens_steady_line(steady, z, PLANES, line, PLANES));
  parts[0] = parts[1] = 0;
  for (int j = 0; j < PLANES; j++)
    for (int k = 0; k < 2; k++)
      parts[k] += 2 * line[j] * cos((k + 1) * beta * z[j]) / PLANES;
  return BFSENS_OK;
}

static bfsens_status change_at(bfsens_steady *steady, double amplitude, double *change) {
  double predicted = NAN;
  TRY(bfsens_steady_solve(steady, amplitude));
  return bfsens_steady_change(steady, change, &predicted);
}

static bfsens_status check_gaussian(validation *v) {
  static const double rows[][4] = {
      {0.0001, -62750, 298.0, 52650}, {0.001, -60450, 282.8, 44650}, {0.002, -55130, 254.3, 30380}};
  STEP_OPTIMUM(upper); /* for its control and its tensor */
  HANDLE(steady, steady);
  TRY(step_optimize(&v->base, &STEP_UPPER_BLOWING, NULL, 0.6, &upper));
  TRY(bfsens_control_project(upper.control, gaussian, NULL, upper.vector, upper.size));
  TRY(bfsens_steady_create(upper.tensor, upper.vector, upper.size, &steady));
  for (bfsens_index i = 0; i < COUNT_OF(rows); i++) {
    const double eps = rows[i][0];
    double change = NAN;
    double parts[2];
    TRY(change_at(steady, eps, &change));
    TRY(line_harmonics(steady, parts));
    check(v, change / (eps * eps), rows[i][1], PERCENT(2), "Gaussian, ε = %g: mean change / ε²", eps);
    check(v, parts[0] / eps, rows[i][2], PERCENT(2), "Gaussian, ε = %g: cos βz part / ε", eps);
    check(v, parts[1] / (eps * eps), rows[i][3], PERCENT(2), "Gaussian, ε = %g: cos 2βz part / ε²", eps);
  }
  return BFSENS_OK;
}

/* The paper's figure is that of its prediction, so it is no test of the change in the nonlinear flow. */
static bfsens_status check_blowing(validation *v) {
  STEP_OPTIMUM(optimum);
  HANDLE(steady, steady);
  double changes[2];
  TRY(step_optimize(&v->base, &STEP_UPSTREAM_BLOWING, NULL, 1, &optimum));
  TRY(bfsens_steady_create(optimum.tensor, optimum.vector, optimum.size, &steady));
  TRY(change_at(steady, 0.001, &changes[0]));
  TRY(change_at(steady, 0.002, &changes[1]));
  check(v, 100 * 1e-6 * optimum.shift / v->base.reattachment, -0.55, PERCENT(10),
        "Optimal `upstream` blowing, ε = 0.001: predicted change in %% [Y]");
  check(v, 100 * changes[0] / v->base.reattachment, -0.55, INFORMATION,
        "Optimal `upstream` blowing, ε = 0.001: change in %% [Y]");
  check(v, 100 * changes[0] / v->base.reattachment, -0.445, WITHIN(0.005), "The same [S]");
  check(v, changes[1] / changes[0], 1, (tolerance){AT_LEAST, 0},
        "Its change at ε = 0.002, over that at 0.001 [Y]");
  return BFSENS_OK;
}

static bfsens_status check_large_amplitudes(validation *v) {
  static const double rows[][2] = {
      {0.002, -0.1142}, {0.005, -0.6305}, {0.01, -1.6006}, {0.015, -2.2676}, {0.02, -2.7382}};
  const step_setup coarse = {.context = v->defaults.context, .order = 3, .density = 0.7, .outlet_length = 30};
  STEP_CASE(step);
  STEP_OPTIMUM(optimum);
  HANDLE(steady, steady);
  TRY(step_solve(&coarse, 500, v->base.flow, &step));
  TRY(step_optimize(&step, &STEP_UPPER_BLOWING, NULL, 1.2, &optimum));
  TRY(bfsens_steady_create(optimum.tensor, optimum.vector, optimum.size, &steady));
  TRY(bfsens_steady_set_harmonics(steady, 4));

  double change = NAN;
  for (bfsens_index i = 0; i < COUNT_OF(rows); i++) {
    TRY(change_at(steady, rows[i][0], &change));
    check(v, change, rows[i][1], PERCENT(1), "Optimal `upper` blowing, β = 1.2, ε = %g: mean change",
          rows[i][0]);
  }
  TRY(change_at(steady, 0.04, &change));
  check(v, -100 * change / step.reattachment, 35, WITHIN(1), "The same, ε = 0.04: shortening in %%");
  check(v, bfsens_steady_fold_count(steady), 0, WITHIN(0), "Folds on the way");
  return BFSENS_OK;
}

bfsens_status validate_nonlinear(validation *v) {
  TRY(check_gaussian(v));
  TRY(check_blowing(v));
  return check_large_amplitudes(v);
}

typedef struct deformed_step {
  double mean;          /* of the reattachment, at an amplitude of 0.0075 */
  double eigenvalue[2]; /* of the fundamental varicose family, at 0.015 */
} deformed_step;

static bfsens_status deform_step(validation *v, bfsens_mesh *mesh, int order, deformed_step *found) {
  STEP_CASE(step);
  STEP_OPTIMUM(optimum);
  HANDLE(steady, steady);
  TRY(step_solve_on(&(step_setup){.context = v->defaults.context, .order = order}, mesh, 500, v->base.flow,
                    &step));
  TRY(step_optimize(&step, &STEP_DEFORMATION, NULL, 1.1, &optimum));
  TRY(bfsens_steady_create(optimum.tensor, optimum.vector, optimum.size, &steady));

  TRY(change_at(steady, 0.0075, &found->mean));
  found->mean += step.reattachment;
  TRY(bfsens_steady_solve(steady, 0.015));
  return bfsens_steady_eigenvalues(steady, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_EVEN, 0.08, 0.55,
                                   found->eigenvalue, 2);
}

/* The paper's figures have three digits and two. */
bfsens_status validate_unsteady(validation *v) {
  HANDLE(mesh, mesh);
  deformed_step coarse;
  deformed_step fine;
  TRY(flank_mesh_create(v->defaults.context, 1, &mesh));
  TRY(deform_step(v, mesh, 3, &coarse));
  TRY(deform_step(v, mesh, 4, &fine));

  check(v, fine.mean, 10.7, INFORMATION, "ε = 0.0075: mean reattachment [Y]");
  check(v, coarse.mean, fine.mean, WITHIN(0.025), "The same at order 3 [F]");
  check(v, fine.eigenvalue[1], 0.55, WITHIN(0.02), "ε = 0.015: frequency of the leading mode [Y]");
  check(v, coarse.eigenvalue[1], fine.eigenvalue[1], PERCENT(2), "The same at order 3 [F]");
  check(v, fine.eigenvalue[0], 0, (tolerance){AT_LEAST, 0}, "ε = 0.015: its growth rate [Y]");
  check(v, coarse.eigenvalue[0], fine.eigenvalue[0], PERCENT(20), "The same at order 3 [F]");
  return BFSENS_OK;
}
