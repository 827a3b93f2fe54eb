/* The gradient of the spanwise mean J = j(Q) - test . R(Q, c) with respect to the control. With an adjoint a
 * that equals the test function where velocities are given, and solves (dR/dQ)^T a = dj/dQ where they are
 * free,
 *
 *     dJ = (dj/dQ - (dR/dQ)^T a) . d(lift)  +  a . d(load)  -  a . (dR/dD) dD  -  a . (dR/d beta) d beta. */
#include "nonlinear/line.h"
#include "nonlinear/steady.h"

#include <math.h>

/* A gradient then has about six digits, which the flow has too. */
static const double adjoint_tolerance = 1e-8;

/* An adjoint that stalls short of that is still good for an optimiser, up to this residual. */
static const double least_accuracy = 1e-6;

/* The step of a central difference of the user's body force, as a share of the domain's length. */
static const double difference_step = 1e-5;

/* Finds a, and what weighs the lift. */
static bfsens_status solve_adjoint(const bfsens_steady *steady, double *adjoint, double *reaction) {
  const bfs_solution *solution = steady->solution;
  const bfs_problem *problem = solution->problem;
  bfs_linear_task task = {.linear = bfs_problem_linearize(problem, solution->state),
                          .tolerance = adjoint_tolerance,
                          .stage = "3D adjoint"};
  task.linear.transpose = true;
  BFS_TRY(bfs_problem_mean_gradient(problem, solution->state, reaction));
  bfs_copy(problem->space->size, steady->forcing->objective->test, adjoint);

  BFS_SCRATCH(scratch, bfs_context_of(steady));
  double *work = BFS_NEW(&scratch, double, problem->size);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_linearization_apply(&task.linear, adjoint, work));
  for (bfsens_index i = 0; i < problem->size; i++)
    work[i] = reaction[i] - work[i];
  BFS_TRY(bfs_coupled_solve(steady->solver, &task, work));
  if (!(task.residual <= least_accuracy))
    return BFS_FAIL(scratch.context, BFSENS_ERROR_CONVERGENCE,
                    "The adjoint equations do not converge at an amplitude of %g. Move away from a fold, or "
                    "allow more memory.",
                    problem->amplitude);
  bfs_log(scratch.context, BFSENS_LOG_DEBUG, "3D adjoint: %d GMRES steps.", task.steps);

  bfs_axpy(problem->size, 1, work, adjoint);
  BFS_TRY(bfs_linearization_apply(&task.linear, adjoint, work));
  bfs_axpy(problem->size, -1, work, reaction);
  return BFSENS_OK;
}

/* The derivative of `weight . force` along x and y at a point. */
static bfsens_status force_slopes(const bfsens_flow *flow, const double xy[2], const double weight[2],
                                  double slopes[2]) {
  const double h = difference_step * flow->domain->length;
  bfs_clear(2, slopes);
  for (int k = 0; k < 4; k++) {
    const double step = k % 2 ? h : -h;
    double value[2];
    BFS_TRY(bfs_source_value(flow->conditions->force,
                             (const double[]){xy[0] + (k < 2 ? step : 0), xy[1] + (k < 2 ? 0 : step)},
                             value));
    slopes[k / 2] += bfs_dot(2, weight, value) / (2 * step);
  }
  return BFSENS_OK;
}

/* The body force is sampled where the nodes are, so it changes as they move. */
static bfsens_status add_moving_force(const bfs_problem *problem, const double *adjoint, double *load) {
  const bfsens_space *space = problem->space;
  const bfsens_index nodes = space->velocity.count;
  BFS_SCRATCH(scratch, bfs_context_of(space));
  double *weights = BFS_NEW(&scratch, double, problem->size);
  double *on_plane = BFS_NEW(&scratch, double, space->size);
  double *xy = BFS_NEW(&scratch, double, 2 * nodes);
  BFS_ALLOCATED(&scratch);
  const bfs_linearization mass = {
      .planes = problem->planes, .amplitude = problem->amplitude, .shift = 1, .transpose = true};
  BFS_TRY(bfs_linearization_apply(&mass, adjoint, weights));
  for (int j = 0; j < problem->span.count; j++)
    bfs_scale(space->size, bfs_wave_weight(&problem->span, j), weights + j * space->size);

  for (int plane = 0; plane < problem->span.planes; plane++) {
    const double z = bfs_fourier_z(&problem->span, plane);
    bfs_series_plane(space, &problem->span, weights, z, on_plane);
    bfs_forcing_nodes(problem->forcing, problem->amplitude, z, xy);
    for (bfsens_index i = 0; i < nodes; i++) {
      double slopes[2];
      BFS_TRY(force_slopes(problem->forcing->flow, xy + 2 * i,
                           (const double[]){on_plane[i], on_plane[nodes + i]}, slopes));
      for (int k = 0; k < problem->forcing->harmonics; k++)
        for (int d = 0; d < 2; d++)
          load[k * space->size + d * nodes + i] += cos((k + 1) * problem->forcing->beta * z) * slopes[d];
    }
  }
  return BFSENS_OK;
}

