#include "sensitivity/weak_shear.h"

#include "core/gauss.h"
#include "sensitivity/deformation.h"
#include "sensitivity/wall_ends.h"

/* One point of the integral of phi (du/dn - p n / nu) ds, or of its transpose. */
static void add_traction_at(const bfs_wall *wall, bfsens_index facet, double t, double weight, bool transpose,
                            const double *x, double *y) {
  const bfsens_space *space = wall->flow->space;
  const bfs_field *u = &space->velocity, *p = &space->pressure;
  const bfsens_index cell = space->mesh->facets[facet].cell, p_at = bfs_offset(space, BFS_P);
  const bfs_facet_point at = bfs_facet_at(space->mesh, facet, t);
  const double ds = weight * at.speed;

  double phi[3][BFS_MAX_NODES], psi[3][BFS_MAX_NODES];
  bfs_field_basis(u, &at.map, at.reference, phi);
  bfs_field_basis(p, &at.map, at.reference, psi);
  double dphi_dn[BFS_MAX_NODES];
  for (int i = 0; i < u->element.count; i++)
    dphi_dn[i] = at.normal[0] * phi[BFS_DX][i] + at.normal[1] * phi[BFS_DX + 1][i];

  for (int d = 0; d < 2; d++) {
    const bfsens_index u_at = bfs_offset(space, d);
    const double push = -at.normal[d] / wall->flow->viscosity;
    if (transpose) {
      const double amount = ds * bfs_field_combine(u, cell, phi[0], x + u_at);
      bfs_field_spread(u, cell, dphi_dn, amount, y + u_at);
      bfs_field_spread(p, cell, psi[0], push * amount, y + p_at);
    } else {
      const double traction =
          bfs_field_combine(u, cell, dphi_dn, x + u_at) + push * bfs_field_combine(p, cell, psi[0], x + p_at);
      bfs_field_spread(u, cell, phi[0], ds * traction, y + u_at);
    }
  }
}

/* Adds `factor` times that integral over the wall to y. */
static void add_traction(const bfs_wall *wall, bool transpose, double factor, const double *x, double *y) {
  const bfs_gauss *rule = bfs_gauss_rule(2 * wall->order);
  for (bfsens_index facet = 0; facet < wall->flow->space->mesh->facet_count; facet++)
    for (int q = 0; q < rule->count && bfs_wall_drives(wall, facet); q++)
      add_traction_at(wall, facet, rule->point[q], factor * rule->weight[q], transpose, x, y);
}

/* missed = -r / nu - (integral of phi (du/dn - p n / nu) ds) */
bfsens_status bfs_weak_shear(const bfs_wall *wall, const double *state, const double *residual,
                             double *du_dn) {
  const bfsens_index n = wall->flow->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(wall->flow));
  double *missed = BFS_NEW(&scratch, double, n);
  bfs_wall_value *correction = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count); /* times ds */
  BFS_ALLOCATED(&scratch);

  bfs_axpy(n, -1 / wall->flow->viscosity, residual, missed);
  add_traction(wall, false, -1, state, missed);
  BFS_TRY(bfs_wall_hold_ends(wall, true, missed));
  BFS_TRY(bfs_wall_pull(wall, missed, correction));

  for (bfsens_index k = 0; k < wall->sample_count; k++)
    du_dn[k] =
        bfs_wall_shear(wall, k, state) + correction[k].component[BFSENS_TANGENTIAL] / wall->samples[k].weight;
  return BFSENS_OK;
}

bfsens_status bfs_weak_shear_transpose(const bfs_wall *wall, const double *weights, double *state_gradient,
                                       double *residual_gradient) {
  BFS_SCRATCH(scratch, bfs_context_of(wall->flow));
  bfs_wall_value *values = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    bfs_wall_spread_shear(wall, k, weights[k], state_gradient);
    values[k].component[BFSENS_TANGENTIAL] = weights[k] / wall->samples[k].weight;
  }

  BFS_TRY(bfs_wall_lift(wall, values, residual_gradient));
  BFS_TRY(bfs_wall_hold_ends(wall, false, residual_gradient));
  add_traction(wall, true, -1, residual_gradient, state_gradient);
  bfs_scale(wall->flow->space->size, -1 / wall->flow->viscosity, residual_gradient);
  return BFSENS_OK;
}
