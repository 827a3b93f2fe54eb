/* Each hole is joined to the polygon round it by a bridge, which is passed once each way. The one polygon
 * that is left then loses an ear at a time: a corner whose triangle holds no other point. */
#include "io/export/rings.h"

#include "mesh/shape.h"

#include <string.h>

/* No triangle is thinner than this share of its longest side, so that each has a normal in single precision;
 * unless there is no other way. */
static const double THINNEST[] = {1e-4, 1e-7, 0};

typedef struct corner {
  bfsens_index point;
  const double *xy;
  struct corner *previous, *next; /* NULL once it is cut off */
  bool in_hole;
} corner;

typedef struct filler {
  corner *corners;
  bfsens_index corner_count;
  bfsens_index *triangles, count;
} filler;

double bfs_ring_twice_area(const bfs_rings *rings, bfsens_index point) {
  double sum = 0;
  for (bfsens_index i = rings->next[point]; i != point; i = rings->next[i])
    sum += bfs_twice_area(rings->xy + 2 * point, rings->xy + 2 * i, rings->xy + 2 * rings->next[i]);
  return sum;
}

static bool boxes_meet(const double *a, const double *b, const double *c, const double *d) {
  for (int k = 0; k < 2; k++)
    if ((a[k] < c[k] && a[k] < d[k] && b[k] < c[k] && b[k] < d[k]) ||
        (a[k] > c[k] && a[k] > d[k] && b[k] > c[k] && b[k] > d[k]))
      return false;
  return true;
}

static bool same_place(const double *a, const double *b) {
  return a[0] == b[0] && a[1] == b[1];
}

/* Whether the segments ab and cd have a point in common, though they share no end. */
static bool cross(const double *a, const double *b, const double *c, const double *d) {
  return boxes_meet(a, b, c, d) && !same_place(a, c) && !same_place(a, d) && !same_place(b, c) &&
         !same_place(b, d) && bfs_twice_area(a, b, c) * bfs_twice_area(a, b, d) <= 0 &&
         bfs_twice_area(c, d, a) * bfs_twice_area(c, d, b) <= 0;
}

bfsens_index bfs_rings_find_crossing(const bfs_rings *rings, const bool *suspect) {
  const double *xy = rings->xy;
  for (bfsens_index i = 0; i < rings->count; i++)
    for (bfsens_index j = 0; j < rings->count && (suspect[i] || suspect[rings->next[i]]); j++)
      if (cross(xy + 2 * i, xy + 2 * rings->next[i], xy + 2 * j, xy + 2 * rings->next[j]))
        return i;
  return -1;
}

/* Whether the way from a corner to a place starts into the region. */
static bool faces(const corner *c, const double *place) {
  const bool after = bfs_twice_area(c->xy, c->next->xy, place) > 0;
  const bool before = bfs_twice_area(c->previous->xy, c->xy, place) > 0;
  return bfs_twice_area(c->previous->xy, c->xy, c->next->xy) > 0 ? after && before : after || before;
}

static bool sees(const filler *f, const corner *from, const corner *to) {
  bool is_clear = faces(from, to->xy) && faces(to, from->xy);
  for (const corner *c = f->corners; c < f->corners + f->corner_count && is_clear; c++)
    is_clear = !cross(from->xy, to->xy, c->xy, c->next->xy);
  return is_clear;
}

/* Joins the hole that reaches farthest to the right, where no other hole can hide it. False if none is
 * joined. */
