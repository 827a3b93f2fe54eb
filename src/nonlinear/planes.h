/* The 3D Navier-Stokes terms of a Fourier series, taken on planes z = constant without any matrix. */
#ifndef BFS_NONLINEAR_PLANES_H
#define BFS_NONLINEAR_PLANES_H

#include "nonlinear/forcing.h"

/* Tables and workspace for one pair of spans. One thread at a time may use it. */
typedef struct bfs_planes bfs_planes;

typedef struct bfs_terms {
  double amplitude;        /* of the map */
  const double *flow;      /* a series on the flow's span; NULL for the source alone */
  const double *direction; /* if given, the terms are linearised about the flow, and act on this */
  const double *source;    /* an acceleration less a force, which is multiplied by the mass matrix; or NULL */
} bfs_terms;

/* The direction, the source and the result are on `span`. Both spans have the same planes. */
bfsens_status bfs_planes_create(bfs_pool *pool, const bfs_forcing *forcing, const bfs_fourier *flow_span,
                                const bfs_fourier *span, bfs_planes **planes);

/* Sets every row of the result, those of given velocities too. Each wave's rows are scaled as in A(beta). */
bfsens_status bfs_planes_apply(bfs_planes *planes, const bfs_terms *terms, double *result);

#endif
