/* Where the mesh causes the error of a figure. Each function adds `weight` times an upper estimate to the
 * error of every cell. The estimates are for elements of one order less than those of the arguments. They
 * rank the cells, but their sum is well above the true error, in which signs cancel. */
#ifndef BFS_SENSITIVITY_CELL_ERRORS_H
#define BFS_SENSITIVITY_CELL_ERRORS_H

#include "fem/detail.h"
#include "operator/modes.h"
#include "sensitivity/tensor.h"

/* Of the value of an objective. */
bfsens_status bfs_objective_cell_errors(const bfsens_objective *objective, double weight, double *errors);

/* Of X2mean, with the wall term. */
bfsens_status bfs_response_cell_errors(bfsens_response *response, double weight, double *errors);

/* Of the first-order effect of a 2D control. */
bfsens_status bfs_slope_cell_errors(const bfsens_objective *objective, const bfs_actuation *actuation,
                                    const double *vector, double weight, double *errors);

/* Of any figure that changes by `-adjoint . dA field` when the operator A of a disturbance does: an
 * eigenvalue with its mode, or a gain. */
bfsens_status bfs_disturbance_cell_errors(const bfsens_flow *flow, bfs_dual_pair pair, double *errors);

#endif
