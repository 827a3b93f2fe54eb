/* The walk that makes a diagram. A branch goes straight through each crossing, until it leaves the range of
 * viscosities. Then the side arms of the crossings are followed, each as a branch of its own. */
#include "flow/newton.h"
#include "operator/diagram.h"
#include "operator/events.h"
#include "operator/junctions.h"

#include <math.h>

enum {
  LEAST_STEPS = 6,  /* across the range */
  LEAST_IN_LOOP = 4 /* stations before a branch can be back at the crossing that it left */
};

/* Lengths along a branch, which are relative changes of the flow and of the viscosity. A mode that grows over
 * less than the longest step may be missed. */
static const double longest_step = 0.2, first_step = 0.06, shortest_step = 1e-5;

/* A step with events that are not plain is taken again, at a third of its length, unless it is this short. */
static const double shortest_retried = 0.005, retry_ratio = 1.0 / 3;

/* A step is stretched by up to this factor to pass the goal, rather than leave a sliver for the next. */
static const double stretch = 1.25;

/* A first branch that has folded may run back beyond its start by this factor, to reach a second fold. */
static const double widest_hysteresis = 2;

/* A narrower range is within the error to which events are located. */
static const double narrowest_range = 1e-4;

typedef struct walk {
  bfs_pool *pool;
  bfsens_diagram *diagram;
  bfs_path path;
  double start, goal; /* the p at which branches end */
  double viscosity;   /* of the goal */
  bool arrived;       /* some branch has reached the goal */
  bfs_junction *junctions;

  int branch;
  const bfs_station *here; /* the branch's latest station, and its place in the diagram */
  bfsens_index here_point;
  const bfs_junction *left; /* the crossing that it last went through */
  int stations_since;
  bool ended;

  double step;
  bfs_path_point from, to, edge; /* of a step, and where that leaves the range */
  bfs_approach approach;
} walk;

static void stand_at(walk *w, const bfs_station *station, bfsens_index point) {
  bfs_retain(station);
  bfs_release_at((void *)&w->here);
  w->here = station;
  w->here_point = point;
}

static bfsens_status record(walk *w, const bfs_station *station) {
  if (w->diagram->count == BFS_MOST_DIAGRAM_POINTS)
    return BFS_FAIL(w->pool->context, BFSENS_ERROR_CONVERGENCE,
                    "It is full, with %d points. Follow a shorter range.", BFS_MOST_DIAGRAM_POINTS);
  BFS_TRY(bfs_diagram_add(w->diagram, station, w->branch, w->here_point));
  stand_at(w, station, w->diagram->count - 1);
  return BFSENS_OK;
}

/* Records the events on the way to a station. */
static bfsens_status record_events(walk *w, const bfs_station *station) {
  BFS_SCRATCH(scratch, w->pool->context);
  bfs_events events = {.pool = &scratch};
  BFS_TRY(bfs_events_locate(&w->path, w->here, station, &events));
  for (int k = 0; k < events.count; k++)
    BFS_TRY(record(w, events.stations[k]));
  return BFSENS_OK;
}

/* The goal gets the very viscosity that was asked for, rather than that of its rounded logarithm. */
static bfsens_status make_station(const walk *w, const bfs_path_point *point, bfs_station **station) {
  const bool at_goal = point->place[w->path.size] == w->goal;
  const double viscosity = at_goal ? w->viscosity : bfs_path_viscosity(&w->path, point->place);
  return bfs_station_create(w->diagram->origin, viscosity, point, station);
}

static bool is_in_range(const walk *w, const double *place) {
  return (place[w->path.size] - w->start) * (place[w->path.size] - w->goal) <= 0;
}

/* The next step, from a point with this tangent. */
static double planned_step(const walk *w, const double *tangent) {
  return fmin(w->step, fmin(longest_step, fabs(w->goal / tangent[w->path.size]) / LEAST_STEPS));
}

