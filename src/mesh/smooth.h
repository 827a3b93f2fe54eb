/* Walls that are polygons, but stand for curves. */
#ifndef BFS_MESH_SMOOTH_H
#define BFS_MESH_SMOOTH_H

#include "mesh/mesh.h"

/* Warns, with the name and the place, if such a wall is among the facets that are marked. */
bfsens_status bfs_mesh_warn_of_polygon(const bfsens_mesh *mesh, const bool *is_wall);

#endif
