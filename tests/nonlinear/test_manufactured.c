/* A 3D flow in a closed box, whose bottom may be wavy, driven by the force that makes it exact. */
#include "nonlinear/simulation.h"
#include "nonlinear/steady.h"
#include "support/flows.h"

static const double viscosity = 0.05;
static const double beta = 2;

typedef struct exact {
  double height;   /* of the wavy bottom */
  double richness; /* 0 for a single harmonic in the potential */
  bool unsteady;
} exact;

/* Each takes x, y, z and t. */
typedef double (*scalar_fn)(const exact *e, int component, const double at[4]);

static double derivative(scalar_fn f, const exact *e, int component, const double at[4], int along,
                         int order) {
  static const double stencils[2][5] = {{1, -8, 0, 8, -1}, {-1, 16, -30, 16, -1}};
  const double h = 4e-3;
  double sum = 0;
  for (int k = 0; k < 5; k++) {
    double moved[4] = {at[0], at[1], at[2], at[3]};
    moved[along] += (k - 2) * h;
    sum += stencils[order - 1][k] == 0 ? 0 : stencils[order - 1][k] * f(e, component, moved);
  }
  return sum / (order == 1 ? 12 * h : 12 * h * h);
}

static double bump(double x) {
  return 16 * x * x * (1 - x) * (1 - x);
}

/* It has double zeros on all walls, so its curl is at rest there. */
static double potential(const exact *e, int component, const double at[4]) {
  const double cosine = cos(beta * at[2]);
  const double gap = (at[1] - e->height * bump(at[0]) * cosine) * (1 - at[1]);
  const double wave = component == 2 ? 1 + cosine : (component + 1) * sin(beta * at[2]) / 2;
  return (e->unsteady ? sin(4 * at[3]) : 1) * bump(at[0]) * gap * gap * wave / (1 + e->richness * cosine);
}

static double velocity(const exact *e, int c, const double at[4]) {
  return derivative(potential, e, (c + 2) % 3, at, (c + 1) % 3, 1) -
         derivative(potential, e, (c + 1) % 3, at, (c + 2) % 3, 1);
}

static double pressure(const exact *e, int component, const double at[4]) {
  (void)e, (void)component;
  return 0.1 * sin(at[0] + 2 * at[1]) * cos(beta * at[2]);
}

static double force(const exact *e, int c, const double at[4]) {
  double sum =
      derivative(pressure, e, 0, at, c, 1) + (e->unsteady ? derivative(velocity, e, c, at, 3, 1) : 0);
  for (int d = 0; d < 3; d++)
    sum += velocity(e, d, at) * derivative(velocity, e, c, at, d, 1) -
           viscosity * derivative(velocity, e, c, at, d, 2);
  return sum;
}

static double *on_plane(sandbox *box, const bfs_problem *problem, scalar_fn f, const exact *e, double z,
                        double t) {
  const bfsens_index nodes = problem->space->velocity.count;
  double *xy = zeros(box, 2 * nodes);
  double *state = zeros(box, problem->space->size);
  OK(bfs_problem_nodes(problem, z, xy, 2 * nodes));
  for (bfsens_index i = 0; i < 3 * nodes; i++)
    state[i] = f(e, (int)(i / nodes), (const double[]){xy[2 * (i % nodes)], xy[2 * (i % nodes) + 1], z, t});
  return state;
}

static void set_force(sandbox *box, bfs_problem *problem, const exact *e, double t) {
  bfs_clear(problem->size, problem->force);
  for (int plane = 0; plane < problem->span.planes; plane++)
    bfs_series_add_plane(problem->space, &problem->span, plane,
                         on_plane(box, problem, force, e, bfs_fourier_z(&problem->span, plane), t),
                         problem->force);
}

static double error_of(sandbox *box, const bfs_problem *problem, const double *series, const exact *e,
                       double t) {
  const bfsens_index n = problem->space->size;
  double *state = zeros(box, n);
  double sum = 0;
  for (int k = 0; k < 3; k++) {
    OK(bfs_problem_plane(problem, series, 0.2 + 0.5 * k, state, n));
    bfs_axpy(n, -1, on_plane(box, problem, velocity, e, 0.2 + 0.5 * k, t), state);
    sum += bfs_space_energy(problem->space, state);
  }
  return sqrt(sum);
}

