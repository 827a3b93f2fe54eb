/* Sorting tagged edges into the boundaries of a mesh and the curves that are none. */
#include "mesh/mesh.h"

#include <stdio.h>
#include <stdlib.h>

static int compare_tagged(const void *first, const void *second) {
  const bfs_tagged_side *a = first;
  const bfs_tagged_side *b = second;
  return a->tag != b->tag ? (a->tag > b->tag) - (a->tag < b->tag) : (a->side > b->side) - (a->side < b->side);
}

/* The sides that start at each vertex, as linked lists that count from 1. */
typedef struct side_lists {
  bfsens_index *latest, *earlier;
} side_lists;

static bfsens_index find_side(const bfsens_mesh *mesh, side_lists lists, bfsens_index from, bfsens_index to) {
  bfsens_index side = from < 0 ? -1 : lists.latest[from] - 1;
  while (side >= 0 && mesh->cells[bfs_next_side(side)] != to)
    side = lists.earlier[side] - 1;
  return side;
}

/* The side of each edge: the later of two inside the fluid, and -1 for an edge that no cell has. */
static bfsens_status find_sides(const bfsens_mesh *mesh, const bfs_tagged_edge *edges, bfsens_index count,
                                bfs_tagged_side *found) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  const side_lists lists = {.latest = BFS_NEW(&scratch, bfsens_index, mesh->vertex_count),
                            .earlier = BFS_NEW(&scratch, bfsens_index, 3 * mesh->cell_count)};
  BFS_ALLOCATED(&scratch);
  for (bfsens_index side = 0; side < 3 * mesh->cell_count; side++) {
    lists.earlier[side] = lists.latest[mesh->cells[side]];
    lists.latest[mesh->cells[side]] = side + 1;
  }

  for (bfsens_index e = 0; e < count; e++) {
    const bfsens_index forth = find_side(mesh, lists, edges[e].from, edges[e].to);
    const bfsens_index back = find_side(mesh, lists, edges[e].to, edges[e].from);
    found[e] = (bfs_tagged_side){.tag = edges[e].tag, .side = forth > back ? forth : back};
  }
  return BFSENS_OK;
}

/* Sorts, and drops repeats and the edges that no cell has. Returns how many are left. */
static bfsens_index sort_sides(bfs_tagged_side *sides, bfsens_index count) {
  qsort(sides, (size_t)count, sizeof *sides, compare_tagged);
  bfsens_index kept = 0;
  for (bfsens_index i = 0; i < count; i++)
    if (sides[i].side >= 0 && (kept == 0 || compare_tagged(&sides[i], &sides[kept - 1]) != 0))
      sides[kept++] = sides[i];
  return kept;
}

static const char *name_for(bfsens_mesh *mesh, const bfsens_mesh *source, bfsens_index tag) {
  const char *lent = source ? bfs_tag_name(source, tag) : NULL;
  char digits[24];
  (void)snprintf(digits, sizeof digits, "%lld", (long long)tag);
  return tag == 0 ? "untagged" : bfs_pool_string(&mesh->base.pool, lent ? lent : digits);
}

static bfsens_status group_boundaries(bfsens_mesh *mesh, const bfsens_index *facet_of,
                                      const bfsens_mesh *source) {
  bfs_pool *pool = &mesh->base.pool;
  BFS_SCRATCH(scratch, pool->context);
  bfs_tagged_side *sides = BFS_NEW(&scratch, bfs_tagged_side, mesh->tagged_count + mesh->facet_count);
  bool *has_tag = BFS_NEW(&scratch, bool, mesh->facet_count);
  BFS_ALLOCATED(&scratch);

  bfsens_index count = 0;
  for (const bfs_tagged_side *t = mesh->tagged; t < mesh->tagged + mesh->tagged_count; t++)
    if (facet_of[t->side] >= 0) {
      sides[count++] = *t;
      has_tag[facet_of[t->side]] = true;
    }
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    if (!has_tag[facet])
      sides[count++] = (bfs_tagged_side){.tag = 0, .side = bfs_facet_side(mesh, facet)};
  count = sort_sides(sides, count);

  bfsens_index tags = 0;
  for (bfsens_index i = 0; i < count; i++)
    tags += i == 0 || sides[i].tag != sides[i - 1].tag;
  mesh->boundaries = BFS_NEW(pool, bfs_boundary, tags);
  bfsens_index *facets = BFS_NEW(pool, bfsens_index, count);
  BFS_ALLOCATED(pool);

  for (bfsens_index i = 0; i < count; i++) {
    if (i == 0 || sides[i].tag != sides[i - 1].tag)
      mesh->boundaries[mesh->boundary_count++] = (bfs_boundary){
          .tag = sides[i].tag, .facets = facets + i, .name = name_for(mesh, source, sides[i].tag)};
    mesh->boundaries[mesh->boundary_count - 1].count++;
    facets[i] = facet_of[sides[i].side];
  }
  return bfs_pool_check(pool);
}

