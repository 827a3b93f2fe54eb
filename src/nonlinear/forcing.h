/* A control of unit amplitude, as the nonlinear equations see it: the sum of c_k cos(k beta z) from k = 1. */
#ifndef BFS_NONLINEAR_FORCING_H
#define BFS_NONLINEAR_FORCING_H

#include "nonlinear/map.h"
#include "nonlinear/span.h"
#include "sensitivity/tensor.h"

#include <bfsens/nonlinear.h>

/* A counted object that never changes. */
typedef struct bfs_forcing {
  bfs_object base;
  const bfsens_flow *flow;
  const bfsens_objective *objective;
  const bfs_actuation *actuation;
  double beta;
  bfsens_parity parity;
  int harmonics;
  double *vector; /* each c_k in turn */

  /* Each holds a state for each k. A deformation has a lift and a load of 0; the others have no map. */
  double *lift, *load;
  double *displacement; /* each node moves by the amplitude times this */
  const bfs_mesh_map *map;

  double fold;       /* the amplitude at which the map folds */
  double *tangent;   /* a state: about the derivative of the first harmonic along the amplitude, at 0 */
  double reach;      /* an amplitude at which the flow is still nearly linear */
  double prediction; /* X2mean, with the wall term; NaN for a control that no tensor has weighed */
} bfs_forcing;

bfsens_status bfs_forcing_create(bfsens_tensor *tensor, const double *vector, bfsens_index vector_length,
                                 bfs_forcing **forcing);

/* Another control on the same actuator, or the same one under another map. */
typedef struct bfs_variation {
  double beta;
  int harmonics;
  const double *vector;
  const bfs_mesh_map *map;
} bfs_variation;

bfsens_status bfs_forcing_vary(const bfs_forcing *model, bfs_variation variation, bfs_forcing **forcing);

/* Refuses an amplitude that is not finite, or that folds the map. */
bfsens_status bfs_forcing_check_amplitude(const bfs_forcing *forcing, double amplitude);

/* Whether the control is odd about a symmetry boundary, so that the parity of harmonics alternates. */
static inline bool bfs_forcing_alternates(const bfs_forcing *forcing) {
  return forcing->parity == BFSENS_ODD && forcing->flow->domain->has_symmetry;
}

/* Whether it has odd harmonics only, so that a shift of half a wavelength changes its sign. */
bool bfs_forcing_has_odd_harmonics(const bfs_forcing *forcing);

/* The waves of one family up to a harmonic, with enough planes on half a period to take their products. */
bfs_fourier bfs_forcing_span(const bfs_forcing *forcing, bfsens_family family, bfsens_parity parity,
                             int harmonics);

/* The waves of the control itself, on the planes of a span. */
bfs_fourier bfs_forcing_control_span(const bfs_forcing *forcing, const bfs_fourier *span);

/* The displacement, interpolated into a space that may be another; NULL if there is no map. */
bfsens_status bfs_forcing_displacement_on(bfs_pool *pool, const bfs_forcing *forcing,
                                          const bfsens_space *space, const double **displacement);

/* Where the velocity nodes are on a plane. */
void bfs_forcing_nodes(const bfs_forcing *forcing, double amplitude, double z, double *xy);

#endif
