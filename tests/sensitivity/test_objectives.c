/* Objectives: the user's own, sums, maps, and the cases that have no expansion. */
#include "operator/modes.h"
#include "support/objectives.h"

static double *map_of(sandbox *box, const bfsens_objective *objective, bfsens_map map, bfsens_index n) {
  double *state = zeros(box, n);
  OK(bfsens_objective_map(objective, map, state, n));
  return state;
}

/* The figures that are linear in the objective. */
static double *terms_of(sandbox *box, const bfsens_objective *objective, const bfsens_control *control,
                        const double *vector) {
  bfsens_response *r = response_to(box, tensor_at(box, objective, control, 2), vector);
  double *terms = zeros(box, 8);
  for (bfsens_quantity q = BFSENS_MEAN_SHIFT; q <= BFSENS_SECOND_HARMONIC; q++)
    terms[q] = figure(box, r, q);
  terms[7] = figure(box, r, BFSENS_BETA_SLOPE);
  return terms;
}

TEST(the_taylor_test_tells_which_callback_is_wrong) {
  const bfsens_flow *flow = cavity_flow(box, 2, 0.1);
  double orders[2];
  for (int wrong = -1; wrong < 3; wrong++) {
    energy *e = energy_of(box, flow);
    if (wrong == 0 || wrong == 1)
      e->errors[wrong] = 1.01;
    MAKE(objective, objective, bfsens_objective_create_custom, flow, energy_value, energy_gradient,
         wrong == 2 ? NULL : energy_hessian, e);
    const bfsens_status status = bfsens_objective_taylor_test(objective, orders, orders + 1);
    if (wrong < 0)
      OK(status);
    else
      FAILS(status, CALLBACK, wrong ? "hessian does not match" : "gradient does not match");
    NEAR(orders[0], wrong == 0 ? 1 : 2, 0.1);
    NEAR(orders[1], wrong < 0 ? 3 : (wrong == 0 ? 1 : 2), 0.1);
  }
}

TEST(the_built_in_objectives_pass_the_taylor_test) {
  const bfsens_flow *flow = dent_flow(box, 3);
  MAKE(objective, separation, bfsens_objective_create_zero, flow, 0, 1);
  MAKE(objective, length, bfsens_objective_create_length, flow, 1, 0);
  MAKE(objective, bubble, bfsens_objective_create_bubble, flow, -0.55, NAN);
  MAKE(objective, sum, bfsens_objective_create_sum, length, 2, drag_on(box, flow, "bottom"), -30);
  const bfsens_objective *objectives[5] = {separation, reattachment_of(box, flow), length, bubble, sum};
  double orders[2];
  for (size_t k = 0; k < 5; k++) {
    OK(bfsens_objective_taylor_test(objectives[k], orders, orders + 1));
    ALL_CLOSE(2, orders, ((double[]){2, 3}), 0.05);
  }
  OK(bfsens_objective_taylor_test(drag_on(box, flow, "bottom"), orders, orders + 1));
  assert_true(orders[1] == INFINITY); /* a force is quadratic */
}

static int refusing(void *data, const double *input, double *output, bfsens_index length) {
  (void)data, (void)input;
  output[length - 1] = 0;
  return 1;
}

static int not_a_number(void *data, const double *input, double *output, bfsens_index length) {
  (void)data, (void)input;
  output[length - 1] = NAN;
  return 0;
}

TEST(callbacks_that_fail_or_are_missing_are_reported) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  energy *e = energy_of(box, flow);
  REFUSES(objective, CALLBACK, "gradient callback of your objective failed", bfsens_objective_create_custom,
          flow, NULL, refusing, NULL, e);
  MAKE(objective, objective, bfsens_objective_create_custom, flow, NULL, energy_gradient, not_a_number, e);
  assert_true(isnan(bfsens_objective_value(objective)) != 0);
  bfsens_tensor *tensor = tensor_at(box, objective, control_on(box, flow, BFSENS_NORMAL, "top", 0, 2), 1);
  REFUSES(optimum, CALLBACK, "hessian callback of your objective gave a value that is not finite",
          bfsens_optimum_compute, tensor, BFSENS_MINIMIZE, 1);
  MAKE(objective, valueless, bfsens_objective_create_custom, flow, NULL, energy_gradient, energy_hessian, e);
  FAILS(bfsens_objective_taylor_test(valueless, &(double){0}, &(double){0}), ARGUMENT, "no value callback");
}

