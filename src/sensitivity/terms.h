/* The terms of the mean shift. A control eps c cos(beta z) changes the spanwise mean of an objective by
 *
 *     eps^2 X2mean,     X2mean = I + II + III + (the wall term, on a deformed wall).
 *
 * Each is a quadratic form in the first-order response q1. Their formulas are in terms.c. */
#ifndef BFS_SENSITIVITY_TERMS_H
#define BFS_SENSITIVITY_TERMS_H

#include "fem/kernel.h"
#include "sensitivity/deformation.h"

/* A first-order response, and the terms that it gives. The functions below add to it. */
typedef struct bfs_expansion {
  const bfsens_space *space;
  const double *q1;
  const double *eta;   /* the displacement at each sample of a deformed wall; otherwise NULL */
  double span_mean;    /* <cos^2(beta z)>: 1/2, or 1 for a 2D control */
  bool with_wall_term; /* whether the gradient includes it */

  double terms[BFSENS_TERM_WALL + 1];
  double harmonic;   /* the part of terms II and III that goes with cos(2 beta z) */
  double beta_slope; /* of the terms but I, with q1 held fixed */

  /* The gradient of the sum of the terms. That with respect to q1 is 2 S q1. */
  double *q1_gradient, *eta_gradient;

  /* On a deformed wall: the shear of q1 at each sample, and the gradient with respect to the residual A q1
   * from which it is found. A^T times that is part of `q1_gradient`. */
  double *du1_dn, *residual_gradient;
} bfs_expansion;

/* How the signal t is read at its zero. On a wall t is the shear. */
typedef struct bfs_zero_gauge {
  bfs_signal t0;         /* of the base flow */
  double *value, *slope; /* states, whose products with q are t(q) and t'(q) */
  int direction;         /* 1 if the objective grows the way that the trace runs, else -1 */
} bfs_zero_gauge;

/* For every objective. `adjoint` is its adjoint base flow. */
void bfs_add_term_I(const double *adjoint, double beta, bfs_expansion *expansion);

/* For a zero, which enters the objective with this weight. An eigenvalue and a user's objective have a term
 * II of their own, in their files. A force has none. */
void bfs_add_terms_II_and_III(const bfs_zero_gauge *zero, double weight, bfs_expansion *expansion);

/* A 2D state on a deformed wall: the base flow, or the real or imaginary part of a mode. */
typedef struct bfs_wall_term {
  const bfs_wall_derivatives *q0;
  const double *du1_dn;   /* the shear of its change q1 at first order, from bfs_weak_shear() */
  const double *reaction; /* the derivative of the objective with respect to its wall velocities */
  double weight;

  /* These take the gradients with respect to that q1 and to its residual, without the weight. */
  double *q1_gradient, *residual_gradient;
} bfs_wall_term;

bfsens_status bfs_add_wall_term(bfs_wall_term of, bfs_expansion *expansion);

#endif
