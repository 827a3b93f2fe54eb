/* Transient growth: the propagator's order and adjoint, and G against a dense exponential and the modes. */
#include "operator/propagator.h"
#include "support/dense.h"
#include "support/flows.h"

#include <cblas.h>
#include <lapacke.h>

static bfsens_operator *operator_of(sandbox *box, const bfsens_flow *flow, double beta) {
  MAKE(operator, op, bfsens_operator_create, flow, beta, BFSENS_EVEN);
  return op;
}

static bfsens_flow *small_dent(sandbox *box) {
  return solved_flow(box, dent_mesh(box, 8, 2), 2, channel_conditions(box, 0.01, 1));
}

static double growth_at(sandbox *box, bfsens_operator *op, double time) {
  MAKE(transient, transient, bfsens_transient_compute, op, time);
  return bfsens_transient_energy_growth(transient);
}

static double *propagated(sandbox *box, const bfsens_operator *op, double time, int steps, bfsens_side side,
                          const double *state) {
  bfs_propagator *propagator = NULL;
  OK(bfs_propagator_create(op, time, steps, &propagator));
  sandbox_own(box, propagator);
  double *result = copy_of(box, op->flow->space->size, state);
  OK(bfs_propagator_apply(propagator, side, result));
  return result;
}

TEST(the_propagator_has_order_7) {
  const bfsens_flow *flow = small_dent(box);
  const bfsens_operator *op = operator_of(box, flow, 1);
  const double *smooth = propagated(box, op, 2, 8, BFSENS_DIRECT, randoms(box, size_of(box, flow)));
  const double *exact = propagated(box, op, 4, 128, BFSENS_DIRECT, smooth);
  double errors[2];
  for (int k = 0; k < 2; k++) {
    double *error = propagated(box, op, 4, 16 << k, BFSENS_DIRECT, smooth);
    bfs_axpy(size_of(box, flow), -1, exact, error);
    errors[k] = sqrt(bfs_space_energy(flow->space, error));
  }
  NEAR(log2(errors[0] / errors[1]), BFS_PROPAGATOR_ORDER, 0.4);
}

TEST(the_adjoint_is_exact_in_open_and_closed_domains) {
  const bfsens_flow *flows[2] = {small_dent(box), cavity_flow(box, 3, 0.01)};
  for (size_t k = 0; k < 4; k++) {
    const bfsens_space *space = flows[k / 2]->space;
    const bfsens_operator *op = operator_of(box, flows[k / 2], k % 2 ? 2.5 : 0);
    const double *a = randoms(box, space->size), *b = randoms(box, space->size);
    CLOSE(inner_product(box, space, propagated(box, op, 1, 3, BFSENS_ADJOINT, a), b),
          inner_product(box, space, a, propagated(box, op, 1, 3, BFSENS_DIRECT, b)), 1e-9);
  }
}

/* op(a) b, of these many rows and columns, over this inner size. */
static double *product(sandbox *box, const int sizes[3], const double *a, bool transpose, const double *b) {
  double *c = zeros(box, (bfsens_index)sizes[0] * sizes[1]);
  cblas_dgemm(CblasColMajor, transpose ? CblasTrans : CblasNoTrans, CblasNoTrans, sizes[0], sizes[1],
              sizes[2], 1, a, sizes[transpose ? 2 : 0], b, sizes[2], 0, c, sizes[0]);
  return c;
}

/* L = Z^T A Z, where the m columns of Z are velocities without divergence, orthonormal in the energy. */
static double *dense_generator(sandbox *box, const bfsens_operator *op, int *m) {
  const int n = (int)bfsens_operator_unknown_count(op);
  const double *a = dense_export(box, op, BFSENS_MATRIX_OPERATOR, n);
  const double *mass = dense_export(box, op, BFSENS_MATRIX_MASS, n);

  double *constraints = zeros(box, (bfsens_index)n * n); /* the divergence, and the pressure itself */
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n && mass[i * n + i] == 0; j++)
      constraints[j * n + i] = a[j * n + i];
  double *z = product(box, (int[]){n, n, n}, constraints, true, constraints);
  for (int i = 0; i < n; i++)
    z[i * n + i] += mass[i * n + i] == 0;
  double *values = zeros(box, n);
  assert_int_equal(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', n, z, n, values), 0);
  for (*m = 0; values[*m] < 1e-12;)
    ++*m;

  double *gram = product(box, (int[]){*m, *m, n}, z, true, product(box, (int[]){n, *m, n}, mass, false, z));
  assert_int_equal(LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'U', *m, gram, *m), 0);
  cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, n, *m, 1, gram, *m, z, n);
  return product(box, (int[]){*m, *m, n}, z, true, product(box, (int[]){n, *m, n}, a, false, z));
}