TEST(a_sum_of_sums_is_linear_in_every_figure) {
  const bfsens_flow *flow = cylinder_flow(box, 2, 40, true);
  const bfsens_index n = size_of(box, flow);
  MAKE(objective, wake, bfsens_objective_create_bubble, flow, 0, NAN);
  const bfsens_objective *parts[3] = {wake, drag_on(box, flow, "inner"),
                                      mode_objective(box, flow, BFSENS_ODD, 0.76, BFSENS_GROWTH)};
  MAKE(objective, two, bfsens_objective_create_sum, parts[0], 0.5, parts[1], -3);
  MAKE(objective, three, bfsens_objective_create_sum, parts[2], 7, two, 2);
  const double weights[3] = {1, -6, 7};
  const bfsens_control *control = control_on(box, flow, BFSENS_DEFORMATION, "inner", -1, 0);
  const double *vector = randoms(box, bfsens_control_size(control));
  double *terms = zeros(box, 8), *adjoint = zeros(box, n), value = 0;
  for (int k = 0; k < 3; k++) {
    bfs_axpy(8, weights[k], terms_of(box, parts[k], control, vector), terms);
    bfs_axpy(n, weights[k], map_of(box, parts[k], BFSENS_MAP_ADJOINT, n), adjoint);
    value += weights[k] * bfsens_objective_value(parts[k]);
  }
  ALL_CLOSE(8, terms_of(box, three, control, vector), terms, 1e-11);
  ALL_CLOSE(n, map_of(box, three, BFSENS_MAP_ADJOINT, n), adjoint, 1e-13);
  CLOSE(bfsens_objective_value(three), value, 1e-13);
  REFUSES(objective, ARGUMENT, "weights are", bfsens_objective_create_sum, two, NAN, two, 1);
  FAILS(bfsens_objective_taylor_test(three, &value, &value), ARGUMENT, "no Taylor test");
}

TEST(a_length_is_the_arc_between_its_zeros_and_moves_with_both) {
  const bfsens_flow *flow = dent_flow(box, 2);
  MAKE(objective, separation, bfsens_objective_create_zero, flow, 0, 1);
  MAKE(objective, difference, bfsens_objective_create_sum, reattachment_of(box, flow), 1, separation, -1);
  const bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "top", 0, 8);
  const double *vector = randoms(box, bfsens_control_size(control));
  for (int first = 0; first < 2; first++) {
    MAKE(objective, length, bfsens_objective_create_length, flow, first, 1 - first);
    ALL_CLOSE(8, terms_of(box, length, control, vector), terms_of(box, difference, control, vector), 1e-9);
  }
  REFUSES(objective, ARGUMENT, "not two points", bfsens_objective_create_length, flow, 1, 1);
  REFUSES(objective, ARGUMENT, "no zero 2", bfsens_objective_create_length, flow, 0, 2);

  const bfsens_flow *cylinder = cylinder_flow(box, 2, 40, false); /* from one separation to the other */
  MAKE(objective, arc, bfsens_objective_create_length, cylinder, 0, 2);
  CLOSE(bfsens_objective_value(arc), acos(2 * bfsens_flow_zero_value(cylinder, 0, BFSENS_ZERO_X)), 1e-3);
}

