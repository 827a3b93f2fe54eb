/* A crossing is sought from each station, before the branch reaches it. On a mesh without the symmetry of the
 * flow, the branch would otherwise slide round it, with no mode turning neutral. */
#include "operator/junctions.h"

#include <math.h>

/* Branches that miss each other by more than this are separate ones, each with its own folds. Coarse meshes
 * leave gaps of a few percent. */
static const double widest_gap = 0.08;

/* A crossing is on the branch if the way to it makes at least this cosine with the tangent. */
static const double straight_ahead = 0.8;

static const double steps_of_reach = 1.3;     /* so that no step can pass a crossing unseen */
static const double steps_of_clearance = 0.1; /* a station that is closer adds nothing to the diagram */

/* Two crossings closer than this are one: a hundred times the error of either. */
static const double same_place = 1e-4;

static int arrival_arm(const bfs_path *path, const bfs_crossing *crossing, const double *way_in,
                       bool in_zone) {
  if (in_zone) /* the way tells nothing there, so take the branch that leads from that viscosity */
    return way_in[path->size] * crossing->tangents[0][path->size] > 0;
  const double along[2] = {bfs_path_dot(path, way_in, crossing->tangents[0]),
                           bfs_path_dot(path, way_in, crossing->tangents[1])};
  const int k = fabs(along[1]) > fabs(along[0]);
  return 2 * k + (along[k] > 0);
}

/* Decides whether a crossing near the newer station lies on the branch, and if so where. */
static void judge(const bfs_path *path, const bfs_station *older, const bfs_station *newer, double step,
                  double *way, bfs_approach *approach) {
  bfs_crossing *crossing = &approach->crossing;
  const double zone = BFS_CROSSING_ZONE * crossing->gap;
  for (int k = 0; k < 2; k++)
    bfs_scale(path->size + 1, bfs_crossing_side(path->domain->space, crossing->tangents[k]),
              crossing->tangents[k]);

  double distance = bfs_path_chord(path, newer->point.place, crossing->place, way);
  double ahead = bfs_path_dot(path, way, newer->point.tangent);
  const bool too_close = distance < fmax(zone, steps_of_clearance * step);
  approach->found = too_close || fabs(ahead) > straight_ahead * distance;
  approach->passed = too_close || ahead < 0;
  approach->clearance = approach->passed ? 0 : distance - zone;

  if (approach->passed) {
    distance = bfs_path_chord(path, older->point.place, crossing->place, way);
    ahead = bfs_path_dot(path, way, older->point.tangent);
    approach->found &= ahead > 0 || distance < zone;
  }
  approach->arm = arrival_arm(path, crossing, way, distance < zone);
}

bfsens_status bfs_approach_find(const bfs_path *path, const bfs_station *older, const bfs_station *newer,
                                double step, const bfs_junction *left, bfs_approach *approach) {
  BFS_SCRATCH(scratch, bfs_context_of(newer));
  BFS_AUTO bfs_solver *factors = NULL;
  double *way = BFS_NEW(&scratch, double, path->size + 1);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_solver_create(newer->flow->jacobian, (bfs_harmonic){0}, &factors));
  const double reach = steps_of_reach * step;

  /* The neutral mode is one of the steady modes. Toward the tip of a pitchfork it is also the tangent. */
  const bfs_mode_list *modes = &newer->modes[BFSENS_EVEN];
  bfs_crossing *crossing = &approach->crossing;
  approach->found = false;
  for (int k = 0; k <= modes->count && !approach->found; k++) {
    if (k < modes->count && !bfs_mode_is_steady(&modes->items[k]))
      continue;
    const double *mode = k < modes->count ? modes->items[k].state : newer->point.tangent;
    bool found = false;
    BFS_TRY(bfs_crossing_find(path, newer->point.place, factors, mode, reach, crossing, &found));
    if (!found || crossing->gap > widest_gap)
      continue;
    const double same = fmax(same_place, crossing->gap);
    if (!left || bfs_path_chord(path, left->crossing.place, crossing->place, way) > same)
      judge(path, older, newer, step, way, approach);
  }
  return BFSENS_OK;
}

bfsens_status bfs_junction_enter(bfs_pool *pool, const bfs_path *path, const bfs_crossing *crossing,
                                 bfs_junction **list, bfs_junction **junction) {
  const bfsens_index length = path->size + 1;
  BFS_SCRATCH(scratch, pool->context);
  double *way = BFS_NEW(&scratch, double, length);
  BFS_ALLOCATED(&scratch);
  for (; *list; list = &(*list)->next)
    if (bfs_path_chord(path, (*list)->crossing.place, crossing->place, way) <
        fmax(same_place, crossing->gap)) {
      *junction = *list;
      return BFSENS_OK;
    }

  bfs_junction *made = BFS_NEW(pool, bfs_junction, 1);
  const bfs_crossing copy = {.place = BFS_COPY(pool, double, crossing->place, length),
                             .tangents = {BFS_COPY(pool, double, crossing->tangents[0], length),
                                          BFS_COPY(pool, double, crossing->tangents[1], length)},
                             .gap = crossing->gap};
  BFS_ALLOCATED(pool);
  made->crossing = copy;
  *junction = *list = made;
  return BFSENS_OK;
}

void bfs_junction_arm(const bfs_path *path, const bfs_junction *junction, int arm, bfs_path_point *point) {
  bfs_copy(path->size + 1, junction->crossing.place, point->place);
  bfs_copy(path->size + 1, junction->crossing.tangents[arm / 2], point->tangent);
  bfs_scale(path->size + 1, arm % 2 ? -1 : 1, point->tangent);
  point->residual = 0;
}
