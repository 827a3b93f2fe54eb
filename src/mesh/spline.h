/* The smooth wall through the nodes of a boundary. */
#ifndef BFS_MESH_SPLINE_H
#define BFS_MESH_SPLINE_H

#include "mesh/mesh.h"

/* Gives each facet the bend that follows that wall. The corner angle is in degrees. */
bfsens_status bfs_fit_walls(bfs_pool *pool, const bfsens_mesh *mesh, double corner_angle, bfs_bend **bends);

#endif
