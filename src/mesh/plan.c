/* From a plan to a mesh: orientation, curved edges, and the checks of single cells. */
#include "mesh/plan.h"

#include <math.h>
#include <string.h>

/* Twice the area of a flat cell, over the square of its size: what is left is round-off. */
static const double FLAT = 1e-12;

/* Meshers place the inner nodes of straight edges only to the tolerance of their geometry kernel. A term of a
 * bend below this share of the edge's length is dropped. */
static const double STRAIGHT = 1e-8;

/* The two cells of an edge agree on its shape to this share of its length, even in single precision. */
static const double SAME_SHAPE = 1e-5;

/* Keeps the nodes that are vertices, in the order given. */
static bfsens_status take_vertices(bfsens_mesh *mesh, const bfs_plan *plan, bfsens_index *vertex_of) {
  for (bfsens_index corner = 0; corner < 3 * mesh->cell_count; corner++)
    vertex_of[plan->cells[corner]] = 1;
  for (bfsens_index node = 0; node < plan->node_count; node++)
    vertex_of[node] = vertex_of[node] ? mesh->vertex_count++ : -1;
  mesh->xy = BFS_NEW(&mesh->base.pool, double, 2 * mesh->vertex_count);
  BFS_ALLOCATED(&mesh->base.pool);

  double low[2] = {INFINITY, INFINITY};
  double high[2] = {-INFINITY, -INFINITY};
  for (bfsens_index node = 0; node < plan->node_count; node++)
    if (vertex_of[node] >= 0) {
      memcpy(mesh->xy + 2 * vertex_of[node], plan->xy + 2 * node, 2 * sizeof(double));
      bfs_extend_box(low, high, plan->xy + 2 * node);
    }
  mesh->size = hypot(high[0] - low[0], high[1] - low[1]);
  return BFSENS_OK;
}

static bfsens_status take_cells(bfsens_mesh *mesh, const bfs_plan *plan, const bfsens_index *vertex_of,
                                bool *flipped) {
  mesh->cells = BFS_NEW(&mesh->base.pool, bfsens_index, 3 * mesh->cell_count);
  BFS_ALLOCATED(&mesh->base.pool);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++) {
    const bfsens_index *nodes = plan->cells + 3 * cell;
    const double *a = plan->xy + 2 * nodes[0];
    const double *b = plan->xy + 2 * nodes[1];
    const double *c = plan->xy + 2 * nodes[2];
    const double twice_area = bfs_twice_area(a, b, c);
    const double reach = fmax(bfs_distance(a, b), bfs_distance(a, c));
    if (!(fabs(twice_area) > FLAT * reach * reach) || !isnormal(twice_area))
      return BFS_FAIL(
          mesh->base.pool.context, BFSENS_ERROR_FORMAT,
          "The triangle (%g, %g), (%g, %g), (%g, %g) is flat: it has no area. Remove it, or mesh again.",
          a[0], a[1], b[0], b[1], c[0], c[1]);

    flipped[cell] = twice_area < 0;
    for (int k = 0; k < 3; k++)
      mesh->cells[3 * cell + k] = vertex_of[nodes[flipped[cell] ? (3 - k) % 3 : k]];
  }
  return BFSENS_OK;
}

static bfs_bend without_noise(bfs_bend bend, double length) {
  double *const terms[] = {bend.bulge, bend.skew, bend.swell};
  for (int i = 0; i < 3; i++)
    if (hypot(terms[i][0], terms[i][1]) <= STRAIGHT * length)
      terms[i][0] = terms[i][1] = 0;
  return bend;
}

/* Gives each edge the bend of the first side that has it. Edges are numbered in that order. */
static bfsens_status take_bends(bfsens_mesh *mesh, const bfs_plan *plan, const bool *flipped,
                                bfs_bend *bends) {
  bfsens_index edges_met = 0;
  for (bfsens_index side = 0; side < 3 * mesh->cell_count; side++) {
    const bfsens_index from = mesh->cells[side];
    const bfsens_index to = mesh->cells[bfs_next_side(side)];
    const double *a = mesh->xy + 2 * from;
    const double *b = mesh->xy + 2 * to;
    const bool flip = flipped[side / 3];
    const bfs_bend listed = plan->bends[flip ? side - side % 3 + 2 - side % 3 : side];
    const bfs_bend bend = flip == (from < to) ? bfs_bend_reversed(listed) : listed;

    const bfsens_index edge = mesh->cell_edges[side];
    if (edge == edges_met)
      bends[edges_met++] = without_noise(bend, bfs_distance(a, b));
    if (!(bfs_bend_difference(&bend, &bends[edge]) <= SAME_SHAPE * bfs_distance(a, b)))
      return BFS_FAIL(mesh->base.pool.context, BFSENS_ERROR_FORMAT,
                      "The edge from (%g, %g) to (%g, %g) has two middles, one from each triangle. List the "
                      "vertices, then the middles of the sides 0-1, 1-2 and 2-0.",
                      a[0], a[1], b[0], b[1]);
  }
  return BFSENS_OK;
}

