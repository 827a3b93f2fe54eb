/* Identities of the tensor and its terms, for every actuator and every kind of objective. */
#include "fem/assemble.h"
#include "flow/flow.h"
#include "sensitivity/objective.h"
#include "support/dense.h"
#include "support/objectives.h"

enum { OBJECTIVES = 5, CONTROLS = 7 };

/* On half a cylinder: the separation point, the end of the wake, the drag, the energy, and shedding. */
static void make_objectives(sandbox *box, const bfsens_flow *flow, const bfsens_objective *list[OBJECTIVES]) {
  MAKE(objective, separation, bfsens_objective_create_zero, flow, 0, 1);
  MAKE(objective, wake, bfsens_objective_create_bubble, flow, 0, NAN);
  list[0] = separation;
  list[1] = wake;
  list[2] = drag_on(box, flow, "inner");
  list[3] = energy_objective(box, flow);
  list[4] = mode_objective(box, flow, BFSENS_ODD, 0.76, BFSENS_FREQUENCY);
}

/* Each actuator on the front of the cylinder, and last a deformation under H1, which has the wall term. */
static bfsens_control *make_control(sandbox *box, const bfsens_flow *flow, int k) {
  if (k == BFSENS_FORCE)
    return control_on(box, flow, BFSENS_FORCE, NULL, -1, -0.2);
  bfsens_control *control =
      control_on(box, flow, k == CONTROLS - 1 ? BFSENS_DEFORMATION : (bfsens_actuator)k, "inner", -1, -0.2);
  OK(bfsens_control_set_taper(control, 0.1));
  OK(bfsens_control_set_filter(control, -0.3, 10));
  OK(bfsens_control_set_smoothing(control, k == CONTROLS - 1 || k == BFSENS_TANGENTIAL ? 0.1 : 0));
  return control;
}

static double *times(sandbox *box, bfsens_tensor *tensor, const double *vector) {
  const bfsens_index m = bfsens_tensor_size(tensor);
  double *result = zeros(box, m);
  OK(bfsens_tensor_apply(tensor, vector, m, result, m));
  return result;
}

static bfsens_flow *quiet_cylinder(sandbox *box, int order, bool half) {
  OK(bfsens_context_set_stability_check(box->context, BFSENS_STABILITY_NONE));
  return cylinder_flow(box, order, 40, half);
}

TEST(the_tensor_is_symmetric_and_its_form_is_the_sum_of_the_terms) {
  const bfsens_flow *flow = quiet_cylinder(box, 2, true);
  const bfsens_objective *objectives[OBJECTIVES];
  make_objectives(box, flow, objectives);
  for (int k = 0; k < CONTROLS; k++) {
    const bfsens_control *control = make_control(box, flow, k);
    const bfsens_index m = bfsens_control_size(control);
    MAKE(operator, op, bfsens_operator_create, flow, 0.9, k % 2 ? BFSENS_ODD : BFSENS_EVEN);
    for (int j = 0; j < OBJECTIVES; j++) {
      MAKE(tensor, tensor, bfsens_tensor_create, op, objectives[j], control);
      const double *a = randoms(box, m), *b = randoms(box, m), *ta = times(box, tensor, a);
      CLOSE(bfs_dot(m, a, times(box, tensor, b)), bfs_dot(m, b, ta), 1e-9);
      bfsens_response *r = response_to(box, tensor, a);
      const double terms =
          figure(box, r, BFSENS_TERM_I) + figure(box, r, BFSENS_TERM_II) + figure(box, r, BFSENS_TERM_III);
      CLOSE(figure(box, r, BFSENS_MEAN_SHIFT), terms, 1e-14);
      CLOSE(bfs_dot(m, a, ta), terms + (k == CONTROLS - 1 ? figure(box, r, BFSENS_TERM_WALL) : 0), 1e-9);
      assert_int_equal(figure(box, r, BFSENS_TERM_WALL) != 0, k == BFSENS_DEFORMATION || k == CONTROLS - 1);
    }
  }
}

