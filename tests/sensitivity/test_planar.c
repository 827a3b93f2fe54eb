/* Controls that are uniform in z, against Newton's method on the changed problem. */
#include "support/objectives.h"

enum { MOST = 3 };

/* A family of problems: at amplitude 0 it is the base flow. */
typedef struct family {
  bfsens_flow *(*flow)(sandbox *box, bfsens_actuator actuator, double amplitude);
  int (*objectives)(sandbox *box, const bfsens_flow *flow, const bfsens_objective *list[MOST]);
  const char *walls;
  gaussian shape;
} family;

static const gaussian bump = {3, 0.6, {1}};

static double height(gaussian g, double x) {
  return exp(-pow((x - g.centre) / g.width, 2));
}

/* A third objective is an eigenvalue, which has a first order only. The formulas for a deformation hold for
 * the equations and not for the elements, so they agree only as the mesh is refined. */
static void compare(sandbox *box, const family *f, bfsens_actuator actuator, double tolerance) {
  const double step = 1e-3;
  const bfsens_objective *objectives[3][MOST];
  const bfsens_flow *flow = NULL;
  int count = 0;
  for (int i = 0; i < 3; i++) {
    flow = f->flow(box, actuator, (const double[]){step, -step, 0}[i]);
    count = f->objectives(box, flow, objectives[i]);
  }
  MAKE(control, control, bfsens_control_create, flow, actuator, actuator == BFSENS_FORCE ? NULL : f->walls);
  const bfsens_index m = bfsens_control_size(control);
  const double *vector = gaussian_vector(box, control, f->shape);
  for (int j = 0; j < count; j++) {
    const double up = bfsens_objective_value(objectives[0][j]),
                 down = bfsens_objective_value(objectives[1][j]);
    double *sensitivity = zeros(box, m), *weighted = zeros(box, m);
    double slope = 0;
    OK(bfsens_control_sensitivity(control, objectives[2][j], sensitivity, m, &slope));
    OK(bfsens_control_apply_norm(control, sensitivity, m, weighted, m));
    CLOSE(slope * slope, bfs_dot(m, sensitivity, weighted), 1e-12);
    CLOSE(bfs_dot(m, vector, weighted), (up - down) / (2 * step), tolerance);
    if (j == MOST - 1)
      break;
    bfsens_response *r = response_to(box, tensor_at(box, objectives[2][j], control, 0), vector);
    CLOSE(figure(box, r, BFSENS_FIRST_ORDER), bfs_dot(m, vector, weighted), 1e-8);
    CLOSE(figure(box, r, BFSENS_MEAN_SHIFT) + figure(box, r, BFSENS_TERM_WALL),
          (up + down - 2 * bfsens_objective_value(objectives[2][j])) / (2 * step * step), tolerance);
  }
}

typedef struct push {
  int component;
  double amplitude;
} push;

static int pushing(void *data, double x, double y, double *value) {
  (void)y;
  const push *p = data;
  value[p->component] = p->amplitude * height(bump, x);
  return 0;
}

static void lower_the_top(const void *data, double xy[2]) {
  xy[1] -= *(const double *)data * height(bump, xy[0]) * pow(fmax(xy[1], 0), 2);
}

static bfsens_flow *changed_channel(sandbox *box, bfsens_actuator actuator, double amplitude) {
  bfsens_conditions *conditions = channel_conditions(box, 0.05, 1);
  const bfsens_mesh *mesh = rectangle_mesh(box, 24, 4, 6, 1);
  push *p = BFS_NEW(&box->pool, push, 1);
  *p = actuator == BFSENS_NORMAL ? (push){1, -amplitude} : (push){0, amplitude};
  if (actuator == BFSENS_DEFORMATION)
    mesh = warped_mesh(box, mesh, lower_the_top, &amplitude, false);
  else if (actuator == BFSENS_FORCE)
    OK(bfsens_conditions_set_force_callback(conditions, pushing, p));
  else
    OK(bfsens_conditions_set_velocity_callback(conditions, "top", pushing, p));
  return solved_flow(box, mesh, 3, conditions);
}

static int channel_objectives(sandbox *box, const bfsens_flow *flow, const bfsens_objective *list[MOST]) {
  MAKE(objective, oblique, bfsens_objective_create_force, flow, "top", 1, 0.3);
  list[0] = oblique;
  list[1] = energy_objective(box, flow);
  return 2;
}

TEST(blowing_and_a_bump_on_a_flat_wall_that_feels_the_force) {
  const family channel = {changed_channel, channel_objectives, "top", bump};
  compare(box, &channel, BFSENS_NORMAL, 1e-3);
  compare(box, &channel, BFSENS_TANGENTIAL, 1e-3);
  compare(box, &channel, BFSENS_DEFORMATION, 0.02);
}

static const gaussian swelling = {0.1, 0.5, {1}};