static int compare_curves(const void *first, const void *second) {
  const bfs_curve *a = first;
  const bfs_curve *b = second;
  const double keys[4][2] = {{(double)a->tag, (double)b->tag},
                             {a->kind, b->kind},
                             {a->place[0], b->place[0]},
                             {a->place[1], b->place[1]}};
  for (int i = 0; i < 4; i++)
    if (keys[i][0] != keys[i][1])
      return keys[i][0] < keys[i][1] ? -1 : 1;
  return 0;
}

static bfs_curve curve_of_edge(const bfsens_mesh *mesh, const bfs_tagged_edge *edge, bool in_a_cell) {
  bfs_curve curve = {.tag = edge->tag, .kind = BFS_CURVE_INSIDE, .place = {edge->middle[0], edge->middle[1]}};
  bfsens_index cell = 0;
  double reference[2];
  if (!in_a_cell)
    curve.kind = bfs_mesh_locate(mesh, edge->middle, &cell, reference) ? BFS_CURVE_LOOSE : BFS_CURVE_OUTSIDE;
  return curve;
}

/* One curve for each tag and kind, placed at its median edge. Those that no cell has are known to a derived
 * mesh only through its source. */
static bfsens_status group_curves(bfsens_mesh *mesh, const bfs_tagged_edge *edges,
                                  const bfs_tagged_side *sides, bfsens_index count,
                                  const bfsens_index *facet_of, const bfsens_mesh *source) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  const bfsens_index lent = source ? source->curve_count : 0;
  bfs_curve *curves = BFS_NEW(&scratch, bfs_curve, count + lent);
  BFS_ALLOCATED(&scratch);

  bfsens_index used = 0;
  for (bfsens_index e = 0; e < count; e++)
    if (sides[e].side < 0 || facet_of[sides[e].side] < 0)
      curves[used++] = curve_of_edge(mesh, &edges[e], sides[e].side >= 0);
  for (bfsens_index c = 0; c < lent; c++)
    if (source->curves[c].kind != BFS_CURVE_INSIDE)
      curves[used++] = source->curves[c];
  qsort(curves, (size_t)used, sizeof *curves, compare_curves);

  for (bfsens_index first = 0, end = 0; first < used; first = end) {
    while (end < used && curves[end].tag == curves[first].tag && curves[end].kind == curves[first].kind)
      end++;
    bfs_curve curve = curves[(first + end) / 2];
    curve.name = name_for(mesh, source, curve.tag);
    curves[mesh->curve_count++] = curve;
  }
  mesh->curves = BFS_COPY(&mesh->base.pool, bfs_curve, curves, mesh->curve_count);
  return bfs_pool_check(&mesh->base.pool);
}

bfsens_status bfs_mesh_tag(bfsens_mesh *mesh, const bfs_tagged_edge *edges, bfsens_index count,
                           const bfsens_mesh *source) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bfsens_index *facet_of = BFS_NEW(&scratch, bfsens_index, 3 * mesh->cell_count);
  BFS_ALLOCATED(&scratch);
  mesh->tagged = BFS_NEW(&mesh->base.pool, bfs_tagged_side, count);
  BFS_ALLOCATED(&mesh->base.pool);
  for (bfsens_index side = 0; side < 3 * mesh->cell_count; side++)
    facet_of[side] = -1;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    facet_of[bfs_facet_side(mesh, facet)] = facet;

  BFS_TRY(find_sides(mesh, edges, count, mesh->tagged));
  BFS_TRY(group_curves(mesh, edges, mesh->tagged, count, facet_of, source));
  mesh->tagged_count = sort_sides(mesh->tagged, count);
  return group_boundaries(mesh, facet_of, source);
}

const char *bfs_tag_name(const bfsens_mesh *mesh, bfsens_index tag) {
  for (bfsens_index b = 0; b < mesh->boundary_count; b++)
    if (mesh->boundaries[b].tag == tag)
      return mesh->boundaries[b].name;
  for (bfsens_index c = 0; c < mesh->curve_count; c++)
    if (mesh->curves[c].tag == tag)
      return mesh->curves[c].name;
  return NULL;
}
