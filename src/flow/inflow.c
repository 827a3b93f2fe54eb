/* Given velocities: their values at the nodes, and the flux that those carry. */
#include "core/gauss.h"
#include "fem/facet.h"
#include "flow/domain.h"

#include <math.h>

/* A flux under this part of the speed along a boundary, or a net flux under this part of all that enters and
 * leaves, is within the error with which edges follow a curve. */
static const double negligible_flux = 1e-3;

/* A table may fall short of its boundary by this part of its range, since positions are often rounded. */
static const double table_slack = 1e-3;

/* The flux of a table is summed over this many parts of each facet, since it has a kink at each row. */
enum { FLUX_POINTS = 8, TABLE_PARTS = 64 };

/* A smooth stretch on which one condition gives the velocity. */
typedef struct inflow {
  const bfs_condition *condition;
  const bfs_trace *trace;
  bool mirrored[2]; /* whether the fluid slides along the boundary at each end */
} inflow;

/* What a condition asks of one facet. */
typedef struct request {
  double net, gross, speed; /* the integrals of u . n into the fluid, of its magnitude, and of |u| */
  double at_nodes;          /* the flux of its values at the nodes */
} request;

static bfsens_status table_at(const inflow *in, const bfs_facet_point *point, double arc,
                              double velocity[2]) {
  const bfs_inflow_table *table = &in->condition->table;
  const double *positions = table->positions;
  const double first = positions[0];
  const double last = positions[table->rows - 1];
  const double wanted = table->coordinate == BFSENS_ALONG_ARC ? arc : point->map.xy[table->coordinate];
  const double at = fmin(fmax(wanted, first), last);
  BFS_REQUIRE(
      bfs_context_of(in->trace->space), fabs(wanted - at) <= table_slack * (last - first),
      "The table for \"%.200s\" runs from %c = %g to %g, but the boundary reaches %g. Give rows up to "
      "both its ends, in the units of its coordinates.",
      in->condition->tags, "xys"[table->coordinate], first, last, wanted);

  bfsens_index row = 0;
  for (bfsens_index span = table->rows - 1; span > 1; span -= span / 2)
    row += positions[row + span / 2] <= at ? span / 2 : 0;
  const double step = positions[row + 1] - positions[row];
  const double part = step > 0 ? (at - positions[row]) / step : 0;

  for (int d = 0; d < 2; d++) {
    const double *values = table->values + (table->components == 2 ? d * table->rows : 0) + row;
    velocity[d] =
        ((1 - part) * values[0] + part * values[1]) * (table->components == 2 ? 1 : point->normal[d]);
  }
  return BFSENS_OK;
}

/* A table in x says nothing along a boundary on which x is constant, and likewise in y. */
static bfsens_status check_coordinate(const inflow *in) {
  const bfsens_mesh *mesh = in->trace->space->mesh;
  const bfsens_abscissa d = in->condition->table.coordinate;
  if (in->condition->kind != BFS_TABLE || d == BFSENS_ALONG_ARC)
    return BFSENS_OK;

  double travel = 0;
  for (const bfs_piece *piece = in->trace->pieces; piece < in->trace->pieces + in->trace->count; piece++)
    travel += fabs(mesh->xy[2 * mesh->facets[piece->facet].to + d] -
                   mesh->xy[2 * mesh->facets[piece->facet].from + d]);
  BFS_REQUIRE(bfs_context_of(mesh), travel > table_slack * bfs_trace_length(in->trace),
              "The table for \"%.200s\" lists %c, which is constant along that boundary. List %c, or the arc "
              "length s.",
              in->condition->tags, "xy"[d], "yx"[d]);
  return BFSENS_OK;
}

