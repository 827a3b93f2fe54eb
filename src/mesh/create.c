/* A mesh from the caller's arrays. */
#include "mesh/polygons.h"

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
  for (bfsens_index e = 0; e < tags_length; e++)
    BFS_REQUIRE(context, tags[e] > 0,
                "Edge %lld has the tag %lld. Give a positive tag, or leave the edge out.", (long long)e,
                (long long)tags[e]);

  const bfs_polygons polygons = {.node_count = node_count,
                                 .count = cell_count,
                                 .edge_count = tags_length,
                                 .order = nodes_per_triangle / 3,
                                 .xy = xy,
                                 .nodes = triangles,
                                 .edges = edges,
                                 .tags = tags};
  return bfs_mesh_from_polygons(context, &polygons, mesh);
}
