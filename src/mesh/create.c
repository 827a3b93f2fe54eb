/* A mesh from the caller's arrays. */
#include "mesh/plan.h"

static bfsens_status check_indices(bfsens_context *context, const char *what, const bfsens_index *indices,
                                   bfsens_index count, bfsens_index node_count) {
  for (bfsens_index i = 0; i < count; i++)
    BFS_REQUIRE(context, indices[i] >= 0 && indices[i] < node_count,
                "Entry %lld of the %s is node %lld, but there are %lld nodes. Number the nodes from 0.",
                (long long)i, what, (long long)indices[i], (long long)node_count);
  return BFSENS_OK;
}

/* Turns the plan's six-node triangles into vertices and bends. */
static bfsens_status take_middles(bfs_pool *pool, bfs_plan *plan) {
  bfsens_index *cells = BFS_NEW(pool, bfsens_index, 3 * plan->cell_count);
  bfs_bend *bends = BFS_NEW(pool, bfs_bend, 3 * plan->cell_count);
  BFS_ALLOCATED(pool);
  for (bfsens_index cell = 0; cell < plan->cell_count; cell++)
    for (int k = 0; k < 3; k++) {
      const bfsens_index *nodes = plan->cells + 6 * cell;
      const double *a = plan->xy + 2 * nodes[k];
      const double *b = plan->xy + 2 * nodes[(k + 1) % 3];
      const double *middle = plan->xy + 2 * nodes[3 + k];
      cells[3 * cell + k] = nodes[k];
      bends[3 * cell + k] = bfs_bend_through((double[]){a[0], a[1], middle[0], middle[1], b[0], b[1]}, 3);
    }
  plan->cells = cells;
  plan->bends = bends;
  return BFSENS_OK;
}

bfsens_status bfsens_mesh_create(bfsens_context *context, const double *xy, bfsens_index xy_length,
                                 const bfsens_index *triangles, bfsens_index triangles_length,
                                 int nodes_per_triangle, const bfsens_index *edges, bfsens_index edges_length,
                                 const bfsens_index *tags, bfsens_index tags_length, bfsens_mesh **mesh) {
  BFS_OUTPUT(context, mesh);
  BFS_NOT_NULL(NULL, context);
  BFS_REQUIRE(context, nodes_per_triangle == 3 || nodes_per_triangle == 6,
              "A triangle cannot have %d nodes. Give 3 or 6.", nodes_per_triangle);
  const bfsens_index node_count = xy_length / 2;
  const bfsens_index cell_count = triangles_length / nodes_per_triangle;
  BFS_REQUIRE(context, cell_count > 0 && node_count > 0 && tags_length >= 0 && tags_length <= edges_length,
              "The mesh has %lld triangles, %lld nodes and %lld tags. Give at least one triangle, and two "
              "vertices for each tag.",
              (long long)cell_count, (long long)node_count, (long long)tags_length);
  BFS_TRY(bfs_check_cell_count(context, (double)cell_count));
  BFS_FINITE_ARRAY(context, xy, 2 * node_count);
  BFS_ARRAY(context, triangles, cell_count * nodes_per_triangle);
  BFS_ARRAY(context, tags, edges_length / 2);
  BFS_ARRAY(context, edges, 2 * tags_length);
  BFS_TRY(check_indices(context, "triangles", triangles, triangles_length, node_count));
  BFS_TRY(check_indices(context, "edges", edges, edges_length, node_count));
  for (bfsens_index e = 0; e < tags_length; e++)
    BFS_REQUIRE(context, tags[e] > 0,
                "Edge %lld has the tag %lld. Give a positive tag, or leave the edge out.", (long long)e,
                (long long)tags[e]);

  BFS_SCRATCH(scratch, context);
  bfs_plan plan = {.node_count = node_count,
                   .cell_count = cell_count,
                   .edge_count = tags_length,
                   .xy = xy,
                   .cells = triangles,
                   .edges = edges,
                   .tags = tags};
  if (nodes_per_triangle == 6)
    BFS_TRY(take_middles(&scratch, &plan));
  return bfs_mesh_build(context, &plan, mesh);
}
