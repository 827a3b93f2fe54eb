/* The map of one triangle with curved sides, in barycentric coordinates l:
 *
 *     x = sum over k of  l_k x_k + 4 l_k l_(k+1) (bulge_k + u skew_k + u^2 swell_k),     u = l_(k+1) - l_k.
 *
 * On side k this is the curve of bend.h. A term of degree n is of the size h^n in a cell of size h on a
 * smooth wall, so that elements of every order keep their rate of convergence. */
#ifndef BFS_MESH_SHAPE_H
#define BFS_MESH_SHAPE_H

#include "mesh/bend.h"

typedef struct bfs_shape {
  double vertices[3][2];
  bfs_bend sides[3]; /* side k runs from vertex k to the next */
} bfs_shape;

/* The map from the reference triangle (0,0), (1,0), (0,1), at one point. */
typedef struct bfs_cell_map {
  double xy[2];
  double inverse[2][2]; /* inverse[r][d] is the derivative of reference coordinate r along x_d */
  double jacobian[2][2], determinant;
} bfs_cell_map;

/* Sets the determinant and the inverse from the Jacobian. */
static inline void bfs_cell_map_complete(bfs_cell_map *map) {
  map->determinant = bfs_cross(map->jacobian[0], map->jacobian[1]);
  map->inverse[0][0] = map->jacobian[1][1] / map->determinant;
  map->inverse[0][1] = -map->jacobian[0][1] / map->determinant;
  map->inverse[1][0] = -map->jacobian[1][0] / map->determinant;
  map->inverse[1][1] = map->jacobian[0][0] / map->determinant;
}

bfs_cell_map bfs_shape_map_at(const bfs_shape *shape, const double reference[2]);

/* The least determinant of the map over that of the straight triangle, and the place that has it. It is 1 for
 * a straight triangle, and not positive for a folded one. */
double bfs_shape_soundness(const bfs_shape *shape, double place[2]);

/* The bend of the image of the straight line between two reference points. */
bfs_bend bfs_shape_bend_between(const bfs_shape *shape, const double from[2], const double to[2]);

static inline void bfs_extend_box(double low[2], double high[2], const double xy[2]) {
  for (int d = 0; d < 2; d++) {
    low[d] = fmin(low[d], xy[d]);
    high[d] = fmax(high[d], xy[d]);
  }
}

/* Positive if a, b, c run counter-clockwise. */
static inline double bfs_twice_area(const double a[2], const double b[2], const double c[2]) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

#endif
