#include "operator/path.h"

#include <math.h>

/* Where Newton's method fails, the step is halved down to this change of place. */
static const double shortest_step = 0.01;

/* Two flows that are closer than this give no slope worth having. */
static const double least_spacing = 0.004;

typedef struct bfs_waypoint {
  double place;
  double *velocity;
  struct bfs_waypoint *earlier;
} bfs_waypoint;

static bfsens_index velocity_length(const bfs_viscosity_path *path) {
  return 2 * path->flow->space->velocity.count;
}

static bfsens_status arrive(bfs_viscosity_path *path, const bfsens_flow *flow) {
  bfs_release(path->flow);
  path->flow = bfs_retain(flow);
  path->place = log(flow->viscosity);
  bfs_waypoint *point = BFS_NEW(&path->base.pool, bfs_waypoint, 1);
  double *velocity = BFS_COPY(&path->base.pool, double, flow->state, velocity_length(path));
  BFS_ALLOCATED(&path->base.pool);
  *point = (bfs_waypoint){.place = path->place, .velocity = velocity, .earlier = path->waypoints};
  path->waypoints = point;
  return BFSENS_OK;
}

bfsens_status bfs_viscosity_path_create(const bfsens_flow *flow, bfs_viscosity_path **path) {
  BFS_NEW_OBJECT(bfs_viscosity_path, made, bfs_context_of(flow));
  BFS_TRY(bfs_pool_own(&made->base.pool, (void *)&made->flow, bfs_release_at));
  BFS_TRY(arrive(made, flow));
  *path = bfs_retain(made);
  return BFSENS_OK;
}

/* The nearest waypoint to a place that is not close to `other`, which may be NULL; NULL if there is none. */
static const bfs_waypoint *nearest(const bfs_viscosity_path *path, double place, const bfs_waypoint *other) {
  const bfs_waypoint *best = NULL;
  for (const bfs_waypoint *w = path->waypoints; w; w = w->earlier)
    if ((!other || fabs(w->place - other->place) > least_spacing) &&
        (!best || fabs(w->place - place) < fabs(best->place - place)))
      best = w;
  return best;
}

/* Newton's method from the straight line through the two nearest flows. */
static bfsens_status step_to(bfs_viscosity_path *path, double place) {
  const bfsens_index n = velocity_length(path);
  const bfs_waypoint *first = nearest(path, place, NULL);
  const bfs_waypoint *second = nearest(path, place, first);
  BFS_SCRATCH(scratch, bfs_context_of(path));
  double *guess = BFS_COPY(&scratch, double, first->velocity, n);
  BFS_ALLOCATED(&scratch);
  if (second) {
    const double share = (place - first->place) / (second->place - first->place);
    bfs_scale(n, 1 - share, guess);
    bfs_axpy(n, share, second->velocity, guess);
  }

  BFS_AUTO bfsens_conditions *conditions = NULL;
  BFS_AUTO bfsens_flow *flow = NULL;
  BFS_TRY(bfs_conditions_copy(path->flow->conditions, &conditions));
  conditions->viscosity = exp(place);
  BFS_TRY(bfsens_flow_adopt(path->flow->space, conditions, guess, n, 1, &flow));
  return arrive(path, flow);
}

bfsens_status bfs_viscosity_path_move(bfs_viscosity_path *path, double place) {
  double target = place;
  for (;;) {
    const double from = nearest(path, target, NULL)->place;
    const bfsens_status status = step_to(path, target);
    if (status == BFSENS_OK && target == place)
      return BFSENS_OK;
    if (status == BFSENS_OK) {
      target = fabs(place - target) < 2 * fabs(target - from) ? place : 2 * target - from;
      continue;
    }
    if (status != BFSENS_ERROR_CONVERGENCE && status != BFSENS_ERROR_SINGULAR)
      return status;
    if (fabs(target - from) < 2 * shortest_step)
      return BFSENS_ERROR_CONVERGENCE;
    target = (from + target) / 2;
  }
}

void bfs_viscosity_path_avoid(bfs_viscosity_path *path, double place, double radius) {
  for (bfs_waypoint **link = &path->waypoints; (*link)->earlier;)
    if (fabs((*link)->place - place) < radius)
      *link = (*link)->earlier;
    else
      link = &(*link)->earlier;
}
