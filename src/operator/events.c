/* A fold is a zero of dp/ds. A mode that grows at one end of an arc, and has no like at the other, is
 * followed along the arc to the zero of its growth rate. */
#include "operator/events.h"

#include "flow/newton.h"

#include <math.h>
#include <stdlib.h>

/* A mode is picked by its shape from so many near its expected eigenvalue. */
enum { CANDIDATES = 3, RESTARTS = 3 };

/* Oscillating modes at the two ends are taken for one if their eigenvalues differ by less than this part. */
static const double like_eigenvalues = 0.1;

/* The shift stays off the expected eigenvalue by this part of it. */
static const double shift_margin = 0.02;

/* The least cosine of the angle between a mode and what it has become half a step further. */
static const double like_shapes = 0.5;

typedef struct arc {
  const bfs_path *path;
  const bfs_station *ends[2];
  bfs_events *events;
  int unexplained; /* the gain in growing modes of one parity, less that of the events so far */
} arc;

/* Locates the zero of a test that starts from one end, and files it. */
static bfsens_status add_event(const arc *a, int end, bfs_path_test test, bfsens_bifurcation event) {
  bfs_events *events = a->events;
  BFS_SCRATCH(scratch, events->pool->context);
  bfs_path_point zero = bfs_path_new_point(&scratch, a->path->size);
  BFS_ALLOCATED(&scratch);
  if (events->count == BFS_MOST_EVENTS)
    return BFSENS_ERROR_CONVERGENCE;

  double s = 0;
  BFS_AUTO bfs_station *station = NULL;
  BFS_TRY(bfs_path_find_zero(a->path, &a->ends[end]->point, &a->ends[!end]->point, test, &zero, &s));
  BFS_TRY(bfs_station_create(a->ends[0]->flow, bfs_path_viscosity(a->path, zero.place), &zero, &station));
  station->event = event;
  bfs_hold(events->pool, station);
  BFS_ALLOCATED(events->pool);

  const double fraction = end ? 1 - s : s;
  int at = events->count++;
  for (; at > 0 && events->fractions[at - 1] > fraction; at--) {
    events->stations[at] = events->stations[at - 1];
    events->fractions[at] = events->fractions[at - 1];
  }
  events->stations[at] = station;
  events->fractions[at] = fraction;
  return BFSENS_OK;
}

/* A mode that keeps its sign, or merges with another, makes no event. Any other that is lost stays
 * unexplained. */
static bfsens_status excuse(bfsens_status status) {
  return bfs_went_astray(status) || status == BFSENS_ERROR_NOT_FOUND ? BFSENS_OK : status;
}

static bfsens_status parameter_slope(void *data, double s, const bfs_path_point *point, double *value) {
  const arc *a = data;
  (void)s;
  *value = point->tangent[a->path->size];
  return BFSENS_OK;
}

/* A mode on its way along an arc. */
typedef struct follower {
  const bfs_path *path;
  const bfs_domain *domain; /* with the mirrors that the parity is about */
  bfsens_parity parity;
  double s;
  double complex value, slope; /* its eigenvalue at s, and the rate at which that changes */
  double *weighted;            /* M times its state there */
} follower;

static void remember_shape(follower *f, const bfs_mode *mode) {
  const bfsens_space *space = f->domain->space;
  bfs_clear(2 * space->size, f->weighted);
  bfs_space_add_mass(space, 1, mode->state, f->weighted);
  bfs_space_add_mass(space, 1, mode->state + space->size, f->weighted + space->size);
}

