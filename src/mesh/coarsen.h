/* A coarser mesh of exactly the same domain, on which a first guess is cheap. */
#ifndef BFS_MESH_COARSEN_H
#define BFS_MESH_COARSEN_H

#include "mesh/mesh.h"

/* It has the same boundaries and grading, and about a quarter of the cells where the walls are straight. */
bfsens_status bfs_mesh_coarsen(const bfsens_mesh *mesh, bfsens_mesh **coarse);

#endif
