/* A file's triangle or quadrilateral of order 2 or more, on which place and velocity are polynomials. */
#ifndef BFS_IO_VTK_LAGRANGE_H
#define BFS_IO_VTK_LAGRANGE_H

#include <bfsens/context.h>

typedef struct bfs_plane_sample {
  double xy[2], velocity[2];
} bfs_plane_sample;

typedef struct bfs_lagrange_cell {
  int corners, order;
  bfs_plane_sample *nodes; /* equally spaced, in VTK's order */
} bfs_lagrange_cell;

/* Sets the ninth node of a quadratic quadrilateral that was given with eight. */
void bfs_lagrange_add_centre(const bfs_lagrange_cell *cell);

/* The point of a side at the parameter t from 0 to 1. */
bfs_plane_sample bfs_lagrange_on_side(const bfs_lagrange_cell *cell, int side, double t);

/* The sample at a place in the cell. */
bfs_plane_sample bfs_lagrange_at(const bfs_lagrange_cell *cell, const double xy[2]);

#endif
