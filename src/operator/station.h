/* A flow on a branch, with its least stable 2D modes. */
#ifndef BFS_OPERATOR_STATION_H
#define BFS_OPERATOR_STATION_H

#include "flow/arclength.h"
#include "operator/modes.h"

#include <bfsens/branch.h>

/* A counted object. */
typedef struct bfs_station {
  bfs_object base;
  bfs_path_point point;
  const bfsens_flow *flow;
  const bfsens_flow *mirrored; /* the same, for odd modes (mirrors.h); NULL if it has none */
  bfs_mode_bounds bounds;
  bfs_mode_list modes[2]; /* by parity, least stable first: all that grow, and some more */
  bool complete;          /* no growing mode can have been missed */
  bfsens_bifurcation event;
  bool is_crossing; /* then the tangent means nothing, and `gap` is that of the crossing */
  double gap;
} bfs_station;

/* The flow with the conditions of `origin`, at another viscosity and state. It gives no warning. */
bfsens_status bfs_flow_vary(const bfsens_flow *origin, double viscosity, const double *state, double residual,
                            bfsens_flow **flow);

/* Copies a point of a path through `origin`, and searches for the modes there. */
bfsens_status bfs_station_create(const bfsens_flow *origin, double viscosity, const bfs_path_point *point,
                                 bfs_station **station);

/* The least stable mode of either parity, or NULL if none converged. */
const bfs_mode *bfs_station_leader(const bfs_station *station);

static inline bool bfs_station_grows(const bfs_station *station, const bfs_mode *mode) {
  return bfs_mode_grows(&station->bounds, mode->value);
}

static inline bool bfs_mode_is_steady(const bfs_mode *mode) {
  return cimag(mode->value) == 0;
}

#endif
