/* The objective along the span of a 3D flow. */
#include "nonlinear/problem.h"

#include <math.h>

typedef struct line {
  bfs_problem *problem;
  const double *series;
  double reactions[BFS_MAX_WAVES]; /* each wave of the force on the walls */
  double *state;
} line;

static bfsens_status open_line(line *l, bfs_pool *pool) {
  bfs_problem *problem = l->problem;
  const bfsens_index n = problem->space->size;
  const double *test = problem->forcing->objective->test;
  l->state = BFS_NEW(pool, double, n);
  BFS_ALLOCATED(pool);
  if (bfs_largest(n, test) == 0)
    return BFSENS_OK;
  BFS_TRY(bfs_problem_residual(problem, l->series, problem->step));
  for (int j = 0; j < problem->span.count; j++)
    l->reactions[j] = -bfs_dot(n, test, problem->step + j * n);
  return BFSENS_OK;
}

static bfsens_status change_at(const line *l, double z, double *change) {
  const bfs_problem *problem = l->problem;
  bfs_series_plane(problem->space, &problem->span, l->series, z, l->state);
  BFS_TRY(bfs_objective_change(problem->forcing->objective, l->state, change));
  for (int j = 0; j < problem->span.count; j++) {
    double factors[2];
    bfs_wave_at(problem->span.waves[j], z, factors);
    *change += factors[0] * l->reactions[j];
  }
  return BFSENS_OK;
}

bfsens_status bfs_problem_line(bfs_problem *problem, const double *series, bfsens_index count,
                               const double *z, double *changes) {
  BFS_SCRATCH(scratch, bfs_context_of(problem->space));
  line l = {problem, .series = series};
  BFS_TRY(open_line(&l, &scratch));
  for (bfsens_index i = 0; i < count; i++)
    BFS_TRY(change_at(&l, z[i], &changes[i]));
  return BFSENS_OK;
}

/* A fold shows as a jump between two planes that stays as they close in. */
static bfsens_status check_continuous(const line *l, double z[2], double changes[2]) {
  const double first = fabs(changes[1] - changes[0]);
  for (int step = 0; step < 10; step++) {
    const double middle = (z[0] + z[1]) / 2;
    double change = 0;
    BFS_TRY(change_at(l, middle, &change));
    const int replaced = fabs(change - changes[0]) > fabs(change - changes[1]);
    z[replaced] = middle;
    changes[replaced] = change;
    if (fabs(changes[1] - changes[0]) <= 0.1 * first + 1e-9 * l->problem->space->mesh->size)
      return BFSENS_OK;
  }
  return BFS_FAIL(
      bfs_context_of(l->problem), BFSENS_ERROR_NOT_FOUND,
      "At an amplitude of %g the line of zeros folds near z = %.3g, so it has no mean position. Lower "
      "the amplitude.",
      l->problem->amplitude, z[0]);
}

/* The position of a zero has many more harmonics than the flow, so the mean takes more planes. */
bfsens_status bfs_problem_mean_change(bfs_problem *problem, const double *series, double *change) {
  BFS_SCRATCH(scratch, bfs_context_of(problem->space));
  line l = {problem, .series = series};
  BFS_TRY(open_line(&l, &scratch));
  const int count = 6 * problem->span.planes;
  const double spacing = problem->span.length / count;
  double sum = 0;
  double latest = 0;
  double steepest[2][2] = {{0, 0}, {0, 0}}; /* z and the change, on two neighbouring planes */
  for (int i = 0; i < count; i++) {
    const double before = latest;
    BFS_TRY(change_at(&l, (i + 0.5) * spacing, &latest));
    sum += latest;
    if (i > 0 && fabs(latest - before) > fabs(steepest[1][1] - steepest[1][0])) {
      bfs_copy(2, (const double[]){(i - 0.5) * spacing, (i + 0.5) * spacing}, steepest[0]);
      bfs_copy(2, (const double[]){before, latest}, steepest[1]);
    }
  }
  const bfsens_objective *objective = problem->forcing->objective;
  bool has_zero = false;
  for (int k = 0; k < objective->count; k++)
    has_zero |= objective->summands[k].functional->kernel != NULL;
  if (has_zero)
    BFS_TRY(check_continuous(&l, steepest[0], steepest[1]));
  *change = sum / count;
  return BFSENS_OK;
}
