/* Meshes as files list them: triangles, quadrilaterals and other polygons, straight or curved. */
#ifndef BFS_MESH_POLYGONS_H
#define BFS_MESH_POLYGONS_H

#include "mesh/plan.h"

enum { BFS_MAX_CORNERS = 64, BFS_MAX_SIDE_ORDER = 5 };

/* A polygon lists its corners, in either orientation, and then `order - 1` nodes along each side in turn. */
typedef struct bfs_polygons {
  bfsens_index node_count, count, edge_count;
  int order;                 /* from 1 to BFS_MAX_SIDE_ORDER */
  const double *xy;          /* 2 for each node; finite */
  const int *corners;        /* how many each polygon has; NULL if all are triangles */
  const bfsens_index *nodes; /* of one polygon after another */
  const bfsens_index *edges; /* the 2 ends of each tagged edge */
  const bfsens_index *tags;  /* of those edges; never 0 */
} bfs_polygons;

/* Checks the indices, and splits each polygon of n corners into n - 2 triangles, in turn. No node is added.
 */
bfsens_status bfs_plan_polygons(bfs_pool *pool, const bfs_polygons *polygons, bfs_plan *plan);

/* The mesh of that plan, with every check that a user's mesh gets. The nodes that are corners become its
 * vertices, in their order. */
bfsens_status bfs_mesh_from_polygons(bfsens_context *context, const bfs_polygons *polygons,
                                     bfsens_mesh **mesh);

#endif
