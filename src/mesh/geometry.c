/* The geometry of the cells and facets of a mesh, and its measures. */
#include "mesh/mesh.h"

#include "core/gauss.h"

#include <string.h>

/* Newton's method on the map of a cell, or on the arc length of a facet, is at round-off after so many steps.
 */
enum { INVERSION_STEPS = 12, ARC_STEPS = 4 };

/* The Gauss points that integrate the length of a curved facet. */
enum { ARC_POINTS = 6 };

/* A turn this close to half a circle is the tip of a plate without thickness. */
static const double TIP_MARGIN = 1e-9;

/* A wall that turns by more has a corner, where traces and controls end. Even a circle of ten edges has none.
 */
static const double SHARP_TURN = 40 * BFS_PI / 180;

double bfs_side_chord(const bfsens_mesh *mesh, bfsens_index side) {
  return bfs_distance(mesh->xy + 2 * mesh->cells[side], mesh->xy + 2 * mesh->cells[bfs_next_side(side)]);
}

bfs_bend bfs_side_bend(const bfsens_mesh *mesh, bfsens_index side) {
  const bfsens_index edge = mesh->cell_edges[side];
  if (mesh->bends)
    return mesh->cells[side] < mesh->cells[bfs_next_side(side)] ? mesh->bends[edge]
                                                                : bfs_bend_reversed(mesh->bends[edge]);
  bfs_bend bend = {0};
  if (mesh->bulges)
    memcpy(bend.bulge, mesh->bulges + 2 * edge, sizeof bend.bulge);
  return bend;
}

void bfs_side_point(const bfsens_mesh *mesh, bfsens_index side, double t, double xy[2]) {
  const double *a = mesh->xy + 2 * mesh->cells[side];
  const double *b = mesh->xy + 2 * mesh->cells[bfs_next_side(side)];
  const bfs_bend bend = bfs_side_bend(mesh, side);
  bfs_bend_offset(&bend, t, xy);
  for (int d = 0; d < 2; d++)
    xy[d] += a[d] + t * (b[d] - a[d]);
}

bfs_shape bfs_cell_shape(const bfsens_mesh *mesh, bfsens_index cell) {
  bfs_shape shape;
  for (int k = 0; k < 3; k++) {
    memcpy(shape.vertices[k], mesh->xy + 2 * mesh->cells[3 * cell + k], sizeof shape.vertices[k]);
    shape.sides[k] = bfs_side_bend(mesh, 3 * cell + k);
  }
  return shape;
}

bool bfs_cell_is_curved(const bfsens_mesh *mesh, bfsens_index cell) {
  for (int k = 0; k < 3 && mesh->bulges; k++) {
    const bfs_bend bend = bfs_side_bend(mesh, 3 * cell + k);
    if (bfs_bend_is_curved(&bend))
      return true;
  }
  return false;
}

/* x = a + r0 (b - a) + r1 (c - a), with the vertices a, b and c. */
static bfs_cell_map straight_map_at(const bfsens_mesh *mesh, bfsens_index cell, const double reference[2]) {
  const double *origin = mesh->xy + 2 * mesh->cells[3 * cell];
  bfs_cell_map map = {.xy = {origin[0], origin[1]}};
  for (int r = 0; r < 2; r++)
    for (int d = 0; d < 2; d++) {
      map.jacobian[d][r] = mesh->xy[2 * mesh->cells[3 * cell + 1 + r] + d] - origin[d];
      map.xy[d] += reference[r] * map.jacobian[d][r];
    }
  bfs_cell_map_complete(&map);
  return map;
}

bfs_cell_map bfs_cell_map_at(const bfsens_mesh *mesh, bfsens_index cell, const double reference[2]) {
  if (!mesh->bulges)
    return straight_map_at(mesh, cell, reference);
  const bfs_shape shape = bfs_cell_shape(mesh, cell);
  return bfs_shape_map_at(&shape, reference);
}

