/* Newton's method for the 3D equations, at a fixed amplitude or across a branch of solutions. */
#ifndef BFS_NONLINEAR_CORRECTOR_H
#define BFS_NONLINEAR_CORRECTOR_H

#include "nonlinear/coupled_solver.h"
#include "nonlinear/problem.h"

/* A direction along a branch of solutions: a change of the state, with its given velocities, and of the
 * amplitude. `row . x` is the product of the state's part with x, in a metric in which the whole has
 * length 1. */
typedef struct bfs_heading {
  double *state, *row;
  double amplitude;
} bfs_heading;

typedef struct bfs_newton_task {
  bfs_coupled_solver *solver;
  double tolerance;           /* on the error of the velocity */
  double reduction;           /* of the first residual, which also ends the iteration; may be 0 */
  const bfs_heading *heading; /* if given, the amplitude is free, and corrections are at right angles to it */
  const char *stage;          /* for reports of progress */
  double fraction;
  int newton_steps, gmres_steps; /* it adds what it took */
} bfs_newton_task;

/* Iterates from a guess. It leaves no message with BFSENS_ERROR_CONVERGENCE. */
bfsens_status bfs_problem_solve(bfs_problem *problem, bfs_newton_task *task, double *series);

/* Turns a heading into the tangent of the branch at a solution, by a correction at right angles to it. Its
 * `row` is then out of date. It fails in the same way. */
bfsens_status bfs_problem_turn(bfs_problem *problem, bfs_newton_task *task, const double *series,
                               bfs_heading *heading);

#endif
