/* Controls: where they act, what they apply, and their norms. */
#include "support/flows.h"

/* x, y and the arc length of each point. */
static double *points_of(sandbox *box, const bfsens_control *control) {
  const bfsens_index length = 3 * bfsens_control_point_count(control);
  double *points = zeros(box, length);
  OK(bfsens_control_points(control, points, length));
  return points;
}

/* The vector with x^power in every component. */
static double *power_of_x(sandbox *box, const bfsens_control *control, int power) {
  const double *points = points_of(box, control);
  double *vector = zeros(box, bfsens_control_size(control));
  for (bfsens_index i = 0; i < bfsens_control_size(control); i++)
    vector[i] = pow(points[3 * (i % bfsens_control_point_count(control))], power);
  return vector;
}

static double product(sandbox *box, const bfsens_control *control, const double *a, const double *b) {
  const bfsens_index m = bfsens_control_size(control);
  double *weighted = zeros(box, m), *back = zeros(box, m);
  OK(bfsens_control_apply_norm(control, b, m, weighted, m));
  OK(bfsens_control_solve_norm(control, weighted, m, back, m));
  ALL_CLOSE(m, back, b, 1e-6);
  return bfs_dot(m, a, weighted);
}

static double squared_norm_of_power(sandbox *box, const bfsens_control *control, int power) {
  const double *vector = power_of_x(box, control, power);
  return product(box, control, vector, vector);
}

static double *profile_of(sandbox *box, const bfsens_control *control, const double *vector) {
  const bfsens_index n = bfsens_control_component_count(control) * bfsens_control_point_count(control);
  double *profile = zeros(box, n);
  OK(bfsens_control_profile(control, vector, bfsens_control_size(control), profile, n));
  return profile;
}

static bfsens_response *drive(sandbox *box, const bfsens_flow *flow, const bfsens_control *control,
                              const double *vector) {
  MAKE(objective, drag, bfsens_objective_create_force, flow, "1", 1, 0);
  return response_to(box, tensor_at(box, drag, control, 1), vector);
}

TEST(norms_are_integrals_over_a_window_that_need_not_follow_the_mesh) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  for (bfsens_actuator actuator = BFSENS_NORMAL; actuator <= BFSENS_FORCE; actuator++) {
    const double a = 0.1 + 0.8 * sandbox_random(box), b = 1.1 + 0.8 * sandbox_random(box);
    MAKE(control, control, bfsens_control_create, flow, actuator,
         actuator == BFSENS_FORCE ? NULL : "top,bottom");
    OK(bfsens_control_set_window(control, a, b, 0.3, INFINITY));
    const int components = actuator == BFSENS_VELOCITY || actuator == BFSENS_FORCE ? 3 : 1;
    const double weight = components * (actuator == BFSENS_FORCE ? 0.7 : 1);
    assert_int_equal(bfsens_control_component_count(control), components);
    const double l2 = (pow(b, 5) - pow(a, 5)) / 5;
    CLOSE(squared_norm_of_power(box, control, 2), weight * l2, 1e-8);
    OK(bfsens_control_set_smoothing(control, 0.3));
    CLOSE(squared_norm_of_power(box, control, 2), weight * (l2 + 0.09 * 4 * (pow(b, 3) - pow(a, 3)) / 3),
          1e-8);
    OK(bfsens_control_set_smoothing(control, 0));
    CLOSE(squared_norm_of_power(box, control, 2), weight * l2, 1e-8);
  }
}

TEST(a_closed_wall_starts_at_its_left_and_can_be_cut_across_its_seam) {
  MAKE(control, control, bfsens_control_create, cylinder_flow(box, 2, 5, false), BFSENS_NORMAL, "inner");
  const double *points = points_of(box, control);
  assert_int_equal(bfsens_control_size(control), 40);
  for (int i = 0; i < 40; i++)
    ALL_CLOSE(3, points + 3 * i,
              ((double[]){-0.5 * cos(BFS_PI * i / 20), 0.5 * sin(BFS_PI * i / 20), BFS_PI * i / 40}), 1e-4);
  OK(bfsens_control_set_window(control, -1, -0.25, -1, 1));
  OK(bfsens_control_set_taper(control, 0.2));
  CLOSE(squared_norm_of_power(box, control, 0), BFS_PI / 3, 1e-3);
  points = points_of(box, control);
  const double *profile = profile_of(box, control, power_of_x(box, control, 0));
  for (bfsens_index i = 0; i < bfsens_control_size(control); i++) {
    const double s = fmin(1, (BFS_PI / 3 - fabs(atan2(points[3 * i + 1], -points[3 * i]))) / 0.4);
    NEAR(profile[i], s * s * (3 - 2 * s), 1e-3);
  }
}