TEST(term_i_from_the_adjoint_is_that_from_the_second_order_flow) {
  const bfsens_flow *flow = quiet_cylinder(box, 2, true);
  const bfsens_index n = size_of(box, flow);
  const bfsens_objective *objectives[OBJECTIVES];
  make_objectives(box, flow, objectives);
  for (int k = 0; k < CONTROLS - 1; k++) {
    const bfsens_control *control = make_control(box, flow, k);
    MAKE(operator, op, bfsens_operator_create, flow, 0.9, BFSENS_EVEN);
    /* A force also feels q1 directly, and a mode has a wall term of its own. */
    for (int j = 0; j < OBJECTIVES - (k == BFSENS_DEFORMATION); j += j == 1 ? 2 : 1) {
      MAKE(tensor, tensor, bfsens_tensor_create, op, objectives[j], control);
      bfsens_response *r = response_to(box, tensor, randoms(box, bfsens_control_size(control)));
      double *gradient = zeros(box, n);
      OK(bfsens_objective_map(objectives[j], BFSENS_MAP_GRADIENT, gradient, n));
      CLOSE(figure(box, r, BFSENS_TERM_I) + figure(box, r, BFSENS_TERM_WALL),
            bfs_dot(n, gradient, field_of(box, r, BFSENS_Q2_MEAN)), 1e-8);
    }
  }
}

TEST(the_slope_in_beta_is_that_of_differences) {
  const bfsens_flow *flow = quiet_cylinder(box, 2, true);
  const bfsens_objective *objectives[OBJECTIVES];
  make_objectives(box, flow, objectives);
  bfsens_operator *ops[3];
  for (int i = 0; i < 3; i++) {
    MAKE(operator, op, bfsens_operator_create, flow, 0.9 + 1e-4 * (i - 1), BFSENS_EVEN);
    ops[i] = op;
  }
  for (int k = BFSENS_VELOCITY; k < CONTROLS; k++) {
    const bfsens_control *control = make_control(box, flow, k);
    const bfsens_index m = bfsens_control_size(control);
    const double *vector = randoms(box, m);
    for (int j = 0; j < OBJECTIVES; j++) {
      double values[3];
      for (int i = 0; i < 3; i++) {
        MAKE(tensor, tensor, bfsens_tensor_create, ops[i], objectives[j], control);
        values[i] = i == 1 ? figure(box, response_to(box, tensor, vector), BFSENS_BETA_SLOPE)
                           : bfs_dot(m, vector, times(box, tensor, vector));
      }
      CLOSE(values[1], (values[2] - values[0]) / 2e-4, 1e-5);
    }
  }
}

/* The objective of the predicted flow, found without any expansion, departs from the predicted line as the
 * cube of the amplitude. That holds only if X1, terms II and III and the second harmonic are all right. */
TEST(the_line_is_the_objective_of_each_plane_to_second_order) {
  const bfsens_flow *flow = dent_flow(box, 3);
  const bfsens_index n = size_of(box, flow);
  MAKE(objective, length, bfsens_objective_create_length, flow, 0, 1);
  MAKE(objective, bubble, bfsens_objective_create_bubble, flow, -0.55, NAN);
  const bfsens_objective *objectives[4] = {reattachment_of(box, flow), length, bubble,
                                           energy_objective(box, flow)};
  const bfsens_control *control = control_on(box, flow, BFSENS_VELOCITY, "top", 0, 8);
  const double *vector = gaussian_vector(box, control, (gaussian){3, 0.7, {1, 0.5, 2}});
  const double z[3] = {0, 0.5, 1.7};
  double *state = zeros(box, n);
  for (size_t j = 0; j < 4; j++) {
    bfsens_response *r = response_to(box, tensor_at(box, objectives[j], control, 1.5), vector);
    for (int i = 0; i < 3; i++) {
      double remainders[2];
      for (int k = 0; k < 2; k++) {
        double line = 0, change = 0;
        OK(bfsens_response_line(r, 2e-3 / (k + 1), z + i, 1, &line, 1));
        OK(bfsens_response_plane(r, 2e-3 / (k + 1), z[i], state, n));
        OK(bfs_objective_change(objectives[j], state, &change));
        remainders[k] = line - bfsens_objective_value(objectives[j]) - change;
      }
      CLOSE(remainders[0] / remainders[1], 8, 0.1);
    }
  }
}

