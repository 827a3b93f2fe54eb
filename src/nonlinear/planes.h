/* The 3D Navier-Stokes terms of a Fourier series, taken on planes z = constant without any matrix. */
#ifndef BFS_NONLINEAR_PLANES_H
#define BFS_NONLINEAR_PLANES_H

#include "nonlinear/forcing.h"
#include "nonlinear/prism.h"

/* Tables and workspace for one pair of spans, which have the same planes. One thread at a time may use it. */
typedef struct bfs_planes {
  const bfs_forcing *forcing;
  const bfs_domain *domain;
  double viscosity;
  bfs_fourier span;  /* of sources, directions and results */
  bfsens_index size; /* of a series on that span */
  const bfs_layout *layouts[BFS_MAX_WAVES];
  bfs_prisms prisms;
  bfs_wave_table flow, trial, test;
  double *workspace;
} bfs_planes;

/* J + shift M, with J the Jacobian of the steady equations at a flow. */
typedef struct bfs_linearization {
  const bfs_planes *planes;
  double amplitude;   /* of the map */
  const double *flow; /* a series on the flow's span; NULL for shift M alone */
  double complex shift;
  bool is_complex; /* whether the vectors are; they must be if the shift is */
  bool transpose;  /* not conjugated */
} bfs_linearization;

/* The steady equations at a flow, plus M times a source: an acceleration less a force. */
typedef struct bfs_terms {
  double amplitude;
  const double *flow, *source;
} bfs_terms;

/* The domain is that of the forcing's flow; or, for disturbances, one with other mirrors or on another
 * space. */
bfsens_status bfs_planes_create(bfs_pool *pool, const bfs_forcing *forcing, const bfs_domain *domain,
                                const bfs_fourier *flow_span, const bfs_fourier *span,
                                const bfs_planes **planes);

/* These set every row of the result, those of given velocities too. Each wave's rows are scaled as in
 * A(beta). */
bfsens_status bfs_planes_residual(const bfs_planes *planes, bfs_terms terms, double *result);
bfsens_status bfs_linearization_apply(const bfs_linearization *linear, const double *x, double *y);

/* The derivative of `adjoint . residual` with respect to the displacement of the nodes: a series on the waves
 * of the control, for D itself and not for D at unit amplitude. */
bfsens_status bfs_planes_shape_gradient(const bfs_planes *planes, bfs_terms terms, const double *adjoint,
                                        double *gradient);

/* Whether no boundary sets the level of this wave's pressure. */
bool bfs_planes_level_is_free(const bfs_planes *planes, int wave);

/* Keeps of a real load what the unknowns can answer: its free rows, with no net source in a closed domain. */
void bfs_planes_constrain(const bfs_planes *planes, double *load);

/* The number of doubles in a vector. */
static inline bfsens_index bfs_linearization_length(const bfs_linearization *linear) {
  return (linear->is_complex ? 2 : 1) * linear->planes->size;
}

#endif
