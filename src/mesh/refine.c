/* Conforming refinement. First the edges to split are chosen, such that a cell with any split edge has its
 * longest edge split too. A cell with three is then cut into similar cells; any other is bisected through its
 * longest edge, and the half that holds a second split edge is bisected through that. Angles stay bounded
 * away from 0, however often this is repeated (Rivara's longest-edge refinement).
 *
 * The children are laid out in their parent's reference triangle, and take its map. So they cover the same
 * curved domain, and a wall keeps its shape. */
#include "mesh/refine.h"

#include "mesh/plan.h"

#include <string.h>

/* An edge must be longer than another by this share to count as longer, so that round-off breaks no tie. */
static const double TIE = 1e-9;

/* Bisecting every cell gives about 1.5 times the density, and halving every edge twice. */
static const double BISECTED_BELOW = 1.75;

typedef struct refinement {
  const bfsens_mesh *mesh;
  int parts;           /* of an edge that is split */
  bool *split;         /* for each edge */
  bfsens_index *first; /* of the new nodes on each edge, which count from its lower vertex */
  double *xy;
  bfsens_index *cells, *edges, *tags;
  bfs_bend *bends;
  bfsens_index node_count, cell_count, edge_count;
} refinement;

/* A cell while it is divided. */
typedef struct parent {
  bfsens_index cell, first_inner_node;
  bfs_shape shape;
} parent;

/* A point of a parent: its barycentric coordinates, times the number of parts. */
typedef struct lattice_point {
  int l[3];
} lattice_point;

static int longest_side(const bfsens_mesh *mesh, bfsens_index cell) {
  int longest = 0;
  double most = 0;
  for (int k = 0; k < 3; k++) {
    const double length = bfs_side_chord(mesh, 3 * cell + k);
    if (length > (1 + TIE) * most) {
      longest = k;
      most = length;
    }
  }
  return longest;
}

static int split_sides(const refinement *r, bfsens_index cell) {
  const bfsens_index *edges = r->mesh->cell_edges + 3 * cell;
  return r->split[edges[0]] + r->split[edges[1]] + r->split[edges[2]];
}

/* Spreads the splits to longest edges and to partners, until none is missing. */
static void close_splits(refinement *r, const bfsens_index *partners) {
  const bfsens_mesh *mesh = r->mesh;
  for (bool spreading = true; spreading;) {
    spreading = false;
    for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
      if (split_sides(r, cell) > 0) {
        bool *longest = &r->split[mesh->cell_edges[3 * cell + longest_side(mesh, cell)]];
        spreading |= !*longest;
        *longest = true;
      }

    for (bfsens_index facet = 0; facet < mesh->facet_count && partners; facet++) {
      if (partners[facet] < 0)
        continue;
      bool *own = &r->split[mesh->cell_edges[bfs_facet_side(mesh, facet)]];
      bool *other = &r->split[mesh->cell_edges[bfs_facet_side(mesh, partners[facet])]];
      spreading |= *own != *other;
      *own = *other = *own || *other;
    }
  }
}

/* The node that is `step` parts along a side. */
static bfsens_index node_on_side(const refinement *r, bfsens_index side, int step) {
  const bfsens_index from = r->mesh->cells[side];
  const bfsens_index to = r->mesh->cells[bfs_next_side(side)];
  if (step == 0 || step == r->parts)
    return step == 0 ? from : to;
  return r->first[r->mesh->cell_edges[side]] + (from < to ? step : r->parts - step) - 1;
}

static bfsens_index node_at(const refinement *r, const parent *p, lattice_point point) {
  for (int k = 0; k < 3; k++)
    if (point.l[(k + 2) % 3] == 0)
      return node_on_side(r, 3 * p->cell + k, point.l[(k + 1) % 3]);
  const bfsens_index row = point.l[1] + point.l[2] - 2;
  return p->first_inner_node + row * (row + 1) / 2 + point.l[1] - 1;
}

static void add_child(refinement *r, const parent *p, lattice_point a, lattice_point b, lattice_point c) {
  const lattice_point corners[3] = {a, b, c};
  double reference[3][2];
  for (int k = 0; k < 3; k++)
    for (int d = 0; d < 2; d++)
      reference[k][d] = (double)corners[k].l[d + 1] / r->parts;

  for (int k = 0; k < 3; k++) {
    const bfsens_index side = 3 * r->cell_count + k;
    const bfsens_index node = r->cells[side] = node_at(r, p, corners[k]);
    if (node >= p->first_inner_node)
      memcpy(r->xy + 2 * node, bfs_shape_map_at(&p->shape, reference[k]).xy, 2 * sizeof(double));
    if (r->bends && bfs_cell_is_curved(r->mesh, p->cell))
      r->bends[side] = bfs_shape_bend_between(&p->shape, reference[k], reference[(k + 1) % 3]);
  }
  r->cell_count++;
}

