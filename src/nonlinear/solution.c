#include "nonlinear/solution.h"

#include <math.h>

enum { MOST_AUTOMATIC_HARMONICS = 24 };

/* Errors of the velocity, as shares of the speed. The mean change is of second order, so below the amplitude
 * at which the flow is nearly linear the final one falls with its square, down to round-off. */
static const double passing_error = 1e-3;
static const double final_error = 1e-8;
static const double round_off = 1e-13;

bfsens_status bfs_solution_create(const bfs_forcing *forcing, const bfs_solution *old, int harmonics,
                                  bfs_solution **solution) {
  const bfsens_index n = forcing->flow->space->size;
  const bfs_fourier span = bfs_forcing_span(forcing, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_EVEN,
                                            harmonics > forcing->harmonics ? harmonics : forcing->harmonics);
  BFS_NEW_OBJECT(bfs_solution, made, bfs_context_of(forcing));
  bfs_pool *pool = &made->base.pool;
  BFS_AUTO bfs_problem *problem = NULL;
  BFS_TRY(bfs_problem_create(forcing, &span, &problem));
  made->problem = bfs_hold(pool, problem);
  made->state = BFS_NEW(pool, double, problem->size);
  made->behind = BFS_NEW(pool, double, problem->size);
  made->heading.state = BFS_NEW(pool, double, problem->size);
  made->heading.row = BFS_NEW(pool, double, problem->size);
  BFS_ALLOCATED(pool);

  if (old) {
    const bfsens_index shared = problem->size < old->problem->size ? problem->size : old->problem->size;
    bfs_copy(shared, old->state, made->state);
    bfs_copy(shared, old->behind, made->behind);
    bfs_copy(shared, old->heading.state, made->heading.state);
    made->heading.amplitude = old->heading.amplitude;
    made->behind_amplitude = old->behind_amplitude;
    made->least_change = old->least_change;
    BFS_TRY(bfs_problem_set_amplitude(problem, old->problem->amplitude));
  } else {
    bfs_copy(n, forcing->flow->state, made->state);
    bfs_copy(n, forcing->tangent, made->heading.state + n);
    made->heading.amplitude = 1;
    made->behind_amplitude = NAN;
  }
  *solution = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_solution_measure(bfs_solution *solution) {
  const bfs_problem *problem = solution->problem;
  const bfsens_space *space = problem->space;
  const double *base = problem->forcing->flow->state;
  bfs_heading *heading = &solution->heading;
  BFS_SCRATCH(scratch, bfs_context_of(space));
  double *scales = BFS_NEW(&scratch, double, space->size);
  BFS_ALLOCATED(&scratch);
  for (int c = BFS_U; c <= BFS_W; c++)
    bfs_space_node_scales(space, scales + bfs_offset(space, c));

  double change = 0;
  for (bfsens_index at = 0; at < problem->size; at += space->size)
    for (bfsens_index i = 0; i < space->size; i++) {
      const double weighed = scales[i] * (solution->state[at + i] - (at == 0 ? base[i] : 0));
      change += weighed * weighed;
      heading->row[at + i] = scales[i] * scales[i] * heading->state[at + i];
    }

  /* In the linear range, the scales are those at its end. */
  const double amplitude = fmax(fabs(problem->amplitude), problem->forcing->reach);
  if (solution->least_change == 0 && problem->amplitude != 0)
    solution->least_change = change * pow(problem->forcing->reach / problem->amplitude, 2);
  change = fmax(change, solution->least_change);
  bfs_scale(problem->size, change > 0 ? 1 / (2 * change) : 0, heading->row);
  const double length =
      sqrt(bfs_dot(problem->size, heading->row, heading->state) + pow(heading->amplitude / amplitude, 2) / 2);
  bfs_scale(problem->size, 1 / length, heading->state);
  bfs_scale(problem->size, 1 / length, heading->row);
  heading->amplitude /= length;
  return BFSENS_OK;
}

bfsens_status bfs_solution_reflect(bfs_solution *solution) {
  const bfsens_index n = solution->problem->space->size;
  double *const series[] = {solution->state, solution->behind, solution->heading.state,
                            solution->heading.row};
  for (int i = 0; i < 4; i++)
    for (int k = 1; k <= bfs_solution_harmonics(solution); k += 2)
      bfs_scale(n, -1, series[i] + k * n);
  solution->heading.amplitude *= -1;
  solution->behind_amplitude *= -1;
  return bfs_problem_set_amplitude(solution->problem, -solution->problem->amplitude);
}

/* Sets the tail, and gives the harmonics at which it would reach the goal if it fell on as it does. They grow
 * by a half at most, since the last few of a series that is too short are not to be trusted. */
static int harmonics_for(bfs_solution *solution, double goal) {
  const int harmonics = bfs_solution_harmonics(solution);
  double energies[BFS_MAX_HARMONICS + 1] = {0};
  double total = 0;
  for (int k = 0; k <= harmonics; k++)
    total += energies[k] = bfs_problem_energy(solution->problem, solution->state, k);
  solution->tail = total > 0 ? energies[harmonics] / total : 0;
  if (goal == 0 || solution->tail < goal)
    return harmonics;

  const int back = harmonics > 2 ? 2 : 1;
  const double decay = log(energies[harmonics - back] / energies[harmonics]) / back;
  const double wanted = decay > 0 ? ceil(log(solution->tail / goal) / decay) : INFINITY;
  const double more = fmax(fmin(wanted, fmax(floor(harmonics / 2.0), 2)), 1);
  return (int)fmax(fmin(harmonics + more, MOST_AUTOMATIC_HARMONICS), harmonics);
}

static bfsens_status solve_to(bfs_solution *solution, bfs_newton_task *task, bool is_final) {
  bfs_problem *problem = solution->problem;
  const double size = fmin(fabs(problem->amplitude) / problem->forcing->reach, 1);
  task->tolerance =
      bfs_problem_speed(problem) *
      (round_off + (is_final ? final_error * size * size : passing_error * (task->heading ? 1 : size)));
  return bfs_problem_solve(problem, task, solution->state);
}

bfsens_status bfs_solution_converge(bfs_solution **solution, bfs_newton_task *task,
                                    bfs_convergence_goal accuracy, bool across) {
  for (;;) {
    task->heading = across ? &(*solution)->heading : NULL;
    if (across)
      BFS_TRY(bfs_solution_measure(*solution));
    BFS_TRY(solve_to(*solution, task, accuracy.is_final && accuracy.tail == 0));
    const int harmonics = harmonics_for(*solution, accuracy.tail);
    if (harmonics == bfs_solution_harmonics(*solution))
      break;

    bfs_solution *richer = NULL;
    BFS_TRY(bfs_solution_create((*solution)->problem->forcing, *solution, harmonics, &richer));
    bfs_release(*solution);
    *solution = richer;
  }

  if (accuracy.is_final && accuracy.tail > 0) {
    BFS_TRY(solve_to(*solution, task, true));
    harmonics_for(*solution, 0);
  }
  return BFSENS_OK;
}