static bfsens_status inflow_at(const inflow *in, const bfs_piece *piece, double t, bfs_facet_point *point,
                               double velocity[2]) {
  const bfsens_mesh *mesh = in->trace->space->mesh;
  *point = bfs_facet_at(mesh, piece->facet, t);
  if (in->condition->kind == BFS_VELOCITY)
    return bfs_source_value(in->condition->velocity, point->map.xy, velocity);

  const double on_facet = bfs_facet_arc(mesh, piece->facet, t);
  const double arc = in->trace->backward ? piece->end - on_facet : piece->start + on_facet;
  if (in->condition->kind == BFS_TABLE)
    return table_at(in, point, arc, velocity);

  /* A parabola is peak (1 - r^2), where r is 0 at the peak and 1 or -1 at a wall. */
  const double along = arc / bfs_trace_length(in->trace);
  const double r = (in->mirrored[0] ? 0 : along - 1) + (in->mirrored[1] ? 0 : along);
  const double shape = in->condition->kind == BFS_PLUG ? 1 : 1 - r * r;
  for (int d = 0; d < 2; d++)
    velocity[d] = in->condition->value * shape * point->normal[d];
  return BFSENS_OK;
}

/* Sets the least twin of a node, from which the others are copied at the end. */
static void give_node(bfs_domain *domain, bfsens_index facet, int i, const double velocity[2]) {
  const bfsens_index node = bfs_facet_node(domain->space, facet, i);
  for (int d = 0; d < 2; d++) {
    double *component = domain->given + bfs_offset(domain->space, d);
    component[node] = component[domain->twins[node]] = velocity[d];
  }
}

static bfsens_status give_piece(bfs_domain *domain, const inflow *in, const bfs_piece *piece,
                                request *asked) {
  const int order = domain->space->velocity.element.order;
  bfs_facet_point point;
  double velocity[2];
  bool moves = false;
  for (int i = 0; i <= order; i++) {
    BFS_TRY(inflow_at(in, piece, (double)i / order, &point, velocity));
    give_node(domain, piece->facet, i, velocity);
    moves |= velocity[0] != 0 || velocity[1] != 0;
  }
  asked->at_nodes = bfs_facet_inflow(domain->space, piece->facet, domain->given);

  const bfs_gauss *rule = bfs_gauss_rule(FLUX_POINTS);
  const int parts = in->condition->kind == BFS_TABLE ? TABLE_PARTS : 1;
  for (int part = 0; part < parts; part++)
    for (int q = 0; q < rule->count; q++) {
      BFS_TRY(inflow_at(in, piece, (part + rule->point[q]) / parts, &point, velocity));
      const double length = rule->weight[q] * point.speed / parts;
      const double through = bfs_dot(2, velocity, point.normal);
      asked->net += length * through;
      asked->gross += length * fabs(through);
      asked->speed += length * bfs_norm(2, velocity);
    }

  if (!moves && (in->condition->kind != BFS_TABLE || asked->speed == 0))
    domain->facet_kinds[piece->facet] = BFS_WALL;
  domain->solid[piece->facet] =
      domain->facet_kinds[piece->facet] == BFS_WALL || fabs(asked->net) <= negligible_flux * asked->speed;
  return BFSENS_OK;
}

static bfsens_status give_velocity(bfs_domain *domain, const bfs_condition *condition,
                                   const bfs_condition **owners, request *requests) {
  const bfsens_mesh *mesh = domain->space->mesh;
  BFS_SCRATCH(scratch, bfs_context_of(domain));
  bool *selected = BFS_NEW(&scratch, bool, mesh->facet_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    selected[facet] = owners[facet] == condition;
  bfs_traces traces;
  BFS_TRY(bfs_domain_traces(&scratch, domain, selected, &traces));

  for (const bfs_trace *trace = traces.items; trace < traces.items + traces.count; trace++) {
    inflow in = {.condition = condition, .trace = trace};
    for (int end = 0; end < 2; end++)
      in.mirrored[end] = trace->closed || bfs_domain_slides(domain, bfs_trace_neighbour(trace, end));
    BFS_TRY(check_coordinate(&in));
    for (const bfs_piece *piece = trace->pieces; piece < trace->pieces + trace->count; piece++)
      BFS_TRY(give_piece(domain, &in, piece, &requests[piece->facet]));
  }
  return BFSENS_OK;
}

/* A wall wins the node that it shares with a given velocity, and twins move alike. */
static void settle_shared_nodes(bfs_domain *domain) {
  const bfsens_space *space = domain->space;
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++)
    for (int i = 0; i <= space->velocity.element.order && domain->facet_kinds[facet] == BFS_WALL; i++)
      give_node(domain, facet, i, (const double[]){0, 0});

  for (int d = 0; d < 2; d++) {
    double *component = domain->given + bfs_offset(space, d);
    for (bfsens_index node = 0; node < space->velocity.count; node++)
      component[node] = component[domain->twins[node]];
  }
}