/* Steps from `from` to `to`, which stops at the end of the range. */
static bfsens_status take_step(walk *w) {
  const bfsens_index p = w->path.size;
  const double slope = w->from.tangent[p];
  const double to_goal = (w->goal - w->from.place[p]) / slope;
  const double shortest = fmax(shortest_step, BFS_CROSSING_ZONE * w->here->gap);
  w->step = planned_step(w, w->from.tangent);
  if (to_goal > 0 && to_goal < stretch * w->step)
    w->step = stretch * to_goal;
  w->step = fmax(w->step, shortest);
  BFS_TRY(bfs_path_step(&w->path, &w->from, shortest, &w->step, &w->to));

  if (w->branch == 0 && !w->here->is_crossing && slope * w->to.tangent[p] < 0)
    w->start = -copysign(log(widest_hysteresis), w->goal);
  w->ended = !is_in_range(w, w->to.place);
  if (!w->ended)
    return BFSENS_OK;

  const double edge = w->to.place[p] * w->goal > 0 ? w->goal : w->start;
  BFS_TRY(bfs_path_find_parameter(&w->path, &w->from, &w->to, edge, &w->edge));
  bfs_path_copy_point(&w->path, &w->edge, &w->to);
  return BFSENS_OK;
}

static void leave_junction(walk *w, bfs_junction *junction, int arm) {
  junction->followed[arm] = true;
  stand_at(w, junction->station, junction->point);
  bfs_junction_arm(&w->path, junction, arm, &w->from);
  w->left = junction;
  w->stations_since = 0;
  w->step = first_step;
  w->ended = false;
}

static bfsens_status make_junction_station(walk *w, bfs_junction *junction) {
  BFS_AUTO bfs_station *station = NULL;
  bfs_junction_arm(&w->path, junction, 0, &w->edge);
  BFS_TRY(make_station(w, &w->edge, &station));
  station->event = BFSENS_BIFURCATION_PITCHFORK;
  station->is_crossing = true;
  station->gap = junction->crossing.gap;
  junction->station = bfs_hold(w->pool, station);
  return bfs_pool_check(w->pool);
}

/* Goes to the crossing that was found, and on by the opposite arm unless that has been followed. */
static bfsens_status pass_crossing(walk *w) {
  bfs_junction *junction = NULL;
  BFS_TRY(bfs_junction_enter(w->pool, &w->path, &w->approach.crossing, &w->junctions, &junction));
  const bool is_new = !junction->station;
  if (is_new)
    BFS_TRY(make_junction_station(w, junction));
  BFS_TRY(record_events(w, junction->station));
  BFS_TRY(record(w, junction->station));
  if (is_new)
    junction->point = w->here_point;

  const int onward = w->approach.arm ^ 1;
  junction->followed[w->approach.arm] = true;
  w->ended = junction->followed[onward];
  if (!w->ended) {
    const bfsens_index point = w->here_point;
    leave_junction(w, junction, onward);
    w->here_point = point;
  }
  return BFSENS_OK;
}

/* A crossing that leaves room for another step waits for it. */
static bfsens_status look_for_crossing(walk *w, const bfs_station *newer) {
  const bfs_junction *ignored = w->stations_since++ < LEAST_IN_LOOP ? w->left : NULL;
  BFS_TRY(bfs_approach_find(&w->path, w->here, newer, longest_step, ignored, &w->approach));
  w->approach.found = w->approach.found && is_in_range(w, w->approach.crossing.place) &&
                      w->approach.clearance < stretch * stretch * planned_step(w, newer->point.tangent);
  return BFSENS_OK;
}

static bfsens_status advance(walk *w) {
  const bfsens_index p = w->path.size;
  BFS_AUTO bfs_station *next = NULL;
  BFS_TRY(bfs_progress(w->pool->context, "continuation", w->from.place[p] / w->goal));
  BFS_TRY(take_step(w));
  BFS_TRY(make_station(w, &w->to, &next));
  BFS_TRY(look_for_crossing(w, next));

  if (!w->approach.found || !w->approach.passed) {
    const double length = bfs_path_chord(&w->path, w->from.place, w->to.place, w->edge.place);
    if (length > shortest_retried && !bfs_events_are_plain(&w->path, w->here, next)) {
      w->step = retry_ratio * length;
      w->ended = false;
      return BFSENS_OK;
    }

    BFS_TRY(record_events(w, next));
    BFS_TRY(record(w, next));
    bfs_path_copy_point(&w->path, &w->to, &w->from);
    w->arrived |= w->to.place[p] == w->goal;
  }
  return w->approach.found ? pass_crossing(w) : BFSENS_OK;
}

/* A branch that is lost ends with a warning. An arm whose end would lie in the gap of its crossing has none.
 */