TEST(the_maps_give_the_effect_of_a_force_and_of_a_change_of_the_flow) {
  const bfsens_flow *flows[2] = {dent_flow(box, 2), cavity_flow(box, 3, 0.05)};
  for (int k = 0; k < 2; k++) {
    const bfsens_space *space = space_of(box, flows[k]);
    const bfsens_index n = bfsens_space_size(space), nodes = bfsens_space_node_count(space);
    const bfsens_objective *objective = k ? energy_objective(box, flows[k]) : reattachment_of(box, flows[k]);
    MAKE(operator, op, bfsens_operator_create, flows[k], 0, BFSENS_EVEN);
    double *force = zeros(box, n), *change = zeros(box, n);
    bfs_copy(2 * nodes, randoms(box, 2 * nodes), force);
    OK(bfsens_operator_solve(op, BFSENS_DIRECT, weighed(box, space, force), n, change, n));
    const double effect = bfs_dot(n, map_of(box, objective, BFSENS_MAP_GRADIENT, n), change);
    CLOSE(inner_product(box, space, map_of(box, objective, BFSENS_MAP_ADJOINT, n), force), effect, 1e-9);
    CLOSE(inner_product(box, space, map_of(box, objective, BFSENS_MAP_BASE_FLOW, n), change), effect, 1e-9);
  }
}

TEST(a_mode_times_a_complex_number_gives_the_same_results) {
  const bfsens_flow *flow = cavity_flow(box, 3, 0.005);
  const bfsens_index n = size_of(box, flow);
  const bfsens_control *control = control_on(box, flow, BFSENS_DEFORMATION, "bottom", 0.1, 0.9);
  const double *vector = randoms(box, bfsens_control_size(control));
  MAKE(operator, op, bfsens_operator_create, flow, 0, BFSENS_EVEN);
  for (int run = 0; run < 3; run++) { /* a steady mode, and both parts of an oscillating one */
    const double *terms[3];
    for (int k = 0; k < 3; k++) { /* as it is, times a number, and its conjugate */
      MAKE(modes, modes, bfsens_modes_compute_near, op, 1, run ? -0.5 : 0, (run > 0) * (k == 2 ? -1 : 1));
      assert_int_equal(bfsens_modes_frequency(modes, 0) != 0, run > 0);
      if (k == 1)
        bfs_complex_scale(n, bfs_complex(-30, 17), modes->items[0].state);
      MAKE(objective, part, bfsens_objective_create_eigenvalue, modes, 0,
           run == 2 ? BFSENS_FREQUENCY : BFSENS_GROWTH);
      MAKE(objective, objective, bfsens_objective_create_sum, part, run == 2 && k == 2 ? -1 : 1, part, 0);
      terms[k] = terms_of(box, objective, control, vector);
      ALL_CLOSE(8, terms[k], terms[0], 1e-6);
    }
    NEAR(fabs(terms[0][BFSENS_FIRST_ORDER]) + fabs(terms[0][BFSENS_SECOND_HARMONIC]), 0, 0);
  }
}

/* The shear on y = 0 is (x - 2)^2 - gap^2. */
static int nearly_double(void *data, double x, double y, double *value) {
  value[0] = y * (1 - y) * ((x - 2) * (x - 2) - pow(*(double *)data, 2));
  value[1] = 0;
  return 0;
}

TEST(a_double_zero_gets_a_message_and_not_a_large_number) {
  MAKE(space, space, bfsens_space_create, rectangle_mesh(box, 8, 2, 4, 1), 4);
  for (int k = 0; k < 2; k++) {
    double gap = k ? 0.04 : 0.5;
    MAKE(flow, flow, bfsens_flow_adopt_callback, space, channel_conditions(box, 1, 1), nearly_double, &gap,
         0);
    bfsens_index zero = -1;
    OK(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, "bottom", 2, &zero));
    if (k)
      REFUSES(objective, SINGULAR, "nearly double", bfsens_objective_create_zero, flow, zero, 1);
    else {
      MAKE(objective, simple, bfsens_objective_create_zero, flow, zero, 1);
      CLOSE(bfsens_objective_value(simple), 2.5, 1e-10);
    }
  }
}

