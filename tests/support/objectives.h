/* Objectives for the tests. The sandbox owns them. */
#ifndef TESTS_OBJECTIVES_H
#define TESTS_OBJECTIVES_H

#include "support/flows.h"

/* The square of the integral of the squared velocity, as callbacks. The gradient and the quadratic form are
 * multiplied by `errors`, which are right at 1. */
typedef struct energy {
  const bfsens_space *space;
  const double *base;
  double errors[2];
} energy;

int energy_value(void *data, const double *state, bfsens_index length, double *value);
int energy_gradient(void *data, const double *input, double *output, bfsens_index length);
int energy_hessian(void *data, const double *input, double *output, bfsens_index length);
energy *energy_of(sandbox *box, const bfsens_flow *flow);
bfsens_objective *energy_objective(sandbox *box, const bfsens_flow *flow);

/* A part of the 2D mode nearest to `i omega`. */
bfsens_objective *mode_objective(sandbox *box, const bfsens_flow *flow, bfsens_parity parity, double omega,
                                 bfsens_eigenvalue_part part);

bfsens_objective *reattachment_of(sandbox *box, const bfsens_flow *flow);
bfsens_objective *drag_on(sandbox *box, const bfsens_flow *flow, const char *walls);

#endif
