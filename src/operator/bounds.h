/* Where in the plane the least stable modes of a flow can lie. */
#ifndef BFS_OPERATOR_BOUNDS_H
#define BFS_OPERATOR_BOUNDS_H

#include "fem/cell.h"
#include "flow/flow.h"

/* A layer of speed U and shear S is U / S thick, and has the Reynolds number U^2 / (S nu). Jets and wakes,
 * the least stable layers, need about this much for a wave to outrun viscosity. */
enum { BFS_LEAST_LAYER_REYNOLDS = 10 };

typedef struct bfs_mode_bounds {
  double shear;     /* the typical rate of shear, where there is any */
  double strain;    /* no mode grows faster than this, less the damping */
  double frequency; /* no unstable mode oscillates faster */
  double damping;   /* nu beta^2 */
  double transit;   /* U^2 / nu: a wave that is carried along at the frequency f decays at f^2 / transit */
  double slowest;   /* nu / L^2, the rate at which the largest eddies decay */
} bfs_mode_bounds;

/* Those of a 2D flow at a wavenumber. */
bfs_mode_bounds bfs_flow_mode_bounds(const bfsens_flow *flow, double beta);

/* Whether an eigenvalue grows by more than the round-off of a neutral one. */
bool bfs_mode_grows(const bfs_mode_bounds *bounds, double complex value);

/* How many cells like this one a velocity at its point q crosses in a unit of time. */
double bfs_crossing_rate(const bfs_cell *cell, int q, const double velocity[2]);

#endif
