/* The quadratic map of a cell, x = sum of l_k x_k + 4 l_k l_(k+1) bulge_k in barycentric l, and its edges. */
#include "mesh/mesh.h"

#include "core/gauss.h"

#include <math.h>

bool bfs_cell_is_curved(const bfsens_mesh *mesh, bfsens_index cell) {
  for (int k = 0; k < 3 && mesh->bulges; k++) {
    const double *bulge = mesh->bulges + 2 * mesh->cell_edges[3 * cell + k];
    if (bulge[0] != 0 || bulge[1] != 0)
      return true;
  }
  return false;
}

bfs_cell_map bfs_cell_map_at(const bfsens_mesh *mesh, bfsens_index cell, const double reference[2]) {
  static const double slope[3][2] = {{-1, -1}, {1, 0}, {0, 1}};
  const double l[3] = {1 - reference[0] - reference[1], reference[0], reference[1]};
  const double *origin = mesh->xy + 2 * mesh->cells[3 * cell];
  bfs_cell_map map = {.xy = {origin[0], origin[1]}};
  for (int k = 0; k < 3; k++) {
    const int next = (k + 1) % 3;
    for (int d = 0; d < 2; d++) {
      const double offset = mesh->xy[2 * mesh->cells[3 * cell + k] + d] - origin[d];
      const double bulge = mesh->bulges ? 4 * mesh->bulges[2 * mesh->cell_edges[3 * cell + k] + d] : 0;
      map.xy[d] += l[k] * (offset + l[next] * bulge);
      for (int r = 0; r < 2; r++)
        map.jacobian[d][r] += slope[k][r] * offset + (slope[k][r] * l[next] + l[k] * slope[next][r]) * bulge;
    }
  }
  map.determinant = map.jacobian[0][0] * map.jacobian[1][1] - map.jacobian[0][1] * map.jacobian[1][0];
  map.inverse[0][0] = map.jacobian[1][1] / map.determinant;
  map.inverse[0][1] = -map.jacobian[0][1] / map.determinant;
  map.inverse[1][0] = -map.jacobian[1][0] / map.determinant;
  map.inverse[1][1] = map.jacobian[0][0] / map.determinant;
  return map;
}

void bfs_cell_invert(const bfsens_mesh *mesh, bfsens_index cell, const double xy[2], double reference[2]) {
  reference[0] = reference[1] = 1.0 / 3;
  const int steps = bfs_cell_is_curved(mesh, cell) ? 12 : 1;
  for (int step = 0; step < steps; step++) {
    const bfs_cell_map map = bfs_cell_map_at(mesh, cell, reference);
    if (!(map.determinant > 0)) /* far outside a curved cell */
      return;
    for (int r = 0; r < 2; r++)
      reference[r] += map.inverse[r][0] * (xy[0] - map.xy[0]) + map.inverse[r][1] * (xy[1] - map.xy[1]);
  }
}

bfs_facet_point bfs_facet_at(const bfsens_mesh *mesh, bfsens_index facet, double t) {
  static const double corner[4][2] = {{0, 0}, {1, 0}, {0, 1}, {0, 0}};
  const int side = mesh->facets[facet].side;
  const double along[2] = {corner[side + 1][0] - corner[side][0], corner[side + 1][1] - corner[side][1]};
  bfs_facet_point point = {.reference = {corner[side][0] + t * along[0], corner[side][1] + t * along[1]}};
  point.map = bfs_cell_map_at(mesh, mesh->facets[facet].cell, point.reference);
  for (int d = 0; d < 2; d++)
    point.tangent[d] = point.map.jacobian[d][0] * along[0] + point.map.jacobian[d][1] * along[1];
  point.speed = hypot(point.tangent[0], point.tangent[1]);
  point.tangent[0] /= point.speed;
  point.tangent[1] /= point.speed;
  point.normal[0] = -point.tangent[1];
  point.normal[1] = point.tangent[0];
  return point;
}

