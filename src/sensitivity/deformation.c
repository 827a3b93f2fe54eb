/* The elements have no usable second derivatives, so the equations supply them. Along the wall, momentum
 * gives d2u/dn2 = (dp/ds - f) / nu - curvature du/dn. Across it, continuity turns both terms of q2 into the
 * flux eta^2 (du/dn) / 2 of the sliver between the two walls. */
#include "sensitivity/deformation.h"

static double shear_at(const bfs_wall *wall, bfsens_index k, const double *state) {
  const bfs_wall_sample *sample = &wall->samples[k];
  return bfs_trace_signal(wall->segments[sample->segment].trace, &sample->point, state);
}

bfsens_status bfs_wall_derivatives_create(bfs_pool *pool, const bfs_wall *wall, const double *state,
                                          const double *force, bfs_wall_derivatives *jet) {
  const bfsens_space *space = wall->flow->space;
  *jet = (bfs_wall_derivatives){wall, BFS_NEW(pool, double, wall->sample_count),
                                BFS_NEW(pool, double, wall->sample_count)};
  BFS_ALLOCATED(pool);
  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    const bfs_trace_point *point = &wall->samples[k].point;
    const bfs_cell_map map = bfs_cell_map_at(space->mesh, point->cell, point->reference);
    double basis[3][BFS_MAX_NODES];
    double body[4] = {0};
    bfs_field_basis(&space->pressure, &map, point->reference, basis);
    if (force)
      bfs_space_evaluate(space, force, point->cell, point->reference, body);
    double push = 0;
    for (int d = 0; d < 2; d++)
      push += point->tangent[d] * (bfs_field_combine(&space->pressure, point->cell, basis[BFS_DX + d],
                                                     state + bfs_offset(space, BFS_P)) -
                                   body[d]);
    jet->shear[k] = shear_at(wall, k, state);
    jet->bend[k] = push / wall->flow->viscosity - wall->samples[k].curvature * jet->shear[k];
  }
  return BFSENS_OK;
}

bfsens_status bfs_deform_first(const bfs_wall_derivatives *jet, const double *shape, double *lift) {
  BFS_SCRATCH(scratch, bfs_context_of(jet->wall->flow));
  bfs_wall_value *values = BFS_NEW(&scratch, bfs_wall_value, jet->wall->sample_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index k = 0; k < jet->wall->sample_count; k++)
    values[k].component[BFSENS_TANGENTIAL] = -shape[k] * jet->shear[k];
  return bfs_wall_lift(jet->wall, values, lift);
}

bfsens_status bfs_deform_first_transpose(const bfs_wall_derivatives *jet, double factor, const double *load,
                                         double *shape_load) {
  BFS_SCRATCH(scratch, bfs_context_of(jet->wall->flow));
  bfs_wall_value *weights = BFS_NEW(&scratch, bfs_wall_value, jet->wall->sample_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_wall_pull(jet->wall, load, weights));
  for (bfsens_index k = 0; k < jet->wall->sample_count; k++)
    shape_load[k] -= factor * weights[k].component[BFSENS_TANGENTIAL] * jet->shear[k];
  return BFSENS_OK;
}

bfsens_status bfs_deform_second(const bfs_wall_derivatives *jet, double mean, const double *shape,
                                const double *first, double *lift) {
  const bfs_wall *wall = jet->wall;
  const bfsens_space *space = wall->flow->space;
  BFS_SCRATCH(scratch, bfs_context_of(space));
  bfs_wall_value *values = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    const bfs_trace_point *point = &wall->samples[k].point;
    const double eta = shape[k];
    const double across =
        bfs_field_combine(&space->velocity, point->cell, point->signal, first + bfs_offset(space, BFS_W));
    values[k] = (bfs_wall_value){
        {0, -mean * eta * (shear_at(wall, k, first) + eta * jet->bend[k] / 2), -mean * eta * across},
        mean * eta * eta * jet->shear[k] / 2};
  }
  return bfs_wall_lift(wall, values, lift);
}

bfsens_status bfs_deform_second_weighed(const bfs_wall_derivatives *jet, double mean, const double *shape,
                                        const double *first, const double *reaction, double *value,
                                        double *load, double shape_factor, double *shape_load) {
  const bfs_wall *wall = jet->wall;
  const bfs_field *field = &wall->flow->space->velocity;
  BFS_SCRATCH(scratch, bfs_context_of(wall->flow));
  bfs_wall_value *weights = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_wall_pull(wall, reaction, weights));
  *value = 0;
  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    const bfs_trace_point *point = &wall->samples[k].point;
    const double along = -mean * weights[k].component[BFSENS_TANGENTIAL];
    const double linear = along * shear_at(wall, k, first);
    const double square = along * jet->bend[k] + mean * weights[k].flux * jet->shear[k];
    *value += shape[k] * (linear + shape[k] * square / 2);
    if (!load)
      continue;
    shape_load[k] += shape_factor * (linear + shape[k] * square);
    for (int d = 0; d < 2; d++)
      bfs_field_spread(field, point->cell, point->signal, along * shape[k] * point->tangent[d],
                       load + d * field->count);
  }
  return BFSENS_OK;
}

double bfs_deform_sliver_force(const bfs_wall_derivatives *jet, double beta, const double *shape,
                               const double *test) {
  const bfs_wall *wall = jet->wall;
  double sum = 0;
  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    const bfs_trace_point *point = &wall->samples[k].point;
    double direction[4];
    bfs_space_evaluate(wall->flow->space, test, point->cell, point->reference, direction);
    sum +=
        wall->samples[k].weight * shape[k] * shape[k] * jet->shear[k] * bfs_dot(2, direction, point->tangent);
  }
  return -wall->flow->viscosity * beta * beta * sum;
}