/* |exp(-time L)|^2, by squaring a Taylor polynomial. */
static double dense_growth(sandbox *box, int m, const double *generator, double time) {
  const int sizes[3] = {m, m, m};
  const int squarings = 20;
  double *small = copy_of(box, (bfsens_index)m * m, generator);
  bfs_scale((bfsens_index)m * m, -ldexp(time, -squarings), small);
  double *e = product(box, sizes, small, false, small);
  for (int i = 0; i < m * m; i++)
    e[i] = (i % (m + 1) == 0) + small[i] + e[i] / 2;
  for (int k = 0; k < squarings; k++)
    e = product(box, sizes, e, false, e);

  double *values = zeros(box, m);
  assert_int_equal(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', m, product(box, sizes, e, true, e), m, values),
                   0);
  return values[m - 1];
}

TEST(the_growth_is_that_of_the_dense_exponential_at_any_time_and_at_the_best) {
  const bfsens_flow *flow = small_dent(box);
  for (int beta = 0; beta <= 2; beta += 2) {
    bfsens_operator *op = operator_of(box, flow, beta);
    int m = 0;
    const double *generator = dense_generator(box, op, &m);
    const double times[] = {0.05, 1, 6, 30};
    for (size_t k = 0; k < COUNT_OF(times); k++)
      CLOSE(growth_at(box, op, times[k]), dense_growth(box, m, generator, times[k]), 5e-4);

    MAKE(transient, best, bfsens_transient_compute_best, op);
    const double time = bfsens_transient_time(best);
    const double peak = dense_growth(box, m, generator, time);
    CLOSE(bfsens_transient_energy_growth(best), peak, 5e-4);
    const double factors[] = {0.3, 0.7, 0.99, 1.01, 1.5, 3};
    for (size_t k = 0; k < COUNT_OF(factors); k++)
      BELOW(dense_growth(box, m, generator, factors[k] * time), peak);
    assert_true(bfsens_transient_point_count(best, BFSENS_TRANSIENT_ENVELOPE) > 3);
  }
  NOT_WARNED("not converged");
  NOT_WARNED("did not settle");
}

TEST(the_disturbance_has_no_divergence_and_leads_to_the_outcome) {
  const bfsens_flow *flow = small_dent(box);
  const bfsens_space *space = flow->space;
  const bfsens_index n = space->size;
  bfsens_operator *op = operator_of(box, flow, 1.5);
  MAKE(transient, transient, bfsens_transient_compute, op, 3);
  const double growth = bfsens_transient_energy_growth(transient);
  double *disturbance = zeros(box, n), *outcome = zeros(box, n), *load = zeros(box, n);
  OK(bfsens_transient_disturbance(transient, disturbance, n));
  OK(bfsens_transient_outcome(transient, outcome, n));
  CLOSE(bfs_space_energy(space, disturbance), 1, 1e-12);
  CLOSE(bfs_space_energy(space, outcome), growth, 1e-12);
  ALL_CLOSE(n, outcome, propagated(box, op, 3, 64, BFSENS_DIRECT, disturbance), 2e-3);
  OK(bfsens_operator_apply(op, BFSENS_DIRECT, disturbance, n, load, n));
  BELOW(bfs_largest(space->pressure.count, load + bfs_offset(space, BFS_P)), 1e-10);

  const bfsens_index length = 2 * bfsens_transient_point_count(transient, BFSENS_TRANSIENT_HISTORY);
  double *history = zeros(box, length);
  OK(bfsens_transient_points(transient, BFSENS_TRANSIENT_HISTORY, history, length));
  ALL_CLOSE(2, history, ((double[]){0, 1}), 1e-12);
  ALL_CLOSE(2, history + length - 2, ((double[]){3, growth}), 1e-12);
}

