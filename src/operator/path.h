/* The steady flows of one branch, at any viscosity. Each starts from those known on either side of it, so the
 * path can step over a pitchfork and stay on its branch, even where the mesh breaks the symmetry a little. */
#ifndef BFS_OPERATOR_PATH_H
#define BFS_OPERATOR_PATH_H

#include "flow/flow.h"

/* A place is the logarithm of a viscosity. */
typedef struct bfs_viscosity_path {
  bfs_object base;
  bfsens_flow *flow; /* the present one */
  double place;      /* of that */
  struct bfs_waypoint *waypoints;
} bfs_viscosity_path;

bfsens_status bfs_viscosity_path_create(const bfsens_flow *flow, bfs_viscosity_path **path);

/* After BFSENS_ERROR_CONVERGENCE, the path is as far along as it could go. */
bfsens_status bfs_viscosity_path_move(bfs_viscosity_path *path, double place);

/* No longer starts from the flows within `radius` of a place, except the first, since a branch may turn
 * there. */
void bfs_viscosity_path_avoid(bfs_viscosity_path *path, double place, double radius);

#endif