static void swell(const void *data, double xy[2]) {
  const double radius = hypot(xy[0], xy[1]);
  bfs_scale(2,
            1 + *(const double *)data * height(swelling, 0.5 * xy[0] / radius) * exp(1 - 2 * radius) / radius,
            xy);
}

static int swelling_push(void *data, double x, double y, double *value) {
  const push *p = data;
  bfs_copy(2, p->component == BFSENS_NORMAL ? (const double[]){2 * x, 2 * y} : (const double[]){1, 0}, value);
  bfs_scale(2, p->amplitude * height(swelling, x), value);
  return 0;
}

static bfsens_flow *changed_cylinder(sandbox *box, bfsens_actuator actuator, double amplitude) {
  bfsens_conditions *conditions = cylinder_conditions(box, 30, true);
  const bfsens_mesh *mesh = ring_mesh(box, 24, 10, 0.5, 6, true);
  push *p = BFS_NEW(&box->pool, push, 1);
  *p = (push){(int)actuator, amplitude};
  if (actuator == BFSENS_DEFORMATION)
    mesh = warped_mesh(box, mesh, swell, &amplitude, false);
  else if (actuator == BFSENS_FORCE)
    OK(bfsens_conditions_set_force_callback(conditions, swelling_push, p));
  else
    OK(bfsens_conditions_set_velocity_callback(conditions, "inner", swelling_push, p));
  return solved_flow(box, mesh, actuator == BFSENS_DEFORMATION ? 4 : 3, conditions);
}

static int cylinder_objectives(sandbox *box, const bfsens_flow *flow, const bfsens_objective *list[MOST]) {
  MAKE(objective, wake, bfsens_objective_create_bubble, flow, 0, NAN);
  list[0] = wake;
  list[1] = drag_on(box, flow, "inner");
  list[2] = mode_objective(box, flow, BFSENS_ODD, 0.8, BFSENS_GROWTH);
  return 3;
}

TEST(a_force_blowing_and_swelling_on_a_cylinder) {
  const family cylinder = {changed_cylinder, cylinder_objectives, "inner", swelling};
  compare(box, &cylinder, BFSENS_FORCE, 0.01);
  compare(box, &cylinder, BFSENS_NORMAL, 0.01);
  compare(box, &cylinder, BFSENS_DEFORMATION, 0.02);
}

static bfsens_flow *changed_dent(sandbox *box, bfsens_actuator actuator, double amplitude) {
  (void)actuator;
  return solved_flow(box, warped_mesh(box, dent_mesh(box, 32, 4), lower_the_top, &amplitude, false), 4,
                     channel_conditions(box, 0.02, 1));
}

static int dent_objectives(sandbox *box, const bfsens_flow *flow, const bfsens_objective *list[MOST]) {
  MAKE(objective, length, bfsens_objective_create_length, flow, 0, 1);
  list[0] = length;
  return 1;
}

TEST(a_bump_changes_the_length_of_a_bubble_on_a_curved_wall) {
  compare(box, &(family){changed_dent, dent_objectives, "top", bump}, BFSENS_DEFORMATION, 0.02);
}

TEST(a_closed_domain_takes_only_balanced_blowing) {
  const bfsens_flow *flow = cavity_flow(box, 3, 0.05);
  const bfsens_objective *objective = energy_objective(box, flow);
  MAKE(control, control, bfsens_control_create, flow, BFSENS_NORMAL, "bottom");
  const bfsens_index m = bfsens_control_size(control);
  double *best = zeros(box, m);
  double slope = 0;
  OK(bfsens_control_sensitivity(control, objective, best, m, &slope));
  bfsens_tensor *tensor = tensor_at(box, objective, control, 0);
  CLOSE(figure(box, response_to(box, tensor, best), BFSENS_FIRST_ORDER), slope * slope, 1e-9);
  REFUSES(response, ARGUMENT, "net inflow", bfsens_tensor_evaluate, tensor,
          gaussian_vector(box, control, (gaussian){0.5, 0.2, {1}}), m);
}

TEST(a_2d_control_at_the_measured_point_gets_a_warning) {
  const bfsens_flow *flow = dent_flow(box, 2);
  for (int bottom = 0; bottom < 2; bottom++) {
    NOT_WARNED("");
    MAKE(control, control, bfsens_control_create, flow, BFSENS_NORMAL, bottom ? "bottom" : "top");
    const bfsens_index m = bfsens_control_size(control);
    OK(bfsens_control_sensitivity(control, reattachment_of(box, flow), zeros(box, m), m, &(double){0}));
  }
  WARNED("acts where the objective is measured");
}

RUN_TESTS(SANDBOX_TEST(blowing_and_a_bump_on_a_flat_wall_that_feels_the_force),
          SANDBOX_TEST(a_force_blowing_and_swelling_on_a_cylinder),
          SANDBOX_TEST(a_bump_changes_the_length_of_a_bubble_on_a_curved_wall),
          SANDBOX_TEST(a_closed_domain_takes_only_balanced_blowing),
          SANDBOX_TEST(a_2d_control_at_the_measured_point_gets_a_warning))
