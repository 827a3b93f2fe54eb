/* The operator: adjoint identities, exported matrices, symmetry and closed domains. */
#include "support/dense.h"
#include "support/flows.h"

static double *applied(sandbox *box, const bfsens_operator *op, bfsens_side side, bfsens_index n,
                       const double *x) {
  double *y = zeros(box, n);
  OK(bfsens_operator_apply(op, side, x, n, y, n));
  return y;
}

static double *solved(sandbox *box, bfsens_operator *op, bfsens_side side, bfsens_index n,
                      const double *load) {
  double *x = zeros(box, n);
  OK(bfsens_operator_solve(op, side, load, n, x, n));
  return x;
}

/* Open, closed, and with a curved and oblique symmetry boundary. */
static bfsens_flow *small_flow(sandbox *box, int which) {
  if (which == 0)
    return cavity_flow(box, 2, 0.02);
  bfsens_conditions *conditions = channel_conditions(box, 0.1, 1);
  if (which == 2)
    OK(bfsens_conditions_set_symmetry(conditions, "bottom"));
  return solved_flow(box, warped_mesh(box, dent_mesh(box, 8, 2), place, &(placement){1, 0.4, 0, 0}, true), 3,
                     conditions);
}

TEST(the_adjoint_is_the_transpose_and_shares_the_factors) {
  for (int which = 0; which < 3; which++) {
    const bfsens_flow *flow = small_flow(box, which);
    const bfsens_index n = size_of(box, flow);
    for (int run = 0; run < 4; run++) {
      MAKE(operator, op, bfsens_operator_create, flow, run % 2 ? 1.3 : 0, run < 2 ? BFSENS_EVEN : BFSENS_ODD);
      const double before = bfsens_context_statistic(box->context, BFSENS_STATISTIC_FACTORIZATIONS);
      const double *x = randoms(box, n), *y = randoms(box, n);
      const double *ax = applied(box, op, BFSENS_DIRECT, n, x), *ay = applied(box, op, BFSENS_ADJOINT, n, y);
      CLOSE(bfs_dot(n, y, ax), bfs_dot(n, x, ay), 1e-12);
      CLOSE(bfs_dot(n, y, solved(box, op, BFSENS_DIRECT, n, x)),
            bfs_dot(n, x, solved(box, op, BFSENS_ADJOINT, n, y)), 1e-10);
      ALL_CLOSE(n, applied(box, op, BFSENS_DIRECT, n, solved(box, op, BFSENS_DIRECT, n, ax)), ax, 1e-11);
      ALL_CLOSE(n, applied(box, op, BFSENS_ADJOINT, n, solved(box, op, BFSENS_ADJOINT, n, ay)), ay, 1e-11);
      NEAR(bfsens_context_statistic(box->context, BFSENS_STATISTIC_FACTORIZATIONS) - before, 1, 0);
    }
  }
}

TEST(exported_matrices_act_as_the_operator_does) {
  for (int which = 0; which < 3; which++) {
    const bfsens_flow *flow = small_flow(box, which);
    const bfsens_index n = size_of(box, flow);
    for (int run = 0; run < 3; run++) {
      MAKE(operator, op, bfsens_operator_create, flow, run ? 0.8 : 0, run < 2 ? BFSENS_EVEN : BFSENS_ODD);
      const bfsens_index m = bfsens_operator_unknown_count(op);
      const double *p = dense_export(box, op, BFSENS_MATRIX_UNKNOWNS, n);
      const double *x = randoms(box, m);
      const double *state = dense_product(box, n, m, p, false, x);
      ALL_CLOSE(m, dense_product(box, n, m, p, true, state), x, 1e-14);
      ALL_CLOSE(m, dense_product(box, m, m, dense_export(box, op, BFSENS_MATRIX_OPERATOR, m), false, x),
                dense_product(box, n, m, p, true, applied(box, op, BFSENS_DIRECT, n, state)), 1e-13);
      ALL_CLOSE(m, dense_product(box, m, m, dense_export(box, op, BFSENS_MATRIX_MASS, m), false, x),
                dense_product(box, n, m, p, true, weighed(box, space_of(box, flow), state)), 1e-13);
    }
  }
}

