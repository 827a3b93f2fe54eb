/* Edges, and the facets of the boundary with their neighbours. */
#include "mesh/mesh.h"

static bfsens_status refuse_fold(const bfsens_mesh *mesh, bfsens_index side) {
  const double *a = mesh->xy + 2 * mesh->cells[side];
  const double *b = mesh->xy + 2 * mesh->cells[bfs_next_side(side)];
  return BFS_FAIL(bfs_context_of(mesh), BFSENS_ERROR_FORMAT,
                  "The mesh is folded: two triangles overlap on the same side of the edge from (%g, %g) to "
                  "(%g, %g). Remove the repeated or inverted triangle.",
                  a[0], a[1], b[0], b[1]);
}

/* All cells are counter-clockwise, so two sides
 * that run the same way belong to cells that overlap. */
bfsens_status bfs_mesh_find_twins(const bfsens_mesh *mesh, bfsens_index *twin) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  const bfsens_index sides = 3 * mesh->cell_count;
  bfsens_index *latest =
      BFS_NEW(&scratch, bfsens_index, mesh->vertex_count); /* lists by lower vertex, from 1 */
  bfsens_index *earlier = BFS_NEW(&scratch, bfsens_index, sides);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index side = 0; side < sides; side++) {
    const bfsens_index from = mesh->cells[side];
    const bfsens_index to = mesh->cells[bfs_next_side(side)];
    const bfsens_index lower = from < to ? from : to;
    twin[side] = -1;
    for (bfsens_index other = latest[lower] - 1; other >= 0; other = earlier[other] - 1) {
      if (mesh->cells[other] == from && mesh->cells[bfs_next_side(other)] == to)
        return refuse_fold(mesh, side);
      if (mesh->cells[other] == to && mesh->cells[bfs_next_side(other)] == from) {
        twin[side] = other;
        twin[other] = side;
      }
    }
    earlier[side] = latest[lower];
    latest[lower] = side + 1;
  }
  return BFSENS_OK;
}

bfsens_status bfs_mesh_connect(bfsens_mesh *mesh) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  const bfsens_index sides = 3 * mesh->cell_count;
  bfsens_index *twin = BFS_NEW(&scratch, bfsens_index, sides);
  bfsens_index *facet_of = BFS_NEW(&scratch, bfsens_index, sides);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_mesh_find_twins(mesh, twin));
  for (bfsens_index side = 0; side < sides; side++)
    if (twin[side] < 0)
      facet_of[side] = mesh->facet_count++;

  mesh->cell_edges = BFS_NEW(&mesh->base.pool, bfsens_index, sides);
  mesh->facets = BFS_NEW(&mesh->base.pool, bfs_facet, mesh->facet_count);
  BFS_ALLOCATED(&mesh->base.pool);
  for (bfsens_index side = 0; side < sides; side++) {
    mesh->cell_edges[side] =
        twin[side] >= 0 && twin[side] < side ? mesh->cell_edges[twin[side]] : mesh->edge_count++;
    if (twin[side] >= 0)
      continue;
    /* Turn about the end vertex, through the fluid, to the next side without a twin. */
    bfsens_index onward = bfs_next_side(side);
    while (twin[onward] >= 0)
      onward = bfs_next_side(twin[onward]);
    bfs_facet *facet = &mesh->facets[facet_of[side]];
    facet->cell = side / 3;
    facet->side = (int)(side % 3);
    facet->from = mesh->cells[side];
    facet->to = mesh->cells[bfs_next_side(side)];
    facet->next = facet_of[onward];
    mesh->facets[facet->next].previous = facet_of[side];
  }
  return BFSENS_OK;
}