double bfs_facet_arc(const bfsens_mesh *mesh, bfsens_index facet, double t) {
  const bfs_gauss *rule = bfs_gauss_rule(bfs_cell_is_curved(mesh, mesh->facets[facet].cell) ? 6 : 1);
  double arc = 0;
  for (int q = 0; q < rule->count; q++)
    arc += t * rule->weight[q] * bfs_facet_at(mesh, facet, t * rule->point[q]).speed;
  return arc;
}

double bfs_facet_parameter(const bfsens_mesh *mesh, bfsens_index facet, double arc) {
  double t = arc / mesh->facets[facet].length;
  for (int step = 0; step < 4 && bfs_cell_is_curved(mesh, mesh->facets[facet].cell); step++)
    t -= (bfs_facet_arc(mesh, facet, t) - arc) / bfs_facet_at(mesh, facet, t).speed;
  return t;
}

double bfs_facet_turn(const bfsens_mesh *mesh, bfsens_index facet) {
  const bfs_facet_point a = bfs_facet_at(mesh, facet, 1);
  const bfs_facet_point b = bfs_facet_at(mesh, mesh->facets[facet].next, 0);
  const double cross = a.tangent[0] * b.tangent[1] - a.tangent[1] * b.tangent[0];
  const double turn = atan2(cross, a.tangent[0] * b.tangent[0] + a.tangent[1] * b.tangent[1]);
  return turn > BFS_PI - 1e-9 ? -BFS_PI : turn; /* the tip of a plate without thickness */
}

bool bfs_facet_ends_at_corner(const bfsens_mesh *mesh, bfsens_index facet) {
  return fabs(bfs_facet_turn(mesh, facet)) > 40 * BFS_PI / 180;
}

/* The part of a measure that one side of one cell gives. */
static double side_value(const bfsens_mesh *mesh, bfsens_index cell, int k, bfsens_mesh_measure measure) {
  static const double middles[3][2] = {{0.5, 0}, {0.5, 0.5}, {0, 0.5}}; /* a rule of degree 2 */
  if (measure == BFSENS_MESH_AREA)
    return bfs_cell_map_at(mesh, cell, middles[k]).determinant / 6;
  if (measure == BFSENS_MESH_CURVED_CELLS)
    return k == 0 && bfs_cell_is_curved(mesh, cell);
  const double *a = mesh->xy + 2 * mesh->cells[3 * cell + k];
  const double *b = mesh->xy + 2 * mesh->cells[3 * cell + (k + 1) % 3];
  const double *c = mesh->xy + 2 * mesh->cells[3 * cell + (k + 2) % 3];
  const double u[2] = {b[0] - a[0], b[1] - a[1]};
  const double v[2] = {c[0] - a[0], c[1] - a[1]};
  if (measure == BFSENS_MESH_SHORTEST_EDGE || measure == BFSENS_MESH_LONGEST_EDGE)
    return hypot(u[0], u[1]);
  return atan2(u[0] * v[1] - u[1] * v[0], u[0] * v[0] + u[1] * v[1]) * 180 / BFS_PI;
}

double bfsens_mesh_value(const bfsens_mesh *mesh, bfsens_mesh_measure measure) {
  if (!mesh || (unsigned)measure > BFSENS_MESH_CURVED_CELLS)
    return NAN;
  double sum = 0;
  double least = INFINITY;
  double most = 0;
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < 3; k++) {
      const double value = side_value(mesh, cell, k, measure);
      sum += value;
      least = fmin(least, value);
      most = fmax(most, value);
    }
  if (measure == BFSENS_MESH_SMALLEST_ANGLE || measure == BFSENS_MESH_SHORTEST_EDGE)
    return least;
  return measure == BFSENS_MESH_LARGEST_ANGLE || measure == BFSENS_MESH_LONGEST_EDGE ? most : sum;
}
