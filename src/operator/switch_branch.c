/* From one steady flow to the next along a steady mode. A force p M mode holds the flow away from where it
 * is: R(q) = p M mode. That path is followed, at a fixed viscosity, until no force is needed again. On it,
 * flows in which the mode grows alternate with those in which it decays. */
#include "flow/crossing.h"
#include "flow/newton.h"
#include "flow/reflection.h"
#include "operator/station.h"

#include <math.h>

enum {
  MOST_STEPS = 60,
  MOST_MODES = 4 /* to leave along, one after another */
};

/* Lengths along the path, which are relative changes of the flow. */
static const double first_step = 0.05, longest_step = 0.4, shortest_step = 1e-4;
static const double farthest = 4; /* the shear has then little to do with that of the first flow */
static const double passing_tolerance = 1e-5; /* of the flows on the way */

static bfsens_status force_needed(void *data, double s, const bfs_path_point *point, double *value) {
  const bfs_path *path = data;
  (void)s;
  *value = point->place[path->size];
  return BFSENS_OK;
}

/* Steps on until the force has changed its sign, between `from` and `to`. */
static bfsens_status bracket_flow(const bfs_path *path, bfs_path_point *from, bfs_path_point *to) {
  const bfsens_index p = path->size;
  const double sign = from->tangent[p];
  double step = first_step;
  double travelled = 0;
  for (int k = 0; k < MOST_STEPS && travelled < farthest && step >= shortest_step; k++) {
    const double tried = step = fmin(step, longest_step);
    BFS_TRY(bfs_path_step(path, from, shortest_step, &step, to));
    const bool crossed = to->place[p] * sign < 0;
    if (crossed && travelled > 0)
      return BFSENS_OK;

    if (crossed) { /* so close that the start, where the force is 0 too, would be in the bracket */
      step = tried / 4;
    } else {
      travelled += tried;
      bfs_path_copy_point(path, to, from);
    }
  }
  return BFSENS_ERROR_NOT_FOUND;
}

/* Gives the next steady flow along `side` times a mode. */
static bfsens_status move_along(const bfs_station *station, const bfs_mode *mode, int side,
                                bfs_station **next) {
  const bfsens_flow *flow = station->flow;
  const bfsens_index n = flow->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  double *way = BFS_NEW(&scratch, double, n + 1);
  double *load = BFS_NEW(&scratch, double, n);
  bfs_path_point from = bfs_path_new_point(&scratch, n);
  bfs_path_point to = bfs_path_new_point(&scratch, n);
  bfs_path_point zero = bfs_path_new_point(&scratch, n);
  BFS_ALLOCATED(&scratch);
  bfs_axpy(n, side, mode->state, way);
  bfs_space_add_mass(flow->space, 1, way, load);

  bfs_path plain = bfs_path_through(flow->domain, flow->viscosity, flow->state);
  bfs_path forced = plain;
  forced.load = load;
  forced.tolerance = passing_tolerance;
  bfs_copy(n, flow->state, from.place);
  BFS_TRY(bfs_path_correct(&forced, way, &from));
  BFS_TRY(bracket_flow(&forced, &from, &to));

  const bfs_path_test test = {
      .evaluate = force_needed, .data = &forced, .first = from.place[n], .last = to.place[n]};
  double s = 0;
  BFS_TRY(bfs_path_find_zero(&forced, &from, &to, test, &zero, &s));
  zero.place[n] = 0;
  BFS_TRY(bfs_path_correct(&plain, NULL, &zero));
  return bfs_station_create(flow, flow->viscosity, &zero, next);
}

/* The least stable of the even steady modes that were found, or NULL. */
static const bfs_mode *steady_mode(const bfs_station *station) {
  const bfs_mode_list *list = &station->modes[BFSENS_EVEN];
  for (const bfs_mode *mode = list->items; mode < list->items + list->count; mode++)
    if (bfs_mode_is_steady(mode))
      return mode;
  return NULL;
}

static bool drifts(const bfs_station *station) {
  return steady_mode(station) && bfs_station_grows(station, steady_mode(station));
}

/* Replaces a station by the next along its steady mode: toward the clockwise side if `side` is 1, and the
 * other if it is -1. */
static bfsens_status replace(bfs_station **station, int side) {
  const bfs_mode *mode = steady_mode(*station);
  bfs_station *next = NULL;
  BFS_TRY(move_along(*station, mode, side * bfs_crossing_side((*station)->flow->space, mode->state), &next));
  bfs_release(*station);
  *station = next;
  return BFSENS_OK;
}

static bool found_none(bfsens_status status) {
  return status == BFSENS_ERROR_NOT_FOUND || bfs_went_astray(status);
}

/* Leaves one growing steady mode after another. Beside a fold only one side has a flow, and that will do for
 * BFSENS_BRANCH_STABLE. */
static bfsens_status descend(bfs_station **station, int side, bool either_side) {
  for (int k = 0; k < MOST_MODES && drifts(*station); k++) {
    const bfsens_status status = replace(station, side);
    BFS_TRY(found_none(status) && (either_side || k > 0) ? replace(station, -side) : status);
  }
  return drifts(*station) ? BFSENS_ERROR_NOT_FOUND : BFSENS_OK;
}

/* Climbs from a flow without a growing steady mode to the one beside it that has one, and descends on its far
 * side. */