void bfs_cell_invert(const bfsens_mesh *mesh, bfsens_index cell, const double xy[2], double reference[2]) {
  reference[0] = reference[1] = 1.0 / 3;
  const int steps = bfs_cell_is_curved(mesh, cell) ? INVERSION_STEPS : 1;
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

/* The curvature is -n . x'' / |x'|^2, where x'' = 4 d2/du2 of (1 - u^2) (bulge + u skew + u^2 swell). */
double bfs_facet_curvature(const bfsens_mesh *mesh, bfsens_index facet, double t) {
  const bfs_facet_point point = bfs_facet_at(mesh, facet, t);
  const bfs_bend bend = bfs_side_bend(mesh, bfs_facet_side(mesh, facet));
  const double u = 2 * t - 1;
  double sum = 0;
  for (int d = 0; d < 2; d++)
    sum += 8 * point.normal[d] * (bend.bulge[d] + 3 * u * bend.skew[d] + (6 * u * u - 1) * bend.swell[d]);
  return sum / (point.speed * point.speed);
}

double bfs_facet_arc(const bfsens_mesh *mesh, bfsens_index facet, double t) {
  const bfs_gauss *rule = bfs_gauss_rule(bfs_cell_is_curved(mesh, mesh->facets[facet].cell) ? ARC_POINTS : 1);
  double arc = 0;
  for (int q = 0; q < rule->count; q++)
    arc += t * rule->weight[q] * bfs_facet_at(mesh, facet, t * rule->point[q]).speed;
  return arc;
}

double bfs_facet_parameter(const bfsens_mesh *mesh, bfsens_index facet, double arc) {
  double t = arc / mesh->facets[facet].length;
  for (int step = 0; step < ARC_STEPS && bfs_cell_is_curved(mesh, mesh->facets[facet].cell); step++)
    t -= (bfs_facet_arc(mesh, facet, t) - arc) / bfs_facet_at(mesh, facet, t).speed;
  return t;
}

double bfs_facet_turn(const bfsens_mesh *mesh, bfsens_index facet) {
  const bfs_facet_point a = bfs_facet_at(mesh, facet, 1);
  const bfs_facet_point b = bfs_facet_at(mesh, mesh->facets[facet].next, 0);
  const double turn =
      atan2(bfs_cross(a.tangent, b.tangent), a.tangent[0] * b.tangent[0] + a.tangent[1] * b.tangent[1]);
  return turn > BFS_PI - TIP_MARGIN ? -BFS_PI : turn;
}

bool bfs_facet_ends_at_corner(const bfsens_mesh *mesh, bfsens_index facet) {
  return fabs(bfs_facet_turn(mesh, facet)) > SHARP_TURN;
}

/* The part of a measure that one side of one cell gives. */
static double side_value(const bfsens_mesh *mesh, bfsens_index cell, int k, bfsens_mesh_measure measure) {
  if (measure == BFSENS_MESH_CURVED_CELLS)
    return k == 0 && bfs_cell_is_curved(mesh, cell);
  const double *a = mesh->xy + 2 * mesh->cells[3 * cell + k];
  const double *b = mesh->xy + 2 * mesh->cells[3 * cell + (k + 1) % 3];
  const double *c = mesh->xy + 2 * mesh->cells[3 * cell + (k + 2) % 3];
  const double u[2] = {b[0] - a[0], b[1] - a[1]};
  const double v[2] = {c[0] - a[0], c[1] - a[1]};
  if (measure == BFSENS_MESH_AREA) {
    const bfs_bend bend = bfs_side_bend(mesh, 3 * cell + k);
    return bfs_cross(u, v) / 6 + bfs_bend_area(&bend, u);
  }
  if (measure == BFSENS_MESH_SHORTEST_EDGE || measure == BFSENS_MESH_LONGEST_EDGE)
    return hypot(u[0], u[1]);
  return atan2(bfs_cross(u, v), u[0] * v[0] + u[1] * v[1]) * 180 / BFS_PI;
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
