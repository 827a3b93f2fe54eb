/* Across a branch, a correction (x, e) of the state and the amplitude is at right angles to the heading
 * (t, tau). Every such correction is (y, 0) - s (t, tau), with s = row . y, so Keller's bordered system is
 *
 *     (J - d row^T) y = R,     where d = J t + tau dR/d(amplitude) is small near the tangent,
 *
 * and the factors of J precondition it. */
#include "nonlinear/corrector.h"

#include <math.h>

enum { MOST_NEWTON_STEPS = 14 };

/* The range of the tolerance of GMRES within a Newton step, and its value before the error is known. */
static const double tightest = 1e-4;
static const double loosest = 0.1;
static const double at_first = 1e-2;

/* A linear solve that leaves more of the residual than this gives no useful step. */
static const double useless_residual = 0.3;

/* The tangent only predicts, so two digits are enough. */
static const double tangent_tolerance = 3e-2;

/* Steps below this share of the speed that no longer shrink are round-off. */
static const double noise = 1e-9;

/* The step of a central difference along the amplitude, as a share of the amplitude that folds the map. */
static const double difference_step = 1e-5;

/* d of the formula above. A lift is part of t, a load is linear in the amplitude, and a map is not. */
static bfsens_status find_defect(bfs_problem *problem, const double *series, const bfs_heading *heading,
                                 double *defect) {
  const bfs_forcing *forcing = problem->forcing;
  const bfs_linearization linear = bfs_problem_linearize(problem, series);
  BFS_TRY(bfs_linearization_apply(&linear, heading->state, defect));
  bfs_axpy(forcing->harmonics * problem->space->size, -heading->amplitude, forcing->load,
           defect + problem->space->size);
  if (!forcing->map)
    return BFSENS_OK;

  const double h = difference_step * fmin(forcing->fold, fmax(forcing->reach, fabs(linear.amplitude)));
  for (int sign = -1; sign <= 1; sign += 2) {
    BFS_TRY(bfs_problem_set_amplitude(problem, linear.amplitude + sign * h));
    BFS_TRY(bfs_problem_residual(problem, series, problem->step));
    bfs_axpy(problem->size, sign * heading->amplitude / (2 * h), problem->step, defect);
  }
  return bfs_problem_set_amplitude(problem, linear.amplitude);
}

typedef struct correction {
  double *state; /* the load on entry */
  double amplitude;
  const double *defect; /* NULL at a fixed amplitude */
} correction;

static bfsens_status correct(const bfs_problem *problem, bfs_newton_task *task, const double *series,
                             double tolerance, correction *c) {
  bfs_linear_task linear = {.linear = bfs_problem_linearize(problem, series),
                            .column = c->defect,
                            .row = c->defect ? task->heading->row : NULL,
                            .tolerance = tolerance,
                            .stage = task->stage,
                            .fraction = task->fraction};
  BFS_TRY(bfs_coupled_solve(task->solver, &linear, c->state));
  task->gmres_steps += linear.steps;
  if (!(linear.residual < useless_residual))
    return BFSENS_ERROR_CONVERGENCE;

  if (c->defect) {
    const double share = bfs_dot(problem->size, task->heading->row, c->state);
    bfs_axpy(problem->size, -share, task->heading->state, c->state);
    c->amplitude = -share * task->heading->amplitude;
  }
  return BFSENS_OK;
}

bfsens_status bfs_problem_turn(bfs_problem *problem, bfs_newton_task *task, const double *series,
                               bfs_heading *heading) {
  BFS_SCRATCH(scratch, bfs_context_of(problem));
  double *defect = BFS_NEW(&scratch, double, problem->size);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(find_defect(problem, series, heading, defect));

  correction c = {.state = problem->step, .defect = defect};
  bfs_copy(problem->size, defect, c.state);
  task->heading = heading;
  BFS_TRY(correct(problem, task, series, tangent_tolerance, &c));
  bfs_axpy(problem->size, -1, c.state, heading->state);
  heading->amplitude -= c.amplitude;
  return BFSENS_OK;
}