TEST(each_actuator_drives_the_wall_the_way_that_is_documented) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  for (int top = 0; top < 2; top++)
    for (bfsens_actuator actuator = BFSENS_NORMAL; actuator <= BFSENS_DEFORMATION; actuator++) {
      MAKE(control, control, bfsens_control_create, flow, actuator, top ? "top" : "bottom");
      double *vector = power_of_x(box, control, 1);
      for (int c = 1; c < bfsens_control_component_count(control); c++)
        bfs_scale(9, c + 1, vector + 9 * c);
      const double inward = top ? -1 : 1;
      const double expected[5][3] = {{0, inward, 0}, {1, 0, 0}, {0, 0, 1}, {2, inward, 3}, {-4, 0, 0}};
      const double *q1 = field_of(box, drive(box, flow, control, vector), BFSENS_Q1);
      ALL_CLOSE(3, probe(box, space_of(box, flow), q1, 1, top), expected[actuator], 1e-9);
      NEAR(bfs_largest(3, probe(box, space_of(box, flow), q1, 1, !top)), 0, 1e-14);
    }
}

static void force_field(const void *data, double x, double y, double values[4]) {
  (void)data, (void)y;
  values[0] = values[1] = values[2] = x * x;
}

TEST(a_force_is_a_load_of_the_mass_matrix_and_splits_between_windows) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  const bfsens_space *space = space_of(box, flow);
  const bfsens_index n = size_of(box, flow);
  MAKE(operator, op, bfsens_operator_create, flow, 1, BFSENS_EVEN);
  double *expected = weighed(box, space, sampled(box, space, force_field, NULL)), *sum = zeros(box, n);
  OK(bfsens_operator_solve(op, BFSENS_DIRECT, expected, n, expected, n));
  for (int k = 0; k < 4; k++) {
    MAKE(control, control, bfsens_control_create, flow, BFSENS_FORCE, "");
    OK(bfsens_control_set_window(control, k % 2 ? 0.77 : -1, k % 2 ? 3 : 0.77, k / 2 ? 0.31 : -1,
                                 k / 2 ? 1 : 0.31));
    bfs_axpy(n, 1, field_of(box, drive(box, flow, control, power_of_x(box, control, 2)), BFSENS_Q1), sum);
  }
  ALL_CLOSE(n, sum, expected, 1e-11);
}

/* The flux through the wall, by Simpson's rule on the nodes of the top of poiseuille_flow(). */
static double flux_of(sandbox *box, const bfsens_flow *flow, const bfsens_control *control,
                      const double *vector) {
  const double *q1 = field_of(box, drive(box, flow, control, vector), BFSENS_Q1);
  double sum = 0;
  for (int i = 0; i <= 8; i++)
    sum -= (i % 2 ? 4 : (i % 8 ? 2 : 1)) * probe(box, space_of(box, flow), q1, 0.25 * i, 1)[1] / 12;
  return sum;
}

TEST(a_slot_keeps_its_flux_under_a_window_a_taper_and_a_filter) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "top", 1.13, 1.71);
  const double *ones = power_of_x(box, control, 0);
  CLOSE(flux_of(box, flow, control, ones), 0.58, 1e-12);
  OK(bfsens_control_set_taper(control, 0.1));
  CLOSE(flux_of(box, flow, control, ones), 0.48, 1e-4);
  OK(bfsens_control_set_filter(control, 1.4, 300));
  CLOSE(flux_of(box, flow, control, ones), 0.22, 1e-4);
  CLOSE(product(box, control, ones, ones), 0.58, 1e-13);
  const bfsens_control *narrow = control_on(box, flow, BFSENS_NORMAL, "top", 1.01, 1.05);
  CLOSE(flux_of(box, flow, narrow, ones), 0.04, 1e-12);
}