static bfsens_status followed_growth(void *data, double s, const bfs_path_point *point, double *value) {
  follower *f = data;
  const bfs_domain *domain = f->domain;
  const double viscosity = bfs_path_viscosity(f->path, point->place);
  const double complex expected = f->value + f->slope * (s - f->s);
  const double margin = shift_margin * fmax(cabs(expected), viscosity / (domain->length * domain->length));

  BFS_SCRATCH(scratch, bfs_context_of(domain));
  BFS_AUTO bfs_jacobian *jacobian = NULL;
  BFS_AUTO bfs_solver *solver = NULL;
  bfs_mode_list list = {.pool = &scratch};
  BFS_TRY(bfs_jacobian_create(domain, viscosity, point->place, &jacobian));
  BFS_TRY(
      bfs_solver_create(jacobian, (bfs_harmonic){.parity = f->parity, .shift = expected + margin}, &solver));
  BFS_TRY(bfs_find_modes(solver, CANDIDATES, RESTARTS, &list));

  const bfs_mode *likest = NULL;
  double likeness = like_shapes;
  for (const bfs_mode *mode = list.items; mode < list.items + list.count; mode++) {
    const double cosine = cabs(bfs_inner(2 * domain->space->size, true, f->weighted, mode->state));
    if (cosine > likeness) {
      likeness = cosine;
      likest = mode;
    }
  }
  if (!likest)
    return BFSENS_ERROR_CONVERGENCE;

  f->slope = (likest->value - f->value) / (s - f->s);
  f->value = likest->value;
  f->s = s;
  remember_shape(f, likest);
  *value = creal(f->value);
  return BFSENS_OK;
}

/* The branches of a crossing that was found are followed elsewhere. This is for the others. */
static void warn_of_branches(const arc *a, bfsens_parity parity) {
  bfs_warn(
      a->events->pool->context,
      parity == BFSENS_ODD
          ? "The branches from the pitchfork between the viscosities %.6g and %.6g break the symmetry of "
            "the domain, so they are left out. Use the whole domain to follow them."
          : "The branches from the pitchfork between the viscosities %.6g and %.6g could not be told "
            "apart, so they are left out. Follow that range alone, or switch branches at one end of it.",
      a->ends[0]->flow->viscosity, a->ends[1]->flow->viscosity);
}

static bfsens_status follow_to_neutral(arc *a, int end, bfsens_parity parity, const bfs_mode *mode) {
  BFS_SCRATCH(scratch, a->events->pool->context);
  follower f = {.path = a->path,
                .domain = (parity == BFSENS_ODD ? a->ends[end]->mirrored : a->ends[end]->flow)->domain,
                .parity = parity,
                .value = mode->value,
                .weighted = BFS_NEW(&scratch, double, 2 * a->path->size)};
  BFS_ALLOCATED(&scratch);
  remember_shape(&f, mode);

  const bool steady = bfs_mode_is_steady(mode);
  const bfs_path_test test = {
      .evaluate = followed_growth, .data = &f, .first = creal(mode->value), .last = NAN};
  const bfsens_status status =
      add_event(a, end, test, steady ? BFSENS_BIFURCATION_PITCHFORK : BFSENS_BIFURCATION_HOPF);
  if (status == BFSENS_OK)
    a->unexplained -= (end ? 1 : -1) * (steady ? 1 : 2);
  if (status == BFSENS_OK && steady)
    warn_of_branches(a, parity);
  return excuse(status);
}

/* How many more modes grow at the second station than at the first. A pair counts as two. */
typedef struct gain {
  int steady, all;
} gain;

static gain gain_between(const bfs_station *from, const bfs_station *to, bfsens_parity parity) {
  gain g = {0};
  for (int sign = -1; sign <= 1; sign += 2) {
    const bfs_station *station = sign < 0 ? from : to;
    const bfs_mode_list *list = &station->modes[parity];
    for (int k = 0; k < list->count && bfs_station_grows(station, &list->items[k]); k++) {
      g.steady += bfs_mode_is_steady(&list->items[k]) ? sign : 0;
      g.all += bfs_mode_is_steady(&list->items[k]) ? sign : 2 * sign;
    }
  }
  return g;
}

static bool turns_back(const bfs_path *path, const bfs_station *from, const bfs_station *to) {
  return from->point.tangent[path->size] * to->point.tangent[path->size] < 0;
}

bool bfs_events_are_plain(const bfs_path *path, const bfs_station *from, const bfs_station *to) {
  if (from->is_crossing || !from->complete || !to->complete)
    return true;
  const gain even = gain_between(from, to, BFSENS_EVEN);
  const gain odd = gain_between(from, to, BFSENS_ODD);

  /* Two steady modes may merge into a pair, or the reverse, but then nothing else should happen. */
  const bool even_is_plain = turns_back(path, from, to) ? abs(even.steady) == 1 && even.all == even.steady
                                                        : even.steady == 0 || even.all == 0;
  return even_is_plain && (odd.all == 0 || odd.steady * (odd.all - odd.steady) >= 0);
}