static bfsens_status curve_edges(bfsens_mesh *mesh, const bfs_plan *plan, const bool *flipped) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bfs_bend *bends = BFS_NEW(&scratch, bfs_bend, mesh->edge_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(take_bends(mesh, plan, flipped, bends));

  bool curved = false, rippled = false;
  for (bfsens_index edge = 0; edge < mesh->edge_count; edge++) {
    curved |= bfs_bend_is_curved(&bends[edge]);
    rippled |= bfs_bend_has_ripple(&bends[edge]);
  }
  mesh->bulges = curved ? BFS_NEW(&mesh->base.pool, double, 2 * mesh->edge_count) : NULL;
  mesh->bends = rippled ? BFS_COPY(&mesh->base.pool, bfs_bend, bends, mesh->edge_count) : NULL;
  BFS_ALLOCATED(&mesh->base.pool);
  for (bfsens_index edge = 0; edge < mesh->edge_count && mesh->bulges; edge++)
    memcpy(mesh->bulges + 2 * edge, bends[edge].bulge, sizeof bends[edge].bulge);

  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++) {
    if (!bfs_cell_is_curved(mesh, cell))
      continue;
    const bfs_shape shape = bfs_cell_shape(mesh, cell);
    double at[2];
    if (!(bfs_shape_soundness(&shape, at) > 0))
      return BFS_FAIL(mesh->base.pool.context, BFSENS_ERROR_FORMAT,
                      "The curved triangle at (%g, %g) is folded: an edge bends too far for its size. "
                      "Refine the mesh there.",
                      at[0], at[1]);
  }
  return BFSENS_OK;
}

bfsens_status bfs_check_cell_count(bfsens_context *context, double count) {
  BFS_REQUIRE(context, count <= BFSENS_MAX_TRIANGLES,
              "The mesh has %.0f triangles, past the limit of %d. Use a coarser one.", count,
              BFSENS_MAX_TRIANGLES);
  return BFSENS_OK;
}

bfsens_status bfs_mesh_build(bfsens_context *context, const bfs_plan *plan, bfsens_mesh **mesh) {
  BFS_TRY(bfs_check_cell_count(context, (double)plan->cell_count));
  BFS_NEW_OBJECT(bfsens_mesh, made, context);
  BFS_SCRATCH(scratch, context);
  bfsens_index *vertex_of = BFS_NEW(&scratch, bfsens_index, plan->node_count);
  bool *flipped = BFS_NEW(&scratch, bool, plan->cell_count);
  bfs_tagged_edge *edges = BFS_NEW(&scratch, bfs_tagged_edge, plan->edge_count);
  BFS_ALLOCATED(&scratch);

  made->cell_count = plan->cell_count;
  BFS_TRY(take_vertices(made, plan, vertex_of));
  BFS_TRY(take_cells(made, plan, vertex_of, flipped));
  BFS_TRY(bfs_mesh_connect(made));
  if (plan->bends)
    BFS_TRY(curve_edges(made, plan, flipped));
  for (bfsens_index facet = 0; facet < made->facet_count; facet++)
    made->facets[facet].length = bfs_facet_arc(made, facet, 1);
  BFS_TRY(bfs_mesh_build_locator(made));

  for (bfsens_index e = 0; e < plan->edge_count; e++) {
    const bfsens_index from = plan->edges[2 * e], to = plan->edges[2 * e + 1];
    edges[e] = (bfs_tagged_edge){.tag = plan->tags[e], .from = vertex_of[from], .to = vertex_of[to]};
    for (int d = 0; d < 2; d++)
      edges[e].middle[d] = (plan->xy[2 * from + d] + plan->xy[2 * to + d]) / 2;
  }
  BFS_TRY(bfs_mesh_tag(made, edges, plan->edge_count, plan->source));
  *mesh = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_plan_of(const bfsens_mesh *mesh, bfs_pool *pool, bfs_plan *plan) {
  const bfsens_index count = mesh->tagged_count;
  bfs_bend *bends = BFS_NEW(pool, bfs_bend, 3 * mesh->cell_count);
  bfsens_index *edges = BFS_NEW(pool, bfsens_index, 2 * count);
  bfsens_index *tags = BFS_NEW(pool, bfsens_index, count);
  BFS_ALLOCATED(pool);

  for (bfsens_index side = 0; side < 3 * mesh->cell_count; side++)
    bends[side] = bfs_side_bend(mesh, side);
  for (bfsens_index e = 0; e < count; e++) {
    edges[2 * e] = mesh->cells[mesh->tagged[e].side];
    edges[2 * e + 1] = mesh->cells[bfs_next_side(mesh->tagged[e].side)];
    tags[e] = mesh->tagged[e].tag;
  }
  *plan = (bfs_plan){.node_count = mesh->vertex_count,
                     .cell_count = mesh->cell_count,
                     .edge_count = count,
                     .xy = mesh->xy,
                     .cells = mesh->cells,
                     .bends = bends,
                     .edges = edges,
                     .tags = tags,
                     .source = mesh};
  return BFSENS_OK;
}