TEST(the_taper_spares_inlets_and_outlets_and_the_filter_follows_its_formula) {
  MAKE(control, control, bfsens_control_create, step_flow(box, 2, 10), BFSENS_NORMAL, "upstream,lower");
  OK(bfsens_control_set_taper(control, 0.6));
  OK(bfsens_control_set_filter(control, 3, 0.5));
  const double *points = points_of(box, control);
  const double *profile = profile_of(box, control, power_of_x(box, control, 0));
  for (bfsens_index i = 0; i < bfsens_control_size(control); i++) {
    const double x = points[3 * i], s = fmin(1, fabs(x) / 0.6);
    NEAR(profile[i], s * s * (3 - 2 * s) / (exp(0.5 * (x - 3)) + 1), 1e-12);
    NEAR(points[3 * i + 2], x + 1, 1e-12);
  }
}

static int parabola(void *data, double x, double y, double s, double *values) {
  (void)y;
  for (int c = 0; c < 3; c++)
    values[c] = (c + 1) * x * (data ? x : s);
  return 0;
}

TEST(functions_and_tables_become_their_nearest_vectors) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  for (int k = 0; k < 2; k++) {
    const bfsens_control *control =
        control_on(box, flow, k ? BFSENS_FORCE : BFSENS_VELOCITY, k ? NULL : "top", 0.3, 2);
    const bfsens_index m = bfsens_control_size(control);
    double *vector = zeros(box, m), *expected = power_of_x(box, control, 2);
    OK(bfsens_control_project(control, parabola, k ? box : NULL, vector, m));
    for (int c = 1; c < 3; c++)
      bfs_scale(m / 3, c + 1, expected + c * m / 3);
    ALL_CLOSE(m, vector, expected, 1e-12);
  }
  MAKE(control, control, bfsens_control_create, flow, BFSENS_NORMAL, "top");
  double vector[9];
  OK(bfsens_control_interpolate(control, BFSENS_ALONG_ARC, (const double[]){-1, 0.7, 3}, 3,
                                (const double[]){-1, 0.7, 3}, 3, vector, 9));
  ALL_CLOSE(9, vector, power_of_x(box, control, 1), 1e-12);
  OK(bfsens_control_interpolate(control, BFSENS_ALONG_X, (const double[]){0.31, 0.9, 0.9, 1.23}, 4,
                                (const double[]){1, 1, 3, 3}, 4, vector, 9));
  CLOSE(product(box, control, power_of_x(box, control, 0), vector), 0.59 + 3 * 0.33, 5e-3);
  FAILS(bfsens_control_interpolate(control, BFSENS_ALONG_X, (const double[]){1, 0}, 2, vector, 2, vector, 9),
        ARGUMENT, "Sort them");
  FAILS(bfsens_control_interpolate(control, BFSENS_ALONG_Y, (const double[]){5, 6}, 2, (const double[]){1, 1},
                                   2, vector, 9),
        ARGUMENT, "runs from y = 5 to 6");
}

TEST(a_basis_stands_for_the_combinations_of_its_shapes) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  MAKE(control, plain, bfsens_control_create, flow, BFSENS_VELOCITY, "top");
  MAKE(control, control, bfsens_control_create, flow, BFSENS_VELOCITY, "top");
  double *shapes = randoms(box, 3 * 27);
  OK(bfsens_control_project(plain, parabola, NULL, shapes + 27, 27));
  OK(bfsens_control_set_basis(control, shapes, 2LL * 27));
  assert_int_equal(bfsens_control_size(control), 2);
  double weights[2] = {0.7, -1.2};
  double *whole = zeros(box, 27);
  for (int k = 0; k < 2; k++)
    bfs_axpy(27, weights[k], shapes + 27 * k, whole);
  ALL_CLOSE(27, profile_of(box, control, weights), whole, 1e-15);
  for (bfsens_quantity q = BFSENS_MEAN_SHIFT; q <= BFSENS_BETA_SLOPE; q++)
    NEAR(figure(box, drive(box, flow, control, weights), q), figure(box, drive(box, flow, plain, whole), q),
         1e-11);
  OK(bfsens_control_project(control, parabola, NULL, weights, 2));
  ALL_CLOSE(2, weights, ((double[]){0, 1}), 1e-12);

  FAILS(bfsens_control_set_window(control, 0, 1, 0, 1), ARGUMENT, "Set the window first");
  FAILS(bfsens_control_set_basis(control, shapes, 28), ARGUMENT, "Give 27 for each shape");
  bfs_copy(27, whole, shapes + 2 * 27);
  FAILS(bfsens_control_set_basis(control, shapes, 3LL * 27), ARGUMENT, "linearly dependent");
  FAILS(bfsens_control_set_basis(control, zeros(box, 27), 27), ARGUMENT, "Shape 0");
  assert_int_equal(bfsens_control_size(control), 2);
  OK(bfsens_control_set_basis(control, NULL, 0));
  assert_int_equal(bfsens_control_size(control), 27);
}

