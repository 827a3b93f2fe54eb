#include "flow/domain.h"

#include "core/gauss.h"

#include <math.h>

/* A smooth stretch on which one condition gives the velocity. */
typedef struct inflow {
  const bfs_condition *condition;
  const bfs_trace *trace;
  bool mirrored[2]; /* whether each end lies on a symmetry boundary */
} inflow;

typedef struct balance {
  double net, gross;
} balance;

static bfsens_status assign_facets(bfs_domain *domain, const bfsens_conditions *conditions, bfs_pool *scratch,
                                   const bfs_condition **owners) {
  const bfsens_mesh *mesh = domain->space->mesh;
  for (const bfs_condition *condition = conditions->first; condition; condition = condition->next) {
    bool *selected = NULL;
    BFS_TRY(bfs_mesh_select(mesh, scratch, condition->tags, &selected));
    for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
      if (selected[facet])
        owners[facet] = condition;
  }
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    const double *a = mesh->xy + 2 * mesh->facets[facet].from;
    const double *b = mesh->xy + 2 * mesh->facets[facet].to;
    BFS_REQUIRE(scratch->context, owners[facet],
                "The boundary edge from (%g, %g) to (%g, %g) has no condition. Give one for \"%.200s\".",
                a[0], a[1], b[0], b[1], bfs_facet_name(mesh, facet));
    domain->facet_kinds[facet] = owners[facet]->kind;
  }
  return BFSENS_OK;
}

static bfsens_status inflow_at(const inflow *in, bfsens_index piece, double t, bfs_facet_point *point,
                               double velocity[2]) {
  const bfsens_mesh *mesh = in->trace->space->mesh;
  const bfs_piece *p = &in->trace->pieces[piece];
  *point = bfs_facet_at(mesh, p->facet, t);
  if (in->condition->kind == BFS_VELOCITY)
    return bfs_source_value(in->condition->velocity, point->map.xy, velocity);
  const double arc = bfs_facet_arc(mesh, p->facet, t);
  const double along = (in->trace->backward ? p->end - arc : p->start + arc) / bfs_trace_length(in->trace);
  const double from_peak = (in->mirrored[0] ? 0 : along - 1) + (in->mirrored[1] ? 0 : along);
  for (int d = 0; d < 2; d++)
    velocity[d] = in->condition->peak * (1 - from_peak * from_peak) * point->normal[d];
  return BFSENS_OK;
}

static bfsens_status give_piece(bfs_domain *domain, const inflow *in, bfsens_index piece, balance *flux) {
  const bfsens_space *space = domain->space;
  const bfsens_index facet = in->trace->pieces[piece].facet;
  const int order = space->velocity.element.order;
  const bfs_gauss *rule = bfs_gauss_rule(8);
  bfs_facet_point point;
  double velocity[2];
  bool moves = false;
  for (int i = 0; i <= order; i++) {
    BFS_TRY(inflow_at(in, piece, (double)i / order, &point, velocity));
    for (int d = 0; d < 2; d++)
      domain->given[bfs_offset(space, d) + bfs_facet_node(space, facet, i)] = velocity[d];
    moves |= velocity[0] != 0 || velocity[1] != 0;
  }
  for (int q = 0; q < rule->count; q++) {
    BFS_TRY(inflow_at(in, piece, rule->point[q], &point, velocity));
    const double through = bfs_dot(2, velocity, point.normal);
    flux->net += rule->weight[q] * point.speed * through;
    flux->gross += rule->weight[q] * point.speed * (fabs(through) + 1e-3 * bfs_norm(2, velocity));
  }
  if (!moves)
    domain->facet_kinds[facet] = BFS_WALL;
  return BFSENS_OK;
}

