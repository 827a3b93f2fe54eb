#include "io/wall_rows.h"

/* The points of one segment, and the arc length at each. The last of a loop is its first point again. */
typedef struct piece {
  int order;
  const bfsens_index *points;
  double arcs[BFS_MAX_ORDER + 1];
} piece;

static piece piece_of(const bfs_wall *wall, const bfs_wall_rows *rows, bfsens_index segment) {
  piece p = {.order = wall->order, .points = wall->segment_points + segment * (wall->order + 1)};
  for (int i = 0; i <= p.order; i++)
    p.arcs[i] = rows->points[3 * p.points[i] + 2];
  if (p.points[p.order] < p.points[0])
    p.arcs[p.order] = p.arcs[0] + wall->segments[segment].end - wall->segments[segment].start;
  return p;
}

/* Lagrange's polynomial through values[stride * point]. It is taken from the first value, so that a constant
 * stays exact. */
static double value_at(const piece *p, double s, const double *values, int stride) {
  const double first = values[stride * p->points[0]];
  double sum = 0;
  for (int i = 1; i <= p->order; i++) {
    double weight = 1;
    for (int j = 0; j <= p->order; j++)
      weight *= j == i ? 1 : (s - p->arcs[j]) / (p->arcs[i] - p->arcs[j]);
    sum += weight * (values[stride * p->points[i]] - first);
  }
  return first + sum;
}

/* A segment leaves its last row to the next one, if that begins there. */
static int rows_of(const bfs_wall *wall, bfsens_index segment, int parts) {
  const bfsens_index *next = wall->segment_points + (segment + 1) * (wall->order + 1);
  const bool is_joined = segment + 1 < wall->segment_count && next[0] == next[-1];
  return wall->order * parts + !is_joined;
}

bfsens_status bfs_wall_rows_refine(bfs_pool *pool, const bfs_wall *wall, int parts, bfs_wall_rows *rows) {
  bfsens_index count = 0;
  for (bfsens_index segment = 0; segment < wall->segment_count; segment++)
    count += rows_of(wall, segment, parts);
  double *points = BFS_NEW(pool, double, 3 * count);
  double *values = BFS_NEW(pool, double, rows->columns *count);
  BFS_ALLOCATED(pool);

  for (bfsens_index segment = 0, row = 0; segment < wall->segment_count; segment++) {
    const piece p = piece_of(wall, rows, segment);
    for (int k = 0; k < rows_of(wall, segment, parts); k++, row++) {
      const double *arcs = p.arcs + k / parts;
      const double s = k % parts == 0 ? arcs[0] : arcs[0] + (arcs[1] - arcs[0]) * (k % parts) / parts;
      for (int d = 0; d < 2; d++)
        points[3 * row + d] = value_at(&p, s, rows->points + d, 3);
      points[3 * row + 2] = s;
      for (bfsens_index column = 0; column < rows->columns; column++)
        values[column * count + row] = value_at(&p, s, rows->values + column * rows->count, 1);
    }
  }

  *rows = (bfs_wall_rows){.count = count, .columns = rows->columns, .points = points, .values = values};
  return BFSENS_OK;
}