/* On the plane z = 0 there is no w, so the forcings of the two fields add up to the convection within it. */
TEST(the_second_order_fields_balance_the_convection_on_a_plane_of_symmetry) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.05);
  const bfsens_index n = size_of(box, flow);
  const bfsens_control *control = control_on(box, flow, BFSENS_VELOCITY, "top", 0, 2);
  bfsens_response *r = response_to(box, tensor_at(box, drag_on(box, flow, "top"), control, 1.5),
                                   randoms(box, bfsens_control_size(control)));
  double *sum = zeros(box, n), *expected = zeros(box, n);
  for (int k = 0; k < 2; k++) {
    MAKE(operator, op, bfsens_operator_create, flow, 3 * k, BFSENS_EVEN);
    double *image = field_of(box, r, k ? BFSENS_Q2_HARM : BFSENS_Q2_MEAN);
    OK(bfsens_operator_apply(op, BFSENS_DIRECT, image, n, image, n));
    bfs_axpy(n, 1, image, sum);
  }
  const double *q1 = field_of(box, r, BFSENS_Q1);
  const bfs_layout *layout = NULL;
  OK(bfs_harmonic_layout(flow->domain, (bfs_harmonic){0}, &layout));
  bfs_add_convection(flow->space, -1, (bfs_convection){.carrier = q1, .carried = q1, .planar = true},
                     expected);
  bfs_layout_project(layout, expected);
  ALL_CLOSE(bfs_offset(flow->space, BFS_W), sum, expected, 1e-9);
}

/* A long wave acts on each plane as a 2D control does: cos^2 splits evenly into a mean and a harmonic. */
TEST(a_long_wave_tends_to_the_2d_control) {
  const bfsens_flow *flow = dent_flow(box, 2);
  const bfsens_objective *objectives[] = {reattachment_of(box, flow), drag_on(box, flow, "top")};
  for (int k = 0; k < 4; k++) {
    const bfsens_control *control =
        control_on(box, flow, k % 2 ? BFSENS_DEFORMATION : BFSENS_NORMAL, "top", 0, 8);
    const double *vector = gaussian_vector(box, control, (gaussian){3, 0.7, {1}});
    bfsens_response *planar = response_to(box, tensor_at(box, objectives[k / 2], control, 0), vector);
    bfsens_response *wavy = response_to(box, tensor_at(box, objectives[k / 2], control, 1e-4), vector);
    const double half = (figure(box, planar, BFSENS_MEAN_SHIFT) + figure(box, planar, BFSENS_TERM_WALL)) / 2;
    CLOSE(figure(box, wavy, BFSENS_FIRST_ORDER), figure(box, planar, BFSENS_FIRST_ORDER), 1e-5);
    CLOSE(figure(box, wavy, BFSENS_MEAN_SHIFT) + figure(box, wavy, BFSENS_TERM_WALL), half, 1e-5);
    CLOSE(figure(box, wavy, BFSENS_SECOND_HARMONIC), half, 1e-5);
  }
}

static int mirrored_blowing(void *data, double x, double y, double s, double *values) {
  (void)s;
  values[0] = (1 + x) * (*(const bfsens_parity *)data == BFSENS_ODD ? y : y * y);
  return 0;
}

TEST(half_a_cylinder_gives_the_terms_of_the_whole_for_either_parity) {
  double found[2][2][4]; /* whole or half; parity; figure */
  for (int half = 0; half < 2; half++) {
    const bfsens_flow *flow = quiet_cylinder(box, 3, half);
    const bfsens_objective *growth = mode_objective(box, flow, BFSENS_ODD, 0.76, BFSENS_GROWTH);
    MAKE(objective, drag, bfsens_objective_create_force, flow, "inner", 1 + half, 0);
    const bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "inner", -1, 1);
    double *vector = zeros(box, bfsens_control_size(control));
    for (bfsens_parity parity = BFSENS_EVEN; parity <= BFSENS_ODD; parity++) {
      OK(bfsens_control_project(control, mirrored_blowing, &parity, vector, bfsens_control_size(control)));
      MAKE(operator, op, bfsens_operator_create, flow, 1, parity);
      for (int k = 0; k < 2; k++) {
        MAKE(tensor, tensor, bfsens_tensor_create, op, k ? drag : growth, control);
        bfsens_response *r = response_to(box, tensor, vector);
        found[half][parity][2 * k] = figure(box, r, BFSENS_TERM_I);
        found[half][parity][2 * k + 1] = figure(box, r, k ? BFSENS_SECOND_HARMONIC : BFSENS_TERM_II);
      }
    }
  }
  for (int k = 0; k < 4; k++)
    ALL_CLOSE(2, found[1][k / 2] + 2 * (k % 2), found[0][k / 2] + 2 * (k % 2), 0.02);
}

