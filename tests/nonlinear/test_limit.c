/* Each prediction is the limit of the nonlinear flow at small amplitude. Blowing and forces have the same
 * discrete equations on both sides, so they agree to the solver's tolerance. A deformation is discretised in
 * two ways, which agree to the error of the mesh. */
#include "support/flows.h"

typedef struct limit {
  bfsens_steady *steady;
  bfsens_response *response;
} limit;

static limit limit_of(sandbox *box, bfsens_tensor *tensor, const double *vector) {
  MAKE(steady, steady, bfsens_steady_create, tensor, vector, bfsens_tensor_size(tensor));
  OK(bfsens_steady_set_harmonics(steady, 2));
  return (limit){steady, response_to(box, tensor, vector)};
}

/* The nonlinear change over the predicted one, less 1. */
static double distance_at(sandbox *box, limit l, double amplitude) {
  double change = 0;
  double predicted = 0;
  OK(bfsens_steady_solve(l.steady, amplitude));
  OK(bfsens_steady_change(l.steady, &change, &predicted));
  CLOSE(predicted,
        amplitude * amplitude *
            (figure(box, l.response, BFSENS_MEAN_SHIFT) + figure(box, l.response, BFSENS_TERM_WALL)),
        1e-12);
  return change / predicted - 1;
}

/* The three coefficients of the line, from its values at a quarter of a wavelength apart. */
static void check_line(sandbox *box, limit l, double tolerance) {
  const double amplitude = bfsens_steady_amplitude(l.steady);
  const double quarter = BFS_PI / 2 / bfsens_steady_beta(l.steady);
  const double z[3] = {0, quarter, 2 * quarter};
  double line[2][3];
  double parts[2][2];
  OK(bfsens_steady_line(l.steady, z, 3, line[0], 3));
  OK(bfsens_response_line(l.response, amplitude, z, 3, line[1], 3));
  for (int k = 0; k < 2; k++) {
    parts[k][0] = (line[k][0] - line[k][2]) / 2;
    parts[k][1] = (line[k][0] - 2 * line[k][1] + line[k][2]) / 4;
  }
  CLOSE(parts[0][0], parts[1][0], tolerance);
  CLOSE(parts[0][1], parts[1][1], tolerance);
}

static limit on_dent(sandbox *box, const bfsens_flow *flow, const bfsens_objective *objective,
                     bfsens_actuator actuator, const char *wall) {
  bfsens_control *control = control_on(box, flow, actuator, wall, -INFINITY, INFINITY);
  const bool three = bfsens_control_component_count(control) == 3;
  const gaussian shape = {2, 0.6, {1, three ? 0.5 : 0, three ? -0.7 : 0}};
  return limit_of(box, tensor_at(box, objective, control, 1.5), gaussian_vector(box, control, shape));
}

TEST(the_error_of_the_prediction_is_of_second_order) {
  bfsens_flow *flow = dent_flow(box, 3);
  MAKE(objective, objective, bfsens_objective_create_reattachment, flow, "bottom");
  const bfsens_actuator actuators[] = {BFSENS_VELOCITY, BFSENS_FORCE};
  for (int k = 0; k < 2; k++) {
    const limit l = on_dent(box, flow, objective, actuators[k], k ? NULL : "top");
    const double far = distance_at(box, l, 4e-3);
    const double near = distance_at(box, l, 2e-3);
    BELOW(fabs(near), 1e-2);
    NEAR(log2(far / near), 2, 0.1);
    check_line(box, l, 1e-2);
  }
}

/* The kinetic energy downstream of x = 5, with w weighed more than u and v. */
static double weight_of(const bfsens_space *space, const double *xy, bfsens_index i) {
  const bfsens_index nodes = bfsens_space_node_count(space);
  return i >= 3 * nodes || xy[2 * (i % nodes)] < 5 ? 0 : (i >= 2 * nodes ? 3 : 1);
}

typedef struct energy {
  const bfsens_space *space;
  double *xy;
} energy;

static int energy_value(void *data, const double *state, bfsens_index length, double *value) {
  const energy *e = data;
  *value = 0;
  for (bfsens_index i = 0; i < length; i++)
    *value += weight_of(e->space, e->xy, i) * state[i] * state[i] / 2;
  return 0;
}

static int energy_derivative(void *data, const double *input, double *output, bfsens_index length) {
  const energy *e = data;
  for (bfsens_index i = 0; i < length; i++)
    output[i] = weight_of(e->space, e->xy, i) * input[i];
  return 0;
}

static void check_every_objective(sandbox *box, const bfsens_flow *flow, bfsens_actuator actuator,
                                  const char *wall, double tolerance) {
  energy e = {space_of(box, flow), zeros(box, 2 * size_of(box, flow))};
  OK(bfsens_space_nodes(e.space, e.xy, 2 * bfsens_space_node_count(e.space)));
  MAKE(objective, separation, bfsens_objective_create_zero, flow, 0, 1);
  MAKE(objective, length, bfsens_objective_create_length, flow, 0, 1);
  MAKE(objective, drag, bfsens_objective_create_force, flow, "top", 1, 0);
  MAKE(objective, lift, bfsens_objective_create_force, flow, "bottom", 0, 1);
  MAKE(objective, own, bfsens_objective_create_custom, flow, energy_value, energy_derivative,
       energy_derivative, &e);
  MAKE(objective, sum, bfsens_objective_create_sum, length, 2, drag, -3);
  const bfsens_objective *objectives[] = {separation, length, drag, lift, own, sum};
  for (size_t k = 0; k < sizeof objectives / sizeof(void *); k++) {
    const limit l = on_dent(box, flow, objectives[k], actuator, wall);
    BELOW(fabs(distance_at(box, l, 1e-3)), tolerance);
    check_line(box, l, 10 * tolerance);
  }
}

