/* The elements have no usable second derivatives, so the equations supply them. Along the wall, momentum
 * gives d2u/dn2 = (dp/ds - f) / nu - curvature du/dn. Across it, continuity turns both terms of q2 into the
 * flux eta^2 (du/dn) / 2 of the sliver between the two walls. */
#include "sensitivity/deformation.h"

#include "sensitivity/wall_ends.h"

double bfs_wall_shear(const bfs_wall *wall, bfsens_index k, const double *state) {
  const bfs_wall_sample *sample = &wall->samples[k];
  return bfs_trace_signal(wall->segments[sample->segment].trace, &sample->point, state);
}

void bfs_wall_spread_shear(const bfs_wall *wall, bfsens_index k, double amount, double *load) {
  const bfs_field *velocity = &wall->flow->space->velocity;
  const bfs_trace_point *point = &wall->samples[k].point;
  for (int d = 0; d < 2; d++)
    bfs_field_spread(velocity, point->cell, point->signal, amount * point->tangent[d],
                     load + d * velocity->count);
}

/* d2u/dn2 = (dp/ds - f) / nu - curvature du/dn */
bfsens_status bfs_wall_derivatives_create(bfs_pool *pool, const bfs_wall *wall, const double *state,
                                          const double *force, bfs_wall_derivatives *q0) {
  const bfsens_space *space = wall->flow->space;
  *q0 = (bfs_wall_derivatives){.wall = wall,
                               .du_dn = BFS_NEW(pool, double, wall->sample_count),
                               .d2u_dn2 = BFS_NEW(pool, double, wall->sample_count)};
  BFS_ALLOCATED(pool);

  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    const bfs_trace_point *point = &wall->samples[k].point;
    const bfs_cell_map map = bfs_cell_map_at(space->mesh, point->cell, point->reference);
    double basis[3][BFS_MAX_NODES];
    double body[4] = {0};
    bfs_field_basis(&space->pressure, &map, point->reference, basis);
    if (force)
      bfs_space_evaluate(space, force, point->cell, point->reference, body);

    double push = 0; /* dp/ds - f */
    for (int d = 0; d < 2; d++)
      push += point->tangent[d] * (bfs_field_combine(&space->pressure, point->cell, basis[BFS_DX + d],
                                                     state + bfs_offset(space, BFS_P)) -
                                   body[d]);

    q0->du_dn[k] = bfs_wall_shear(wall, k, state);
    q0->d2u_dn2[k] = push / wall->flow->viscosity - wall->samples[k].curvature * q0->du_dn[k];
  }
  return BFSENS_OK;
}

/* An even q0 has no shear where the wall meets a symmetry boundary, so q1 and q2 do not cross that there. A
 * projection would let a little through, and the pressure would weigh it. */
static bfsens_status lift_values(const bfs_wall_derivatives *q0, const bfs_wall_value *values, double *lift) {
  BFS_TRY(bfs_wall_lift(q0->wall, values, lift));
  return q0->is_odd ? BFSENS_OK : bfs_wall_hold_at_mirrors(q0->wall, false, lift);
}

bfsens_status bfs_deform_pull(const bfs_wall_derivatives *q0, const double *load, bfs_wall_value *weights) {
  BFS_SCRATCH(scratch, bfs_context_of(q0->wall->flow));
  double *held = BFS_COPY(&scratch, double, load, q0->wall->flow->space->size);
  BFS_ALLOCATED(&scratch);
  if (!q0->is_odd)
    BFS_TRY(bfs_wall_hold_at_mirrors(q0->wall, true, held));
  return bfs_wall_pull(q0->wall, held, weights);
}

/* u1 = -eta du0/dn */
bfsens_status bfs_deform_first(const bfs_wall_derivatives *q0, const double *shape, double *lift) {
  BFS_SCRATCH(scratch, bfs_context_of(q0->wall->flow));
  bfs_wall_value *values = BFS_NEW(&scratch, bfs_wall_value, q0->wall->sample_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index k = 0; k < q0->wall->sample_count; k++)
    values[k].component[BFSENS_TANGENTIAL] = -shape[k] * q0->du_dn[k];
  return lift_values(q0, values, lift);
}

bfsens_status bfs_deform_first_transpose(const bfs_wall_derivatives *q0, double factor, const double *load,
                                         double *shape_load) {
  BFS_SCRATCH(scratch, bfs_context_of(q0->wall->flow));
  bfs_wall_value *weights = BFS_NEW(&scratch, bfs_wall_value, q0->wall->sample_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_deform_pull(q0, load, weights));
  for (bfsens_index k = 0; k < q0->wall->sample_count; k++)
    shape_load[k] -= factor * weights[k].component[BFSENS_TANGENTIAL] * q0->du_dn[k];
  return BFSENS_OK;
}

/* u2 = -(eta du1/dn + eta^2 d2u0/dn2 / 2),     w2 = -eta dw1/dn,     flux = eta^2 du0/dn / 2 */
bfsens_status bfs_deform_second(const bfs_wall_derivatives *q0, double mean, const double *shape,
                                const double *q1, const double *du1_dn, double *lift) {
  const bfs_wall *wall = q0->wall;
  const bfsens_space *space = wall->flow->space;
  BFS_SCRATCH(scratch, bfs_context_of(space));
  bfs_wall_value *values = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    const bfs_trace_point *point = &wall->samples[k].point;
    const double eta = shape[k];
    const double dw1_dn =
        bfs_field_combine(&space->velocity, point->cell, point->signal, q1 + bfs_offset(space, BFS_W));

    values[k].component[BFSENS_TANGENTIAL] = -mean * eta * (du1_dn[k] + eta * q0->d2u_dn2[k] / 2);
    values[k].component[BFSENS_SPANWISE] = -mean * eta * dw1_dn;
    values[k].flux = mean * eta * eta * q0->du_dn[k] / 2;
  }
  return lift_values(q0, values, lift);
}

/* -nu beta^2 times the integral of eta^2 du0/dn (test . tangent) ds */
double bfs_deform_sliver_force(const bfs_wall_derivatives *q0, double beta, const double *shape,
                               const double *test) {
  const bfs_wall *wall = q0->wall;
  double sum = 0;
  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    const bfs_trace_point *point = &wall->samples[k].point;
    double direction[4];
    bfs_space_evaluate(wall->flow->space, test, point->cell, point->reference, direction);
    sum +=
        wall->samples[k].weight * shape[k] * shape[k] * q0->du_dn[k] * bfs_dot(2, direction, point->tangent);
  }
  return -wall->flow->viscosity * beta * beta * sum;
}
