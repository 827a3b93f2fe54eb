/* An unstructured grid of one kind of cell, and its file in VTK's XML format. */
#ifndef BFS_IO_GRID_H
#define BFS_IO_GRID_H

#include "core/memory.h"

#include <bfsens/io.h>

enum { BFS_VTK_WEDGE = 13, BFS_VTK_LAGRANGE_TRIANGLE = 69 };

/* The components of each point lie together. */
typedef struct bfs_point_array {
  const char *name;
  int components;
  double *values;
  struct bfs_point_array *next;
} bfs_point_array;

typedef struct bfs_grid {
  bfsens_index point_count, cell_count;
  double *points; /* x, y and z of each */
  bfsens_index *cells;
  int cell_type, cell_width;
  bfs_point_array *arrays;
  const double *time; /* NULL if it has none */
} bfs_grid;

/* Puts a state of the space into arrays of 3 and 1 components, and x and y of its nodes into points at z. */
bfsens_status bfs_grid_spread_state(const bfsens_space *space, const double *state, double *velocity,
                                    double *pressure);
void bfs_grid_spread_nodes(const double *xy, bfsens_index count, double z, double *points);

bfsens_status bfs_grid_write(bfsens_context *context, const bfs_grid *grid, const char *path);

#endif
