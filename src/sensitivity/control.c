/* The handle to a control. Each setter builds a new actuation, so a failure changes nothing, and tensors keep
 * the one that they were made with. */
#include "sensitivity/actuation.h"

#include <math.h>

static void release_actuation(void *resource) {
  bfs_release(((bfsens_control *)resource)->actuation);
}

bfsens_status bfs_control_wrap(const bfs_actuation *actuation, bfsens_control **control) {
  BFS_NEW_OBJECT(bfsens_control, made, bfs_context_of(actuation));
  made->actuation = bfs_retain(actuation);
  BFS_TRY(bfs_pool_own(&made->base.pool, made, release_actuation));
  *control = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_control_check(const bfsens_control *control, const bfsens_flow *flow) {
  BFS_NOT_NULL(bfs_context_of(flow), control);
  BFS_REQUIRE(bfs_context_of(flow), control->actuation->flow == flow,
              "The control belongs to another flow. Make it from the flow that it is used with.");
  return BFSENS_OK;
}

bfsens_status bfsens_control_create(const bfsens_flow *flow, bfsens_actuator actuator, const char *walls,
                                    bfsens_control **control) {
  bfsens_context *context = bfs_context_of(flow);
  BFS_OUTPUT(context, control);
  BFS_NOT_NULL(NULL, flow);
  BFS_REQUIRE(context, (unsigned)actuator <= BFSENS_FORCE, "There is no actuator %d. Give a bfsens_actuator.",
              (int)actuator);
  const bool has_walls = walls && *walls;
  BFS_REQUIRE(context, has_walls || actuator == BFSENS_FORCE, "The control has no wall. Name at least one.");
  BFS_REQUIRE(context, !has_walls || actuator != BFSENS_FORCE,
              "A force acts in the fluid, not on \"%.200s\". Leave out the walls, and give it a window.",
              walls);

  const bfs_control_settings settings = {.actuator = actuator,
                                         .walls = has_walls ? walls : "",
                                         .window = {{-INFINITY, INFINITY}, {-INFINITY, INFINITY}}};
  BFS_AUTO bfs_actuation *actuation = NULL;
  BFS_TRY(bfs_actuation_create(flow, &settings, &actuation));
  return bfs_control_wrap(actuation, control);
}

void bfsens_control_free(bfsens_control *control) {
  bfs_release(control);
}

static bfsens_status change(bfsens_control *control, const bfs_control_settings *settings) {
  bfs_actuation *changed = NULL;
  BFS_TRY(bfs_actuation_create(control->actuation->flow, settings, &changed));
  bfs_release(control->actuation);
  control->actuation = changed;
  return BFSENS_OK;
}

bfsens_status bfsens_control_set_window(bfsens_control *control, double x_min, double x_max, double y_min,
                                        double y_max) {
  BFS_NOT_NULL(NULL, control);
  bfs_control_settings settings = control->actuation->settings;
  BFS_REQUIRE(bfs_context_of(control), x_min < x_max && y_min < y_max,
              "The window from x = %g to %g and y = %g to %g is empty. Give the smaller bound first.", x_min,
              x_max, y_min, y_max);
  BFS_REQUIRE(bfs_context_of(control), !settings.shapes,
              "A new window would change the points of the basis. Set the window first.");

  bfs_copy(2, (const double[]){x_min, x_max}, settings.window[0]);
  bfs_copy(2, (const double[]){y_min, y_max}, settings.window[1]);
  return change(control, &settings);
}

static bfsens_status check_length(const bfsens_control *control, const char *what, double length) {
  BFS_NOT_NULL(NULL, control);
  BFS_REQUIRE(bfs_context_of(control), length >= 0 && isfinite(length * length),
              "The %s length is %g. Give a positive one, or 0 for none.", what, length);
  return BFSENS_OK;
}

bfsens_status bfsens_control_set_taper(bfsens_control *control, double length) {
  BFS_TRY(check_length(control, "taper's", length));
  BFS_REQUIRE(bfs_context_of(control), control->actuation->wall || length == 0,
              "A force has no taper. Give it a window, or smooth it.");
  bfs_control_settings settings = control->actuation->settings;
  settings.taper = length;
  return change(control, &settings);
}

bfsens_status bfsens_control_set_filter(bfsens_control *control, double x_edge, double steepness) {
  BFS_NOT_NULL(NULL, control);
  BFS_REQUIRE(bfs_context_of(control), isfinite(x_edge) && isfinite(steepness),
              "The filter has its edge at %g and a steepness of %g. Give finite numbers.", x_edge, steepness);
  BFS_REQUIRE(bfs_context_of(control), control->actuation->wall || steepness == 0,
              "A force has no filter. Give it a window.");
  bfs_control_settings settings = control->actuation->settings;
  settings.filter_edge = x_edge;
  settings.filter_steepness = steepness;
  return change(control, &settings);
}

bfsens_status bfsens_control_set_smoothing(bfsens_control *control, double length) {
  BFS_TRY(check_length(control, "smoothing", length));
  bfs_control_settings settings = control->actuation->settings;
  settings.smoothing = length;
  return change(control, &settings);
}

bfsens_status bfsens_control_set_basis(bfsens_control *control, const double *shapes,
                                       bfsens_index shapes_length) {
  BFS_NOT_NULL(NULL, control);
  BFS_ARRAY(bfs_context_of(control), shapes, shapes_length > 0 ? shapes_length : 0);
  bfs_control_settings settings = control->actuation->settings;
  settings.shapes = shapes_length > 0 ? shapes : NULL;
  settings.shapes_length = shapes_length;
  return change(control, &settings);
}

bfsens_index bfsens_control_size(const bfsens_control *control) {
  return control ? control->actuation->size : -1;
}

int bfsens_control_component_count(const bfsens_control *control) {
  return control ? control->actuation->components : -1;
}

bfsens_index bfsens_control_point_count(const bfsens_control *control) {
  return control ? control->actuation->point_count : -1;
}

bfsens_status bfsens_control_points(const bfsens_control *control, double *points,
                                    bfsens_index points_length) {
  BFS_NOT_NULL(NULL, control);
  BFS_ARRAY(bfs_context_of(control), points, 3 * control->actuation->point_count);
  bfs_copy(points_length, control->actuation->points, points);
  return BFSENS_OK;
}

bfsens_status bfsens_control_profile(const bfsens_control *control, const double *vector,
                                     bfsens_index vector_length, double *profile,
                                     bfsens_index profile_length) {
  BFS_NOT_NULL(NULL, control);
  const bfs_actuation *actuation = control->actuation;
  BFS_FINITE_ARRAY(bfs_context_of(control), vector, actuation->size);
  BFS_ARRAY(bfs_context_of(control), profile, actuation->components * actuation->point_count);
  bfs_actuation_expand(actuation, vector, profile);
  for (bfsens_index i = 0; i < profile_length; i++)
    profile[i] *= actuation->factors[i % actuation->point_count];
  return BFSENS_OK;
}

bfsens_status bfsens_control_apply_norm(const bfsens_control *control, const double *vector,
                                        bfsens_index vector_length, double *result,
                                        bfsens_index result_length) {
  BFS_NOT_NULL(NULL, control);
  BFS_SCRATCH(scratch, bfs_context_of(control));
  BFS_FINITE_ARRAY(scratch.context, vector, control->actuation->size);
  BFS_ARRAY(scratch.context, result, vector_length);
  const double *copy = BFS_COPY(&scratch, double, vector, vector_length);
  BFS_ALLOCATED(&scratch);
  bfs_actuation_apply_norm(control->actuation, copy, result);
  return BFSENS_OK;
}

bfsens_status bfsens_control_solve_norm(const bfsens_control *control, const double *vector,
                                        bfsens_index vector_length, double *result,
                                        bfsens_index result_length) {
  BFS_NOT_NULL(NULL, control);
  BFS_FINITE_ARRAY(bfs_context_of(control), vector, control->actuation->size);
  BFS_ARRAY(bfs_context_of(control), result, vector_length);
  bfs_copy(vector_length, vector, result);
  return bfs_actuation_solve_norm(control->actuation, result);
}
