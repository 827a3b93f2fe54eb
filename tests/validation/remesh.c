#include "remesh.h"

#include <math.h>
#include <string.h>

/* A mesh with a node in the middle of each side. */
typedef struct draft {
  const bfsens_mesh *source;
  bfsens_index node_count, cell_count;
  double *xy;
  bfsens_index *cells;    /* three vertices, then the middles of the sides 0-1, 1-2 and 2-0 */
  bfsens_index *vertices; /* the same vertices, as the source numbers them */
  bool *split;            /* for each middle, whether it becomes a vertex */
  arena memory;
} draft;

static void draft_free(draft *d) {
  arena_release(&d->memory);
}

#define DRAFT(name) __attribute__((cleanup(draft_free))) draft name = {0}

static bfsens_status draft_read(const bfsens_mesh *mesh, draft *d) {
  HANDLE(space, quadratic);
  TRY(bfsens_space_create(mesh, 2, &quadratic));
  d->source = mesh;
  d->node_count = bfsens_space_node_count(quadratic);
  d->cell_count = bfsens_mesh_triangle_count(mesh);
  d->xy = NEW(&d->memory, double, 2 * d->node_count);
  d->cells = NEW(&d->memory, bfsens_index, 6 * d->cell_count);
  d->vertices = NEW(&d->memory, bfsens_index, 3 * d->cell_count);
  d->split = NEW(&d->memory, bool, d->node_count);
  TRY(bfsens_space_nodes(quadratic, d->xy, 2 * d->node_count));
  TRY(bfsens_space_cells(quadratic, d->cells, 6 * d->cell_count));
  return bfsens_mesh_triangles(mesh, d->vertices, 3 * d->cell_count);
}

typedef struct tagged_edges {
  bfsens_index count, *ends, *tags;
} tagged_edges;

static void add_edge(tagged_edges *list, bfsens_index from, bfsens_index to, bfsens_index tag) {
  list->ends[2 * list->count] = from;
  list->ends[2 * list->count + 1] = to;
  list->tags[list->count++] = tag;
}

/* Adds an edge of the source, or its two halves. */
static void copy_edge(const draft *d, const bfsens_index *ends, bfsens_index tag, tagged_edges *list) {
  for (bfsens_index i = 0; i < 3 * d->cell_count; i++) {
    const bfsens_index *cell = d->cells + 6 * (i / 3);
    const bfsens_index side = i % 3;
    const bfsens_index next = (side + 1) % 3;
    if (d->vertices[i] != ends[0] || d->vertices[i - side + next] != ends[1])
      continue;
    const bfsens_index middle = cell[3 + side];
    add_edge(list, cell[side], d->split[middle] ? middle : cell[next], tag);
    if (d->split[middle])
      add_edge(list, middle, cell[next], tag);
  }
}

static bfsens_status draft_finish(bfsens_context *context, draft *d, const bfsens_index *triangles,
                                  bfsens_index count, int nodes_per_triangle, bfsens_mesh **mesh) {
  const bfsens_index boundaries = bfsens_mesh_boundary_count(d->source);
  tagged_edges list = {0, NEW(&d->memory, bfsens_index, 2 * d->node_count),
                       NEW(&d->memory, bfsens_index, d->node_count)};
  for (bfsens_index b = 0; b < boundaries; b++) {
    const bfsens_index edges = bfsens_mesh_boundary_edge_count(d->source, b);
    bfsens_index *ends = NEW(&d->memory, bfsens_index, 2 * edges);
    TRY(bfsens_mesh_boundary_edges(d->source, b, ends, 2 * edges));
    for (bfsens_index i = 0; i < edges; i++)
      copy_edge(d, ends + 2 * i, bfsens_mesh_boundary_tag(d->source, b), &list);
  }
  TRY(bfsens_mesh_create(context, d->xy, 2 * d->node_count, triangles, nodes_per_triangle * count,
                         nodes_per_triangle, list.ends, 2 * list.count, list.tags, list.count, mesh));
  for (bfsens_index b = 0; b < boundaries; b++)
    TRY(bfsens_mesh_name_boundary(*mesh, bfsens_mesh_boundary_tag(d->source, b),
                                  bfsens_mesh_boundary_name(d->source, b)));
  return BFSENS_OK;
}

