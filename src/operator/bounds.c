/* The energy of a disturbance grows no faster than the flow strains it, less nu beta^2. A wave grows only if
 * it is longer than its shear layer is thick, so its frequency stays below the rate of shear. Both rates are
 * infinite at a corner, but nothing grows there: each point counts only up to the rate at which viscosity
 * takes over, and up to the frequency of the shortest wave that its cell carries. */
#include "operator/bounds.h"

#include <math.h>

/* A growth below this share of the flow's rates is round-off. */
static const double neutral = 1e-9;

bool bfs_mode_grows(const bfs_mode_bounds *bounds, double complex value) {
  return creal(value) > neutral * (bounds->shear + bounds->slowest);
}

double bfs_crossing_rate(const bfs_cell *cell, int q, const double velocity[2]) {
  return hypot(cell->inverse[0][0][q] * velocity[0] + cell->inverse[0][1][q] * velocity[1],
               cell->inverse[1][0][q] * velocity[0] + cell->inverse[1][1][q] * velocity[1]);
}

bfs_mode_bounds bfs_flow_mode_bounds(const bfsens_flow *flow, double beta) {
  const bfsens_space *space = flow->space;
  const double nu = flow->viscosity;
  bfs_mode_bounds bounds = {.damping = nu * beta * beta,
                            .slowest = nu / (flow->domain->length * flow->domain->length)};
  double moments[2] = {0, 0};
  bfs_cell cell;
  bfs_samples u[2];

  for (bfsens_index index = 0; index < space->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, space, index);
    for (int d = 0; d < 2; d++)
      bfs_cell_sample(&cell, &space->velocity, flow->state + bfs_offset(space, d), BFS_ALL, &u[d]);

    for (int q = 0; q < cell.count; q++) {
      if (cell.weight[q] == 0)
        continue;
      const double velocity[2] = {u[0].part[BFS_VALUE][q], u[1].part[BFS_VALUE][q]};
      const double transit = (velocity[0] * velocity[0] + velocity[1] * velocity[1]) / nu;
      const double strain =
          hypot(u[0].part[BFS_DX][q] - u[1].part[BFS_DY][q], u[0].part[BFS_DY][q] + u[1].part[BFS_DX][q]) / 2;
      const double shear = fmax(2 * strain, fabs(u[1].part[BFS_DX][q] - u[0].part[BFS_DY][q]));

      const double viscous = transit / BFS_LEAST_LAYER_REYNOLDS;
      const double carried = BFS_PI * space->velocity.element.order * bfs_crossing_rate(&cell, q, velocity);

      bounds.strain = fmax(bounds.strain, fmin(strain, viscous));
      bounds.frequency = fmax(bounds.frequency, fmin(fmin(shear, viscous), carried));
      bounds.transit = fmax(bounds.transit, transit);
      moments[0] += cell.weight[q] * shear;
      moments[1] += cell.weight[q] * shear * shear;
    }
  }

  bounds.shear = moments[0] > 0 ? moments[1] / moments[0] : 0;
  bounds.strain = fmax(bounds.strain, bounds.shear / 2);
  bounds.frequency = fmax(bounds.frequency, bounds.shear);
  return bounds;
}