static bfsens_status give_velocity(bfs_domain *domain, const bfs_condition *condition,
                                   const bfs_condition **owners, balance *flux) {
  const bfsens_mesh *mesh = domain->space->mesh;
  BFS_SCRATCH(scratch, bfs_context_of(domain));
  bool *selected = BFS_NEW(&scratch, bool, mesh->facet_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    selected[facet] = owners[facet] == condition;
  bfs_traces traces;
  BFS_TRY(bfs_wall_traces(&scratch, domain->space, selected, &traces));
  for (const bfs_trace *trace = traces.items; trace < traces.items + traces.count; trace++) {
    inflow in = {.condition = condition, .trace = trace};
    for (int end = 0; end < 2; end++)
      in.mirrored[end] =
          trace->closed || domain->facet_kinds[bfs_trace_neighbour(trace, end)] == BFS_SYMMETRY;
    for (bfsens_index piece = 0; piece < trace->count; piece++)
      BFS_TRY(give_piece(domain, &in, piece, flux));
  }
  return BFSENS_OK;
}

static void mark_node(bfs_domain *domain, bfsens_index node, bfs_node_kind kind) {
  if (kind > domain->node_kinds[node])
    domain->node_kinds[node] = kind;
}

/* The normal of a slip node is the integral of its basis function times n, so that no mass crosses the
 * boundary even where it is curved. */
static void mark_slip(bfs_domain *domain, bfsens_index facet) {
  const bfsens_space *space = domain->space;
  const int order = space->velocity.element.order;
  const bfs_gauss *rule = bfs_gauss_rule(order + 1);
  for (int q = 0; q < rule->count; q++) {
    const bfs_facet_point point = bfs_facet_at(space->mesh, facet, rule->point[q]);
    double values[BFS_MAX_ORDER + 1];
    double slopes[BFS_MAX_ORDER + 1];
    bfs_interval_basis(order, rule->point[q], values, slopes);
    for (int i = 0; i <= order; i++) {
      const bfsens_index node = bfs_facet_node(space, facet, i);
      bfs_axpy(2, rule->weight[q] * point.speed * values[i], point.normal, domain->normals + 2 * node);
      mark_node(domain, node, BFS_SLIP_NODE);
    }
  }
  if (domain->facet_kinds[space->mesh->facets[facet].next] == BFS_SYMMETRY &&
      bfs_facet_ends_at_corner(space->mesh, facet))
    mark_node(domain, bfs_facet_node(space, facet, order), BFS_SLIP_CORNER);
}

static void mark_nodes(bfs_domain *domain) {
  const bfsens_space *space = domain->space;
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++) {
    const bfs_condition_kind kind = domain->facet_kinds[facet];
    if (kind == BFS_SYMMETRY)
      mark_slip(domain, facet);
    for (int i = 0; i <= space->velocity.element.order && kind > BFS_SYMMETRY; i++) {
      const bfsens_index node = bfs_facet_node(space, facet, i);
      mark_node(domain, node, BFS_GIVEN_NODE);
      if (kind == BFS_WALL)
        domain->given[node] = domain->given[bfs_offset(space, BFS_V) + node] = 0;
    }
  }
  for (bfsens_index node = 0; node < space->velocity.count; node++)
    if (domain->node_kinds[node] == BFS_SLIP_NODE)
      bfs_scale(2, 1 / bfs_norm(2, domain->normals + 2 * node), domain->normals + 2 * node);
}

static bfsens_status allocate(bfs_domain *domain, const bfsens_space *space) {
  bfs_pool *pool = &domain->base.pool;
  domain->space = bfs_hold(pool, space);
  domain->facet_kinds = BFS_NEW(pool, bfs_condition_kind, space->mesh->facet_count);
  domain->node_kinds = BFS_NEW(pool, bfs_node_kind, space->velocity.count);
  domain->normals = BFS_NEW(pool, double, 2 * space->velocity.count);
  domain->given = BFS_NEW(pool, double, space->size);
  return bfs_pool_check(pool);
}

/* Derives the rest from the kinds of the facets. */
static bfsens_status complete(bfs_domain *domain) {
  const bfsens_mesh *mesh = domain->space->mesh;
  double perimeter = 0;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    domain->has_outflow |= domain->facet_kinds[facet] == BFS_OUTFLOW;
    domain->has_symmetry |= domain->facet_kinds[facet] == BFS_SYMMETRY;
    perimeter += mesh->facets[facet].length;
  }
  domain->length = 2 * bfsens_mesh_value(mesh, BFSENS_MESH_AREA) / perimeter;
  mark_nodes(domain);
  return bfs_domain_order(domain);
}

bfsens_status bfs_domain_create(const bfsens_space *space, const bfsens_conditions *conditions,
                                bfs_domain **domain) {
  BFS_NEW_OBJECT(bfs_domain, made, bfs_context_of(space));
  BFS_TRY(allocate(made, space));
  BFS_SCRATCH(scratch, bfs_context_of(space));
  const bfs_condition **owners = BFS_NEW(&scratch, const bfs_condition *, space->mesh->facet_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(assign_facets(made, conditions, &scratch, owners));
  balance flux = {0, 0};
  for (const bfs_condition *condition = conditions->first; condition; condition = condition->next)
    if (condition->kind == BFS_PARABOLIC || condition->kind == BFS_VELOCITY)
      BFS_TRY(give_velocity(made, condition, owners, &flux));
  made->net_inflow = fabs(flux.net) > 1e-3 * flux.gross ? flux.net : 0;
  if (conditions->force) {
    made->force = BFS_NEW(&made->base.pool, double, space->size);
    BFS_ALLOCATED(&made->base.pool);
    BFS_TRY(bfs_source_sample(conditions->force, space, made->force));
  }
  BFS_TRY(complete(made));
  *domain = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_domain_copy_kinds(const bfs_domain *domain, const bfsens_space *space, bfs_domain **copy) {
  BFS_NEW_OBJECT(bfs_domain, made, bfs_context_of(space));
  BFS_TRY(allocate(made, space));
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++)
    made->facet_kinds[facet] = domain->facet_kinds[facet];
  BFS_TRY(complete(made));
  *copy = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_domain_check_balance(const bfs_domain *domain) {
  BFS_REQUIRE(
      bfs_context_of(domain), domain->has_outflow || domain->net_inflow == 0,
      "The domain is closed, but has a net inflow of %g. Make one boundary an outflow, or balance the "
      "given velocities.",
      domain->net_inflow);
  return BFSENS_OK;
}
