/* Another program's flow: a mesh, and a velocity that can be evaluated on it. */
#ifndef BFS_IO_IMPORT_H
#define BFS_IO_IMPORT_H

#include "io/vtk/lagrange.h"
#include "mesh/mesh.h"

#include <bfsens/exchange.h>

struct bfsens_import {
  bfs_object base;
  const bfsens_mesh *mesh;
  double *velocities;         /* 2 for each vertex */
  bfs_lagrange_cell *origins; /* the file's cell that holds each triangle */
};

/* The velocity at the point of the mesh nearest to `xy`. Returns how far that is, in sizes of its triangle.
 */
double bfs_import_sample(const bfsens_import *imported, const double xy[2], double velocity[2]);

#endif