static bfsens_status follow_branch(walk *w) {
  bfsens_status status = BFSENS_OK;
  while (status == BFSENS_OK && !w->ended)
    status = advance(w);
  if (!bfs_went_astray(status))
    return status;
  if (!w->ended || !w->here->is_crossing)
    bfs_warn(w->pool->context, "Branch %d of the diagram ends early. %s", w->branch,
             bfs_message(w->pool->context));
  return BFSENS_OK;
}

static bfsens_status start_walk(walk *w) {
  const bfsens_index n = w->path.size;
  BFS_AUTO bfs_station *first = NULL;
  bfs_copy(n, w->diagram->origin->state, w->from.place);
  BFS_TRY(bfs_path_correct(&w->path, NULL, &w->from));
  w->from.place[n] = 0;
  bfs_scale(n + 1, copysign(1, w->goal), w->from.tangent);

  BFS_TRY(make_station(w, &w->from, &first));
  BFS_TRY(record(w, first));
  BFS_TRY(look_for_crossing(w, first));
  return w->approach.found ? pass_crossing(w) : BFSENS_OK;
}

static bfsens_status follow_all(walk *w) {
  BFS_TRY(start_walk(w));
  BFS_TRY(follow_branch(w));
  for (bfs_junction *junction = w->junctions; junction; junction = junction->next)
    for (int arm = 0; arm < BFS_ARMS && junction->station; arm++) {
      if (junction->followed[arm])
        continue;
      w->branch = w->diagram->points[w->diagram->count - 1].branch + 1;
      leave_junction(w, junction, arm);
      BFS_TRY(follow_branch(w));
    }
  return BFSENS_OK;
}

static void warn_of_shortfall(const walk *w) {
  bfsens_context *context = w->pool->context;
  if (!w->arrived)
    bfs_warn(context,
             "No branch of the diagram reaches the viscosity of %.6g: each turns back or ends before it.",
             w->viscosity);

  if (w->diagram->outlet_viscosity > 0)
    bfs_warn(context,
             "At viscosities of %.4g and less, a bubble on some branch comes so close to the outlet that it "
             "may be distorted. Move the outlet downstream.",
             w->diagram->outlet_viscosity);

  bfsens_index unknown = 0;
  for (bfsens_index k = 0; k < w->diagram->count; k++)
    unknown += w->diagram->points[k].stable < 0;
  if (unknown > 0)
    bfs_warn(context,
             "The flow may be unstable at %lld of the diagram's points: the search for modes could not clear "
             "the whole plane there. Look at those flows' modes with a shift.",
             (long long)unknown);
}

bfsens_status bfsens_diagram_compute(const bfsens_flow *flow, double viscosity, bfsens_diagram **diagram) {
  bfsens_context *context = bfs_context_of(flow);
  BFS_OUTPUT(context, diagram);
  BFS_NOT_NULL(NULL, flow);
  BFS_REQUIRE(context, viscosity > 0 && isnormal(viscosity),
              "The final viscosity is %g. Give a positive, finite one.", viscosity);
  const double goal = log(viscosity / flow->viscosity);
  BFS_REQUIRE(context, fabs(goal) >= narrowest_range,
              "The flow already has the final viscosity, %g. Give a higher or a lower one.", viscosity);

  BFS_NEW_OBJECT(bfsens_diagram, made, context);
  made->origin = bfs_hold(&made->base.pool, flow);
  BFS_ALLOCATED(&made->base.pool);

  BFS_SCRATCH(scratch, context);
  const bfs_path path = bfs_path_through(flow->domain, flow->viscosity, flow->state);
  walk w = {.pool = &scratch,
            .diagram = made,
            .path = path,
            .goal = goal,
            .viscosity = viscosity,
            .here_point = -1,
            .step = longest_step,
            .from = bfs_path_new_point(&scratch, path.size),
            .to = bfs_path_new_point(&scratch, path.size),
            .edge = bfs_path_new_point(&scratch, path.size),
            .approach.crossing = bfs_crossing_new(&scratch, &path)};
  BFS_ALLOCATED(&scratch);
  const bfsens_status status = follow_all(&w);
  bfs_release_at((void *)&w.here);
  BFS_TRY(status);

  warn_of_shortfall(&w);
  *diagram = bfs_retain(made);
  return BFSENS_OK;
}
