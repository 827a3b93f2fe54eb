/* A 3D flow as layers of wedges, between planes of the space's nodes. */
#ifndef BFS_IO_WEDGES_H
#define BFS_IO_WEDGES_H

#include "core/memory.h"

#include <bfsens/io.h>

typedef struct bfs_flow_3d {
  const bfsens_space *space;
  double span;
  const double *time; /* NULL if it is steady */
  const void *source;
  /* Fills the state on the plane z, and x and y of the nodes there. */
  bfsens_status (*plane)(const void *source, double z, double *state, bfsens_index state_length, double *xy,
                         bfsens_index xy_length);
} bfs_flow_3d;

bfsens_status bfs_wedges_write(const bfs_flow_3d *flow, int layers, const char *path);

#endif
