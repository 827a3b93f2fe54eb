/* Point location in a tree of bounding boxes. The cells are sorted along a Z-order curve, which keeps
 * neighbours together however graded the mesh is, and each node of the tree halves its parent's range. */
#include "mesh/mesh.h"

#include <math.h>
#include <stdlib.h>

typedef struct box {
  double low[2], high[2];
} box;

typedef struct keyed_cell {
  uint64_t key;
  bfsens_index cell;
} keyed_cell;

typedef struct bfs_locator {
  bfsens_index leaves; /* a power of two; node k has the children 2k and 2k + 1 */
  box *boxes;
  keyed_cell *sorted;
} bfs_locator;

/* How far outside its cell a point may be, in reference coordinates: to end the search at once; to count as
 * in a straight cell; and as in a curved one, since a point of a true curve misses the edge that stands for
 * it. */
static const double SURELY_INSIDE = 1e-12;
static const double STRAIGHT_SLACK = 1e-6;
static const double CURVED_SLACK = 1e-2;

/* A squared distance below this share of the squared size of the mesh is round-off. */
static const double SAME_POINT = 1e-20;

static const box empty = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

/* A parabola lies within its Bezier points: its ends, and the chord's middle plus twice the bulge. The other
 * terms of a bend widen the box by their largest values, which are below half their coefficients. */
static box cell_box(const bfsens_mesh *mesh, bfsens_index cell) {
  box b = empty;
  double margin[2] = {0, 0};
  for (int k = 0; k < 3; k++) {
    const double *from = mesh->xy + 2 * mesh->cells[3 * cell + k];
    const double *to = mesh->xy + 2 * mesh->cells[3 * cell + (k + 1) % 3];
    bfs_extend_box(b.low, b.high, from);
    const bfs_bend bend = bfs_side_bend(mesh, 3 * cell + k);
    bfs_extend_box(
        b.low, b.high,
        (double[]){(from[0] + to[0]) / 2 + 2 * bend.bulge[0], (from[1] + to[1]) / 2 + 2 * bend.bulge[1]});
    for (int d = 0; d < 2; d++)
      margin[d] = fmax(margin[d], (fabs(bend.skew[d]) + fabs(bend.swell[d])) / 2);
  }
  for (int d = 0; d < 2; d++) {
    b.low[d] -= margin[d];
    b.high[d] += margin[d];
  }
  return b;
}

static int compare_keys(const void *first, const void *second) {
  const keyed_cell *a = first;
  const keyed_cell *b = second;
  return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : (a->cell > b->cell) - (a->cell < b->cell);
}

static uint64_t z_order(const bfsens_mesh *mesh, bfsens_index cell) {
  const bfs_cell_map centre = bfs_cell_map_at(mesh, cell, (double[]){1.0 / 3, 1.0 / 3});
  uint64_t key = 0;
  for (int d = 0; d < 2; d++) {
    const double place = fmin(fmax(((centre.xy[d] - mesh->xy[d]) / mesh->size + 1) / 2, 0), 1);
    const uint64_t digits = (uint64_t)(place * INT32_MAX);
    for (int bit = 0; bit < 31; bit++)
      key |= (digits >> bit & 1U) << (2 * bit + d);
  }
  return key;
}

bfsens_status bfs_mesh_build_locator(bfsens_mesh *mesh) {
  bfs_pool *pool = &mesh->base.pool;
  bfsens_index leaves = 1;
  while (leaves < mesh->cell_count)
    leaves *= 2;
  mesh->locator = BFS_NEW(pool, bfs_locator, 1);
  box *boxes = BFS_NEW(pool, box, 2 * leaves);
  keyed_cell *sorted = BFS_NEW(pool, keyed_cell, mesh->cell_count);
  BFS_ALLOCATED(pool);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    sorted[cell] = (keyed_cell){z_order(mesh, cell), cell};
  qsort(sorted, (size_t)mesh->cell_count, sizeof *sorted, compare_keys);
  for (bfsens_index i = 0; i < leaves; i++)
    boxes[leaves + i] = i < mesh->cell_count ? cell_box(mesh, sorted[i].cell) : empty;
  for (bfsens_index k = leaves - 1; k > 0; k--)
    for (int d = 0; d < 2; d++) {
      boxes[k].low[d] = fmin(boxes[2 * k].low[d], boxes[2 * k + 1].low[d]);
      boxes[k].high[d] = fmax(boxes[2 * k].high[d], boxes[2 * k + 1].high[d]);
    }
  *mesh->locator = (bfs_locator){leaves, boxes, sorted};
  return BFSENS_OK;
}

static double squared_distance(const box *b, const double xy[2]) {
  double sum = 0;
  for (int d = 0; d < 2; d++) {
    const double gap = xy[d] < b->low[d] ? b->low[d] - xy[d] : (xy[d] > b->high[d] ? xy[d] - b->high[d] : 0);
    sum += gap * gap;
  }
  return sum;
}

/* Pulls reference coordinates into the triangle, and returns how far outside they were. */
static double clamp(double reference[2]) {
  const double l[3] = {fmax(1 - reference[0] - reference[1], 0), fmax(reference[0], 0),
                       fmax(reference[1], 0)};
  const double sum = l[0] + l[1] + l[2];
  reference[0] = l[1] / sum;
  reference[1] = l[2] / sum;
  return sum - 1;
}

bool bfs_mesh_locate(const bfsens_mesh *mesh, const double xy[2], bfsens_index *cell, double reference[2]) {
  const bfs_locator *tree = mesh->locator;
  bfsens_index stack[64] = {1};
  double best = INFINITY;
  double best_excess = INFINITY;
  *cell = 0;
  reference[0] = reference[1] = 0;
  for (int depth = 1; depth > 0 && best_excess > SURELY_INSIDE;) {
    const bfsens_index k = stack[--depth];
    if (!(squared_distance(&tree->boxes[k], xy) < best))
      continue;
    if (k < tree->leaves) {
      const bool right_first =
          squared_distance(&tree->boxes[2 * k + 1], xy) < squared_distance(&tree->boxes[2 * k], xy);
      stack[depth++] = 2 * k + !right_first;
      stack[depth++] = 2 * k + right_first;
      continue;
    }
    const bfsens_index candidate = tree->sorted[k - tree->leaves].cell;
    double at[2];
    bfs_cell_invert(mesh, candidate, xy, at);
    const double excess = clamp(at);
    const bfs_cell_map map = bfs_cell_map_at(mesh, candidate, at);
    const double distance =
        (map.xy[0] - xy[0]) * (map.xy[0] - xy[0]) + (map.xy[1] - xy[1]) * (map.xy[1] - xy[1]);
    if (distance < best) {
      best = distance;
      best_excess = distance <= SAME_POINT * mesh->size * mesh->size
                        ? excess
                        : fmax(excess, sqrt(distance / map.determinant));
      *cell = candidate;
      reference[0] = at[0];
      reference[1] = at[1];
    }
  }
  return best_excess < (bfs_cell_is_curved(mesh, *cell) ? CURVED_SLACK : STRAIGHT_SLACK);
}