TEST(in_the_long_run_the_leading_mode_sets_the_slope) {
  for (int unstable = 0; unstable < 2; unstable++) {
    bfsens_operator *op = operator_of(box, couette_flow(box, unstable ? 1.0 / 90 : 1.0 / 50), 3);
    MAKE(modes, modes, bfsens_modes_compute, op, 1);
    CLOSE(log(growth_at(box, op, 60) / growth_at(box, op, 40)) / 40, bfsens_modes_growth(modes, 0), 2e-3);
    if (unstable)
      REFUSES(transient, NOT_FOUND, "unstable", bfsens_transient_compute_best, op);
  }
}

TEST(the_growth_does_not_depend_on_the_units) {
  const placement p = {1e-3, 0.7, 5e-3, 0};
  const bfsens_flow *scaled = solved_flow(box, warped_mesh(box, dent_mesh(box, 8, 2), place, &p, true), 2,
                                          channel_conditions(box, 2e-4, 20));
  MAKE(transient, ours, bfsens_transient_compute_best, operator_of(box, small_dent(box), 1));
  MAKE(transient, theirs, bfsens_transient_compute_best, operator_of(box, scaled, 1e3));
  CLOSE(bfsens_transient_energy_growth(theirs), bfsens_transient_energy_growth(ours), 1e-4);
  CLOSE(bfsens_transient_time(theirs), 5e-5 * bfsens_transient_time(ours), 5e-3);
}

TEST(a_viscous_flow_is_best_left_at_time_0) {
  MAKE(transient, best, bfsens_transient_compute_best, operator_of(box, poiseuille_flow(box, 1), 0));
  NEAR(bfsens_transient_time(best), 0, 0);
  NEAR(bfsens_transient_energy_growth(best), 1, 0);
  NOT_WARNED("");
}

TEST(bad_arguments_are_refused) {
  bfsens_operator *op = operator_of(box, poiseuille_flow(box, 0.1), 0);
  const double bad[] = {0, -1, NAN, INFINITY, 1e-300};
  for (size_t k = 0; k < COUNT_OF(bad); k++)
    REFUSES(transient, ARGUMENT, "The time is", bfsens_transient_compute, op, bad[k]);
  REFUSES(transient, ARGUMENT, "shorter time", bfsens_transient_compute, op, 1e9);
  REFUSES(transient, ARGUMENT, "out of range", bfsens_transient_compute, op, 500);
  REFUSES(transient, ARGUMENT, "", bfsens_transient_compute, NULL, 1);
  REFUSES(transient, ARGUMENT, "", bfsens_transient_compute_best, NULL);

  MAKE(transient, transient, bfsens_transient_compute, op, 1);
  double few[3];
  FAILS(bfsens_transient_disturbance(transient, few, 3), ARGUMENT, "must hold");
  FAILS(bfsens_transient_outcome(transient, few, 3), ARGUMENT, "must hold");
  FAILS(bfsens_transient_points(transient, BFSENS_TRANSIENT_ENVELOPE, few, 3), ARGUMENT, "must hold");
  FAILS(bfsens_transient_points(transient, (bfsens_transient_curve)2, few, 2), ARGUMENT, "The curve is 2");
  assert_int_equal(bfsens_transient_point_count(NULL, BFSENS_TRANSIENT_HISTORY), -1);
  assert_true(isnan(bfsens_transient_time(NULL)) && isnan(bfsens_transient_energy_growth(NULL)) &&
              isnan(bfsens_transient_time_step_error(NULL)));
}

RUN_TESTS(SANDBOX_TEST(the_propagator_has_order_7),
          SANDBOX_TEST(the_adjoint_is_exact_in_open_and_closed_domains),
          SANDBOX_TEST(the_growth_is_that_of_the_dense_exponential_at_any_time_and_at_the_best),
          SANDBOX_TEST(the_disturbance_has_no_divergence_and_leads_to_the_outcome),
          SANDBOX_TEST(in_the_long_run_the_leading_mode_sets_the_slope),
          SANDBOX_TEST(the_growth_does_not_depend_on_the_units),
          SANDBOX_TEST(a_viscous_flow_is_best_left_at_time_0), SANDBOX_TEST(bad_arguments_are_refused))
