/* Blowing and deformation: the actuators on a wall. */
#include "core/gauss.h"
#include "sensitivity/actuation.h"

/* What one component of a control applies at a sample, and the transpose of that. */
static double applied(const bfs_wall *wall, bfsens_index k, const double *values) {
  const bfs_wall_sample *sample = &wall->samples[k];
  double sum = 0;
  for (int i = 0; i <= wall->order; i++)
    sum += sample->shape[i] * values[wall->segment_points[sample->segment * (wall->order + 1) + i]];
  return sample->factor * sum;
}

static void spread(const bfs_wall *wall, bfsens_index k, double weight, double *values) {
  const bfs_wall_sample *sample = &wall->samples[k];
  for (int i = 0; i <= wall->order; i++)
    values[wall->segment_points[sample->segment * (wall->order + 1) + i]] +=
        weight * sample->factor * sample->shape[i];
}

static int direction_of(const bfs_actuation *actuation, int component) {
  return actuation->components == 3 ? component : (int)actuation->settings.actuator;
}

static bfsens_status blow(const bfs_actuation *actuation, const double *values, bfs_drive *drive) {
  const bfs_wall *wall = actuation->wall;
  BFS_SCRATCH(scratch, bfs_context_of(actuation));
  bfs_wall_value *velocities = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index k = 0; k < wall->sample_count; k++)
    for (int c = 0; c < actuation->components; c++)
      velocities[k].component[direction_of(actuation, c)] = applied(wall, k, values + c * wall->point_count);
  return bfs_wall_lift(wall, velocities, drive->lift);
}

static bfsens_status blow_transpose(const bfs_actuation *actuation, const bfs_drive *weights,
                                    double *values) {
  const bfs_wall *wall = actuation->wall;
  BFS_SCRATCH(scratch, bfs_context_of(actuation));
  bfs_wall_value *stresses = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_wall_pull(wall, weights->lift, stresses));
  for (bfsens_index k = 0; k < wall->sample_count; k++)
    for (int c = 0; c < actuation->components; c++)
      spread(wall, k, stresses[k].component[direction_of(actuation, c)], values + c * wall->point_count);
  return BFSENS_OK;
}

static bfsens_status deform(const bfs_actuation *actuation, const double *values, bfs_drive *drive) {
  for (bfsens_index k = 0; k < actuation->wall->sample_count; k++)
    drive->shape[k] = applied(actuation->wall, k, values);
  return bfs_deform_first(&actuation->q0, drive->shape, drive->lift);
}

static bfsens_status deform_transpose(const bfs_actuation *actuation, const bfs_drive *weights,
                                      double *values) {
  const bfs_wall *wall = actuation->wall;
  BFS_SCRATCH(scratch, bfs_context_of(actuation));
  double *shape_load = BFS_COPY(&scratch, double, weights->shape, wall->sample_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_deform_first_transpose(&actuation->q0, 1, weights->lift, shape_load));
  for (bfsens_index k = 0; k < wall->sample_count; k++)
    spread(wall, k, shape_load[k], values);
  return BFSENS_OK;
}

/* c . N c = integral of (c^2 + smoothing^2 (dc/ds)^2) ds */
static void add_segment(bfs_actuation *actuation, bfsens_index index) {
  const bfs_wall *wall = actuation->wall;
  const bfs_segment *segment = &wall->segments[index];
  const int k = wall->order;
  const bfsens_index *points = wall->segment_points + index * (k + 1);
  const double length = segment->end - segment->start;
  const double smoothing = actuation->settings.smoothing;
  const bfs_gauss *rule = bfs_gauss_rule(k + 1);

  for (int i = 0; i <= k; i++) {
    double values[BFS_MAX_ORDER + 1];
    double slopes[BFS_MAX_ORDER + 1];
    bfs_interval_basis(k, rule->point[i], values, slopes);
    bfs_sparse_add_outer(&actuation->mass, k + 1, points, rule->weight[i] * length, values);
    bfs_sparse_add_outer(&actuation->norm, k + 1, points, rule->weight[i] * length, values);
    bfs_sparse_add_outer(&actuation->norm, k + 1, points, rule->weight[i] * smoothing * smoothing / length,
                         slopes);
  }

  /* A closed wall's first point stays at its start. */
  for (int i = 0; i <= k && points[i] >= points[0]; i++) {
    const double s = segment->start + length * i / k;
    const bfs_trace_point point = bfs_trace_at(segment->trace, segment->piece, s);
    bfs_copy(3, (const double[]){point.xy[0], point.xy[1], segment->offset + s},
             actuation->points + 3 * points[i]);
    actuation->factors[points[i]] = bfs_wall_factor(wall, segment, s, point.xy[0]);
    actuation->cells[point.cell] = true;
  }
}

bfsens_status bfs_wall_actuation(bfs_actuation *actuation) {
  static const bfs_actuator_kind blowing = {.drive = blow, .transpose = blow_transpose};
  static const bfs_actuator_kind deformation = {.drive = deform, .transpose = deform_transpose};
  bfs_pool *pool = &actuation->base.pool;
  const bfsens_flow *flow = actuation->flow;
  BFS_TRY(bfs_wall_create(pool, flow, &actuation->settings, &actuation->wall));
  const bfs_wall *wall = actuation->wall;
  const bfs_incidence incidence = {wall->segment_points, wall->order + 1, wall->point_count};
  BFS_TRY(bfs_sparse_create(pool, wall->segment_count, incidence, incidence, &actuation->mass));

  actuation->kind = bfs_is_deformation(actuation) ? &deformation : &blowing;
  actuation->components = actuation->settings.actuator == BFSENS_VELOCITY ? 3 : 1;
  actuation->point_count = wall->point_count;
  actuation->norm = bfs_sparse_like(pool, &actuation->mass);
  actuation->points = BFS_NEW(pool, double, 3 * wall->point_count);
  actuation->factors = BFS_NEW(pool, double, wall->point_count);
  BFS_ALLOCATED(pool);

  for (bfsens_index i = 0; i < wall->segment_count; i++)
    add_segment(actuation, i);
  return bfs_is_deformation(actuation)
             ? bfs_wall_derivatives_create(pool, wall, flow->state, flow->domain->force, &actuation->q0)
             : BFSENS_OK;
}
