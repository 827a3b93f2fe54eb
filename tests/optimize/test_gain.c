/* The optimal gain, steady and at a frequency. */
#include "support/dense.h"
#include "support/objectives.h"

static double *split_response(sandbox *box, const bfsens_gain *gain, bfsens_index n) {
  double *pairs = zeros(box, 2 * n), *split = zeros(box, 2 * n);
  OK(bfsens_gain_response(gain, pairs, 2 * n));
  bfs_split(n, pairs, split);
  return split;
}

static double *split_forcing(sandbox *box, const bfsens_gain *gain, bfsens_index m) {
  double *pairs = zeros(box, 2 * m), *split = zeros(box, 2 * m);
  OK(bfsens_gain_forcing(gain, pairs, 2 * m));
  bfs_split(m, pairs, split);
  return split;
}

TEST(the_steady_gain_of_every_actuator_is_that_of_the_dense_problem) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.02);
  const bfsens_space *space = space_of(box, flow);
  MAKE(operator, op, bfsens_operator_create, flow, 2, BFSENS_EVEN);
  for (bfsens_actuator actuator = BFSENS_NORMAL; actuator <= BFSENS_FORCE; actuator++) {
    const bfsens_control *control =
        control_on(box, flow, actuator, actuator == BFSENS_FORCE ? NULL : "top", 0.5, 1.5);
    const bfsens_index m = bfsens_control_size(control);
    MAKE(tensor, tensor, bfsens_tensor_create, op, drag_on(box, flow, "bottom"), control);
    double **responses = BFS_NEW(&box->pool, double *, m), *gram = zeros(box, m * m);
    for (bfsens_index j = 0; j < m; j++) {
      double *unit = zeros(box, m);
      unit[j] = 1;
      responses[j] = field_of(box, response_to(box, tensor, unit), BFSENS_Q1);
      for (bfsens_index i = 0; i <= j; i++)
        gram[j * m + i] = inner_product(box, space, responses[i], responses[j]);
    }
    MAKE(gain, gain, bfsens_gain_compute, op, control, 0);
    CLOSE(pow(bfsens_gain_value(gain), 2), dense_pencil(box, m, gram, dense_norm(box, control))[m - 1], 1e-9);
    bfsens_response *r = response_to(box, tensor, split_forcing(box, gain, m));
    CLOSE(figure(box, r, BFSENS_GAIN), bfsens_gain_value(gain), 1e-9);
    ALL_CLOSE(size_of(box, flow), split_response(box, gain, size_of(box, flow)), field_of(box, r, BFSENS_Q1),
              1e-12);
  }
}

/* At rest the operator is normal, so the gain of a force is one over the distance to the nearest eigenvalue.
 */
TEST(the_gain_of_a_fluid_at_rest_is_exact_at_any_frequency) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 0.3);
  OK(bfsens_conditions_set_symmetry(conditions, "1,2,3,4"));
  const bfsens_flow *flow = solved_flow(box, rectangle_mesh(box, 4, 2, 2, 1), 4, conditions);
  MAKE(control, control, bfsens_control_create, flow, BFSENS_FORCE, NULL);
  for (int run = 0; run < 6; run++) {
    const double beta = 0.7 * (run % 2), omega = (const double[]){0, 1.5, -4}[run / 2];
    MAKE(operator, op, bfsens_operator_create, flow, beta, BFSENS_EVEN);
    MAKE(gain, gain, bfsens_gain_compute, op, control, omega);
    CLOSE(bfsens_gain_value(gain),
          1 / hypot(omega, 0.3 * ((beta > 0 ? 0.25 : 1.25) * BFS_PI * BFS_PI + beta * beta)), 1e-4);
  }
}

/* The forcing c and the response q solve (i omega M + A) q = M c. */
TEST(forcing_and_response_solve_the_equations_at_a_frequency) {
  const bfsens_flow *flow = cavity_flow(box, 2, 0.01);
  const bfsens_space *space = space_of(box, flow);
  const bfsens_index n = size_of(box, flow), m = 3 * bfsens_space_node_count(space);
  MAKE(control, control, bfsens_control_create, flow, BFSENS_FORCE, NULL);
  MAKE(operator, op, bfsens_operator_create, flow, 2, BFSENS_EVEN);
  MAKE(gain, gain, bfsens_gain_compute, op, control, 0.8);
  const double *q = split_response(box, gain, n), *c = split_forcing(box, gain, m);
  double squares[2] = {0, 0};
  for (int part = 0; part < 2; part++) {
    double *force = zeros(box, n), *image = zeros(box, n);
    bfs_copy(m, c + part * m, force);
    squares[0] += inner_product(box, space, force, force);
    squares[1] += inner_product(box, space, q + part * n, q + part * n);
    bfs_axpy(n, part ? -0.8 : 0.8, q + !part * n, force);
    OK(bfsens_operator_solve(op, BFSENS_DIRECT, weighed(box, space, force), n, image, n));
    ALL_CLOSE(n, image, q + part * n, 1e-9);
  }
  ALL_CLOSE(2, squares, ((double[]){1, pow(bfsens_gain_value(gain), 2)}), 1e-9);
  MAKE(gain, mirrored, bfsens_gain_compute, op, control, -0.8);
  CLOSE(bfsens_gain_value(mirrored), bfsens_gain_value(gain), 1e-9);
}

TEST(a_slow_wall_forcing_tends_to_the_steady_one) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.02);
  const bfsens_control *control = control_on(box, flow, BFSENS_VELOCITY, "top", 0, 2);
  for (int k = 0; k < 2; k++) {
    MAKE(operator, op, bfsens_operator_create, flow, k, BFSENS_EVEN);
    MAKE(gain, steady, bfsens_gain_compute, op, control, 0);
    MAKE(gain, slow, bfsens_gain_compute, op, control, 1e-5);
    CLOSE(bfsens_gain_value(slow), bfsens_gain_value(steady), 1e-8);
  }
}

TEST(what_has_no_gain_is_refused) {
  const bfsens_flow *flow = cavity_flow(box, 2, 0.1);
  MAKE(operator, op, bfsens_operator_create, flow, 0, BFSENS_EVEN);
  const bfsens_control *shape = control_on(box, flow, BFSENS_DEFORMATION, "bottom", 0, 1);
  REFUSES(gain, ARGUMENT, "deformation is steady", bfsens_gain_compute, op, shape, 1);
  REFUSES(gain, ARGUMENT, "frequency is", bfsens_gain_compute, op, shape, NAN);
  REFUSES(gain, ARGUMENT, "no net blowing", bfsens_gain_compute, op,
          control_on(box, flow, BFSENS_NORMAL, "bottom", 0, 1), 0);
}

RUN_TESTS(SANDBOX_TEST(the_steady_gain_of_every_actuator_is_that_of_the_dense_problem),
          SANDBOX_TEST(the_gain_of_a_fluid_at_rest_is_exact_at_any_frequency),
          SANDBOX_TEST(forcing_and_response_solve_the_equations_at_a_frequency),
          SANDBOX_TEST(a_slow_wall_forcing_tends_to_the_steady_one),
          SANDBOX_TEST(what_has_no_gain_is_refused))
