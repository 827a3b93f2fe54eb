#include "nonlinear/line.h"

#include <math.h>

/* The position of a zero has many more harmonics than the flow, so its mean takes so many times the planes.
 */
enum { MORE_PLANES = 6 };

/* In ten halvings of the distance between two planes, the difference of a smooth line falls far below this
 * share of what it was. Differences below the second share of the mesh's size are round-off. */
enum { HALVINGS = 10 };
static const double closed_share = 0.1;
static const double round_off = 1e-9;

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
  line l = {.problem = problem, .series = series};
  BFS_TRY(open_line(&l, &scratch));
  for (bfsens_index i = 0; i < count; i++)
    BFS_TRY(change_at(&l, z[i], &changes[i]));
  return BFSENS_OK;
}

/* A fold shows as a jump between two planes that stays as they close in. */
static bfsens_status check_continuous(const line *l, double z[2], double changes[2]) {
  const double first = fabs(changes[1] - changes[0]);
  for (int step = 0; step < HALVINGS; step++) {
    const double middle = (z[0] + z[1]) / 2;
    double change = 0;
    BFS_TRY(change_at(l, middle, &change));
    const int replaced = fabs(change - changes[0]) > fabs(change - changes[1]);
    z[replaced] = middle;
    changes[replaced] = change;
    if (fabs(changes[1] - changes[0]) <= closed_share * first + round_off * l->problem->space->mesh->size)
      return BFSENS_OK;
  }
  return BFS_FAIL(
      bfs_context_of(l->problem), BFSENS_ERROR_NOT_FOUND,
      "At an amplitude of %g the line of zeros folds near z = %.3g, so it has no mean position. Lower "
      "the amplitude.",
      l->problem->amplitude, z[0]);
}

bfsens_status bfs_problem_mean_change(bfs_problem *problem, const double *series, double *change) {
  BFS_SCRATCH(scratch, bfs_context_of(problem->space));
  line l = {.problem = problem, .series = series};
  BFS_TRY(open_line(&l, &scratch));
  const int count = MORE_PLANES * problem->span.planes;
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

/* Adds `factor` times the gradient of the objective on one plane, without the forces' test functions. */
static bfsens_status add_plane_gradient(const bfsens_objective *objective, const double *state, double factor,
                                        double *load) {
  for (const bfs_summand *s = objective->summands; s < objective->summands + objective->count; s++) {
    const bfs_functional *f = s->functional;
    if (f->kind->add_gradient)
      BFS_TRY(f->kind->add_gradient(f, state, factor * s->weight, load));
    else
      bfs_axpy(objective->flow->space->size, factor * s->weight, f->gradient, load);
  }
  return BFSENS_OK;
}

bfsens_status bfs_problem_mean_gradient(const bfs_problem *problem, const double *series, double *gradient) {
  const bfsens_space *space = problem->space;
  const int count = MORE_PLANES * problem->span.planes;
  BFS_SCRATCH(scratch, bfs_context_of(space));
  double *state = BFS_NEW(&scratch, double, space->size);
  double *load = BFS_NEW(&scratch, double, space->size);
  BFS_ALLOCATED(&scratch);

  bfs_clear(problem->size, gradient);
  for (int i = 0; i < count; i++) {
    const double z = (i + 0.5) * problem->span.length / count;
    bfs_series_plane(space, &problem->span, series, z, state);
    bfs_clear(space->size, load);
    BFS_TRY(add_plane_gradient(problem->forcing->objective, state, 1.0 / count, load));
    for (int j = 0; j < problem->span.count; j++) {
      double factors[2];
      bfs_wave_at(problem->span.waves[j], z, factors);
      bfs_add_wave(space, factors[0], factors[1], load, gradient + j * space->size);
    }
  }
  return BFSENS_OK;
}
