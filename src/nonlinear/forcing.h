/* A control of unit amplitude, as the nonlinear equations see it. */
#ifndef BFS_NONLINEAR_FORCING_H
#define BFS_NONLINEAR_FORCING_H

#include "nonlinear/span.h"
#include "sensitivity/tensor.h"

#include <bfsens/nonlinear.h>

/* A counted object that never changes. */
typedef struct bfs_forcing {
  bfs_object base;
  const bfsens_flow *flow;
  const bfsens_objective *objective;
  double beta;
  bfsens_parity parity;
  double *lift, *load;  /* states; 0 under a deformation */
  double *displacement; /* a state: each node moves by this times amplitude cos(beta z). NULL if none does */
  double fold;          /* the amplitude at which that map folds */
  double *tangent;      /* about the derivative of the flow with respect to the amplitude, at 0 */
  double reach;         /* an amplitude at which the flow is still nearly linear */
  double prediction;    /* X2mean, with the wall term */
} bfs_forcing;

bfsens_status bfs_forcing_create(bfsens_tensor *tensor, const double *vector, bfsens_index vector_length,
                                 bfs_forcing **forcing);

/* Extends a displacement of the wall into the fluid, and finds where it folds. */
bfsens_status bfs_forcing_make_map(bfs_forcing *forcing, const bfs_wall *wall, const double *shape);

/* Refuses an amplitude that is not finite, or that folds the map. */
bfsens_status bfs_forcing_check_amplitude(const bfs_forcing *forcing, double amplitude);

/* Whether the control is odd about a symmetry boundary, so that the parity of harmonics alternates. */
static inline bool bfs_forcing_alternates(const bfs_forcing *forcing) {
  return forcing->parity == BFSENS_ODD && forcing->flow->domain->has_symmetry;
}

/* The waves of one family up to a harmonic, with enough planes on half a period to take their products. */
bfs_fourier bfs_forcing_span(const bfs_forcing *forcing, bfsens_family family, bfsens_parity parity,
                             int harmonics);

/* Where the velocity nodes are on a plane. */
void bfs_forcing_nodes(const bfs_forcing *forcing, double amplitude, double z, double *xy);

#endif
