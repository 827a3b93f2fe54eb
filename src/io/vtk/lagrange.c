#include "io/vtk/lagrange.h"

#include "fem/element.h"
#include "mesh/bend.h"

/* Newton's method on the map of a cell. A step this small, in reference coordinates, leaves only round-off.
 */
enum { MOST_STEPS = 12 };
static const double LAST_STEP = 1e-9;

/* Its iterates stay this near to the reference cell, where the map can be trusted. */
static const double MARGIN = 0.25;

static void add_sample(double weight, const bfs_plane_sample *node, bfs_plane_sample *sum) {
  for (int d = 0; d < 2; d++) {
    sum->xy[d] += weight * node->xy[d];
    sum->velocity[d] += weight * node->velocity[d];
  }
}

/* centre = (sum of the middles of the sides) / 2 - (sum of the corners) / 4 */
void bfs_lagrange_add_centre(const bfs_lagrange_cell *cell) {
  for (int k = 0; k < 8; k++)
    add_sample(k < 4 ? -0.25 : 0.5, &cell->nodes[k], &cell->nodes[8]);
}

/* VTK lists the corners, then the bottom, right, top and left sides with i or j rising, then row by row. */
static int quadrilateral_node(int order, int i, int j) {
  const int inner = order - 1;
  if (i % order == 0 && j % order == 0)
    return i ? (j ? 2 : 1) : (j ? 3 : 0);
  if (j % order == 0)
    return 4 + (j ? 2 * inner : 0) + i - 1;
  if (i % order == 0)
    return 4 + (i ? inner : 3 * inner) + j - 1;
  return 4 + 4 * inner + (j - 1) * inner + i - 1;
}

/* The sample at a reference point, and its derivatives along the two reference coordinates. */
static void evaluate(const bfs_lagrange_cell *cell, const double reference[2], bfs_plane_sample parts[3]) {
  for (int part = 0; part < 3; part++)
    parts[part] = (bfs_plane_sample){0};
  if (cell->corners == 3) {
    const bfs_element element = bfs_element_of(cell->order);
    double basis[3][BFS_MAX_NODES];
    bfs_element_basis(&element, reference, basis);
    for (int node = 0; node < element.count; node++)
      for (int part = 0; part < 3; part++)
        add_sample(basis[part][node], &cell->nodes[node], &parts[part]);
    return;
  }

  double along[2][2][BFS_MAX_ORDER + 1]; /* for each coordinate, the values and the slopes */
  for (int d = 0; d < 2; d++)
    bfs_interval_basis(cell->order, reference[d], along[d][0], along[d][1]);
  for (int j = 0; j <= cell->order; j++)
    for (int i = 0; i <= cell->order; i++)
      for (int part = 0; part < 3; part++)
        add_sample(along[0][part == BFS_DX][i] * along[1][part == BFS_DY][j],
                   &cell->nodes[quadrilateral_node(cell->order, i, j)], &parts[part]);
}

bfs_plane_sample bfs_lagrange_on_side(const bfs_lagrange_cell *cell, int side, double t) {
  static const double triangle[3][2] = {{0, 0}, {1, 0}, {0, 1}};
  static const double square[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  const double *from = (cell->corners == 3 ? triangle : square)[side];
  const double *to = (cell->corners == 3 ? triangle : square)[(side + 1) % cell->corners];
  bfs_plane_sample parts[3];
  evaluate(cell, (const double[]){from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])}, parts);
  return parts[BFS_VALUE];
}

bfs_plane_sample bfs_lagrange_at(const bfs_lagrange_cell *cell, const double xy[2]) {
  const double centre = cell->corners == 3 ? 1.0 / 3 : 0.5;
  double reference[2] = {centre, centre};
  bfs_plane_sample parts[3];
  evaluate(cell, reference, parts);
  for (int count = 0; count < MOST_STEPS; count++) {
    const double miss[2] = {xy[0] - parts[BFS_VALUE].xy[0], xy[1] - parts[BFS_VALUE].xy[1]};
    const double determinant = bfs_cross(parts[BFS_DX].xy, parts[BFS_DY].xy);
    const double step[2] = {bfs_cross(miss, parts[BFS_DY].xy) / determinant,
                            bfs_cross(parts[BFS_DX].xy, miss) / determinant};
    for (int d = 0; d < 2; d++)
      reference[d] = fmin(fmax(reference[d] + step[d], -MARGIN), 1 + MARGIN);
    evaluate(cell, reference, parts);
    if (hypot(step[0], step[1]) < LAST_STEP)
      break;
  }
  return parts[BFS_VALUE];
}
