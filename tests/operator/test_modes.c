/* Global modes against exact and dense ones, their adjoints, and the onset of instability. */
#include "support/dense.h"
#include "support/flows.h"

static double complex eigenvalue(const bfsens_modes *modes, bfsens_index k) {
  return bfs_complex(bfsens_modes_growth(modes, k), bfsens_modes_frequency(modes, k));
}

/* Split: the real state, then the imaginary one. */
static double *mode_of(sandbox *box, bfsens_modes *modes, bfsens_index k, bfsens_side side, bfsens_index n) {
  double *pairs = zeros(box, 2 * n), *split = zeros(box, 2 * n);
  OK(bfsens_modes_state(modes, k, side, pairs, 2 * n));
  bfs_split(n, pairs, split);
  return split;
}

static double *weighed_mode(sandbox *box, const bfsens_space *space, const double *mode) {
  const bfsens_index n = bfsens_space_size(space);
  double *result = zeros(box, 2 * n);
  for (bfsens_index at = 0; at < 2 * n; at += n)
    bfs_copy(n, weighed(box, space, mode + at), result + at);
  return result;
}

static double complex *all_modes(sandbox *box, const bfsens_operator *op, bfsens_index *count) {
  const bfsens_index m = bfsens_operator_unknown_count(op);
  double complex *values = NULL;
  *count = dense_modes(box, m, dense_export(box, op, BFSENS_MATRIX_OPERATOR, m),
                       dense_export(box, op, BFSENS_MATRIX_MASS, m), &values);
  return values;
}

/* In a box [0, 2] x [0, 1] with slip walls, a mode decays at nu (k^2 + l^2 + beta^2), with k = m pi / 2 and
 * l = n pi. One with m and n above 0 is double at beta > 0; at beta = 0 only those are left. */
TEST(a_fluid_at_rest_has_the_modes_of_stokes) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 0.3);
  OK(bfsens_conditions_set_symmetry(conditions, "1,2,3,4"));
  const bfsens_flow *flow = solved_flow(box, rectangle_mesh(box, 4, 2, 2, 1), 6, conditions);
  const double squares[2][5] = {{1.25, 2, 3.25, 4.25, 5}, {0.25, 1, 1, 1.25, 1.25}};
  for (int k = 0; k < 2; k++) {
    const double beta = 0.7 * k;
    MAKE(operator, op, bfsens_operator_create, flow, beta, BFSENS_EVEN);
    MAKE(modes, modes, bfsens_modes_compute, op, 5);
    for (int i = 0; i < 5; i++)
      NEAR(cabs(eigenvalue(modes, i) + 0.3 * (squares[k][i] * BFS_PI * BFS_PI + beta * beta)), 0, 1e-4);
  }
}

TEST(the_search_and_a_shift_find_what_the_dense_solution_has) {
  const bfsens_flow *flows[2] = {
      cavity_flow(box, 2, 0.004),
      solved_flow(box, rectangle_mesh(box, 6, 4, 2, 1), 2, channel_conditions(box, 0.02, 1))};
  for (int run = 0; run < 4; run++) {
    MAKE(operator, op, bfsens_operator_create, flows[run / 2], 3 * (run % 2), BFSENS_EVEN);
    bfsens_index count = 0;
    const double complex *exact = all_modes(box, op, &count);
    MAKE(modes, modes, bfsens_modes_compute, op, 4);
    assert_int_equal(bfsens_modes_count(modes), 4);
    for (int k = 0; k < 4; k++) {
      NEAR(cabs(eigenvalue(modes, k) - exact[k]), 0, 1e-7);
      BELOW(bfsens_modes_residual(modes, k), 1e-7);
    }
    const double complex shift = bfs_complex(-0.5, run % 2 ? 0 : 0.8);
    MAKE(modes, near, bfsens_modes_compute_near, op, 3, creal(shift), cimag(shift));
    double furthest = 0;
    for (int k = 0; k < 3; k++)
      furthest = fmax(furthest, cabs(eigenvalue(near, k) - shift));
    int nearer = 0, matched = 0;
    for (bfsens_index i = 0; i < count; i++) {
      nearer += cabs(exact[i] - shift) < furthest - 1e-7;
      for (int k = 0; k < 3; k++)
        matched += cabs(exact[i] - eigenvalue(near, k)) < 1e-7;
    }
    assert_in_range(nearer, 1, 2);
    assert_int_equal(matched, 3);
  }
}