/* A force of either parity about y = 0. */
static void mirrored_force(const void *data, double x, double y, double values[4]) {
  const bool odd = *(const bfsens_parity *)data == BFSENS_ODD;
  const double even_part = exp(-(x - 1) * (x - 1) - y * y), odd_part = x * y * even_part;
  values[0] = odd ? odd_part : even_part;
  values[1] = odd ? even_part : odd_part;
  values[2] = -2 * values[0];
}

/* An even disturbance has the same unknowns on both meshes. An odd one has more on the half, whose pressure
 * on the axis is 0 only within the error of the elements. */
TEST(half_a_domain_gives_the_even_and_odd_responses_of_the_whole) {
  const bfsens_flow *flows[2] = {cylinder_flow(box, 3, 5, false), cylinder_flow(box, 3, 5, true)};
  for (int run = 0; run < 4; run++) {
    const bfsens_parity parity = run < 2 ? BFSENS_EVEN : BFSENS_ODD;
    const double *found[2];
    for (int k = 0; k < 2; k++) {
      const bfsens_space *space = space_of(box, flows[k]);
      MAKE(operator, op, bfsens_operator_create, flows[k], 2 * (run % 2), parity);
      const double *load = weighed(box, space, sampled(box, space, mirrored_force, &parity));
      found[k] = probe(box, space, solved(box, op, BFSENS_DIRECT, size_of(box, flows[k]), load), 1.1, 0.6);
    }
    ALL_CLOSE(4, found[1], found[0], parity == BFSENS_EVEN ? 1e-9 : 1e-3);
  }
}

static void smooth_force(const void *data, double x, double y, double values[4]) {
  (void)data;
  values[0] = sin(3 * y);
  values[1] = x * x;
  values[2] = 1 + x;
}

/* The pressure's level grows as 1 / beta, to stop a net flow along z. u and v must not suffer from it. */
TEST(a_closed_domain_has_a_limit_as_beta_tends_to_0) {
  const bfsens_flow *flow = cavity_flow(box, 3, 0.02);
  const bfsens_space *space = space_of(box, flow);
  const bfsens_index n = bfsens_space_size(space), nodes = bfsens_space_node_count(space);
  const double *load = weighed(box, space, sampled(box, space, smooth_force, NULL));
  double *spanwise = zeros(box, n);
  for (bfsens_index i = 0; i < nodes; i++)
    spanwise[2 * nodes + i] = 1;
  for (bfsens_side side = BFSENS_DIRECT; side <= BFSENS_ADJOINT; side++) {
    MAKE(operator, planar, bfsens_operator_create, flow, 0, BFSENS_EVEN);
    const double *limit = solved(box, planar, side, n, load);
    for (int power = 2; power <= 11; power += 3) {
      MAKE(operator, op, bfsens_operator_create, flow, pow(10, -power), BFSENS_EVEN);
      const double *state = solved(box, op, side, n, load);
      ALL_CLOSE(2 * nodes, state, limit, 10 * pow(10, -power));
      NEAR(inner_product(box, space, state, spanwise), 0, 1e-12);
    }
  }
}

TEST(bad_wavenumbers_and_loads_are_refused) {
  const bfsens_flow *flow = poiseuille_flow(box, 1);
  const double bad[] = {-1, NAN, INFINITY, 1e200};
  for (size_t k = 0; k < COUNT_OF(bad); k++)
    REFUSES(operator, ARGUMENT, "wavenumber is", bfsens_operator_create, flow, bad[k], BFSENS_EVEN);
  MAKE(operator, op, bfsens_operator_create, flow, 0.25, BFSENS_EVEN);
  NEAR(bfsens_operator_beta(op), 0.25, 0);
  const bfsens_index n = size_of(box, flow);
  double *load = zeros(box, n);
  load[3] = NAN;
  FAILS(bfsens_operator_solve(op, BFSENS_DIRECT, load, n, load, n), ARGUMENT, "Value 3 of load");
}

RUN_TESTS(SANDBOX_TEST(the_adjoint_is_the_transpose_and_shares_the_factors),
          SANDBOX_TEST(exported_matrices_act_as_the_operator_does),
          SANDBOX_TEST(half_a_domain_gives_the_even_and_odd_responses_of_the_whole),
          SANDBOX_TEST(a_closed_domain_has_a_limit_as_beta_tends_to_0),
          SANDBOX_TEST(bad_wavenumbers_and_loads_are_refused))
