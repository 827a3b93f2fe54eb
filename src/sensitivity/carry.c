/* The same objective, control or control vector on another flow of the same geometry. */
#include "sensitivity/objective.h"

#include <math.h>

static bfsens_status check_flow(const void *object, const bfsens_flow *flow) {
  BFS_NOT_NULL(bfs_context_of(object), flow);
  BFS_REQUIRE(bfs_context_of(object), bfs_context_of(flow) == bfs_context_of(object),
              "The flow belongs to another context. Make both flows from one.");
  return BFSENS_OK;
}

bfsens_status bfsens_objective_carry(const bfsens_objective *objective, const bfsens_flow *flow,
                                     bfsens_objective **carried) {
  BFS_OUTPUT(bfs_context_of(objective), carried);
  BFS_NOT_NULL(bfs_context_of(flow), objective);
  BFS_TRY(check_flow(objective, flow));
  BFS_SCRATCH(scratch, bfs_context_of(objective));
  bfs_summand *summands = BFS_COPY(&scratch, bfs_summand, objective->summands, objective->count);
  BFS_ALLOCATED(&scratch);

  double value = objective->value;
  for (bfs_summand *s = summands; s < summands + objective->count; s++) {
    const bfs_functional *old = s->functional;
    BFS_REQUIRE(scratch.context, old->kind->carry,
                "Your own objective reads the states of one space, so it cannot be carried to another flow. "
                "Create it there.");
    BFS_AUTO bfs_functional *made = NULL;
    BFS_TRY(old->kind->carry(old, flow, &made));
    s->functional = bfs_hold(&scratch, made);
    BFS_ALLOCATED(&scratch);
    value += s->weight * (s->is_end ? bfs_functional_change(old, made) : made->value - old->value);
  }

  BFS_TRY(bfs_objective_create(objective->count, summands, NULL, carried));
  (*carried)->value = value;
  return BFSENS_OK;
}

/* The values of a wall control at its points. */
typedef struct wall_profile {
  const bfs_wall *wall;
  int components;
  const double *values;
} wall_profile;

/* Two meshes of one wall agree on its arc length. */
static int evaluate_on_wall(void *data, double x, double y, double s, double *values) {
  (void)x;
  (void)y;
  const wall_profile *profile = data;
  const bfs_wall *wall = profile->wall;
  const bfs_segment *segment = wall->segments;
  for (bfsens_index span = wall->segment_count; span > 1; span -= span / 2)
    segment += segment[span / 2].offset + segment[span / 2].start <= s ? span / 2 : 0;

  const double along = (s - segment->offset - segment->start) / (segment->end - segment->start);
  const bfsens_index *points = wall->segment_points + (segment - wall->segments) * (wall->order + 1);
  double basis[BFS_MAX_ORDER + 1];
  double slopes[BFS_MAX_ORDER + 1];
  bfs_interval_basis(wall->order, fmin(fmax(along, 0), 1), basis, slopes);
  for (int c = 0; c < profile->components; c++)
    for (int i = 0; i <= wall->order; i++)
      values[c] += basis[i] * profile->values[c * wall->point_count + points[i]];
  return 0;
}

/* A force is interpolated as the velocity of a state. */
static bfsens_status carry_force(const bfs_actuation *from, const double *values, const bfs_actuation *to,
                                 double *result) {
  const bfsens_space *old_space = from->flow->space;
  const bfsens_space *new_space = to->flow->space;
  BFS_SCRATCH(scratch, bfs_context_of(from));
  double *old_state = BFS_NEW(&scratch, double, old_space->size);
  double *new_state = BFS_NEW(&scratch, double, new_space->size);
  BFS_ALLOCATED(&scratch);

  for (int c = BFS_U; c <= BFS_W; c++)
    for (bfsens_index i = 0; i < from->point_count; i++)
      old_state[bfs_offset(old_space, c) + from->nodes[i]] = values[c * from->point_count + i];
  bfs_space_interpolate(old_space, old_state, new_space, new_state);
  for (int c = BFS_U; c <= BFS_W; c++)
    for (bfsens_index i = 0; i < to->point_count; i++)
      result[c * to->point_count + i] = new_state[bfs_offset(new_space, c) + to->nodes[i]];
  return BFSENS_OK;
}

/* From the values at the points of one control to those of another, which has no basis. */
static bfsens_status carry_values(const bfs_actuation *from, const double *values, const bfsens_control *to,
                                  double *result) {
  if (!from->wall)
    return carry_force(from, values, to->actuation, result);
  wall_profile profile = {.wall = from->wall, .components = from->components, .values = values};
  return bfsens_control_project(to, evaluate_on_wall, &profile, result, to->actuation->size);
}

static bfsens_status carry_basis(const bfs_actuation *from, bfsens_control *to) {
  const bfsens_index old_length = from->components * from->point_count;
  const bfsens_index new_length = to->actuation->size;
  BFS_SCRATCH(scratch, bfs_context_of(from));
  double *shapes = BFS_NEW(&scratch, double, from->size *new_length);
  BFS_ALLOCATED(&scratch);

  for (bfsens_index k = 0; k < from->size; k++)
    BFS_TRY(carry_values(from, from->settings.shapes + k * old_length, to, shapes + k * new_length));
  return bfsens_control_set_basis(to, shapes, from->size * new_length);
}

bfsens_status bfsens_control_carry(const bfsens_control *control, const bfsens_flow *flow,
                                   bfsens_control **carried) {
  BFS_OUTPUT(bfs_context_of(control), carried);
  BFS_NOT_NULL(bfs_context_of(flow), control);
  BFS_TRY(check_flow(control, flow));

  bfs_control_settings settings = control->actuation->settings;
  settings.shapes = NULL;
  settings.shapes_length = 0;
  BFS_AUTO bfs_actuation *actuation = NULL;
  BFS_AUTO bfsens_control *made = NULL;
  BFS_TRY(bfs_actuation_create(flow, &settings, &actuation));
  BFS_TRY(bfs_control_wrap(actuation, &made));

  if (control->actuation->settings.shapes)
    BFS_TRY(carry_basis(control->actuation, made));
  *carried = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfsens_control_carry_vector(const bfsens_control *control, const double *vector,
                                          bfsens_index vector_length, const bfsens_control *carried,
                                          double *result, bfsens_index result_length) {
  BFS_NOT_NULL(bfs_context_of(carried), control);
  bfsens_context *context = bfs_context_of(control);
  BFS_NOT_NULL(context, carried);
  const bfs_actuation *from = control->actuation;
  const bfs_actuation *to = carried->actuation;
  const bool has_basis = from->settings.shapes != NULL;
  BFS_REQUIRE(context,
              from->settings.actuator == to->settings.actuator &&
                  has_basis == (to->settings.shapes != NULL) && (!has_basis || from->size == to->size),
              "The two controls differ in their actuator or their basis. Make the second with "
              "bfsens_control_carry().");
  BFS_FINITE_ARRAY(context, vector, from->size);
  BFS_ARRAY(context, result, to->size);

  if (!has_basis)
    return carry_values(from, vector, carried, result);
  bfs_copy(from->size, vector, result);
  return BFSENS_OK;
}
