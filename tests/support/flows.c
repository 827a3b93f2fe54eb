#include "support/flows.h"

#include "sensitivity/objective.h"

bfsens_flow *solved_flow(sandbox *box, const bfsens_mesh *mesh, int order,
                         const bfsens_conditions *conditions) {
  MAKE(space, space, bfsens_space_create, mesh, order);
  MAKE(flow, flow, bfsens_flow_solve, space, conditions, NULL);
  return flow;
}

bfsens_flow *step_flow(sandbox *box, int order, double reynolds) {
  MAKE(conditions, conditions, bfsens_conditions_create_step, box->context, reynolds);
  return solved_flow(box, step_mesh(box), order, conditions);
}

bfsens_conditions *channel_conditions(sandbox *box, double viscosity, double peak) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, viscosity);
  OK(bfsens_conditions_set_parabolic(conditions, "left", peak));
  OK(bfsens_conditions_set_outflow(conditions, "right"));
  OK(bfsens_conditions_set_wall(conditions, "bottom,top"));
  return conditions;
}

bfsens_flow *dent_flow(sandbox *box, int order) {
  return solved_flow(box, dent_mesh(box, 24, 4), order, channel_conditions(box, 0.02, 1));
}

bfsens_flow *poiseuille_flow(sandbox *box, double viscosity) {
  return solved_flow(box, rectangle_mesh(box, 4, 2, 2, 1), 2, channel_conditions(box, viscosity, 1));
}

bfsens_conditions *cylinder_conditions(sandbox *box, double reynolds, bool half) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 1 / reynolds);
  OK(bfsens_conditions_set_wall(conditions, "inner"));
  OK(bfsens_conditions_set_velocity(conditions, "front", "1", "0"));
  OK(bfsens_conditions_set_outflow(conditions, "back"));
  if (half)
    OK(bfsens_conditions_set_symmetry(conditions, "axis"));
  return conditions;
}

bfsens_flow *cylinder_flow(sandbox *box, int order, double reynolds, bool half) {
  return solved_flow(box, ring_mesh(box, 20, 10, 0.5, 10, half), order,
                     cylinder_conditions(box, reynolds, half));
}

bfsens_conditions *cavity_conditions(sandbox *box, double viscosity) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, viscosity);
  OK(bfsens_conditions_set_wall(conditions, "left,bottom,right"));
  OK(bfsens_conditions_set_velocity(conditions, "top", "16*x^2*(1 - x)^2", "0"));
  return conditions;
}

bfsens_flow *cavity_flow(sandbox *box, int order, double viscosity) {
  return solved_flow(box, rectangle_mesh(box, 4, 4, 1, 1), order, cavity_conditions(box, viscosity));
}

bfsens_flow *couette_flow(sandbox *box, double viscosity) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, viscosity);
  OK(bfsens_conditions_set_velocity(conditions, "inner", "-y", "x"));
  OK(bfsens_conditions_set_wall(conditions, "front,back"));
  return solved_flow(box, ring_mesh(box, 12, 2, 1, 2, false), 3, conditions);
}

bfsens_space *space_of(sandbox *box, const bfsens_flow *flow) {
  MAKE(space, space, bfsens_flow_space, flow);
  return space;
}

bfsens_index size_of(sandbox *box, const bfsens_flow *flow) {
  return bfsens_space_size(space_of(box, flow));
}

double *state_of(sandbox *box, const bfsens_flow *flow) {
  double *state = zeros(box, size_of(box, flow));
  OK(bfsens_flow_state(flow, state, size_of(box, flow)));
  return state;
}

double *probe(sandbox *box, const bfsens_space *space, const double *state, double x, double y) {
  double *values = zeros(box, 4);
  OK(bfsens_space_probe(space, state, bfsens_space_size(space), (const double[]){x, y}, 2, values, 4));
  return values;
}

double *sampled(sandbox *box, const bfsens_space *space, field_fn field, const void *data) {
  const bfsens_index nodes = bfsens_space_node_count(space);
  const bfsens_index pressures = bfsens_space_pressure_count(space);
  double *state = zeros(box, bfsens_space_size(space));
  double *xy = zeros(box, 2 * (nodes + pressures));
  OK(bfsens_space_nodes(space, xy, 2 * nodes));
  OK(bfsens_space_pressure_nodes(space, xy + 2 * nodes, 2 * pressures));
  for (bfsens_index i = 0; i < nodes + pressures; i++) {
    double values[4] = {0};
    field(data, xy[2 * i], xy[2 * i + 1], values);
    for (int c = 0; c < 3 && i < nodes; c++)
      state[c * nodes + i] = values[c];
    if (i >= nodes)
      state[2 * nodes + i] = values[3];
  }
  return state;
}

double *weighed(sandbox *box, const bfsens_space *space, const double *state) {
  const bfsens_index n = bfsens_space_size(space);
  double *load = zeros(box, n);
  OK(bfsens_space_apply_mass(space, state, n, load, n));
  return load;
}

double inner_product(sandbox *box, const bfsens_space *space, const double *a, const double *b) {
  return bfs_dot(bfsens_space_size(space), a, weighed(box, space, b));
}

bfsens_control *control_on(sandbox *box, const bfsens_flow *flow, bfsens_actuator actuator, const char *walls,
                           double x_min, double x_max) {
  MAKE(control, control, bfsens_control_create, flow, actuator, walls);
  OK(bfsens_control_set_window(control, x_min, x_max, -INFINITY, INFINITY));
  return control;
}

static int gaussian_profile(void *data, double x, double y, double s, double *values) {
  (void)y, (void)s;
  const gaussian *g = data;
  for (int c = 0; c < 3 && (c == 0 || g->height[1] != 0 || g->height[2] != 0); c++)
    values[c] = g->height[c] * exp(-pow((x - g->centre) / g->width, 2));
  return 0;
}

double *gaussian_vector(sandbox *box, const bfsens_control *control, gaussian shape) {
  double *vector = zeros(box, bfsens_control_size(control));
  OK(bfsens_control_project(control, gaussian_profile, &shape, vector, bfsens_control_size(control)));
  return vector;
}

bfsens_tensor *tensor_at(sandbox *box, const bfsens_objective *objective, const bfsens_control *control,
                         double beta) {
  if (beta == 0) {
    MAKE(tensor, planar, bfsens_tensor_create_2d, objective, control);
    return planar;
  }
  MAKE(operator, op, bfsens_operator_create, objective->flow, beta, BFSENS_EVEN);
  MAKE(tensor, tensor, bfsens_tensor_create, op, objective, control);
  return tensor;
}

bfsens_response *response_to(sandbox *box, bfsens_tensor *tensor, const double *vector) {
  MAKE(response, response, bfsens_tensor_evaluate, tensor, vector, bfsens_tensor_size(tensor));
  return response;
}

double figure(sandbox *box, bfsens_response *response, bfsens_quantity quantity) {
  double value = NAN;
  OK(bfsens_response_value(response, quantity, &value));
  return value;
}

double *field_of(sandbox *box, bfsens_response *response, bfsens_field field) {
  MAKE(space, space, bfsens_response_space, response);
  double *state = zeros(box, bfsens_space_size(space));
  OK(bfsens_response_field(response, field, state, bfsens_space_size(space)));
  return state;
}
