#include "operator/screen.h"

#include "mesh/coarsen.h"

#include <math.h>

enum { LEAST_TO_COARSEN = 5000 }; /* cells */

/* A space resolves a flow and its modes if
 *   - it has the velocity gradient to within this share;
 *   - along the stream, its nodes are at most so many thicknesses U / S of a shear layer apart;
 *   - across the stream, they are at most so many viscous lengths sqrt(nu / S) apart. A mode has such layers
 *     even where the flow is a mere parabola. */
static const double largest_error = 0.07, largest_phase = 1, largest_spacing = 4;

/* At those limits, eigenvalues of steps, wakes and cavities move by up to 0.002 times their frequency and
 * 0.0002 times the rate of shear. The goal allows five times as much. */
static const double error_for_frequency = 0.01, error_for_shear = 0.001;

/* Integrals over the flow, weighed by the squared speed: slow corners have no waves. */
typedef struct resolution {
  double gradient, error, phase, spacing;
} resolution;

static void add_cell(const bfs_cell *cell, const bfsens_flow *flow, const double *lost, double nodes_across,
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

    const double shear = sqrt(gradient);
    const double across[2] = {-velocity[1] / sqrt(squared_speed), velocity[0] / sqrt(squared_speed)};
    const double share = weight * gradient / nodes_across;
    sums->phase += share * shear / bfs_crossing_rate(cell, q, velocity);
    sums->spacing += share * sqrt(shear / flow->viscosity) / bfs_crossing_rate(cell, q, across);
  }
}

/* Whether a cheaper space resolves the flow, whose image in it is `state`. */
static bfsens_status test_space(const bfsens_flow *flow, const bfsens_space *space, const double *state,
                                bool *resolves) {
  const bfsens_space *own = flow->space;
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  double *lost = BFS_NEW(&scratch, double, own->size);
  BFS_ALLOCATED(&scratch);
  bfs_space_interpolate(space, state, own, lost);
  bfs_axpy(own->size, -1, flow->state, lost);

  const double nodes_across =
      space->velocity.element.order * sqrt((double)space->mesh->cell_count / (double)own->mesh->cell_count);
  resolution sums = {0};
  bfs_cell cell;
  for (bfsens_index index = 0; index < own->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, own, index);
    add_cell(&cell, flow, lost, nodes_across, &sums);
  }
  *resolves = sums.error <= largest_error * largest_error * sums.gradient &&
              sums.phase <= largest_phase * sums.gradient && sums.spacing <= largest_spacing * sums.gradient;
  return BFSENS_OK;
}

/* Replaces the screen by one on this mesh at this order, if that resolves the flow. */
static bfsens_status try_space(const bfsens_flow *flow, const bfsens_mesh *mesh, int order,
                               bfs_jacobian **screen) {
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  BFS_AUTO bfsens_space *space = NULL;
  BFS_TRY(bfsens_space_create(mesh, order, &space));
  double *state = BFS_NEW(&scratch, double, space->size);
  BFS_ALLOCATED(&scratch);
  bfs_space_interpolate(flow->space, flow->state, space, state);
  bool resolves = false;
  BFS_TRY(test_space(flow, space, state, &resolves));
  if (!resolves)
    return BFSENS_OK;

  BFS_AUTO bfs_domain *domain = NULL;
  BFS_TRY(mesh == flow->space->mesh ? bfs_domain_copy_kinds(flow->domain, space, &domain)
                                    : bfs_domain_create(space, flow->conditions, &domain));
  bfs_release(*screen);
  *screen = NULL;
  return bfs_jacobian_create(domain, flow->viscosity, state, screen);
}

/* Coarsens the mesh of a screen of order 2, for as long as it is large and still resolves the flow. */
static bfsens_status coarsen(const bfsens_flow *flow, bfs_jacobian **screen) {
  for (;;) {
    const bfsens_mesh *mesh = (*screen)->domain->space->mesh;
    if (mesh->cell_count < LEAST_TO_COARSEN)
      return BFSENS_OK;
    BFS_AUTO bfsens_mesh *coarse = NULL;
    const bfsens_status status = bfs_mesh_coarsen(mesh, &coarse);
    if (status != BFSENS_OK || 2 * coarse->cell_count > mesh->cell_count) /* curved walls may forbid it */
      return status == BFSENS_ERROR_MEMORY ? status : BFSENS_OK;
    BFS_TRY(try_space(flow, coarse, 2, screen));
    if ((*screen)->domain->space->mesh != coarse)
      return BFSENS_OK;
  }
}

bfsens_status bfs_screen_create(const bfsens_flow *flow, int least_order, bfs_jacobian **screen) {
  BFS_AUTO bfs_jacobian *cheapest = bfs_retain(flow->jacobian);
  for (int order = least_order; order < cheapest->domain->space->velocity.element.order; order++)
    BFS_TRY(try_space(flow, flow->space->mesh, order, &cheapest));
  if (least_order == 2 && cheapest->domain->space->velocity.element.order == 2 &&
      !bfs_conditions_are_periodic(flow->conditions))
    BFS_TRY(coarsen(flow, &cheapest));
  *screen = bfs_retain(cheapest);
  return BFSENS_OK;
}

bfs_search_goal bfs_screen_goal(const bfs_mode_bounds *bounds) {
  return (bfs_search_goal){.margin = error_for_shear * (bounds->shear + bounds->slowest),
                           .slant = error_for_frequency};
}