TEST(a_tiny_problem_gives_all_its_modes_and_no_spurious_ones) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.2);
  MAKE(operator, op, bfsens_operator_create, flow, 1, BFSENS_EVEN);
  bfsens_index count = 0;
  const double complex *exact = all_modes(box, op, &count);
  MAKE(modes, modes, bfsens_modes_compute, op, 200);
  WARNED("of 200 modes converged");
  assert_int_equal(bfsens_modes_count(modes), count);
  for (bfsens_index k = 0; k < count; k++)
    NEAR(cabs(eigenvalue(modes, k) / exact[k] - 1), 0, 1e-7);
}

TEST(direct_and_adjoint_modes_solve_their_equations_and_are_biorthogonal) {
  const bfsens_flow *flow = cavity_flow(box, 3, 0.005);
  const bfsens_space *space = space_of(box, flow);
  const bfsens_index n = bfsens_space_size(space), nodes = bfsens_space_node_count(space);
  for (int run = 0; run < 2; run++) {
    MAKE(operator, op, bfsens_operator_create, flow, 4 * run, BFSENS_EVEN);
    MAKE(modes, modes, bfsens_modes_compute, op, 4);
    BELOW(0.1, fabs(bfsens_modes_frequency(modes, 2)) + fabs(bfsens_modes_frequency(modes, 3)));
    for (int k = 0; k < 4; k++) {
      double *q[2] = {mode_of(box, modes, k, BFSENS_DIRECT, n), mode_of(box, modes, k, BFSENS_ADJOINT, n)};
      bfs_scale(n, -1, q[1] + n); /* a^H */
      for (bfsens_side side = BFSENS_DIRECT; side <= BFSENS_ADJOINT; side++) {
        double *image = zeros(box, 2 * n), *mass = weighed_mode(box, space, q[side]);
        for (bfsens_index at = 0; at < 2 * n; at += n)
          OK(bfsens_operator_apply(op, side, q[side] + at, n, image + at, n));
        bfs_complex_scale(n, -eigenvalue(modes, k), mass);
        for (bfsens_index i = 0; i < 2 * n; i++)
          mass[i] *= q[side][i % n] != 0; /* the rows of walls are no equations */
        ALL_CLOSE(2 * n, image, mass, 1e-6);
      }
      NEAR(bfs_dot(2 * n, q[0], weighed_mode(box, space, q[0])), 1, 1e-12);
      for (int j = 0; j < 4; j++)
        NEAR(cabs(bfs_complex_dot(n, q[1],
                                  weighed_mode(box, space, mode_of(box, modes, j, BFSENS_DIRECT, n))) -
                  (j == k)),
             0, 1e-6);
      double *wavemaker = zeros(box, nodes), *expected = zeros(box, nodes);
      OK(bfsens_modes_wavemaker(modes, k, wavemaker, nodes));
      bfsens_index peak = 0;
      for (bfsens_index i = 0; i < nodes; i++) {
        double speeds[2] = {0, 0};
        for (bfsens_index at = i; at < 3 * nodes; at += nodes) {
          for (int side = 0; side < 2; side++)
            speeds[side] = hypot(speeds[side], hypot(q[side][at], q[side][n + at]));
          peak = hypot(q[0][at], q[0][n + at]) > hypot(q[0][peak], q[0][n + peak]) ? at : peak;
        }
        expected[i] = speeds[0] * speeds[1];
      }
      ALL_CLOSE(nodes, wavemaker, expected, 1e-13);
      NEAR(atan2(q[0][n + peak], q[0][peak]), 0, 1e-12);
    }
  }
}

