/* One point of a branch of steady 3D flows, and how it is converged with the harmonics that it needs. */
#ifndef BFS_NONLINEAR_SOLUTION_H
#define BFS_NONLINEAR_SOLUTION_H

#include "nonlinear/corrector.h"

/* Harmonics are added until the last holds less than this share of the energy of the change to the flow. The
 * mean of an objective is then right to about the same share. */
#define BFS_LARGEST_TAIL 1e-3

/* A counted object. */
typedef struct bfs_solution {
  bfs_object base;
  bfs_problem *problem; /* its amplitude is that of the state */
  double *state;
  double tail;
  bfs_heading heading;
  bool is_tangent; /* and measured; else the heading is that of an earlier point */
  double *behind;  /* the point before this one, if its amplitude is not NaN */
  double behind_amplitude;

  /* The squared norm of the change at the end of the linear range; 0 until it is known. */
  double least_change;
} bfs_solution;

/* How well a solution is wanted. */
typedef struct bfs_convergence_goal {
  bool is_final; /* else it is only a stone to step on */
  double tail;   /* 0 to keep the harmonics as they are */
} bfs_convergence_goal;

static inline int bfs_solution_harmonics(const bfs_solution *solution) {
  return solution->problem->span.count - 1;
}

/* A copy of `old` under a forcing on the same space, or the base flow if that is NULL. */
bfsens_status bfs_solution_create(const bfs_forcing *forcing, const bfs_solution *old, int harmonics,
                                  bfs_solution **solution);

/* Converges a guess, which it may replace by one with more harmonics. With `across`, the amplitude is free.
 * It leaves no message with BFSENS_ERROR_CONVERGENCE. */
bfsens_status bfs_solution_converge(bfs_solution **solution, bfs_newton_task *task,
                                    bfs_convergence_goal accuracy, bool across);

/* Gives the heading its row and a length of 1, in a metric in which a unit step about doubles both the
 * amplitude and the change to the flow. */
bfsens_status bfs_solution_measure(bfs_solution *solution);

/* Shifts the flow by half a wavelength, and changes the sign of the amplitude. */
bfsens_status bfs_solution_reflect(bfs_solution *solution);

#endif