TEST(the_dense_tensor_and_the_figures_of_a_response_are_what_they_say) {
  const bfsens_flow *flow = dent_flow(box, 2);
  const bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "top", 1, 5);
  const bfsens_index m = bfsens_control_size(control);
  bfsens_tensor *tensor = tensor_at(box, reattachment_of(box, flow), control, 1);
  double *vector = gaussian_vector(box, control, (gaussian){3.3, 0.4, {-2}});
  ALL_CLOSE(m, dense_product(box, m, m, dense_tensor(box, tensor), false, vector), times(box, tensor, vector),
            1e-11);
  bfsens_response *r = response_to(box, tensor, vector);
  const double *q1 = field_of(box, r, BFSENS_Q1);
  const double norm = figure(box, r, BFSENS_CONTROL_NORM);
  CLOSE(norm * norm, 4 * 0.4 * sqrt(BFS_PI / 2), 1e-4);
  CLOSE(figure(box, r, BFSENS_GAIN), sqrt(inner_product(box, space_of(box, flow), q1, q1)) / norm, 1e-13);
  NEAR(figure(box, r, BFSENS_PEAK_X), 3.3, 0.01);
  NEAR(figure(box, r, BFSENS_PEAK_Y), 1, 1e-13);
  NEAR(bfsens_response_beta(r), 1, 0);
  for (bfsens_quantity q = BFSENS_MEAN_SHIFT; q <= BFSENS_CONTROL_NORM; q++)
    NEAR(figure(box, response_to(box, tensor, zeros(box, m)), q), 0, 0);
  bfs_scale(m, 1e200, vector);
  REFUSES(response, ARGUMENT, "overflows", bfsens_tensor_evaluate, tensor, vector, m);
}

TEST(the_result_does_not_depend_on_the_width_of_the_kernel) {
  const bfsens_flow *flow = solved_flow(box, dent_mesh(box, 40, 8), 4, channel_conditions(box, 0.02, 1));
  const bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "top", 0, 8);
  const double *vector = gaussian_vector(box, control, (gaussian){3, 0.7, {1}});
  MAKE(operator, op, bfsens_operator_create, flow, 1.5, BFSENS_EVEN);
  double found[3][5];
  for (int k = 0; k < 3; k++) {
    MAKE(objective, objective, bfsens_objective_create_zero, flow, 1, pow(1.4, k - 1));
    MAKE(tensor, tensor, bfsens_tensor_create, op, objective, control);
    bfsens_response *r = response_to(box, tensor, vector);
    for (bfsens_quantity q = BFSENS_MEAN_SHIFT; q <= BFSENS_TERM_III; q++)
      found[k][q] = figure(box, r, q);
    found[k][4] = bfsens_objective_value(objective);
  }
  for (int k = 0; k < 3; k += 2) {
    ALL_CLOSE(4, found[k], found[1], 3e-3);
    NEAR(found[k][4], found[1][4], 1e-3);
  }
}

TEST(what_has_no_tensor_is_refused) {
  const bfsens_flow *flow = dent_flow(box, 2);
  const bfsens_objective *objective = reattachment_of(box, flow);
  const bfsens_control *control = control_on(box, flow, BFSENS_DEFORMATION, "bottom", 0, 8);
  MAKE(operator, op, bfsens_operator_create, flow, 0, BFSENS_EVEN);
  REFUSES(tensor, ARGUMENT, "optimal 2D control", bfsens_tensor_create, op, objective, control);
  REFUSES(response, ARGUMENT, "deformed where the objective is measured", bfsens_tensor_evaluate,
          tensor_at(box, objective, control, 1), gaussian_vector(box, control, (gaussian){4, 1, {1}}),
          bfsens_control_size(control));
}

RUN_TESTS(SANDBOX_TEST(the_tensor_is_symmetric_and_its_form_is_the_sum_of_the_terms),
          SANDBOX_TEST(term_i_from_the_adjoint_is_that_from_the_second_order_flow),
          SANDBOX_TEST(the_slope_in_beta_is_that_of_differences),
          SANDBOX_TEST(the_line_is_the_objective_of_each_plane_to_second_order),
          SANDBOX_TEST(the_second_order_fields_balance_the_convection_on_a_plane_of_symmetry),
          SANDBOX_TEST(a_long_wave_tends_to_the_2d_control),
          SANDBOX_TEST(half_a_cylinder_gives_the_terms_of_the_whole_for_either_parity),
          SANDBOX_TEST(the_dense_tensor_and_the_figures_of_a_response_are_what_they_say),
          SANDBOX_TEST(the_result_does_not_depend_on_the_width_of_the_kernel),
          SANDBOX_TEST(what_has_no_tensor_is_refused))
