/* The gradient at finite amplitude, and the warm starts that an optimiser needs. */
#include "linalg/vector.h"
#include "support/flows.h"

static const double beta = 1.5;

typedef struct design {
  bfsens_tensor *tensor;
  bfsens_steady *steady;
  bfsens_index size;
  double *vector, *direction; /* two harmonics each */
} design;

static design design_of(sandbox *box, const bfsens_objective *objective, const bfsens_control *control,
                        double centre) {
  const bfsens_index m = bfsens_control_size(control);
  design d = {tensor_at(box, objective, control, beta), NULL, m, zeros(box, 2 * m), zeros(box, 2 * m)};
  for (int k = 0; k < 2; k++) {
    const double height = k ? 0.1 : 1;
    bfs_copy(
        m,
        gaussian_vector(box, control, (gaussian){centre, centre / 3, {height, 0.3 * height, -0.4 * height}}),
        d.vector + k * m);
    bfs_copy(m, gaussian_vector(box, control, (gaussian){(1.2 - 0.4 * k) * centre, centre / 4, {1, -1, 1}}),
             d.direction + k * m);
  }
  MAKE(steady, steady, bfsens_steady_create, d.tensor, d.vector, m);
  OK(bfsens_steady_set_harmonics(steady, 3));
  d.steady = steady;
  return d;
}

static double change_of(sandbox *box, bfsens_steady *steady) {
  double change = NAN;
  double predicted = NAN;
  OK(bfsens_steady_change(steady, &change, &predicted));
  return change;
}

/* Both harmonics of the control and the wavenumber move at once. */
static void check_taylor(sandbox *box, design d, double amplitude) {
  const bfsens_index m = 2 * d.size;
  OK(bfsens_steady_solve(d.steady, amplitude));
  MAKE(steady, centre, bfsens_steady_vary, d.steady, beta, d.vector, m);
  double *gradient = zeros(box, m);
  double *moved = zeros(box, m);
  double change = NAN;
  double beta_slope = NAN;
  OK(bfsens_steady_gradient(centre, &change, &beta_slope, gradient, m));
  const double slope = bfs_dot(m, gradient, d.direction) + beta_slope;

  const double steps[3] = {2e-3, 1e-3, -1e-3};
  double remainders[3];
  for (int k = 0; k < 3; k++) {
    bfs_copy(m, d.vector, moved);
    bfs_axpy(m, steps[k], d.direction, moved);
    MAKE(steady, near, bfsens_steady_vary, centre, beta + steps[k], moved, m);
    remainders[k] = change_of(box, near) - change - steps[k] * slope;
  }
  NEAR(log2(remainders[0] / remainders[1]), 2, 0.1);
  BELOW(fabs((remainders[1] - remainders[2]) / (2 * steps[1] * slope)), 1e-4);
}

TEST(the_remainder_is_of_second_order_for_a_zero) {
  bfsens_flow *flow = dent_flow(box, 2);
  MAKE(objective, objective, bfsens_objective_create_reattachment, flow, "bottom");
  check_taylor(
      box, design_of(box, objective, control_on(box, flow, BFSENS_VELOCITY, "top", -INFINITY, INFINITY), 2),
      0.15);
  check_taylor(box, design_of(box, objective, control_on(box, flow, BFSENS_FORCE, NULL, -INFINITY, 3), 2),
               0.15);
  check_taylor(
      box,
      design_of(box, objective, control_on(box, flow, BFSENS_DEFORMATION, "top", -INFINITY, INFINITY), 2),
      0.15);
}

static int swirl(void *data, double x, double y, double *values) {
  (void)data;
  values[0] = sin(3 * y);
  values[1] = x * y * y;
  return 0;
}

/* In a closed box, on the very wall that is controlled, and with a body force that the moving nodes sample.
 */
TEST(the_remainder_is_of_second_order_for_a_force) {
  bfsens_conditions *conditions = cavity_conditions(box, 0.05);
  OK(bfsens_conditions_set_force_callback(conditions, swirl, NULL));
  bfsens_flow *flow = solved_flow(box, rectangle_mesh(box, 4, 4, 1, 1), 2, conditions);
  MAKE(objective, force, bfsens_objective_create_force, flow, "bottom", 1, 0.5);
  for (int deformed = 0; deformed < 2; deformed++) {
    const bfsens_actuator actuator = deformed ? BFSENS_DEFORMATION : BFSENS_VELOCITY;
    check_taylor(
        box, design_of(box, force, control_on(box, flow, actuator, "bottom", -INFINITY, INFINITY), 0.5), 0.2);
  }
}