static int wall_shape(void *data, double x, double y, double s, double *values) {
  (void)data, (void)y, (void)s;
  values[0] = bump(x);
  return 0;
}

/* The box at rest, with a control that moves its bottom. */
static bfsens_steady *resting_box(sandbox *box, int cells, int order) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, viscosity);
  OK(bfsens_conditions_set_wall(conditions, "left,right,top,bottom"));
  bfsens_flow *flow = solved_flow(box, rectangle_mesh(box, cells, cells, 1, 1), order, conditions);
  MAKE(objective, drag, bfsens_objective_create_force, flow, "top", 1, 0);
  MAKE(control, control, bfsens_control_create, flow, BFSENS_DEFORMATION, "bottom");
  const bfsens_index m = bfsens_control_size(control);
  double *shape = zeros(box, m);
  OK(bfsens_control_project(control, wall_shape, NULL, shape, m));
  MAKE(steady, steady, bfsens_steady_create, tensor_at(box, drag, control, beta), shape, m);
  return steady;
}

static double steady_error(sandbox *box, exact e, int cells, int order, int harmonics) {
  const bfs_forcing *forcing = resting_box(box, cells, order)->forcing;
  const bfs_fourier span = bfs_forcing_span(forcing, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_EVEN, harmonics);
  BFS_AUTO bfs_coupled_solver *solver = NULL;
  BFS_AUTO bfs_problem *problem = NULL;
  OK(bfs_coupled_solver_create(box->context, (bfs_solver_plan){.foresight = 1}, &solver));
  OK(bfs_problem_create(forcing, &span, &problem));
  OK(bfs_problem_set_amplitude(problem, e.height));
  set_force(box, problem, &e, 0);
  double *series = zeros(box, problem->size);
  OK(bfs_problem_solve(problem, &(bfs_newton_task){.solver = solver, .tolerance = 1e-9, .stage = "test"},
                       series));
  return error_of(box, problem, series, &e, 0);
}

TEST(steady_flow_converges_in_space_on_a_flat_wall) {
  for (int order = 2; order <= 3; order++) {
    const exact e = {0};
    const double rate = log2(steady_error(box, e, 4, order, 2) / steady_error(box, e, 8, order, 2));
    BELOW(order + 0.7, rate);
  }
}

TEST(steady_flow_converges_in_space_on_a_mapped_wall) {
  const exact e = {.height = 0.1};
  BELOW(3.7, log2(steady_error(box, e, 4, 3, 5) / steady_error(box, e, 8, 3, 5)));
}

TEST(steady_flow_converges_geometrically_in_the_harmonics) {
  for (int mapped = 0; mapped < 2; mapped++) {
    const exact e = {.height = 0.05 * mapped, .richness = 0.7};
    double previous = INFINITY;
    for (int harmonics = 1; harmonics <= 5; harmonics += 2) {
      const double error = steady_error(box, e, 2, 6, harmonics);
      BELOW(error, previous / 3);
      previous = error;
    }
  }
}

static double unsteady_error(sandbox *box, const bfsens_steady *steady, exact e, int steps) {
  MAKE(simulation, simulation, bfsens_simulation_create, steady, e.height, 1, 2, 1.0 / steps);
  for (int step = 1; step <= steps; step++) {
    set_force(box, simulation->problem, &e, (double)step / steps);
    OK(bfsens_simulation_advance(simulation, 1));
  }
  return error_of(box, simulation->problem, simulation->levels[0], &e, 1);
}

TEST(unsteady_flow_converges_at_second_order_in_time) {
  const bfsens_steady *steady = resting_box(box, 2, 5);
  for (int mapped = 0; mapped < 2; mapped++) {
    const exact e = {.height = 0.03 * mapped, .unsteady = true};
    NEAR(log2(unsteady_error(box, steady, e, 12) / unsteady_error(box, steady, e, 24)), 2, 0.3);
  }
}

RUN_TESTS(SANDBOX_TEST(steady_flow_converges_in_space_on_a_flat_wall),
          SANDBOX_TEST(steady_flow_converges_in_space_on_a_mapped_wall),
          SANDBOX_TEST(steady_flow_converges_geometrically_in_the_harmonics),
          SANDBOX_TEST(unsteady_flow_converges_at_second_order_in_time))