static lattice_point lattice(const refinement *r, int i, int j) {
  return (lattice_point){{r->parts - i - j, i, j}};
}

static void divide_evenly(refinement *r, const parent *p) {
  for (int j = 0; j < r->parts; j++)
    for (int i = 0; i + j < r->parts; i++) {
      add_child(r, p, lattice(r, i, j), lattice(r, i + 1, j), lattice(r, i, j + 1));
      if (i + j + 1 < r->parts)
        add_child(r, p, lattice(r, i + 1, j), lattice(r, i + 1, j + 1), lattice(r, i, j + 1));
    }
  r->node_count += (bfsens_index)(r->parts - 1) * (r->parts - 2) / 2;
}

static lattice_point between(lattice_point a, lattice_point b) {
  return (lattice_point){{(a.l[0] + b.l[0]) / 2, (a.l[1] + b.l[1]) / 2, (a.l[2] + b.l[2]) / 2}};
}

/* Adds the triangle a, b, c, in two halves if its side a-b is split. */
static void add_halves(refinement *r, const parent *p, bool split, const lattice_point abc[3]) {
  const lattice_point middle = split ? between(abc[0], abc[1]) : abc[1];
  add_child(r, p, abc[0], middle, abc[2]);
  if (split)
    add_child(r, p, middle, abc[1], abc[2]);
}

static void divide(refinement *r, bfsens_index cell) {
  const parent p = {.cell = cell, .first_inner_node = r->node_count, .shape = bfs_cell_shape(r->mesh, cell)};
  const lattice_point vertices[3] = {lattice(r, 0, 0), lattice(r, r->parts, 0), lattice(r, 0, r->parts)};
  const int count = split_sides(r, cell);
  if (count == 0) {
    add_child(r, &p, vertices[0], vertices[1], vertices[2]);
  } else if (count == 3) {
    divide_evenly(r, &p);
  } else {
    const int k = longest_side(r->mesh, cell);
    const lattice_point a = vertices[k], b = vertices[(k + 1) % 3], c = vertices[(k + 2) % 3];
    const bfsens_index *edges = r->mesh->cell_edges + 3 * cell;
    add_halves(r, &p, r->split[edges[(k + 1) % 3]], (lattice_point[]){b, c, between(a, b)});
    add_halves(r, &p, r->split[edges[(k + 2) % 3]], (lattice_point[]){c, a, between(a, b)});
  }
}

static void place_nodes_on_sides(refinement *r) {
  for (bfsens_index side = 0; side < 3 * r->mesh->cell_count; side++)
    for (int step = 1; step < r->parts && r->split[r->mesh->cell_edges[side]]; step++)
      bfs_side_point(r->mesh, side, (double)step / r->parts, r->xy + 2 * node_on_side(r, side, step));
}

static void divide_tagged_edges(refinement *r) {
  const bfsens_mesh *mesh = r->mesh;
  for (const bfs_tagged_side *t = mesh->tagged; t < mesh->tagged + mesh->tagged_count; t++) {
    const int stride = r->split[mesh->cell_edges[t->side]] ? 1 : r->parts;
    for (int step = 0; step < r->parts; step += stride) {
      r->edges[2 * r->edge_count] = node_on_side(r, t->side, step);
      r->edges[2 * r->edge_count + 1] = node_on_side(r, t->side, step + stride);
      r->tags[r->edge_count++] = t->tag;
    }
  }
}

/* Numbers the nodes on the split edges, and makes room for the rest. */
static bfsens_status make_room(refinement *r, bfs_pool *pool) {
  const bfsens_mesh *mesh = r->mesh;
  const bfsens_index parts = r->parts;
  bfsens_index cells = 0;
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    cells += split_sides(r, cell) == 3 ? parts * parts : 1 + split_sides(r, cell);
  BFS_TRY(bfs_check_cell_count(pool->context, (double)cells));

  r->first = BFS_NEW(pool, bfsens_index, mesh->edge_count);
  BFS_ALLOCATED(pool);
  r->node_count = mesh->vertex_count;
  for (bfsens_index edge = 0; edge < mesh->edge_count; edge++) {
    r->first[edge] = r->node_count;
    r->node_count += r->split[edge] ? parts - 1 : 0;
  }

  r->xy = BFS_NEW(pool, double, 2 * r->node_count + mesh->cell_count * (parts - 1) * (parts - 2));
  r->cells = BFS_NEW(pool, bfsens_index, 3 * cells);
  r->bends = mesh->bulges ? BFS_NEW(pool, bfs_bend, 3 * cells) : NULL;
  r->edges = BFS_NEW(pool, bfsens_index, 2 * parts * mesh->tagged_count);
  r->tags = BFS_NEW(pool, bfsens_index, parts * mesh->tagged_count);
  return bfs_pool_check(pool);
}