TEST(the_limit_is_twice_the_tensor) {
  bfsens_flow *flow = dent_flow(box, 2);
  MAKE(objective, objective, bfsens_objective_create_reattachment, flow, "bottom");
  const design d = design_of(box, objective, control_on(box, flow, BFSENS_NORMAL, "top", -INFINITY, 3), 2);
  double *product = zeros(box, d.size);
  double *gradient = zeros(box, d.size);
  OK(bfsens_tensor_apply(d.tensor, d.vector, d.size, product, d.size));

  double errors[2];
  for (int k = 0; k < 2; k++) {
    const double amplitude = k ? 2e-3 : 4e-3;
    double change = NAN;
    OK(bfsens_steady_solve(d.steady, amplitude));
    OK(bfsens_steady_gradient(d.steady, &change, NULL, gradient, d.size));
    bfs_scale(d.size, 1 / (2 * amplitude * amplitude), gradient);
    bfs_axpy(d.size, -1, product, gradient);
    errors[k] = bfs_norm(d.size, gradient) / bfs_norm(d.size, product);
  }
  BELOW(errors[1], 1e-2);
  NEAR(log2(errors[0] / errors[1]), 2, 0.1);
}

static design on_cavity(sandbox *box, int order, bfsens_actuator actuator) {
  bfsens_flow *flow = cavity_flow(box, order, 0.05);
  MAKE(objective, drag, bfsens_objective_create_force, flow, "bottom", 1, 0);
  return design_of(box, drag, control_on(box, flow, actuator, "bottom", -INFINITY, INFINITY), 0.5);
}

TEST(a_flow_is_carried_to_another_order) {
  const design low = on_cavity(box, 2, BFSENS_NORMAL);
  const design high = on_cavity(box, 3, BFSENS_NORMAL);
  OK(bfsens_steady_solve(low.steady, 0.3));
  OK(bfsens_steady_solve_from(high.steady, low.steady));
  const double carried = change_of(box, high.steady);
  OK(bfsens_steady_solve(high.steady, 0.35)); /* and its branch goes on from there */
  OK(bfsens_steady_solve(high.steady, 0));
  OK(bfsens_steady_solve(high.steady, 0.3));
  CLOSE(carried, change_of(box, high.steady), 1e-6);
}

TEST(a_failed_trial_changes_nothing) {
  for (int deformed = 0; deformed < 2; deformed++) {
    const design d = on_cavity(box, 2, deformed ? BFSENS_DEFORMATION : BFSENS_NORMAL);
    OK(bfsens_steady_solve(d.steady, 0.1));
    const double before = change_of(box, d.steady);
    bfsens_steady *varied = NULL;
    bfs_scale(d.size, 1e4, d.direction);
    FAILS(bfsens_steady_vary(d.steady, beta, d.direction, d.size, &varied), CONVERGENCE, "nearer");
    assert_null(varied);
    NEAR(change_of(box, d.steady), before, 0);
    MAKE(steady, same, bfsens_steady_vary, d.steady, beta, d.vector, d.size);
    CLOSE(change_of(box, same), before, 1e-6);
  }
}

TEST(bad_arguments_are_refused) {
  const design d = on_cavity(box, 2, BFSENS_NORMAL);
  bfsens_steady *varied = NULL;
  double change = 0;
  FAILS(bfsens_steady_vary(d.steady, 0, d.vector, d.size, &varied), ARGUMENT, "wavenumber");
  FAILS(bfsens_steady_vary(d.steady, beta, d.vector, d.size + 1, &varied), ARGUMENT, "must hold");
  FAILS(bfsens_steady_vary(d.steady, beta, d.vector, d.size, NULL), ARGUMENT, "NULL");
  FAILS(bfsens_steady_gradient(d.steady, &change, NULL, d.direction, 2 * d.size), ARGUMENT, "must hold");
  FAILS(bfsens_steady_gradient(d.steady, NULL, NULL, d.direction, d.size), ARGUMENT, "NULL");
  FAILS(bfsens_steady_solve_from(d.steady, NULL), ARGUMENT, "NULL");
  assert_int_equal(bfsens_steady_gradient(NULL, &change, NULL, d.direction, d.size), BFSENS_ERROR_ARGUMENT);
  assert_int_equal(bfsens_steady_control_harmonics(NULL), -1);
  assert_true(isnan(bfsens_steady_fold(d.steady, 0)));
}

RUN_TESTS(SANDBOX_TEST(the_remainder_is_of_second_order_for_a_zero),
          SANDBOX_TEST(the_remainder_is_of_second_order_for_a_force),
          SANDBOX_TEST(the_limit_is_twice_the_tensor), SANDBOX_TEST(a_flow_is_carried_to_another_order),
          SANDBOX_TEST(a_failed_trial_changes_nothing), SANDBOX_TEST(bad_arguments_are_refused))