TEST(a_tensor_keeps_the_settings_that_it_was_made_with) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  MAKE(objective, drag, bfsens_objective_create_force, flow, "bottom", 1, 0);
  MAKE(control, control, bfsens_control_create, flow, BFSENS_NORMAL, "top");
  bfsens_tensor *tensor = tensor_at(box, drag, control, 1);
  OK(bfsens_control_set_window(control, 0, 1, 0, 1));
  MAKE(control, copy, bfsens_tensor_control, tensor);
  assert_int_equal(bfsens_control_size(control), 5);
  assert_int_equal(bfsens_control_size(copy), 9);
  OK(bfsens_control_set_window(copy, 0, 1, 0, 1));
  assert_int_equal(bfsens_tensor_size(tensor), 9);
}

TEST(bad_controls_are_refused_with_their_cause) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  REFUSES(control, ARGUMENT, "roof", bfsens_control_create, flow, BFSENS_NORMAL, "roof");
  REFUSES(control, ARGUMENT, "no wall", bfsens_control_create, flow, BFSENS_NORMAL, NULL);
  REFUSES(control, ARGUMENT, "\"right\" is not a wall", bfsens_control_create, flow, BFSENS_NORMAL, "right");
  REFUSES(control, ARGUMENT, "\"left\" is not a wall", bfsens_control_create, flow, BFSENS_DEFORMATION,
          "left");
  REFUSES(control, ARGUMENT, "acts in the fluid", bfsens_control_create, flow, BFSENS_FORCE, "top");
  MAKE(control, wall, bfsens_control_create, flow, BFSENS_NORMAL, "top");
  MAKE(control, force, bfsens_control_create, flow, BFSENS_FORCE, NULL);
  FAILS(bfsens_control_set_window(wall, 1, 1, 0, 1), ARGUMENT, "is empty");
  FAILS(bfsens_control_set_window(wall, NAN, 1, 0, 1), ARGUMENT, "is empty");
  FAILS(bfsens_control_set_window(wall, 5, 6, 0, 1), ARGUMENT, "holds no part of \"top\"");
  FAILS(bfsens_control_set_window(force, 2, 6, 0, 1), ARGUMENT, "holds no fluid");
  FAILS(bfsens_control_set_taper(wall, -1), ARGUMENT, "taper's length is -1");
  FAILS(bfsens_control_set_taper(force, 1), ARGUMENT, "no taper");
  FAILS(bfsens_control_set_filter(wall, NAN, 1), ARGUMENT, "finite");
  FAILS(bfsens_control_set_filter(force, 0, 1), ARGUMENT, "no filter");
  FAILS(bfsens_control_set_smoothing(wall, NAN), ARGUMENT, "smoothing length");
  CLOSE(squared_norm_of_power(box, wall, 0), 2, 1e-13);
}

RUN_TESTS(SANDBOX_TEST(norms_are_integrals_over_a_window_that_need_not_follow_the_mesh),
          SANDBOX_TEST(a_closed_wall_starts_at_its_left_and_can_be_cut_across_its_seam),
          SANDBOX_TEST(each_actuator_drives_the_wall_the_way_that_is_documented),
          SANDBOX_TEST(a_force_is_a_load_of_the_mass_matrix_and_splits_between_windows),
          SANDBOX_TEST(a_slot_keeps_its_flux_under_a_window_a_taper_and_a_filter),
          SANDBOX_TEST(the_taper_spares_inlets_and_outlets_and_the_filter_follows_its_formula),
          SANDBOX_TEST(functions_and_tables_become_their_nearest_vectors),
          SANDBOX_TEST(a_basis_stands_for_the_combinations_of_its_shapes),
          SANDBOX_TEST(a_tensor_keeps_the_settings_that_it_was_made_with),
          SANDBOX_TEST(bad_controls_are_refused_with_their_cause))