/* At rest in a square, the second mode is there twice: along x and along y. */
TEST(a_repeated_or_resonant_eigenvalue_gets_a_message) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 1);
  OK(bfsens_conditions_set_wall(conditions, "1,2,3,4"));
  const bfsens_flow *flow = solved_flow(box, rectangle_mesh(box, 4, 4, 1, 1), 3, conditions);
  MAKE(operator, op, bfsens_operator_create, flow, 0, BFSENS_EVEN);
  MAKE(modes, modes, bfsens_modes_compute, op, 3);
  REFUSES(objective, SINGULAR, "is repeated", bfsens_objective_create_eigenvalue, modes, 1, BFSENS_GROWTH);
  REFUSES(objective, ARGUMENT, "mode is steady", bfsens_objective_create_eigenvalue, modes, 0,
          BFSENS_FREQUENCY);
  MAKE(objective, simple, bfsens_objective_create_eigenvalue, modes, 0, BFSENS_GROWTH);
  MAKE(control, control, bfsens_control_create, flow, BFSENS_TANGENTIAL, "top");
  MAKE(operator, long_wave, bfsens_operator_create, flow, 1e-3, BFSENS_EVEN);
  REFUSES(tensor, SINGULAR, "resonate", bfsens_tensor_create, long_wave, simple, control);
  REFUSES(tensor, ARGUMENT, "no tensor for a 2D control", bfsens_tensor_create_2d, simple, control);
  MAKE(modes, wavy, bfsens_modes_compute_near, long_wave, 1, 0, 0);
  REFUSES(objective, ARGUMENT, "Give a 2D one", bfsens_objective_create_eigenvalue, wavy, 0, BFSENS_GROWTH);
}

TEST(a_bubble_ends_where_u_is_0_and_bad_requests_are_refused) {
  const bfsens_flow *flow = dent_flow(box, 4);
  MAKE(objective, end, bfsens_objective_create_bubble, flow, -0.55, NAN);
  MAKE(objective, start, bfsens_objective_create_bubble, flow, -0.45, 0);
  NEAR(probe(box, space_of(box, flow), state_of(box, flow), bfsens_objective_value(end), -0.55)[0], 0, 1e-4);
  NEAR(probe(box, space_of(box, flow), state_of(box, flow), bfsens_objective_value(start), -0.45)[0], 0,
       1e-4);
  REFUSES(objective, NOT_FOUND, "No bubble ends", bfsens_objective_create_bubble, flow, 0.5, NAN);
  REFUSES(objective, NOT_FOUND, "No bubble ends", bfsens_objective_create_bubble, flow, 7, NAN);
  REFUSES(objective, ARGUMENT, "finite y", bfsens_objective_create_bubble, flow, NAN, 0);
  REFUSES(objective, ARGUMENT, "past the end of the wall", bfsens_objective_create_zero, flow, 0, 50);
  REFUSES(objective, ARGUMENT, "width factor is", bfsens_objective_create_zero, flow, 0, NAN);
  REFUSES(objective, ARGUMENT, "direction of the force", bfsens_objective_create_force, flow, "top", 0, 0);
}

RUN_TESTS(SANDBOX_TEST(the_taylor_test_tells_which_callback_is_wrong),
          SANDBOX_TEST(the_built_in_objectives_pass_the_taylor_test),
          SANDBOX_TEST(callbacks_that_fail_or_are_missing_are_reported),
          SANDBOX_TEST(a_sum_of_sums_is_linear_in_every_figure),
          SANDBOX_TEST(a_length_is_the_arc_between_its_zeros_and_moves_with_both),
          SANDBOX_TEST(the_maps_give_the_effect_of_a_force_and_of_a_change_of_the_flow),
          SANDBOX_TEST(a_mode_times_a_complex_number_gives_the_same_results),
          SANDBOX_TEST(a_double_zero_gets_a_message_and_not_a_large_number),
          SANDBOX_TEST(a_repeated_or_resonant_eigenvalue_gets_a_message),
          SANDBOX_TEST(a_bubble_ends_where_u_is_0_and_bad_requests_are_refused))
