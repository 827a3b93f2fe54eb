/* Manufactured solutions: the base flow and the operator reach the order k + 1 in the velocity and k in the
 * pressure. The forces come from differences of the exact fields, so they share nothing with the library. */
#include "support/flows.h"

static const double viscosity = 0.2;

/* The unit square, arched by `arch x (1 - x)`, which six-node triangles follow exactly. */
typedef struct problem {
  double arch, beta;
} problem;

static void bow(const void *data, double xy[2]) {
  xy[1] += ((const problem *)data)->arch * xy[0] * (1 - xy[0]);
}

static void base(const void *data, double x, double y, double values[4]) {
  (void)data;
  values[0] = sin(2 * x + 0.3) * cos(3 * y) + 1;
  values[1] = -2.0 / 3 * cos(2 * x + 0.3) * sin(3 * y);
  values[2] = 0;
  values[3] = cos(3 * x - 2 * y);
}

/* The curl of B^2, plus beta B^2 (1, 2) with the w that balances it. B is 0 on the boundary. */
static void disturbance(const void *data, double x, double y, double values[4]) {
  const problem *p = data;
  const double s = y - p->arch * x * (1 - x);
  const double bubble = sin(BFS_PI * x) * sin(BFS_PI * s);
  const double dy = 2 * bubble * BFS_PI * sin(BFS_PI * x) * cos(BFS_PI * s);
  const double dx = 2 * bubble * BFS_PI * cos(BFS_PI * x) * sin(BFS_PI * s) - p->arch * (1 - 2 * x) * dy;
  values[0] = dy + p->beta * bubble * bubble;
  values[1] = -dx + 2 * p->beta * bubble * bubble;
  values[2] = p->beta > 0 ? -dx - 2 * dy : 0;
  values[3] = 20 * sin(5 * x + 3 * y);
}

typedef struct jet {
  double value[4], slope[2][4], laplacian[4];
} jet;

/* Central differences of order 6. */
static jet jet_of(field_fn field, const void *data, double x, double y) {
  static const double first[4] = {0, 3.0 / 4, -3.0 / 20, 1.0 / 60};
  static const double second[4] = {-49.0 / 18, 3.0 / 2, -3.0 / 20, 1.0 / 90};
  const double h = 2e-3;
  jet j = {0};
  field(data, x, y, j.value);
  for (int d = 0; d < 2; d++)
    for (int k = -3; k <= 3; k++) {
      double values[4];
      field(data, x + (d == 0) * k * h, y + (d == 1) * k * h, values);
      bfs_axpy(4, (k < 0 ? -first[-k] : first[k]) / h, values, j.slope[d]);
      bfs_axpy(4, second[k < 0 ? -k : k] / (h * h), values, j.laplacian);
    }
  return j;
}

static int base_velocity(void *data, double x, double y, double *value) {
  double values[4];
  base(data, x, y, values);
  bfs_copy(2, values, value);
  return 0;
}

static int base_force(void *data, double x, double y, double *value) {
  const jet b = jet_of(base, data, x, y);
  for (int c = 0; c < 2; c++)
    value[c] =
        b.value[0] * b.slope[0][c] + b.value[1] * b.slope[1][c] + b.slope[c][3] - viscosity * b.laplacian[c];
  return 0;
}

static void disturbance_force(const void *data, double x, double y, double values[4]) {
  const double beta = ((const problem *)data)->beta;
  const jet b = jet_of(base, data, x, y);
  const jet q = jet_of(disturbance, data, x, y);
  for (int c = 0; c < 3; c++) {
    values[c] = (c < 2 ? q.slope[c][3] : -beta * q.value[3]) -
                viscosity * (q.laplacian[c] - beta * beta * q.value[c]);
    for (int d = 0; d < 2; d++)
      values[c] += b.value[d] * q.slope[d][c] + q.value[d] * b.slope[d][c];
  }
}