/* What weighs the displacement of the nodes, for each harmonic of the control. */
static bfsens_status weigh_displacement(const bfs_solution *solution, const double *adjoint, double *load) {
  bfs_problem *problem = solution->problem;
  for (bfsens_index i = 0; i < problem->size; i++)
    problem->source[i] = -problem->force[i];
  const bfs_terms terms = {
      .amplitude = problem->amplitude, .flow = solution->state, .source = problem->source};
  BFS_TRY(bfs_planes_shape_gradient(problem->planes, terms, adjoint, load));
  bfs_scale(problem->forcing->harmonics * problem->space->size, -1, load);
  return problem->forcing->flow->conditions->force ? add_moving_force(problem, adjoint, load) : BFSENS_OK;
}

static bfsens_status pull_back(const bfs_solution *solution, const double *adjoint, const double *reaction,
                               double *gradient) {
  const bfs_forcing *forcing = solution->problem->forcing;
  const bfs_actuation *actuation = forcing->actuation;
  const bfsens_index n = forcing->flow->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(forcing));
  double *on_nodes = BFS_NEW(&scratch, double, forcing->harmonics *n);
  BFS_ALLOCATED(&scratch);
  if (forcing->map)
    BFS_TRY(weigh_displacement(solution, adjoint, on_nodes));

  for (int k = 0; k < forcing->harmonics; k++) {
    bfs_drive weights;
    BFS_TRY(bfs_drive_create(&scratch, actuation, &weights));
    if (forcing->map) {
      BFS_TRY(bfs_mesh_map_pull(forcing->map, on_nodes + k * n, weights.shape));
    } else {
      bfs_copy(n, reaction + (k + 1) * n, weights.lift);
      bfs_copy(n, adjoint + (k + 1) * n, weights.load);
    }
    BFS_TRY(bfs_actuation_transpose(actuation, &weights, gradient + k * actuation->size));
  }
  bfs_scale(forcing->harmonics * actuation->size, solution->problem->amplitude, gradient);
  return BFSENS_OK;
}

/* With the series held, the residual is a quadratic in beta, so a central difference of any step is exact. */
static bfsens_status weigh_beta(const bfs_solution *solution, const double *adjoint, double *slope) {
  const bfs_forcing *model = solution->problem->forcing;
  const double h = model->beta / 2;
  *slope = 0;
  for (int sign = -1; sign <= 1; sign += 2) {
    BFS_AUTO bfs_forcing *forcing = NULL;
    BFS_AUTO bfs_solution *moved = NULL;
    const bfs_variation variation = {.beta = model->beta + sign * h,
                                     .harmonics = model->harmonics,
                                     .vector = model->vector,
                                     .map = model->map};
    BFS_TRY(bfs_forcing_vary(model, variation, &forcing));
    BFS_TRY(bfs_solution_create(forcing, solution, bfs_solution_harmonics(solution), &moved));
    BFS_TRY(bfs_problem_residual(moved->problem, moved->state, moved->problem->step));
    *slope -= sign * bfs_dot(moved->problem->size, adjoint, moved->problem->step) / (2 * h);
  }
  return BFSENS_OK;
}

int bfsens_steady_control_harmonics(const bfsens_steady *steady) {
  return steady ? steady->forcing->harmonics : -1;
}

bfsens_status bfsens_steady_gradient(bfsens_steady *steady, double *change, double *beta_slope,
                                     double *gradient, bfsens_index gradient_length) {
  BFS_NOT_NULL(NULL, steady);
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  const bfs_forcing *forcing = steady->forcing;
  const bfs_solution *solution = steady->solution;
  BFS_NOT_NULL(scratch.context, change);
  BFS_ARRAY(scratch.context, gradient, forcing->harmonics * forcing->actuation->size);
  for (int k = 0; k < forcing->objective->count; k++)
    BFS_REQUIRE(
        scratch.context, !forcing->objective->summands[k].functional->mode,
        "An eigenvalue has no gradient at finite amplitude. Choose a zero, a force or an objective of "
        "your own.");

  double *adjoint = BFS_NEW(&scratch, double, solution->problem->size);
  double *reaction = BFS_NEW(&scratch, double, solution->problem->size);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_problem_mean_change(solution->problem, solution->state, change));
  BFS_TRY(solve_adjoint(steady, adjoint, reaction));
  BFS_TRY(pull_back(solution, adjoint, reaction, gradient));
  return beta_slope ? weigh_beta(solution, adjoint, beta_slope) : BFSENS_OK;
}