bfsens_status mesh_lift(bfsens_context *context, const bfsens_mesh *flat, double (*height)(double x),
                        double amplitude, bfsens_mesh **lifted) {
  DRAFT(d);
  TRY(draft_read(flat, &d));
  for (double *point = d.xy; point < d.xy + 2 * d.node_count; point += 2)
    point[1] += amplitude * height(point[0]) * (1 - fabs(point[1] - 1));
  return draft_finish(context, &d, d.cells, d.cell_count, 6, lifted);
}

static double side_length(const draft *d, const bfsens_index *cell, int side) {
  const double *from = d->xy + 2 * cell[side];
  const double *to = d->xy + 2 * cell[(side + 1) % 3];
  return hypot(to[0] - from[0], to[1] - from[1]);
}

static int longest_side(const draft *d, const bfsens_index *cell) {
  int longest = 0;
  for (int side = 1; side < 3; side++)
    longest = side_length(d, cell, side) > side_length(d, cell, longest) ? side : longest;
  return longest;
}

/* Marks the sides that are too long, and then the longest side of each triangle that has a marked one, which
 * keeps the angles from shrinking (Rivara). Tells whether there are any. */
static bool mark_sides(draft *d, double x_min, double x_max, double size) {
  bool any = false;
  for (bool changed = true; changed;) {
    changed = false;
    for (const bfsens_index *cell = d->cells; cell < d->cells + 6 * d->cell_count; cell += 6) {
      const int side = longest_side(d, cell);
      const double *middle = d->xy + 2 * cell[3 + side];
      const double distance = hypot(fmax(0, fmax(x_min - middle[0], middle[0] - x_max)), middle[1] - 1);
      const bool needed = side_length(d, cell, side) > size + 1.5 * distance || d->split[cell[3]] ||
                          d->split[cell[4]] || d->split[cell[5]];
      if (needed && !d->split[cell[3 + side]])
        any = changed = d->split[cell[3 + side]] = true;
    }
  }
  return any;
}

/* Appends the triangle a, b, c, or its two halves if the middle of a-b is marked. */
static bfsens_index *add_halves(const draft *d, bfsens_index *out, bfsens_index a, bfsens_index b,
                                bfsens_index c, bfsens_index middle) {
  const bool split = d->split[middle];
  const bfsens_index nodes[] = {a, split ? middle : b, c, middle, b, c};
  memcpy(out, nodes, (split ? 6 : 3) * sizeof *out);
  return out + (split ? 6 : 3);
}

static bfsens_status bisect(bfsens_context *context, draft *d, bfsens_mesh **mesh) {
  bfsens_index *triangles = NEW(&d->memory, bfsens_index, 12 * d->cell_count);
  bfsens_index *out = triangles;
  for (const bfsens_index *cell = d->cells; cell < d->cells + 6 * d->cell_count; cell += 6) {
    const int a = longest_side(d, cell);
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    if (d->split[cell[3 + a]]) {
      out = add_halves(d, out, cell[b], cell[c], cell[3 + a], cell[3 + b]);
      out = add_halves(d, out, cell[c], cell[a], cell[3 + a], cell[3 + c]);
    } else
      out = add_halves(d, out, cell[a], cell[b], cell[c], cell[3 + a]);
  }
  return draft_finish(context, d, triangles, (out - triangles) / 3, 3, mesh);
}

bfsens_status mesh_refine_near(bfsens_context *context, double x_min, double x_max, double size,
                               bfsens_mesh **mesh) {
  for (;;) {
    DRAFT(d);
    HANDLE(mesh, other);
    TRY(draft_read(*mesh, &d));
    if (!mark_sides(&d, x_min, x_max, size))
      return BFSENS_OK;
    TRY(bisect(context, &d, &other));
    bfsens_mesh *coarse = *mesh;
    *mesh = other;
    other = coarse;
  }
}
