/* What a mesh is built from. Every mesh is made through a plan. */
#ifndef BFS_MESH_PLAN_H
#define BFS_MESH_PLAN_H

#include "mesh/mesh.h"

typedef struct bfs_plan {
  bfsens_index node_count, cell_count, edge_count;
  const double *xy;          /* 2 for each node; those that no cell uses are dropped */
  const bfsens_index *cells; /* 3 nodes for each cell, in either orientation */
  const bfs_bend *bends; /* 3 for each cell, along its sides as they are listed; NULL if all are straight */
  const bfsens_index *edges; /* 2 nodes for each tagged edge, on the boundary or not */
  const bfsens_index *tags;  /* of those edges; never 0 */
  const bfsens_mesh *source; /* a mesh whose tags these are, and which lends its names; or NULL */
} bfs_plan;

/* Refuses flat and folded cells. The indices must be valid, and the coordinates finite. */
bfsens_status bfs_mesh_build(bfsens_context *context, const bfs_plan *plan, bfsens_mesh **mesh);

/* The plan of a mesh as it is, to be altered. Its bends are there even if all are straight. */
bfsens_status bfs_plan_of(const bfsens_mesh *mesh, bfs_pool *pool, bfs_plan *plan);

/* Refuses a number of cells that is past the limit. */
bfsens_status bfs_check_cell_count(bfsens_context *context, double count);

#endif
