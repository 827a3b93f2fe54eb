/* The objective along the span of a 3D flow, with eigenvalues left out. */
#ifndef BFS_NONLINEAR_LINE_H
#define BFS_NONLINEAR_LINE_H

#include "nonlinear/problem.h"

/* Its change on the planes z. */
bfsens_status bfs_problem_line(bfs_problem *problem, const double *series, bfsens_index count,
                               const double *z, double *changes);

/* The spanwise mean of that. Fails where a line of zeros folds. */
bfsens_status bfs_problem_mean_change(bfs_problem *problem, const double *series, double *change);

/* The gradient of that mean with respect to the series, but for the part `-test . residual` of a force. */
bfsens_status bfs_problem_mean_gradient(const bfs_problem *problem, const double *series, double *gradient);

#endif