/* Root mean squares over random points. At beta = 0 the level of the pressure is free. */
static void measure(sandbox *box, const bfsens_space *space, const double *state, field_fn field,
                    const problem *p, double errors[2]) {
  enum { POINTS = 2000 };
  double *xy = zeros(box, 2 * POINTS), *values = zeros(box, 4 * POINTS);
  for (int i = 0; i < POINTS; i++) {
    xy[2 * i] = sandbox_random(box);
    xy[2 * i + 1] = sandbox_random(box);
    bow(p, xy + 2 * i);
  }
  OK(bfsens_space_probe(space, state, bfsens_space_size(space), xy, 2LL * POINTS, values, 4LL * POINTS));
  double sums[3] = {0, 0, 0}, level = 0;
  for (int i = 0; i < POINTS; i++) {
    double error[4];
    field(p, xy[2 * i], xy[2 * i + 1], error);
    bfs_axpy(4, -1, values + 4 * i, error);
    level = i == 0 && p->beta == 0 ? error[3] : level;
    error[3] -= level;
    bfs_axpy(3, 1.0 / POINTS, (const double[]){bfs_dot(3, error, error), error[3] * error[3], error[3]},
             sums);
  }
  errors[0] = sqrt(sums[0]);
  errors[1] = sqrt(sums[1] - (p->beta == 0 ? sums[2] * sums[2] : 0));
}

/* Those of the base flow, and of the operator at two wavenumbers. */
static void find_errors(sandbox *box, double arch, int order, int cells, double errors[3][2]) {
  problem p = {arch, 0};
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, viscosity);
  OK(bfsens_conditions_set_velocity_callback(conditions, "1,2,3,4", base_velocity, NULL));
  OK(bfsens_conditions_set_force_callback(conditions, base_force, NULL));
  const bfsens_mesh *mesh = warped_mesh(box, rectangle_mesh(box, cells, cells, 1, 1), bow, &p, true);
  assert_int_equal(bfsens_mesh_nodes_per_triangle(mesh), arch != 0 ? 6 : 3);
  const bfsens_flow *flow = solved_flow(box, mesh, order, conditions);
  const bfsens_space *space = space_of(box, flow);
  const bfsens_index n = bfsens_space_size(space);
  measure(box, space, state_of(box, flow), base, &p, errors[0]);
  for (int k = 0; k < 2; k++) {
    p.beta = 1.5 * k;
    MAKE(operator, op, bfsens_operator_create, flow, p.beta, BFSENS_EVEN);
    double *state = weighed(box, space, sampled(box, space, disturbance_force, &p));
    OK(bfsens_operator_solve(op, BFSENS_DIRECT, state, n, state, n));
    measure(box, space, state, disturbance, &p, errors[k + 1]);
  }
}

static void check_orders(sandbox *box, double arch) {
  static const int coarse[] = {[2] = 8, [3] = 6, [4] = 4, [5] = 4, [6] = 4};
  for (int order = 2; order <= 6; order++) {
    double errors[2][3][2];
    const double ratio = order < 5 ? 2 : 1.5;
    find_errors(box, arch, order, coarse[order], errors[0]);
    find_errors(box, arch, order, (int)(ratio * coarse[order]), errors[1]);
    for (int k = 0; k < 6; k++) {
      const double rate = log(errors[0][k / 2][k % 2] / errors[1][k / 2][k % 2]) / log(ratio);
      if (!(rate > order + 1 - k % 2 - 0.5))
        fail_msg("Order %d, problem %d: the %s converges at the rate %.2f", order, k / 2,
                 k % 2 ? "pressure" : "velocity", rate);
    }
  }
}

TEST(straight_elements_reach_their_order) {
  check_orders(box, 0);
}

TEST(curved_elements_reach_their_order) {
  check_orders(box, 0.6);
}

RUN_TESTS(SANDBOX_TEST(straight_elements_reach_their_order), SANDBOX_TEST(curved_elements_reach_their_order))
