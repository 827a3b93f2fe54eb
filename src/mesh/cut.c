/* Slits: a tagged curve inside the fluid becomes a wall with two sides.
 *
 * The corners of cells round a vertex are joined across every edge that is not cut. Each group that results
 * gets a vertex of its own, so a vertex along a plate is doubled, and a free tip is not. */
#include "mesh/curves.h"
#include "mesh/groups.h"
#include "mesh/plan.h"

#include <string.h>

static bfsens_status refuse_loose_curves(const bfsens_mesh *mesh, const bfs_tag_set *named) {
  for (const bfs_curve *curve = mesh->curves; curve < mesh->curves + mesh->curve_count; curve++)
    BFS_REQUIRE(
        bfs_context_of(mesh), curve->kind != BFS_CURVE_LOOSE || !bfs_tag_set_has(named, curve->tag),
        "The curve \"%.200s\" crosses the fluid at (%g, %g), but not along the edges of its cells, so it "
        "cannot be a wall. In Gmsh, embed it with Curve{...} In Surface{...}.",
        curve->name, curve->place[0], curve->place[1]);
  return BFSENS_OK;
}

/* Gives each group of corners a vertex. The first group of an old vertex keeps its number. */
static bfsens_status part_vertices(const bfsens_mesh *mesh, bfs_pool *pool, const bfsens_index *twins,
                                   const bool *is_cut, bfs_plan *plan) {
  const bfsens_index corners = 3 * mesh->cell_count;
  bfsens_index *groups = bfs_groups_create(pool, corners);
  bfsens_index *cells = BFS_NEW(pool, bfsens_index, corners);
  bool *is_taken = BFS_NEW(pool, bool, mesh->vertex_count);
  double *xy = BFS_NEW(pool, double, 2 * corners);
  BFS_ALLOCATED(pool);
  for (bfsens_index side = 0; side < corners; side++)
    if (twins[side] >= 0 && !is_cut[mesh->cell_edges[side]])
      bfs_groups_join(groups, side, bfs_next_side(twins[side]));

  for (bfsens_index corner = 0; corner < corners; corner++) {
    const bfsens_index first = bfs_group_of(groups, corner), old = mesh->cells[corner];
    if (first < corner)
      cells[corner] = cells[first];
    else
      cells[corner] = is_taken[old] ? plan->node_count++ : old;
    is_taken[old] = true;
    memcpy(xy + 2 * cells[corner], mesh->xy + 2 * old, 2 * sizeof(double));
  }
  plan->cells = cells;
  plan->xy = xy;
  return BFSENS_OK;
}

/* Lists the tagged edges by their new vertices, and those that were cut on both sides. */
static bfsens_status list_edges(const bfsens_mesh *mesh, bfs_pool *pool, const bfsens_index *twins,
                                const bool *is_cut, bfs_plan *plan) {
  bfsens_index *edges = BFS_NEW(pool, bfsens_index, 4 * mesh->tagged_count);
  bfsens_index *tags = BFS_NEW(pool, bfsens_index, 2 * mesh->tagged_count);
  BFS_ALLOCATED(pool);
  plan->edges = edges;
  plan->tags = tags;
  plan->edge_count = 0;

  for (const bfs_tagged_side *t = mesh->tagged; t < mesh->tagged + mesh->tagged_count; t++) {
    const bfsens_index sides[2] = {t->side, twins[t->side]};
    const int count = is_cut[mesh->cell_edges[t->side]] ? 2 : 1;
    for (int i = 0; i < count; i++, edges += 2) {
      edges[0] = plan->cells[sides[i]];
      edges[1] = plan->cells[bfs_next_side(sides[i])];
      tags[plan->edge_count++] = t->tag;
    }
    BFS_REQUIRE(
        pool->context, count == 1 || edges[-4] != edges[-1] || edges[-3] != edges[-2],
        "The plate \"%.200s\" at (%g, %g) is a single edge, so its two sides cannot be parted. Mesh it with "
        "two edges or more.",
        bfs_tag_name(mesh, t->tag), plan->xy[2 * edges[-1]], plan->xy[2 * edges[-1] + 1]);
  }
  return BFSENS_OK;
}

static bfsens_status refuse_filled_body(const bfsens_mesh *mesh, const bfs_tag_set *named) {
  const bfs_tagged_side *body = NULL;
  BFS_TRY(bfs_mesh_find_body(mesh, named, &body));
  BFS_REQUIRE(
      bfs_context_of(mesh), !body,
      "The wall \"%.200s\" closes round a body at (%g, %g), whose inside is meshed too. List the regions "
      "that are fluid, or leave the body out of the mesh.",
      bfs_tag_name(mesh, body->tag), mesh->xy[2 * mesh->cells[body->side]],
      mesh->xy[2 * mesh->cells[body->side] + 1]);
  return BFSENS_OK;
}

bfsens_status bfsens_mesh_cut(const bfsens_mesh *mesh, const char *tags, bfsens_mesh **cut) {
  bfsens_context *context = bfs_context_of(mesh);
  BFS_OUTPUT(context, cut);
  BFS_NOT_NULL(NULL, mesh);
  BFS_SCRATCH(scratch, context);
  bfs_tag_set named;
  BFS_TRY(bfs_mesh_find_tags(mesh, &scratch, tags, &named));
  BFS_TRY(refuse_loose_curves(mesh, &named));

  bfsens_index *twins = BFS_NEW(&scratch, bfsens_index, 3 * mesh->cell_count);
  bool *is_cut = BFS_NEW(&scratch, bool, mesh->edge_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_mesh_find_twins(mesh, twins));
  bfsens_index count = 0;
  for (const bfs_tagged_side *t = mesh->tagged; t < mesh->tagged + mesh->tagged_count; t++)
    if (twins[t->side] >= 0 && bfs_tag_set_has(&named, t->tag)) {
      is_cut[mesh->cell_edges[t->side]] = true;
      count++;
    }

  bfs_plan plan;
  BFS_TRY(bfs_plan_of(mesh, &scratch, &plan));
  if (count > 0) {
    BFS_TRY(refuse_filled_body(mesh, &named));
    BFS_TRY(part_vertices(mesh, &scratch, twins, is_cut, &plan));
    BFS_TRY(list_edges(mesh, &scratch, twins, is_cut, &plan));
    bfs_log(context, BFSENS_LOG_INFO,
            "Made the %lld edges of \"%.200s\" inside the fluid a wall with two sides.", (long long)count,
            tags);
  }
  return bfs_mesh_build(context, &plan, cut);
}