TEST(every_objective_follows_blowing) {
  check_every_objective(box, dent_flow(box, 2), BFSENS_VELOCITY, "top", 1e-3);
}

TEST(every_objective_follows_a_force) {
  check_every_objective(box, dent_flow(box, 2), BFSENS_FORCE, NULL, 1e-3);
}

TEST(every_objective_follows_a_deformation) {
  check_every_objective(box, dent_flow(box, 5), BFSENS_DEFORMATION, "top", 1e-2);
}

static int round_the_cylinder(void *data, double x, double y, double s, double *values) {
  (void)s;
  values[0] = *(const bfsens_parity *)data == BFSENS_ODD ? 2 * y * (1 + x) : 4 * y * y * (1 + x);
  return 0;
}

static limit on_cylinder(sandbox *box, const bfsens_flow *flow, const bfsens_objective *objective,
                         bfsens_actuator actuator, bfsens_parity parity) {
  MAKE(control, control, bfsens_control_create, flow, actuator, "inner");
  MAKE(operator, op, bfsens_operator_create, flow, 1, parity);
  MAKE(tensor, tensor, bfsens_tensor_create, op, objective, control);
  double *vector = zeros(box, bfsens_control_size(control));
  OK(bfsens_control_project(control, round_the_cylinder, &parity, vector, bfsens_control_size(control)));
  return limit_of(box, tensor, vector);
}

static bfsens_objective *shedding(sandbox *box, const bfsens_flow *flow, bfsens_eigenvalue_part part) {
  MAKE(operator, op, bfsens_operator_create, flow, 0, BFSENS_ODD);
  MAKE(modes, modes, bfsens_modes_compute_near, op, 1, 0.02, 0.78);
  MAKE(objective, objective, bfsens_objective_create_eigenvalue, modes, 0, part);
  return objective;
}

TEST(a_wake_follows_blowing_of_either_parity) {
  bfsens_flow *flow = cylinder_flow(box, 3, 50, true);
  MAKE(objective, bubble, bfsens_objective_create_bubble, flow, 0, NAN);
  MAKE(objective, drag, bfsens_objective_create_force, flow, "inner", 1, 0);
  const bfsens_objective *objectives[] = {bubble, drag, shedding(box, flow, BFSENS_GROWTH),
                                          shedding(box, flow, BFSENS_FREQUENCY)};
  for (int k = 0; k < 8; k++) {
    const double d = distance_at(
        box, on_cylinder(box, flow, objectives[k / 2], BFSENS_NORMAL, (bfsens_parity)(k % 2)), 1e-4);
    BELOW(fabs(d), 2e-3);
  }
}

TEST(an_eigenvalue_follows_a_force) {
  bfsens_flow *flow = cylinder_flow(box, 3, 50, true);
  bfsens_control *control = control_on(box, flow, BFSENS_FORCE, NULL, 0, 3);
  const limit l = limit_of(box, tensor_at(box, shedding(box, flow, BFSENS_GROWTH), control, 1),
                           gaussian_vector(box, control, (gaussian){1.5, 0.5, {1, 0.3, 0.5}}));
  BELOW(fabs(distance_at(box, l, 1e-4)), 2e-3);
}

TEST(a_wake_follows_the_deformation_of_a_curved_wall) {
  MAKE(conditions, conditions, bfsens_flow_conditions, cylinder_flow(box, 2, 50, true));
  bfsens_flow *flow = solved_flow(box, ring_mesh(box, 28, 12, 0.5, 10, true), 4, conditions);
  MAKE(objective, bubble, bfsens_objective_create_bubble, flow, 0, NAN);
  const bfsens_objective *objectives[] = {shedding(box, flow, BFSENS_GROWTH),
                                          shedding(box, flow, BFSENS_FREQUENCY), bubble};
  for (int k = 0; k < 3; k++)
    BELOW(
        fabs(distance_at(box, on_cylinder(box, flow, objectives[k], BFSENS_DEFORMATION, BFSENS_EVEN), 5e-4)),
        1e-2);
}

RUN_TESTS(SANDBOX_TEST(the_error_of_the_prediction_is_of_second_order),
          SANDBOX_TEST(every_objective_follows_blowing), SANDBOX_TEST(every_objective_follows_a_force),
          SANDBOX_TEST(every_objective_follows_a_deformation),
          SANDBOX_TEST(a_wake_follows_blowing_of_either_parity), SANDBOX_TEST(an_eigenvalue_follows_a_force),
          SANDBOX_TEST(a_wake_follows_the_deformation_of_a_curved_wall))
