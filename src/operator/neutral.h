/* Follows one mode along a branch of flows, and in wavenumber, to where it is neutral. */
#ifndef BFS_OPERATOR_NEUTRAL_H
#define BFS_OPERATOR_NEUTRAL_H

#include "operator/path.h"

/* No flow is solved closer than about this to a steady 2D bifurcation, in the logarithm of the viscosity. */
#define BFS_BIFURCATION_BERTH 0.04

typedef struct bfs_followed_mode {
  bfsens_parity parity;
  double range[2]; /* of the wavenumbers that it may take */
  double beta;
  double complex value; /* in the present flow of the path */
  double neutral_place, neutral_frequency;
} bfs_followed_mode;

/* Whether the flow itself bifurcates where this mode is neutral. */
bool bfs_mode_bifurcates(const bfsens_flow *flow, double beta, bfsens_parity parity, double complex value);

/* Finds the neutral place. It leaves the path there, or a berth away on the stable side of a bifurcation. */
bfsens_status bfs_make_neutral(bfs_viscosity_path *path, bfs_followed_mode *mode);

#endif
