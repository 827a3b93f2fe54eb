/* Lines through a panel's triangles: level lines, the outline and a mesh's boundaries.
 *
 * Each is found as loose directed pieces, and these are joined end to end, so that dashes run on. */
#include "model.h"

#include <stdlib.h>
#include <string.h>

typedef struct piece {
  bfsens_index from, to; /* keys of its ends, which its neighbours share */
  double start[2], end[2];
  bool follows, used;
} piece;

typedef struct side {
  bfsens_index from, to, middle; /* the middle of a straight side is its start */
} side;

static int compare_indices(bfsens_index a, bfsens_index b) {
  return (a > b) - (a < b);
}

static int compare_pieces(const void *a, const void *b) {
  return compare_indices(((const piece *)a)->from, ((const piece *)b)->from);
}

static int compare_sides(const void *first, const void *second) {
  const side *a = first;
  const side *b = second;
  return a->from != b->from ? compare_indices(a->from, b->from) : compare_indices(a->to, b->to);
}

static piece *successor(piece *pieces, bfsens_index count, const piece *before) {
  const piece key = {.from = before->to};
  return bsearch(&key, pieces, (size_t)count, sizeof key, compare_pieces);
}

static void append(series *s, const double *point) {
  memcpy(s->xy + 2 * s->count++, point, 2 * sizeof *point);
}

static void join(panel *p, piece *pieces, bfsens_index count, const char *name, figure_style style,
                 series_role role) {
  if (count == 0)
    return;
  series *s = panel_new_series(p, name, 3 * count, style, role);
  s->count = 0;
  qsort(pieces, (size_t)count, sizeof *pieces, compare_pieces);
  for (bfsens_index i = 0; i < count; i++) {
    piece *next = successor(pieces, count, &pieces[i]);
    if (next)
      next->follows = true;
  }
  for (int closed = 0; closed < 2; closed++) /* open lines from their heads, then the loops */
    for (bfsens_index i = 0; i < count; i++) {
      if (pieces[i].used || (pieces[i].follows && !closed))
        continue;
      append(s, pieces[i].start);
      for (piece *at = &pieces[i]; at && !at->used; at = successor(pieces, count, at)) {
        at->used = true;
        append(s, at->end);
      }
      append(s, (const double[]){NAN, NAN});
    }
}

/* Where the level crosses the side from node a to node b. Returns the key of that side. */
static bfsens_index cross(const panel *p, const double *values, double level, bfsens_index a, bfsens_index b,
                          double *point) {
  const double t = (level - values[a]) / (values[b] - values[a]);
  for (int axis = 0; axis < 2; axis++)
    point[axis] = (1 - t) * p->xy[2 * a + axis] + t * p->xy[2 * b + axis];
  return a < b ? a * p->node_count + b : b * p->node_count + a;
}

/* Stores the piece of a level line in one triangle, with the higher values on its left, if there is one. */
static bool cut(const panel *p, const bfsens_index *nodes, const double *values, double level,
                const bool *skip, piece *found) {
  int crossings = 0;
  int skipped = 0;
  *found = (piece){0};
  for (int k = 0; k < 3; k++) {
    const bfsens_index a = nodes[k];
    const bfsens_index b = nodes[(k + 1) % 3];
    if (!isfinite(values[a]))
      return false;
    if ((values[a] > level) == (values[b] > level))
      continue;
    crossings++;
    skipped += skip && ((skip[a] && values[a] == level) || (skip[b] && values[b] == level));
    if (values[a] > level)
      found->from = cross(p, values, level, a, b, found->start);
    else
      found->to = cross(p, values, level, a, b, found->end);
  }
  return crossings == 2 && skipped < 2;
}

void panel_trace_level(panel *p, const double *values, double level, const bool *skip, series_role role) {
  SCRATCH(scratch);
  piece *pieces = NULL;
  bfsens_index count = 0;
  for (bfsens_index t = 0; t < p->triangle_count; t++) {
    piece found;
    if (cut(p, p->triangles + 3 * t, values, level, skip, &found)) {
      pieces = arena_grow(&scratch, pieces, count, sizeof *pieces);
      pieces[count++] = found;
    }
  }
  const figure_style style = {role == ROLE_CONTOUR ? FIGURE_DASHED : FIGURE_SOLID, FIGURE_NO_MARKER,
                              FIGURE_BLACK};
  join(p, pieces, count, NULL, style, role);
}

/* All sides of all triangles, sorted. */
static side *list_sides(arena *memory, const panel *p) {
  side *sides = NEW(memory, side, 3 * p->triangle_count);
  for (bfsens_index t = 0; t < p->triangle_count; t++) {
    const bfsens_index *nodes = p->triangles + p->nodes_per_triangle * t;
    for (int k = 0; k < 3; k++)
      sides[3 * t + k] = (side){nodes[k], nodes[(k + 1) % 3], nodes[p->nodes_per_triangle - 3 + k]};
  }
  qsort(sides, (size_t)(3 * p->triangle_count), sizeof *sides, compare_sides);
  return sides;
}

static const side *find_side(const panel *p, const side *sides, bfsens_index from, bfsens_index to) {
  const side key = {from, to, 0};
  return bsearch(&key, sides, (size_t)(3 * p->triangle_count), sizeof key, compare_sides);
}

static piece piece_between(const panel *p, bfsens_index a, bfsens_index b) {
  return (piece){a, b, {p->xy[2 * a], p->xy[2 * a + 1]}, {p->xy[2 * b], p->xy[2 * b + 1]}, false, false};
}

void panel_trace_outline(panel *p) {
  SCRATCH(scratch);
  const side *sides = list_sides(&scratch, p);
  piece *pieces = NULL;
  bfsens_index count = 0;
  for (bfsens_index i = 0; i < 3 * p->triangle_count; i++)
    if (!find_side(p, sides, sides[i].to, sides[i].from)) {
      pieces = arena_grow(&scratch, pieces, count, sizeof *pieces);
      pieces[count++] = piece_between(p, sides[i].from, sides[i].to);
    }
  join(p, pieces, count, NULL, (figure_style){.colour = FIGURE_BLACK}, ROLE_OUTLINE);
}

void panel_trace_boundaries(panel *p, const bfsens_mesh *mesh) {
  SCRATCH(scratch);
  const side *sides = list_sides(&scratch, p);
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    const bfsens_index edge_count = bfsens_mesh_boundary_edge_count(mesh, b);
    bfsens_index *edges = NEW(&scratch, bfsens_index, 2 * edge_count);
    piece *pieces = NEW(&scratch, piece, 2 * edge_count);
    if (!figure_check(p->owner, bfsens_mesh_boundary_edges(mesh, b, edges, 2 * edge_count)))
      return;
    bfsens_index count = 0;
    for (const bfsens_index *edge = edges; edge < edges + 2 * edge_count; edge += 2) {
      const side *found = find_side(p, sides, edge[0], edge[1]);
      const bfsens_index middle = found ? found->middle : edge[0];
      if (middle != edge[0])
        pieces[count++] = piece_between(p, edge[0], middle);
      pieces[count++] = piece_between(p, middle, edge[1]);
    }
    join(p, pieces, count, bfsens_mesh_boundary_name(mesh, b), (figure_style){0}, ROLE_BOUNDARY);
  }
}