/* Without marks, every edge is split. With them, `parts` is 2. */
static bfsens_status refine(const bfsens_mesh *mesh, int parts, const bfsens_index *marks,
                            const bfsens_index *partners, bfsens_mesh **finer) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  refinement r = {.mesh = mesh, .parts = parts, .split = BFS_NEW(&scratch, bool, mesh->edge_count)};
  BFS_ALLOCATED(&scratch);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < 3; k++)
      if (!marks || marks[cell] == BFSENS_MARK_QUARTER ||
          (marks[cell] == BFSENS_MARK_BISECT && k == longest_side(mesh, cell)))
        r.split[mesh->cell_edges[3 * cell + k]] = true;
  close_splits(&r, partners);

  BFS_TRY(make_room(&r, &scratch));
  memcpy(r.xy, mesh->xy, 2 * (size_t)mesh->vertex_count * sizeof(double));
  place_nodes_on_sides(&r);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    divide(&r, cell);
  divide_tagged_edges(&r);

  const bfs_plan plan = {.node_count = r.node_count,
                         .cell_count = r.cell_count,
                         .edge_count = r.edge_count,
                         .xy = r.xy,
                         .cells = r.cells,
                         .bends = r.bends,
                         .edges = r.edges,
                         .tags = r.tags,
                         .source = mesh};
  return bfs_mesh_build(scratch.context, &plan, finer);
}

bfsens_status bfs_mesh_refine(const bfsens_mesh *mesh, const bfsens_index *marks,
                              const bfsens_index *partners, bfsens_mesh **finer) {
  return refine(mesh, 2, marks, partners, finer);
}

static bfsens_status find_facet(const bfsens_mesh *mesh, const bfsens_index ends[2], bfsens_index *facet) {
  for (*facet = 0; *facet < mesh->facet_count; ++*facet) {
    const bfs_facet *f = &mesh->facets[*facet];
    if ((f->from == ends[0] && f->to == ends[1]) || (f->from == ends[1] && f->to == ends[0]))
      return BFSENS_OK;
  }
  return BFS_FAIL(bfs_context_of(mesh), BFSENS_ERROR_ARGUMENT,
                  "The vertices %lld and %lld are not the ends of a boundary edge. Pair the edges that "
                  "bfsens_mesh_boundary_edges() gives.",
                  (long long)ends[0], (long long)ends[1]);
}

bfsens_status bfsens_mesh_refine(const bfsens_mesh *mesh, const bfsens_index *marks,
                                 bfsens_index marks_length, const bfsens_index *pairs,
                                 bfsens_index pairs_length, bfsens_mesh **finer) {
  bfsens_context *context = bfs_context_of(mesh);
  BFS_OUTPUT(context, finer);
  BFS_NOT_NULL(NULL, mesh);
  BFS_ARRAY(context, marks, mesh->cell_count);
  BFS_ARRAY(context, pairs, pairs_length > 0 ? pairs_length / 4 * 4 : 0);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    BFS_REQUIRE(context, marks[cell] >= BFSENS_MARK_KEEP && marks[cell] <= BFSENS_MARK_QUARTER,
                "Triangle %lld has the mark %lld. Give 0 to keep it, 1 to bisect it, or 2 to quarter it.",
                (long long)cell, (long long)marks[cell]);

  BFS_SCRATCH(scratch, context);
  bfsens_index *partners = BFS_NEW(&scratch, bfsens_index, mesh->facet_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    partners[facet] = -1;
  for (bfsens_index i = 0; i < pairs_length; i += 4) {
    bfsens_index one = 0, other = 0;
    BFS_TRY(find_facet(mesh, pairs + i, &one));
    BFS_TRY(find_facet(mesh, pairs + i + 2, &other));
    partners[one] = other;
  }
  return bfs_mesh_refine(mesh, marks, partners, finer);
}

/* Bisects every cell. All the boundary is split, so that periodic pairs stay matched. */
static bfsens_status bisect_all(const bfsens_mesh *mesh, bfsens_mesh **finer) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bfsens_index *marks = BFS_NEW(&scratch, bfsens_index, mesh->cell_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    marks[cell] = BFSENS_MARK_BISECT;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    marks[mesh->facets[facet].cell] = BFSENS_MARK_QUARTER;
  return refine(mesh, 2, marks, NULL, finer);
}

bfsens_status bfsens_mesh_refine_uniformly(const bfsens_mesh *mesh, double density, bfsens_mesh **finer) {
  bfsens_context *context = bfs_context_of(mesh);
  BFS_OUTPUT(context, finer);
  BFS_NOT_NULL(NULL, mesh);
  BFS_REQUIRE(
      context, density >= 1,
      "A given mesh can only be made finer, and the density is %g. Give 1 or more; 2 halves every cell.",
      density);
  BFS_TRY(bfs_check_cell_count(context, density * density * (double)mesh->cell_count));
  if (density > 1 && density < BISECTED_BELOW)
    return bisect_all(mesh, finer);
  return refine(mesh, (int)round(density), NULL, NULL, finer);
}
