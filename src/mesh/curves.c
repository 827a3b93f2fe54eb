#include "mesh/curves.h"

#include "mesh/groups.h"

bfsens_status bfs_mesh_find_plate(const bfsens_mesh *mesh, const bfs_tagged_side **found) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bool *is_counted = BFS_NEW(&scratch, bool, mesh->edge_count);
  int *branches = BFS_NEW(&scratch, int, mesh->vertex_count); /* of the boundary and the curves */
  BFS_ALLOCATED(&scratch);
  for (bfsens_index i = 0; i < mesh->facet_count + mesh->tagged_count; i++) {
    const bfsens_index side =
        i < mesh->facet_count ? bfs_facet_side(mesh, i) : mesh->tagged[i - mesh->facet_count].side;
    if (is_counted[mesh->cell_edges[side]])
      continue;
    is_counted[mesh->cell_edges[side]] = true;
    branches[mesh->cells[side]]++;
    branches[mesh->cells[bfs_next_side(side)]]++;
  }

  *found = NULL;
  for (const bfs_tagged_side *t = mesh->tagged; t < mesh->tagged + mesh->tagged_count && !*found; t++)
    if (branches[mesh->cells[t->side]] == 1 || branches[mesh->cells[bfs_next_side(t->side)]] == 1)
      *found = t;
  return BFSENS_OK;
}

bfsens_status bfs_mesh_find_body(const bfsens_mesh *mesh, const bfs_tag_set *tags,
                                 const bfs_tagged_side **found) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bfsens_index *twins = BFS_NEW(&scratch, bfsens_index, 3 * mesh->cell_count);
  bfsens_index *groups = bfs_groups_create(&scratch, mesh->cell_count);
  bool *parts = BFS_NEW(&scratch, bool, mesh->edge_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_mesh_find_twins(mesh, twins));
  for (const bfs_tagged_side *t = mesh->tagged; t < mesh->tagged + mesh->tagged_count; t++)
    parts[mesh->cell_edges[t->side]] |= !tags || bfs_tag_set_has(tags, t->tag);

  /* All cells that reach the boundary without crossing a curve join one group. */
  const bfsens_index open = mesh->facets[0].cell;
  for (bfsens_index side = 0; side < 3 * mesh->cell_count; side++)
    if (twins[side] < 0 || !parts[mesh->cell_edges[side]])
      bfs_groups_join(groups, side / 3, twins[side] < 0 ? open : twins[side] / 3);

  *found = NULL;
  for (const bfs_tagged_side *t = mesh->tagged; t < mesh->tagged + mesh->tagged_count && !*found; t++)
    if (twins[t->side] >= 0 && bfs_group_of(groups, t->side / 3) != bfs_group_of(groups, twins[t->side] / 3))
      *found = t;
  return BFSENS_OK;
}

bfsens_status bfs_mesh_warn_of_plate(const bfsens_mesh *mesh) {
  for (const bfs_curve *curve = mesh->curves; curve < mesh->curves + mesh->curve_count; curve++)
    if (curve->kind == BFS_CURVE_LOOSE)
      bfs_warn(bfs_context_of(mesh),
               "The curve \"%.200s\" crosses the fluid at (%g, %g), but not along the edges of its cells, so "
               "the flow "
               "passes through it. If it is a wall, embed it in the surface, or cut its body out.",
               curve->name, curve->place[0], curve->place[1]);

  const bfs_tagged_side *plate = NULL;
  if (mesh->curve_count > 0)
    BFS_TRY(bfs_mesh_find_plate(mesh, &plate));
  if (plate) {
    const double *at = mesh->xy + 2 * mesh->cells[plate->side];
    bfs_warn(bfs_context_of(mesh),
             "The curve \"%.200s\" ends inside the fluid near (%g, %g), like a thin plate, but the flow "
             "passes through "
             "it. If it is a wall, give it a wall condition in a study, or call bfsens_mesh_cut().",
             bfs_tag_name(mesh, plate->tag), at[0], at[1]);
  }
  return BFSENS_OK;
}