static const bfs_mode *nearest_mode(const bfs_mode_list *list, double complex value) {
  const bfs_mode *nearest = NULL;
  for (const bfs_mode *mode = list->items; mode < list->items + list->count; mode++)
    if (!nearest || cabs(mode->value - value) < cabs(nearest->value - value))
      nearest = mode;
  return nearest;
}

/* Whether an oscillating mode plainly grows at the other end too. */
static bool grows_throughout(const arc *a, int end, bfsens_parity parity, const bfs_mode *mode) {
  const bfs_mode *other = nearest_mode(&a->ends[!end]->modes[parity], mode->value);
  return other && bfs_station_grows(a->ends[!end], other) &&
         cabs(other->value - mode->value) < like_eigenvalues * cabs(mode->value) &&
         nearest_mode(&a->ends[end]->modes[parity], other->value) == mode;
}

/* Follows the modes that may grow at this end alone. Of the steady ones, those are the `steady` slowest. */
static bfsens_status follow_modes(arc *a, int end, bfsens_parity parity, int steady) {
  const bfs_mode_list *list = &a->ends[end]->modes[parity];
  for (int k = list->count - 1; k >= 0; k--) {
    const bfs_mode *mode = &list->items[k];
    if (!bfs_station_grows(a->ends[end], mode))
      continue;
    if (bfs_mode_is_steady(mode) ? steady-- > 0 : !grows_throughout(a, end, parity, mode))
      BFS_TRY(follow_to_neutral(a, end, parity, mode));
  }
  return BFSENS_OK;
}

/* If the branch turns back, locates that. It is a fold if a steady mode changes sign there, and that mode is
 * then taken off `gained`. Otherwise it is the tip of a pitchfork. */
static bfsens_status locate_turn(arc *a, int *gained) {
  const bfsens_index p = a->path->size;
  const bfs_path_test test = {.evaluate = parameter_slope,
                              .data = a,
                              .first = a->ends[0]->point.tangent[p],
                              .last = a->ends[1]->point.tangent[p]};
  if (!turns_back(a->path, a->ends[0], a->ends[1]))
    return BFSENS_OK;

  const bool is_fold = *gained != 0 || !a->ends[0]->complete || !a->ends[1]->complete;
  const int sign = (*gained > 0) - (*gained < 0);
  *gained -= sign;
  if (!is_fold)
    warn_of_branches(a, BFSENS_EVEN);
  const bfsens_status status =
      add_event(a, 0, test, is_fold ? BFSENS_BIFURCATION_FOLD : BFSENS_BIFURCATION_PITCHFORK);
  if (status == BFSENS_OK)
    a->unexplained -= sign;
  return excuse(status);
}

bfsens_status bfs_events_locate(const bfs_path *path, const bfs_station *from, const bfs_station *to,
                                bfs_events *events) {
  arc a = {.path = path, .ends = {from, to}, .events = events};
  for (bfsens_parity parity = BFSENS_EVEN; parity <= BFSENS_ODD; parity++) {
    gain g = gain_between(from, to, parity);
    const bool at_crossing = parity == BFSENS_EVEN && (from->is_crossing || to->is_crossing);
    a.unexplained = g.all;
    if (at_crossing)
      g.steady = 0;
    else if (parity == BFSENS_EVEN)
      BFS_TRY(locate_turn(&a, &g.steady));

    BFS_TRY(follow_modes(&a, 0, parity, -g.steady));
    BFS_TRY(follow_modes(&a, 1, parity, g.steady));
    if (abs(a.unexplained) > at_crossing) /* its own mode may grow at the other end */
      bfs_warn(
          events->pool->context,
          "The diagram lacks an event between the viscosities %.6g and %.6g: the number of growing modes "
          "changes there, at a point that could not be located. Follow that range alone.",
          from->flow->viscosity, to->flow->viscosity);
  }
  return BFSENS_OK;
}