static bool bridge_hole(filler *f) {
  corner *from = NULL, *to = NULL;
  for (corner *c = f->corners; c < f->corners + f->corner_count; c++)
    from = c->in_hole && (!from || c->xy[0] > from->xy[0]) ? c : from;
  for (corner *c = f->corners; from && c < f->corners + f->corner_count; c++)
    if (!c->in_hole && (!to || bfs_distance(from->xy, c->xy) < bfs_distance(from->xy, to->xy)) &&
        sees(f, from, c))
      to = c;
  if (!to)
    return false;

  for (corner *c = from; c->in_hole; c = c->next)
    c->in_hole = false;
  corner *from_again = &f->corners[f->corner_count++];
  corner *to_again = &f->corners[f->corner_count++];
  *from_again = (corner){.point = from->point, .xy = from->xy, .previous = from->previous, .next = to_again};
  *to_again = (corner){.point = to->point, .xy = to->xy, .previous = from_again, .next = to->next};
  from->previous->next = from_again;
  to->next->previous = to_again;
  to->next = from;
  from->previous = to;
  return true;
}

static bool is_ear(const corner *tip, double thinnest) {
  const double *a = tip->previous->xy, *b = tip->xy, *c = tip->next->xy;
  const double base = bfs_distance(a, c);
  const double longest = fmax(base, fmax(bfs_distance(a, b), bfs_distance(b, c)));
  if (!(bfs_twice_area(a, b, c) > thinnest * longest * longest))
    return false;
  for (const corner *other = tip->next->next; other != tip->previous; other = other->next) {
    const double *x = other->xy;
    if (bfs_twice_area(c, a, x) >= -thinnest * base * base && bfs_twice_area(a, b, x) >= 0 &&
        bfs_twice_area(b, c, x) >= 0 && !same_place(x, a) && !same_place(x, b) && !same_place(x, c))
      return false;
  }
  return true;
}

/* Cuts off every other ear on each round, which keeps the triangles small. False if it is stuck. */
static bool fill_polygon(filler *f, corner *tip) {
  const corner *first_tried = tip;
  for (size_t level = 0; tip->next != tip->previous;) {
    if (!is_ear(tip, THINNEST[level])) {
      tip = tip->next;
      if (tip == first_tried && ++level == sizeof THINNEST / sizeof *THINNEST)
        return false;
      continue;
    }
    memcpy(f->triangles + 3 * f->count++,
           (bfsens_index[]){tip->previous->point, tip->point, tip->next->point}, 3 * sizeof(bfsens_index));
    corner *after = tip->next;
    tip->previous->next = after;
    after->previous = tip->previous;
    tip->next = NULL;
    first_tried = tip = after->next;
  }
  tip->next = tip->previous->next = NULL;
  return true;
}

static void mark_holes(const bfs_rings *rings, filler *f, bool *seen) {
  for (bfsens_index first = 0; first < rings->count; first++) {
    const bool is_hole = !seen[first] && bfs_ring_twice_area(rings, first) < 0;
    for (bfsens_index i = first; !seen[i]; i = rings->next[i]) {
      seen[i] = true;
      f->corners[i].in_hole = is_hole;
    }
  }
}

bfsens_status bfs_rings_fill(bfs_pool *pool, const bfs_rings *rings, bfsens_index **triangles,
                             bfsens_index *count) {
  /* A hole has at least three points, and its bridge adds two corners. */
  BFS_SCRATCH(scratch, pool->context);
  filler f = {.corners = BFS_NEW(&scratch, corner, 2 * rings->count),
              .corner_count = rings->count,
              .triangles = BFS_NEW(pool, bfsens_index, 6 * rings->count)};
  bool *seen = BFS_NEW(&scratch, bool, rings->count);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);
  for (bfsens_index i = 0; i < rings->count; i++) {
    f.corners[i].point = i;
    f.corners[i].xy = rings->xy + 2 * i;
    f.corners[i].next = &f.corners[rings->next[i]];
    f.corners[i].next->previous = &f.corners[i];
  }

  mark_holes(rings, &f, seen);
  while (bridge_hole(&f))
    ;
  bool is_filled = true;
  for (corner *c = f.corners; c < f.corners + f.corner_count && is_filled; c++)
    is_filled = !c->next || (!c->in_hole && fill_polygon(&f, c));
  *triangles = f.triangles;
  *count = is_filled ? f.count : 0;
  return BFSENS_OK;
}
