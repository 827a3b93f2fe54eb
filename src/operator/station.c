/* Every station gets a search of the whole half-plane, so that its verdict rests on no other. */
#include "operator/station.h"

#include "operator/mirrors.h"

/* Besides all that grow. A mode is followed from the end of a step at which it grows, so more are of no use.
 */
enum { MODES_WANTED = 1 };

bfsens_status bfs_flow_vary(const bfsens_flow *origin, double viscosity, const double *state, double residual,
                            bfsens_flow **flow) {
  BFS_AUTO bfsens_conditions *conditions = NULL;
  BFS_TRY(bfs_conditions_copy(origin->conditions, &conditions));
  conditions->viscosity = viscosity;
  return bfs_flow_create_quietly(origin->domain, conditions, state, residual, NULL, flow);
}

/* A part of the plane that was not cleared matters only if a mode there would grow. */
static bfsens_status search_parity(bfs_station *station, const bfsens_flow *flow, bfsens_parity parity) {
  bfs_mode_list *list = &station->modes[parity];
  bfs_findings findings;
  list->pool = &station->base.pool;
  BFS_TRY(bfs_search_modes(flow->jacobian, (bfs_harmonic){.parity = parity}, station->bounds,
                           (bfs_search_goal){.count = MODES_WANTED}, list, &findings));
  bfs_sort_modes(list);
  station->complete &= findings.complete || findings.uncleared.growth[1] < 0;
  return BFSENS_OK;
}

bfsens_status bfs_station_create(const bfsens_flow *origin, double viscosity, const bfs_path_point *point,
                                 bfs_station **station) {
  BFS_AUTO bfsens_flow *flow = NULL;
  BFS_TRY(bfs_flow_vary(origin, viscosity, point->place, point->residual, &flow));
  BFS_AUTO bfsens_flow *mirrored = NULL;
  BFS_TRY(bfs_flow_with_true_mirrors(flow, &mirrored));

  BFS_NEW_OBJECT(bfs_station, made, bfs_context_of(origin));
  made->flow = bfs_hold(&made->base.pool, flow);
  made->mirrored = mirrored ? bfs_hold(&made->base.pool, mirrored) : NULL;
  made->point =
      (bfs_path_point){.place = BFS_COPY(&made->base.pool, double, point->place, flow->space->size + 1),
                       .tangent = BFS_COPY(&made->base.pool, double, point->tangent, flow->space->size + 1),
                       .residual = point->residual};
  BFS_ALLOCATED(&made->base.pool);

  made->bounds = bfs_flow_mode_bounds(flow, 0);
  made->complete = true;
  BFS_TRY(search_parity(made, flow, BFSENS_EVEN));
  if (mirrored)
    BFS_TRY(search_parity(made, mirrored, BFSENS_ODD));
  *station = bfs_retain(made);
  return BFSENS_OK;
}

const bfs_mode *bfs_station_leader(const bfs_station *station) {
  const bfs_mode *leader = NULL;
  for (const bfs_mode_list *list = station->modes; list < station->modes + 2; list++)
    if (list->count > 0 && (!leader || creal(list->items[0].value) > creal(leader->value)))
      leader = &list->items[0];
  return leader;
}
