/* Moving least squares (Lancaster and Salkauskas, 1981): a plane is fitted to the nearest points, with
 * weights that are infinite at distance 0. */
#include "io/scatter.h"

#include <math.h>
#include <stdlib.h>

/* Enough to surround a point on a grid whose cells are a few times longer than wide. */
enum { NEIGHBOURS = 12 };

/* A distance below this share of the box is round-off, or what a file's digits leave out. */
static const double same_place = 1e-9;

/* Added to the spread of the neighbours, as a share of it, so that points on one line give no slope across
 * it. */
static const double stiffening = 1e-10;

typedef struct bfs_scatter_point {
  double x, y;
  bfsens_index row;
} point;

typedef struct neighbours {
  int count;
  const point *points[NEIGHBOURS]; /* nearest first */
  double squares[NEIGHBOURS];      /* of their distances */
} neighbours;

static int compare_points(const void *first, const void *second) {
  const point *a = first;
  const point *b = second;
  return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->row > b->row) - (a->row < b->row);
}

bfsens_status bfs_scatter_create(bfs_pool *pool, const double *x, const double *y, const double *values,
                                 bfsens_index count, int components, bfs_scatter *scatter) {
  point *points = BFS_NEW(pool, point, count);
  BFS_ALLOCATED(pool);
  *scatter = (bfs_scatter){.count = count,
                           .components = components,
                           .points = points,
                           .values = values,
                           .box = {INFINITY, -INFINITY, INFINITY, -INFINITY}};

  for (bfsens_index i = 0; i < count; i++) {
    points[i] = (point){.x = x[i], .y = y[i], .row = i};
    for (int k = 0; k < 2; k++) {
      scatter->box[2 * k] = fmin(scatter->box[2 * k], k ? y[i] : x[i]);
      scatter->box[2 * k + 1] = fmax(scatter->box[2 * k + 1], k ? y[i] : x[i]);
    }
  }
  qsort(points, (size_t)count, sizeof *points, compare_points);
  return BFSENS_OK;
}

/* Returns false once the point's x alone puts it beyond all those that are kept. */
static bool offer(neighbours *near, const point *p, const double xy[2]) {
  const double across = (p->x - xy[0]) * (p->x - xy[0]);
  const double square = across + (p->y - xy[1]) * (p->y - xy[1]);
  const double farthest = near->count == NEIGHBOURS ? near->squares[NEIGHBOURS - 1] : INFINITY;
  if (square >= farthest)
    return across < farthest;

  int at = near->count < NEIGHBOURS ? near->count++ : NEIGHBOURS - 1;
  for (; at > 0 && near->squares[at - 1] > square; at--) {
    near->points[at] = near->points[at - 1];
    near->squares[at] = near->squares[at - 1];
  }
  near->points[at] = p;
  near->squares[at] = square;
  return true;
}

static neighbours find_neighbours(const bfs_scatter *scatter, const double xy[2]) {
  bfsens_index right = 0;
  for (bfsens_index end = scatter->count; right < end;) {
    const bfsens_index middle = (right + end) / 2;
    if (scatter->points[middle].x < xy[0])
      right = middle + 1;
    else
      end = middle;
  }

  neighbours near = {0};
  for (bfsens_index left = right - 1; left >= 0 || right < scatter->count;) {
    if (left >= 0)
      left = offer(&near, &scatter->points[left], xy) ? left - 1 : -1;
    if (right < scatter->count)
      right = offer(&near, &scatter->points[right], xy) ? right + 1 : scatter->count;
  }
  return near;
}

/* The plane's value at p is the sum of w_i (1 + (p - m) . C^-1 (p_i - m)) f_i, with the weights w_i ~ 1 /
 * |p_i - p|^4 of sum 1, their mean point m, and the covariance C. This gives the factor of each f_i. */
static void fit_plane(const neighbours *near, const double xy[2], double shares[NEIGHBOURS]) {
  double total = 0;
  for (int i = 0; i < near->count; i++)
    total += shares[i] = pow(near->squares[0] / near->squares[i], 2);

  double mean[2] = {0, 0}; /* less p */
  for (int i = 0; i < near->count; i++) {
    shares[i] /= total;
    mean[0] += shares[i] * (near->points[i]->x - xy[0]);
    mean[1] += shares[i] * (near->points[i]->y - xy[1]);
  }

  double offsets[NEIGHBOURS][2];
  double xx = 0;
  double yy = 0;
  double mixed = 0;
  for (int i = 0; i < near->count; i++) {
    offsets[i][0] = near->points[i]->x - xy[0] - mean[0];
    offsets[i][1] = near->points[i]->y - xy[1] - mean[1];
    xx += shares[i] * offsets[i][0] * offsets[i][0];
    yy += shares[i] * offsets[i][1] * offsets[i][1];
    mixed += shares[i] * offsets[i][0] * offsets[i][1];
  }

  const double added = stiffening * (xx + yy);
  const double determinant = (xx + added) * (yy + added) - mixed * mixed;
  const double lever[2] = {mixed * mean[1] - (yy + added) * mean[0],
                           mixed * mean[0] - (xx + added) * mean[1]};
  for (int i = 0; i < near->count && determinant > 0; i++)
    shares[i] *= 1 + (lever[0] * offsets[i][0] + lever[1] * offsets[i][1]) / determinant;
}

void bfs_scatter_values(const bfs_scatter *scatter, const double xy[2], double *values, bfsens_index stride) {
  const double *box = scatter->box;
  const double slack = same_place * hypot(box[1] - box[0], box[3] - box[2]);
  const bool inside = xy[0] >= box[0] - slack && xy[0] <= box[1] + slack && xy[1] >= box[2] - slack &&
                      xy[1] <= box[3] + slack;
  const neighbours near = inside ? find_neighbours(scatter, xy) : (neighbours){0};
  double shares[NEIGHBOURS] = {1};
  if (near.count > 0 && near.squares[0] > slack * slack)
    fit_plane(&near, xy, shares);

  for (int k = 0; k < scatter->components; k++) {
    values[k * stride] = 0;
    for (int i = 0; i < near.count; i++)
      values[k * stride] += shares[i] * scatter->values[k * scatter->count + near.points[i]->row];
  }
}
