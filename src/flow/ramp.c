/* Steps are in the logarithm of the viscosity. Each starts from the last solution: bubbles move along the
 * walls, so a secant or a tangent overshoots, and saves nothing. */
#include "flow/ramp.h"

#include <math.h>

enum {
  TRIES_FROM_REST = 6,
  MOST_FACTORIZATIONS = 150 /* a sound case takes 10 to 40 */
};

/* Of the solution that the ramp ends on, of those on its way, and of those after trouble. */
static const double rough_tolerance = 2e-2, passing_tolerance = 1e-1, careful_tolerance = 2e-3;
static const double exact_tolerance = 1e-6; /* Newton's method does not fail from so close */

/* Newton's method mostly reaches this Reynolds number from rest. Each further try divides it by the factor.
 */
static const double reynolds_from_rest = 100, calming = 5;

static const double first_stride = 0.7;     /* doubles the Reynolds number */
static const double shortest_stride = 1e-3; /* shorter ones only creep up to a fold */
static const double stride_slack = 0.1;     /* of a stride: a remainder that the others can share */

/* The ramp gives up if it would take so many strides to the goal, or to this much nearer to it. */
static const double most_strides = 100, horizon = 2;

/* A stride grows by the first factor if it took one factorisation, and shrinks by the second for each more.
 */
static const double stride_growth = 1.2, stride_penalty = 1.3;

/* The odd part of the state has the room of the step, which is free between solves. */
static bool find_odd_part(bfs_newton *newton, const bfs_reflection *line) {
  bfs_clear(newton->domain->space->size, newton->step);
  return bfs_reflection_odd_part(line, newton->domain->space, newton->state, newton->step);
}

static void find_symmetry(bfs_newton *newton, bfs_ramp_symmetry *symmetry) {
  bfs_reflection lines[BFS_MOST_REFLECTIONS];
  const int count = bfs_reflections_of(newton->domain->space, lines);
  for (int k = 0; k < count && !symmetry->found; k++)
    *symmetry = (bfs_ramp_symmetry){.found = find_odd_part(newton, &lines[k]), .line = lines[k]};
}

void bfs_ramp_symmetrize(bfs_newton *newton, const bfs_ramp_symmetry *symmetry) {
  if (!symmetry || !symmetry->found)
    return;
  find_odd_part(newton, &symmetry->line);
  bfs_axpy(newton->domain->space->size, -1, newton->step, newton->state);
}

/* Solves from rest, at a viscosity that is high enough for that. */
static bfsens_status leave_rest(bfs_newton *newton, double target) {
  const bfs_domain *domain = newton->domain;
  const bfsens_index n = 2 * domain->space->velocity.count;
  const double speed = fmax(bfs_largest(n, domain->given), sqrt(domain->drive * domain->length));
  double viscosity = fmax(target, speed * domain->length / reynolds_from_rest);

  bfsens_status status = BFSENS_ERROR_CONVERGENCE;
  for (int attempt = 0; attempt < TRIES_FROM_REST && status == BFSENS_ERROR_CONVERGENCE; attempt++) {
    bfs_clear(domain->space->size, newton->state);
    status =
        bfs_newton_converge(newton, viscosity, viscosity == target ? rough_tolerance : passing_tolerance);
    viscosity *= calming;
  }
  return status;
}

/* The latest two solutions, the newer first. */
typedef struct trail {
  double *states[2], viscosities[2];
  double stride, tolerance;
  int failures; /* in a row */
} trail;

static void advance(trail *t, const bfs_newton *newton) {
  double *spare = t->states[1];
  bfs_copy(newton->domain->space->size, newton->state, spare);
  t->states[1] = t->states[0];
  t->states[0] = spare;
  t->viscosities[1] = t->viscosities[0];
  t->viscosities[0] = newton->viscosity;
  t->failures = 0;
}

/* Two failures in a row cast doubt on the solution that they started from, so the ramp goes on from the one
 * before it, with more care. */
static void retreat(trail *t, bfs_newton *newton) {
  const bfsens_index n = newton->domain->space->size;
  if (++t->failures == 2 && t->tolerance > careful_tolerance) {
    bfs_copy(n, t->states[1], t->states[0]);
    t->viscosities[0] = t->viscosities[1];
    t->tolerance = careful_tolerance;
  }
  bfs_copy(n, t->states[0], newton->state);
  newton->viscosity = t->viscosities[0];
}

/* Tries one of the equal strides that are left to the goal, and sets the length of the next. */
static bfsens_status stride(trail *t, bfs_newton *newton, double goal, const bfs_ramp_symmetry *symmetry) {
  const double left = log(goal / newton->viscosity);
  const double strides = ceil(fabs(left) / t->stride - stride_slack);
  const double change = strides > 1 ? left / strides : left;
  const int before = newton->factorizations;
  const bfsens_status status =
      strides > 1 ? bfs_newton_converge(newton, newton->viscosity * exp(change), t->tolerance)
                  : bfs_newton_converge(newton, goal, fmin(t->tolerance, rough_tolerance));
  if (bfs_went_astray(status)) {
    retreat(t, newton);
    t->stride = fabs(change) / 2;
    return BFSENS_OK;
  }
  BFS_TRY(status);

  bfs_ramp_symmetrize(newton, symmetry);
  advance(t, newton);
  newton->progress[0] += (newton->progress[1] - newton->progress[0]) * change / left;
  t->stride = fabs(change) * stride_growth * pow(stride_penalty, 1 - (newton->factorizations - before));
  return BFSENS_OK;
}

bfsens_status bfs_ramp(bfs_newton *newton, double viscosity, bfs_ramp_symmetry *symmetry, bool exact) {
  const bfsens_index n = newton->domain->space->size;
  if (isinf(newton->viscosity)) {
    BFS_TRY(leave_rest(newton, viscosity));
    if (symmetry)
      find_symmetry(newton, symmetry);
  }

  BFS_SCRATCH(scratch, bfs_context_of(newton));
  trail t = {
      .states = {BFS_COPY(&scratch, double, newton->state, n), BFS_COPY(&scratch, double, newton->state, n)},
      .viscosities = {newton->viscosity, newton->viscosity},
      .stride = first_stride,
      .tolerance = exact ? exact_tolerance : passing_tolerance};
  BFS_ALLOCATED(&scratch);

  const int limit = newton->factorizations + MOST_FACTORIZATIONS;
  while (newton->viscosity != viscosity) {
    const double ahead = fmin(fabs(log(viscosity / newton->viscosity)), horizon);
    if (t.stride < shortest_stride || ahead > most_strides * t.stride || newton->factorizations > limit)
      return BFS_FAIL(scratch.context, BFSENS_ERROR_CONVERGENCE,
                      "Continuation stopped at a viscosity of %.4g (1/viscosity = %.4g), short of %.4g. The "
                      "mesh is too coarse, an outlet cuts through a bubble, or the steady flow ends there. "
                      "Refine or lengthen the mesh, or lower the Reynolds number.",
                      newton->viscosity, 1 / newton->viscosity, viscosity);
    BFS_TRY(stride(&t, newton, viscosity, symmetry));
  }
  return BFSENS_OK;
}