/* Vortex shedding lies far up the imaginary axis, behind many damped modes. */
TEST(the_search_finds_shedding_on_half_and_whole_domains) {
  MAKE(operator, odd, bfsens_operator_create, cylinder_flow(box, 3, 50, true), 0, BFSENS_ODD);
  MAKE(modes, searched, bfsens_modes_compute, odd, 2);
  BELOW(0, bfsens_modes_growth(searched, 0));
  NEAR(bfsens_modes_frequency(searched, 0), 0.77, 0.03);
  assert_true(eigenvalue(searched, 1) == conj(eigenvalue(searched, 0)));
  MAKE(operator, whole, bfsens_operator_create, cylinder_flow(box, 3, 50, false), 0, BFSENS_EVEN);
  MAKE(modes, near, bfsens_modes_compute_near, whole, 1, 0, 0.75);
  NEAR(cabs(eigenvalue(near, 0) - eigenvalue(searched, 0)), 0, 1e-3);
}

static double leading_growth(sandbox *box, double viscosity, double beta) {
  MAKE(operator, op, bfsens_operator_create, couette_flow(box, viscosity), beta, BFSENS_EVEN);
  MAKE(modes, modes, bfsens_modes_compute_near, op, 1, 0, 0);
  return bfsens_modes_growth(modes, 0);
}

/* For a ratio of radii of 1/2, Taylor vortices appear at Re = 68.19 with a wavenumber of 3.16. */
TEST(the_onset_of_taylor_vortices_is_found) {
  double viscosity = 0, beta = 0, frequency = 1;
  OK(bfsens_flow_find_onset(couette_flow(box, 1.0 / 60), 2, 5, BFSENS_EVEN, &viscosity, &beta, &frequency));
  CLOSE(1 / viscosity, 68.19, 0.02);
  CLOSE(beta, 3.16, 0.02);
  NEAR(frequency, 0, 0);
  NEAR(leading_growth(box, viscosity, beta), 0, 2e-5);
  BELOW(leading_growth(box, viscosity, 1.05 * beta), -1e-4);
  BELOW(leading_growth(box, viscosity, 0.95 * beta), -1e-4);
}

TEST(the_onset_of_shedding_is_found_from_above) {
  double viscosity = 0, beta = 1, frequency = 0;
  OK(bfsens_flow_find_onset(cylinder_flow(box, 2, 60, true), 0, 0, BFSENS_ODD, &viscosity, &beta,
                            &frequency));
  MAKE(operator, op, bfsens_operator_create, cylinder_flow(box, 2, 1 / viscosity, true), beta, BFSENS_ODD);
  MAKE(modes, modes, bfsens_modes_compute_near, op, 1, 0.01, frequency);
  NEAR(beta, 0, 0);
  NEAR(bfsens_modes_growth(modes, 0), 0, 1e-5);
  NEAR(bfsens_modes_frequency(modes, 0), frequency, 1e-3);
}

TEST(bad_requests_are_refused) {
  const bfsens_flow *flow = poiseuille_flow(box, 1);
  MAKE(operator, op, bfsens_operator_create, flow, 1, BFSENS_EVEN);
  REFUSES(modes, ARGUMENT, "0 modes were asked for", bfsens_modes_compute, op, 0);
  REFUSES(modes, ARGUMENT, "shift is", bfsens_modes_compute_near, op, 1, NAN, 0);
  double found[3];
  FAILS(bfsens_flow_find_onset(flow, 2, 1, BFSENS_EVEN, found, found + 1, found + 2), ARGUMENT,
        "run from 2 to 1");
  FAILS(bfsens_flow_find_onset(flow, 1, 1, BFSENS_EVEN, found, found + 1, found + 2), NOT_FOUND, "No onset");
}

RUN_TESTS(SANDBOX_TEST(a_fluid_at_rest_has_the_modes_of_stokes),
          SANDBOX_TEST(the_search_and_a_shift_find_what_the_dense_solution_has),
          SANDBOX_TEST(a_tiny_problem_gives_all_its_modes_and_no_spurious_ones),
          SANDBOX_TEST(direct_and_adjoint_modes_solve_their_equations_and_are_biorthogonal),
          SANDBOX_TEST(the_search_finds_shedding_on_half_and_whole_domains),
          SANDBOX_TEST(the_onset_of_taylor_vortices_is_found),
          SANDBOX_TEST(the_onset_of_shedding_is_found_from_above), SANDBOX_TEST(bad_requests_are_refused))