/* Adds the multiple of t (1 - t) n that gives a facet this flux. Its ends stay as they are. */
static void restore_flux(bfs_domain *domain, bfsens_index facet, double flux) {
  const bfsens_space *space = domain->space;
  const int order = space->velocity.element.order;
  double weights[BFS_MAX_ORDER + 1][2];
  double bubble[BFS_MAX_ORDER + 1][2] = {{0}};
  double bubble_flux = 0;
  bfs_facet_normal_weights(space, facet, weights);
  for (int i = 1; i < order; i++) {
    const double t = (double)i / order;
    const bfs_facet_point point = bfs_facet_at(space->mesh, facet, t);
    bfs_axpy(2, t * (1 - t), point.normal, bubble[i]);
    bubble_flux += bfs_dot(2, weights[i], bubble[i]);
  }

  const double amount = (flux - bfs_facet_inflow(space, facet, domain->given)) / bubble_flux;
  for (int i = 1; i < order; i++)
    for (int d = 0; d < 2; d++)
      domain->given[bfs_offset(space, d) + bfs_facet_node(space, facet, i)] += amount * bubble[i][d];
}

/* The part of a condition's flux that went with the nodes that other conditions took from it. */
static bfs_doubt measure_loss(const bfs_domain *domain, const bfs_condition *condition,
                              const bfs_condition **owners, const request *requests) {
  bfs_doubt loss = {0};
  double worst = 0;
  double gross = 0;
  for (bfsens_index facet = 0; facet < domain->space->mesh->facet_count; facet++) {
    if (owners[facet] != condition || domain->solid[facet])
      continue;
    const double lost =
        fabs(requests[facet].at_nodes - bfs_facet_inflow(domain->space, facet, domain->given));
    gross += requests[facet].gross;
    loss.size += lost;
    loss.facet = lost > worst ? facet : loss.facet;
    worst = fmax(worst, lost);
  }
  loss.size = gross > 0 ? loss.size / gross : 0;
  return loss;
}

static bool has_exact_flux(const bfs_condition *condition) {
  return condition->kind == BFS_PLUG || condition->kind == BFS_TABLE;
}

bfsens_status bfs_domain_give_velocities(bfs_domain *domain, const bfsens_conditions *conditions,
                                         const bfs_condition **owners) {
  const bfsens_index facets = domain->space->mesh->facet_count;
  BFS_SCRATCH(scratch, bfs_context_of(domain));
  request *requests = BFS_NEW(&scratch, request, facets);
  BFS_ALLOCATED(&scratch);
  for (const bfs_condition *condition = conditions->first; condition; condition = condition->next)
    if (condition->kind == BFS_PARABOLIC || condition->kind == BFS_VELOCITY || has_exact_flux(condition))
      BFS_TRY(give_velocity(domain, condition, owners, requests));
  settle_shared_nodes(domain);

  double net = 0;
  double gross = 0;
  for (bfsens_index facet = 0; facet < facets; facet++) {
    if (has_exact_flux(owners[facet]) && domain->facet_kinds[facet] != BFS_WALL)
      restore_flux(domain, facet, requests[facet].net);
    net += requests[facet].net;
    gross += requests[facet].gross + negligible_flux * requests[facet].speed;
  }
  domain->net_inflow = fabs(net) > negligible_flux * gross ? net : 0;

  for (const bfs_condition *condition = conditions->first; condition; condition = condition->next)
    if (condition->kind == BFS_VELOCITY) {
      const bfs_doubt loss = measure_loss(domain, condition, owners, requests);
      if (loss.size > domain->lost_flux.size)
        domain->lost_flux = loss;
    }
  return BFSENS_OK;
}
