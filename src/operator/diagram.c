/* A diagram keeps the state of each point, and makes its flow on request. */
#include "operator/diagram.h"

#include <math.h>

static int stability_of(const bfs_station *station) {
  const bfs_mode *leader = bfs_station_leader(station);
  if (station->event != BFSENS_BIFURCATION_NONE || (leader && bfs_station_grows(station, leader)))
    return 0;
  return leader && station->complete ? 1 : -1;
}

bfsens_status bfs_diagram_add(bfsens_diagram *diagram, const bfs_station *station, int branch,
                              bfsens_index previous) {
  const bfsens_flow *flow = station->flow;
  const bfs_mode *leader = bfs_station_leader(station);
  const bfs_diagram_point point = {
      .branch = branch,
      .stable = stability_of(station),
      .previous = previous,
      .parity = leader && leader == station->modes[BFSENS_ODD].items ? BFSENS_ODD : BFSENS_EVEN,
      .event = station->event,
      .values = {[BFSENS_DIAGRAM_VISCOSITY] = flow->viscosity,
                 [BFSENS_DIAGRAM_GROWTH] = leader ? creal(leader->value) : NAN,
                 [BFSENS_DIAGRAM_FREQUENCY] = leader ? fabs(cimag(leader->value)) : NAN,
                 [BFSENS_DIAGRAM_GAP] = station->gap},
      .residual = flow->residual,
      .state = BFS_COPY(&diagram->base.pool, double, flow->state, flow->space->size)};
  BFS_ALLOCATED(&diagram->base.pool);
  diagram->points[diagram->count++] = point;
  if (flow->outlet_is_near)
    diagram->outlet_viscosity = fmax(diagram->outlet_viscosity, flow->viscosity);

  static const char *const events[] = {"", ", a fold", ", a pitchfork", ", a Hopf point"};
  bfs_log(bfs_context_of(diagram), BFSENS_LOG_INFO, "Branch %d: viscosity %.6g, growth rate %.3g%s.", branch,
          flow->viscosity, point.values[BFSENS_DIAGRAM_GROWTH], events[point.event]);
  return BFSENS_OK;
}

void bfsens_diagram_free(bfsens_diagram *diagram) {
  bfs_release(diagram);
}

static bool has_point(const bfsens_diagram *diagram, bfsens_index point) {
  return diagram && point >= 0 && point < diagram->count;
}

bfsens_index bfsens_diagram_point_count(const bfsens_diagram *diagram) {
  return diagram ? diagram->count : -1;
}

int bfsens_diagram_branch(const bfsens_diagram *diagram, bfsens_index point) {
  return has_point(diagram, point) ? diagram->points[point].branch : -1;
}

bfsens_index bfsens_diagram_previous(const bfsens_diagram *diagram, bfsens_index point) {
  return has_point(diagram, point) ? diagram->points[point].previous : -1;
}

int bfsens_diagram_event(const bfsens_diagram *diagram, bfsens_index point) {
  return has_point(diagram, point) ? (int)diagram->points[point].event : -1;
}

int bfsens_diagram_is_stable(const bfsens_diagram *diagram, bfsens_index point) {
  return has_point(diagram, point) ? diagram->points[point].stable : -1;
}

double bfsens_diagram_value(const bfsens_diagram *diagram, bfsens_index point,
                            bfsens_diagram_quantity quantity) {
  const bool known = has_point(diagram, point) && (unsigned)quantity <= BFSENS_DIAGRAM_GAP;
  return known ? diagram->points[point].values[quantity] : NAN;
}

bfsens_status bfsens_diagram_flow(const bfsens_diagram *diagram, bfsens_index point, bfsens_flow **flow) {
  BFS_OUTPUT(bfs_context_of(diagram), flow);
  BFS_NOT_NULL(NULL, diagram);
  BFS_REQUIRE(bfs_context_of(diagram), has_point(diagram, point),
              "There is no point %lld. Give one from 0 to %lld.", (long long)point,
              (long long)diagram->count - 1);
  const bfs_diagram_point *chosen = &diagram->points[point];
  return bfs_flow_vary(diagram->origin, chosen->values[BFSENS_DIAGRAM_VISCOSITY], chosen->state,
                       chosen->residual, flow);
}
