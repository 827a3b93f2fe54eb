/* The Jacobian without a matrix, its transpose, and the coupled factors, against each other. */
#include "nonlinear/bloch.h"
#include "support/flows.h"

static bfsens_steady *controlled(sandbox *box, const bfsens_flow *flow, bfsens_actuator actuator,
                                 const char *wall, double amplitude) {
  MAKE(objective, drag, bfsens_objective_create_force, flow, wall, 1, 0);
  bfsens_control *control = control_on(box, flow, actuator, wall, -INFINITY, INFINITY);
  MAKE(steady, steady, bfsens_steady_create, tensor_at(box, drag, control, 2),
       gaussian_vector(box, control, (gaussian){0.5, 0.3, {1}}), bfsens_control_size(control));
  OK(bfsens_steady_set_harmonics(steady, 3));
  OK(bfsens_steady_solve(steady, amplitude));
  return steady;
}

/* Between two circles, with the fluid sliding along the outer one. */
static bfsens_flow *sliding_flow(sandbox *box) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 0.1);
  OK(bfsens_conditions_set_wall(conditions, "inner"));
  OK(bfsens_conditions_set_slip(conditions, "front,back"));
  return solved_flow(box, ring_mesh(box, 8, 2, 0.5, 1.5, false), 2, conditions);
}

enum { FLOWS = 4 };

/* Open and closed, flat and mapped, and with slip. */
static bfsens_steady *example(sandbox *box, int which) {
  if (which == 3)
    return controlled(box, sliding_flow(box), BFSENS_NORMAL, "inner", 0.2);
  const bfsens_flow *flow = which == 2 ? cavity_flow(box, 2, 0.05) : poiseuille_flow(box, 0.05);
  return controlled(box, flow, which == 0 ? BFSENS_NORMAL : BFSENS_DEFORMATION, "bottom",
                    which == 0 ? 0.3 : 0.1);
}

static bfs_linearization disturbances(sandbox *box, bfs_pool *pool, const bfsens_steady *steady, int family) {
  bfs_bloch *bloch = NULL;
  OK(bfs_bloch_create(pool, (bfs_disturbances){.steady = steady, .family = (bfsens_family)family}, &bloch));
  bfs_linearization linear = bloch->linear;
  linear.is_complex = family % 2 == 1;
  linear.shift = bfs_complex(0.3, linear.is_complex ? 0.8 : 0);
  return linear;
}

static double complex product(const bfs_linearization *linear, const double *x, const double *y) {
  return linear->is_complex ? bfs_complex_dot(linear->planes->size, x, y)
                            : bfs_dot(linear->planes->size, x, y);
}

/* The residual is quadratic, so a central difference of any length is exact. */
TEST(the_jacobian_is_the_derivative_of_the_residual) {
  for (int which = 0; which < FLOWS; which++) {
    const bfs_solution *solution = example(box, which)->solution;
    const bfsens_index n = solution->problem->size;
    const bfs_linearization linear = bfs_problem_linearize(solution->problem, solution->state);
    const double *direction = randoms(box, n);
    double *difference = zeros(box, n);
    double *work = zeros(box, 2 * n);
    for (int sign = -1; sign <= 1; sign += 2) {
      bfs_copy(n, solution->state, work);
      bfs_axpy(n, sign, direction, work);
      OK(bfs_problem_residual(solution->problem, work, work + n));
      bfs_axpy(n, sign / 2.0, work + n, difference);
    }
    OK(bfs_linearization_apply(&linear, direction, work));
    ALL_CLOSE(n, work, difference, 1e-12);
  }
}

TEST(the_transpose_has_the_same_products) {
  for (int k = 0; k < 4 * FLOWS; k += 3) {
    BFS_SCRATCH(scratch, box->context);
    bfs_linearization linear = disturbances(box, &scratch, example(box, k / 4), k % 4);
    const bfsens_index n = bfs_linearization_length(&linear);
    const double *x = randoms(box, 2 * n);
    double *images = zeros(box, 2 * n);
    OK(bfs_linearization_apply(&linear, x, images));
    linear.transpose = true;
    OK(bfs_linearization_apply(&linear, x + n, images + n));
    BELOW(cabs(product(&linear, x + n, images) / product(&linear, x, images + n) - 1), 1e-11);
  }
}

static double left_over(sandbox *box, const bfs_linearization *linear, const double *load, const double *x) {
  const bfsens_index n = bfs_linearization_length(linear);
  double *rest = zeros(box, n);
  OK(bfs_linearization_apply(linear, x, rest));
  bfs_axpy(n, -1, load, rest);
  for (bfsens_index at = 0; at < n; at += linear->planes->size)
    bfs_planes_constrain(linear->planes, rest + at);
  return bfs_norm(n, rest) / bfs_norm(n, load);
}

static double *random_load(sandbox *box, const bfs_linearization *linear) {
  double *load = randoms(box, bfs_linearization_length(linear));
  for (bfsens_index at = 0; at < bfs_linearization_length(linear); at += linear->planes->size)
    bfs_planes_constrain(linear->planes, load + at);
  return load;
}

TEST(the_widest_factors_are_the_whole_matrix) {
  for (int which = 0; which < FLOWS; which++) {
    const bfsens_steady *steady = example(box, which);
    for (int k = 0; k < 8; k++) {
      BFS_SCRATCH(scratch, box->context);
      bfs_linearization linear = disturbances(box, &scratch, steady, k / 2);
      BFS_AUTO bfs_preconditioner *factors = NULL;
      OK(bfs_preconditioner_create(&linear, 4, &factors));
      linear.transpose = k % 2;
      const double *load = random_load(box, &linear);
      double *x = zeros(box, bfs_linearization_length(&linear));
      OK(bfs_preconditioner_apply(factors, &linear, load, x));
      BELOW(left_over(box, &linear, load, x), 1e-3);
    }
  }
}

TEST(the_solver_keeps_within_the_memory_budget) {
  const bfsens_steady *steady = controlled(box, poiseuille_flow(box, 0.01), BFSENS_NORMAL, "bottom", 0.5);
  BFS_SCRATCH(scratch, box->context);
  const bfs_linearization linear = disturbances(box, &scratch, steady, 1);
  const bfsens_index n = bfs_linearization_length(&linear);
  const double *load = random_load(box, &linear);
  double *x = zeros(box, n);
  int steps = 0;
  for (int width = 4; width > 0; width /= 2) {
    BFS_AUTO bfs_coupled_solver *solver = NULL;
    OK(bfs_coupled_solver_create(box->context, (bfs_solver_plan){.shift = linear.shift, .foresight = 1e3},
                                 &solver));
    bfs_linear_task task = {.linear = linear, .tolerance = 1e-9, .stage = "test"};
    bfs_copy(n, load, x);
    OK(bfs_coupled_solve(solver, &task, x));
    BELOW(left_over(box, &linear, load, x), 2e-9);
    NEAR(solver->ledger.width, width, 0);
    BELOW(steps, task.steps);
    steps = task.steps;
    OK(bfsens_context_set_memory_budget(box->context, solver->bytes));
  }
}

RUN_TESTS(SANDBOX_TEST(the_jacobian_is_the_derivative_of_the_residual),
          SANDBOX_TEST(the_transpose_has_the_same_products),
          SANDBOX_TEST(the_widest_factors_are_the_whole_matrix),
          SANDBOX_TEST(the_solver_keeps_within_the_memory_budget))
