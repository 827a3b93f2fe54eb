#include "mesh/shape.h"

/* The derivatives of each barycentric coordinate along the two reference coordinates. */
static const double SLOPE[3][2] = {{-1, -1}, {1, 0}, {0, 1}};

bfs_cell_map bfs_shape_map_at(const bfs_shape *shape, const double reference[2]) {
  const double l[3] = {1 - reference[0] - reference[1], reference[0], reference[1]};
  const double *origin = shape->vertices[0];
  bfs_cell_map map = {.xy = {origin[0], origin[1]}};

  for (int k = 0; k < 3; k++) {
    const int next = (k + 1) % 3;
    const bfs_bend *side = &shape->sides[k];
    const double u = l[next] - l[k];
    for (int d = 0; d < 2; d++) {
      const double offset = shape->vertices[k][d] - origin[d];
      const double bend = 4 * (side->bulge[d] + u * (side->skew[d] + u * side->swell[d]));
      const double bend_slope = 4 * (side->skew[d] + 2 * u * side->swell[d]);

      map.xy[d] += l[k] * (offset + l[next] * bend);
      for (int r = 0; r < 2; r++)
        map.jacobian[d][r] += SLOPE[k][r] * offset + (SLOPE[k][r] * l[next] + l[k] * SLOPE[next][r]) * bend +
                              l[k] * l[next] * (SLOPE[next][r] - SLOPE[k][r]) * bend_slope;
    }
  }

  bfs_cell_map_complete(&map);
  return map;
}

/* The determinant is nearly quadratic, so a modest lattice shows where it changes sign. */
double bfs_shape_soundness(const bfs_shape *shape, double place[2]) {
  enum { STEPS = 6 };
  const double straight = bfs_twice_area(shape->vertices[0], shape->vertices[1], shape->vertices[2]);
  double least = INFINITY;
  for (int i = 0; i <= STEPS; i++)
    for (int j = 0; i + j <= STEPS; j++) {
      const bfs_cell_map map = bfs_shape_map_at(shape, (double[]){(double)i / STEPS, (double)j / STEPS});
      const double ratio = isfinite(map.determinant) ? map.determinant / straight : 0;
      if (ratio < least || i + j == 0) {
        least = ratio;
        place[0] = map.xy[0];
        place[1] = map.xy[1];
      }
    }
  return least;
}

/* The linear part of the map bends nothing. Leaving it out keeps round-off from curving a straight line. */
bfs_bend bfs_shape_bend_between(const bfs_shape *shape, const double from[2], const double to[2]) {
  const bfs_shape curved_part = {.sides = {shape->sides[0], shape->sides[1], shape->sides[2]}};
  double points[2 * (BFS_BEND_DEGREE + 1)];
  for (int i = 0; i <= BFS_BEND_DEGREE; i++) {
    const double t = (double)i / BFS_BEND_DEGREE;
    const double reference[2] = {from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])};
    const bfs_cell_map map = bfs_shape_map_at(&curved_part, reference);
    points[2 * i] = map.xy[0];
    points[2 * i + 1] = map.xy[1];
  }
  return bfs_bend_through(points, BFS_BEND_DEGREE + 1);
}
