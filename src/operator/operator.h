/* The operator at one wavenumber. */
#ifndef BFS_OPERATOR_OPERATOR_H
#define BFS_OPERATOR_OPERATOR_H

#include "flow/flow.h"

#include <bfsens/operator.h>

struct bfsens_operator {
  bfs_object base;
  const bfsens_flow *flow;
  bfs_harmonic harmonic;
  const bfs_solver *solver; /* NULL until it is needed */
};

bfsens_status bfs_check_beta(bfsens_context *context, double beta);
bfsens_status bfs_check_parity(bfsens_context *context, bfsens_parity parity);
bfsens_status bfs_check_side(bfsens_context *context, bfsens_side side);

bfsens_status bfs_operator_factor(bfsens_operator *op);

/* Gives a handle to the factors of A + shift M: the operator's own for a shift of 0. */
bfsens_status bfs_operator_shifted(bfsens_operator *op, double complex shift, bfs_solver **solver);

/* Adds `factor` times the derivative of A with respect to beta, which is symmetric, times a state. */
void bfs_add_beta_derivative(const bfsens_flow *flow, double beta, double factor, const double *state,
                             double *load);

/* Makes the context's check of stability for a result at this wavenumber, and warns of what it finds. */
bfsens_status bfs_operator_check_stability(bfsens_operator *op);

#endif
