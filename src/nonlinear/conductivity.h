/* The conductivity K = stiffness n n^T + (a little of I) that spreads the displacement of a wall into the
 * fluid. n is the normal at the nearest point of the wall. So each point of the wall carries the column of
 * fluid above it along, with a slow decay, and the mesh is sheared rather than crushed. */
#ifndef BFS_NONLINEAR_CONDUCTIVITY_H
#define BFS_NONLINEAR_CONDUCTIVITY_H

#include "sensitivity/wall.h"

/* K is held at the quadrature points of each cell: an interpolant of it would not stay positive. */
typedef struct bfs_conductivity {
  const bfsens_space *space;
  double *along; /* the entries xx, xy and yy of its first part */
  double across;
} bfs_conductivity;

bfsens_status bfs_conductivity_along_normals(bfs_pool *pool, const bfs_wall *wall, bfs_conductivity *k);

/* That of version 1 of checkpoints, whose first part is the mean of n n^T, weighed by the squared shape. */
bfsens_status bfs_conductivity_uniform(bfs_pool *pool, const bfs_wall *wall, const double *shape,
                                       bfs_conductivity *k);

/* Raises the stiffness wherever the divergence of a displacement is above a limit, by the square of the
 * ratio. */
void bfs_conductivity_stiffen(bfs_conductivity *k, const double *displacement, double limit);

/* Adds grad a . K grad b to a matrix with the pattern of the mass matrix. */
void bfs_conductivity_assemble(const bfs_conductivity *k, bfs_sparse *matrix);

#endif