/* The sizes of the residuals and of the steps so far, latest first. */
typedef struct history {
  int steps;
  double first_residual, residuals[2], sizes[2];
} history;

/* The error that is left: the last step, times the rate at which both steps and residuals shrink. */
static double error_of(const history *h) {
  if (h->steps < 2)
    return h->steps == 0 ? INFINITY : h->sizes[0];
  return h->sizes[0] * fmin(fmax(h->residuals[0] / h->residuals[1], h->sizes[0] / h->sizes[1]), 1);
}

static bool has_converged(const bfs_newton_task *task, const history *h, double speed) {
  return error_of(h) <= task->tolerance || h->residuals[0] <= task->reduction * h->first_residual ||
         (h->steps > 1 && h->sizes[0] < noise * speed && h->sizes[0] > h->sizes[1] / 2);
}

/* The second step may outgrow the first, which often only mends the boundary values. */
static bool diverges(const history *h) {
  return !isfinite(h->residuals[0]) ||
         (h->steps > 1 && !(h->sizes[0] < (h->steps == 2 ? 2 : 1) * h->sizes[1]));
}

/* No finer than the goal needs, nor than the quadratic convergence can use (Eisenstat and Walker 1996). */
static double tolerance_of_step(const bfs_newton_task *task, const history *h) {
  const double by_residual = task->reduction * h->first_residual / h->residuals[0];
  if (h->steps == 0)
    return task->reduction > 0 ? fmax(by_residual / 2, tightest) : at_first;
  const double usable = pow(h->residuals[0] / h->residuals[1], 2);
  const double needed = fmax(by_residual, task->tolerance / error_of(h)) / 2;
  return fmin(fmax(fmax(usable, needed), tightest), loosest);
}

bfsens_status bfs_problem_solve(bfs_problem *problem, bfs_newton_task *task, double *series) {
  BFS_SCRATCH(scratch, bfs_context_of(problem));
  double *defect = task->heading ? BFS_NEW(&scratch, double, problem->size) : NULL;
  correction c = {.state = BFS_NEW(&scratch, double, problem->size), .defect = defect};
  BFS_ALLOCATED(&scratch);

  for (history h = {0};; h.steps++, task->newton_steps++) {
    BFS_TRY(bfs_progress(scratch.context, task->stage, task->fraction));
    bfs_problem_impose(problem, series);
    BFS_TRY(bfs_problem_residual(problem, series, c.state));
    bfs_planes_constrain(problem->planes, c.state);
    h.residuals[1] = h.residuals[0];
    h.residuals[0] = bfs_norm(problem->size, c.state);
    h.first_residual = h.steps == 0 ? h.residuals[0] : h.first_residual;
    bfs_log(scratch.context, BFSENS_LOG_DEBUG,
            "3D Newton at amplitude %g: residual %.2e after a step of %.2e, and %d GMRES steps.",
            problem->amplitude, h.residuals[0], h.sizes[0], task->gmres_steps);
    const double speed =
        fmax(bfs_problem_speed(problem), bfs_series_speed(problem->space, &problem->span, series));
    if (isfinite(h.residuals[0]) && has_converged(task, &h, speed))
      return BFSENS_OK;
    if (diverges(&h) || h.steps == MOST_NEWTON_STEPS)
      return BFSENS_ERROR_CONVERGENCE;

    if (defect)
      BFS_TRY(find_defect(problem, series, task->heading, defect));
    BFS_TRY(correct(problem, task, series, tolerance_of_step(task, &h), &c));
    h.sizes[1] = h.sizes[0];
    h.sizes[0] = bfs_series_speed(problem->space, &problem->span, c.state);
    bfs_axpy(problem->size, -1, c.state, series);
    if (!(fabs(problem->amplitude - c.amplitude) < problem->forcing->fold))
      return BFSENS_ERROR_CONVERGENCE;
    if (defect)
      BFS_TRY(bfs_problem_set_amplitude(problem, problem->amplitude - c.amplitude));
  }
}