static bfsens_status cross_over(bfs_station **station) {
  BFS_AUTO const bfs_station *start = bfs_retain(*station);
  const bfsens_space *space = start->flow->space;
  if (!steady_mode(start))
    return BFSENS_ERROR_NOT_FOUND;
  const bfsens_status status = replace(station, 1);
  BFS_TRY(found_none(status) ? replace(station, -1) : status);
  if (!drifts(*station))
    return BFSENS_ERROR_NOT_FOUND;

  BFS_SCRATCH(scratch, bfs_context_of(start));
  double *way = BFS_COPY(&scratch, double, (*station)->flow->state, space->size);
  double *weighted = BFS_NEW(&scratch, double, space->size);
  BFS_ALLOCATED(&scratch);
  const double *mode = steady_mode(*station)->state;
  bfs_axpy(space->size, -1, start->flow->state, way);
  bfs_space_add_mass(space, bfs_crossing_side(space, mode), mode, weighted);
  return descend(station, bfs_dot(space->size, way, weighted) > 0 ? 1 : -1, false);
}

static bfsens_status station_at(const bfsens_flow *flow, const double *state, double residual,
                                bfs_station **station) {
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  bfs_path_point point = bfs_path_new_point(&scratch, flow->space->size);
  BFS_ALLOCATED(&scratch);
  bfs_copy(flow->space->size, state, point.place);
  point.residual = residual;
  return bfs_station_create(flow, flow->viscosity, &point, station);
}

/* Replaces a station by its image in a line, if the flow lacks that symmetry and the conditions have it. */
static bfsens_status reflect(bfs_station **station, const bfs_reflection *line) {
  const bfsens_flow *flow = (*station)->flow;
  const bfsens_index n = flow->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  BFS_AUTO bfs_newton *newton = NULL;
  double *odd = BFS_NEW(&scratch, double, n);
  BFS_ALLOCATED(&scratch);
  if (bfs_reflection_odd_part(line, flow->space, flow->state, odd))
    return BFSENS_ERROR_NOT_FOUND;

  BFS_TRY(bfs_newton_create(flow->domain, &newton));
  bfs_copy(n, flow->state, newton->state);
  bfs_axpy(n, -2, odd, newton->state);
  double *moved = BFS_COPY(&scratch, double, newton->state, n);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_newton_converge(newton, flow->viscosity, scratch.context->newton_tolerance));

  /* It must have stayed on its own side of the symmetric flow. */
  bfs_axpy(n, -1, newton->state, moved);
  if (bfs_space_energy(flow->space, moved) > bfs_space_energy(flow->space, odd))
    return BFSENS_ERROR_NOT_FOUND;
  bfs_station *image = NULL;
  BFS_TRY(station_at(flow, newton->state, newton->residual, &image));
  bfs_release(*station);
  *station = image;
  return BFSENS_OK;
}

/* The image is the surest way to the other side. The way through the unstable flow needs no exact symmetry.
 */
static bfsens_status find_mirror(bfs_station **station) {
  bfs_reflection lines[BFS_MOST_REFLECTIONS];
  const int count = bfs_reflections_of((*station)->flow->space, lines);
  bfsens_status status = BFSENS_ERROR_NOT_FOUND;
  for (int k = 0; k < count && found_none(status); k++)
    status = reflect(station, &lines[k]);
  return found_none(status) ? cross_over(station) : status;
}

static void warn_if_unstable(const bfs_station *station) {
  bfsens_context *context = bfs_context_of(station);
  const bfs_mode *leader = bfs_station_leader(station);
  if (leader && bfs_station_grows(station, leader))
    bfs_warn(context,
             bfs_mode_is_steady(leader)
                 ? "The flow stays unstable, at a growth rate of %.3g: its steady mode is odd, so the stable "
                   "branch lacks the symmetry of this domain. Use the whole domain."
                 : "The flow stays unstable, at a growth rate of %.3g: its mode oscillates, and leads to no "
                   "steady branch. Raise the viscosity.",
             creal(leader->value));
  else if (!station->complete)
    bfs_warn(context,
             "This branch may be unstable: the search for modes could not clear the whole plane. Look "
             "at its modes with a shift.");
}

bfsens_status bfsens_flow_switch_branch(const bfsens_flow *flow, bfsens_branch branch,
                                        bfsens_flow **switched) {
  bfsens_context *context = bfs_context_of(flow);
  BFS_OUTPUT(context, switched);
  BFS_NOT_NULL(NULL, flow);
  BFS_REQUIRE(context, (unsigned)branch <= BFSENS_BRANCH_MIRROR,
              "The branch is %d. Give BFSENS_BRANCH_STABLE or BFSENS_BRANCH_MIRROR.", (int)branch);
  BFS_AUTO bfs_station *station = NULL;
  BFS_TRY(station_at(flow, flow->state, flow->residual, &station));

  const bool mirror = branch == BFSENS_BRANCH_MIRROR;
  const bool drifting = drifts(station);
  const bfsens_status status =
      mirror && !drifting ? find_mirror(&station) : descend(&station, mirror ? -1 : 1, !mirror);
  if (found_none(status))
    return BFS_FAIL(context, BFSENS_ERROR_NOT_FOUND,
                    drifting
                        ? "No steady flow was found on that side of the growing mode at a viscosity of %g. "
                          "Switch at a higher viscosity, and give that flow as the first guess."
                        : "No mirror branch was found at a viscosity of %g: no steady mode grows here, or in "
                          "a flow beside this one. Ask for the stable branch, or lower the viscosity; a half "
                          "domain holds symmetric flows only.",
                    flow->viscosity);
  BFS_TRY(status);

  warn_if_unstable(station);
  if (mirror || drifting) /* made again, for the warnings that a station's flow withholds */
    return bfs_flow_create(flow->domain, flow->conditions, station->flow->state, station->flow->residual,
                           NULL, switched);
  *switched = bfs_retain(flow);
  return BFSENS_OK;
}
