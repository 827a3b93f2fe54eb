/* The shape of a curved edge from a to b, a polynomial of degree 4 in the parameter t from 0 to 1:
 *
 *     x(t) = (1 - t) a + t b + (1 - u^2) (bulge + u skew + u^2 swell),     u = 2 t - 1.
 *
 * The bulge alone gives the parabola of a six-node triangle. Parabolas meet at kinks and have the wrong
 * curvature at their ends, which the other two terms mend. */
#ifndef BFS_MESH_BEND_H
#define BFS_MESH_BEND_H

#include <math.h>
#include <stdbool.h>

typedef struct bfs_bend {
  double bulge[2], skew[2], swell[2];
} bfs_bend;

enum { BFS_BEND_DEGREE = 4 };

/* How far the edge is from its chord at t. */
void bfs_bend_offset(const bfs_bend *bend, double t, double offset[2]);

/* The same edge, from b to a. */
bfs_bend bfs_bend_reversed(bfs_bend bend);

/* The bend of the polynomial through `count` points, at least two, at equal steps of t from end to end. It is
 * that very polynomial for up to five points. */
bfs_bend bfs_bend_through(const double *xy, int count);

/* Whether the edge is more than a parabola, and whether it is curved at all. */
bool bfs_bend_has_ripple(const bfs_bend *bend);
bool bfs_bend_is_curved(const bfs_bend *bend);

/* A bound on the distance between two edges with the same ends. */
double bfs_bend_difference(const bfs_bend *a, const bfs_bend *b);

/* The area between the edge and its chord b - a, positive on the right of the chord. */
double bfs_bend_area(const bfs_bend *bend, const double chord[2]);

static inline double bfs_cross(const double a[2], const double b[2]) {
  return a[0] * b[1] - a[1] * b[0];
}

static inline double bfs_distance(const double a[2], const double b[2]) {
  return hypot(b[0] - a[0], b[1] - a[1]);
}

#endif
