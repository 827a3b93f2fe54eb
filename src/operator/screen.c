#include "operator/screen.h"

#include "fem/cell.h"

#include <math.h>

/* An order resolves a flow if it has the velocity gradient to within this share, and if a wave as long as a
 * shear layer is thick advances by at most so many radians from one node to the next. */
static const double largest_error = 0.07, largest_phase = 1;

/* At those limits, eigenvalues of steps, wakes and cavities move by up to 0.002 times their frequency and
 * 0.0002 times the rate of shear. The goal allows five times as much. */
static const double error_for_frequency = 0.01, error_for_shear = 0.001;

/* Integrals over the flow, weighed by the squared speed: slow corners have no waves. */
typedef struct resolution {
  double gradient, error, phase;
} resolution;

static void add_cell(const bfs_cell *cell, const bfsens_flow *flow, const double *lost, int order,
                     resolution *sums) {
  const bfsens_space *space = flow->space;
  bfs_samples u[2];
  bfs_samples e[2];
  for (int d = 0; d < 2; d++) {
    bfs_cell_sample(cell, &space->velocity, flow->state + bfs_offset(space, d), BFS_ALL, &u[d]);
    bfs_cell_sample(cell, &space->velocity, lost + bfs_offset(space, d), BFS_SLOPES, &e[d]);
  }

  for (int q = 0; q < cell->count; q++) {
    const double velocity[2] = {u[0].part[BFS_VALUE][q], u[1].part[BFS_VALUE][q]};
    const double squared_speed = bfs_dot(2, velocity, velocity);
    double gradient = 0;
    double error = 0;
    for (int k = 0; k < 4; k++) {
      gradient += pow(u[k / 2].part[BFS_DX + k % 2][q], 2);
      error += pow(e[k / 2].part[BFS_DX + k % 2][q], 2);
    }

    const double weight = cell->weight[q] * squared_speed;
    if (weight == 0 || squared_speed < BFS_LEAST_LAYER_REYNOLDS * flow->viscosity * sqrt(gradient))
      continue;
    sums->gradient += weight * gradient;
    sums->error += weight * error;
    sums->phase += weight * gradient * sqrt(gradient) / (order * bfs_crossing_rate(cell, q, velocity));
  }
}

/* Leaves the Jacobian NULL if the order does not resolve the flow. */
static bfsens_status try_order(const bfsens_flow *flow, int order, bfs_jacobian **screen) {
  const bfsens_space *own = flow->space;
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  BFS_AUTO bfsens_space *space = NULL;
  BFS_TRY(bfsens_space_create(own->mesh, order, &space));
  double *state = BFS_NEW(&scratch, double, space->size);
  double *lost = BFS_NEW(&scratch, double, own->size);
  BFS_ALLOCATED(&scratch);
  bfs_space_interpolate(own, flow->state, space, state);
  bfs_space_interpolate(space, state, own, lost);
  bfs_axpy(own->size, -1, flow->state, lost);

  resolution sums = {0};
  bfs_cell cell;
  for (bfsens_index index = 0; index < own->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, own, index);
    add_cell(&cell, flow, lost, order, &sums);
  }
  if (sums.error > largest_error * largest_error * sums.gradient ||
      sums.phase > largest_phase * sums.gradient)
    return BFSENS_OK;

  BFS_AUTO bfs_domain *domain = NULL;
  BFS_TRY(bfs_domain_copy_kinds(flow->domain, space, &domain));
  return bfs_jacobian_create(domain, flow->viscosity, state, screen);
}

bfsens_status bfs_screen_create(const bfsens_flow *flow, bfs_jacobian **screen) {
  *screen = NULL;
  for (int order = 2; order < flow->space->velocity.element.order && !*screen; order++)
    BFS_TRY(try_order(flow, order, screen));
  if (!*screen)
    *screen = bfs_retain(flow->jacobian);
  return BFSENS_OK;
}

bfs_search_goal bfs_screen_goal(const bfs_mode_bounds *bounds) {
  return (bfs_search_goal){.margin = error_for_shear * bounds->shear, .slant = error_for_frequency};
}
