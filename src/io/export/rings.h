/* A region of the plane within closed polygons, which have it on their left. */
#ifndef BFS_IO_EXPORT_RINGS_H
#define BFS_IO_EXPORT_RINGS_H

#include "core/memory.h"

typedef struct bfs_rings {
  bfsens_index count; /* of the points of all the polygons */
  const double *xy;
  const bfsens_index *next; /* the point after each */
} bfs_rings;

/* Twice the area within the polygon through a point: negative for a hole. */
double bfs_ring_twice_area(const bfs_rings *rings, bfsens_index point);

/* The first point whose side crosses another, among the points that are `suspect`; or -1. */
bfsens_index bfs_rings_find_crossing(const bfs_rings *rings, const bool *suspect);

/* Fills the region with counter-clockwise triangles between its points. Gives a count of 0 if it cannot. */
bfsens_status bfs_rings_fill(bfs_pool *pool, const bfs_rings *rings, bfsens_index **triangles,
                             bfsens_index *count);

#endif
