/* Separation and reattachment on the walls of a flow. */
#include "fem/facet.h"
#include "flow/flow.h"

#include <math.h>

/* The walk from the wall starts well inside the first cell, and its steps grow slowly enough to see a thin
 * jet. This many of them cross any domain. */
static const double first_height = 1.0 / 8, height_growth = 1.15;
enum { MOST_HEIGHTS = 200 };

/* An outlet this near to a bubble, in lengths of that bubble, distorts it; and this near, it makes its end.
 */
static const double near_outlet = 0.5, inside_bubble = 0.1;

/* Speeds under this part of what the drive could give, f L^2 / nu, are round-off. */
static const double round_off = 1e-12;

/* Walks from the wall along its normal, and returns the sign of the fastest flow along the tangent. */
static int find_downstream(const bfsens_flow *flow, const bfs_trace *trace, double s) {
  const bfsens_index piece = bfs_trace_find(trace, bfs_trace_wrap(trace, s));
  const bfs_trace_point point = bfs_trace_at(trace, piece, bfs_trace_wrap(trace, s));
  double fastest = 0;
  double height = trace->pieces[piece].size * first_height;
  for (int step = 0; step < MOST_HEIGHTS; step++) {
    const double xy[2] = {point.xy[0] + height * point.normal[0], point.xy[1] + height * point.normal[1]};
    bfsens_index cell = 0;
    double reference[2];
    double values[4];
    if (!bfs_mesh_locate(flow->space->mesh, xy, &cell, reference))
      break;
    bfs_space_evaluate(flow->space, flow->state, cell, reference, values);
    const double along = bfs_dot(2, values, point.tangent);
    if (fabs(along) > fabs(fastest))
      fastest = along;
    height *= height_growth;
  }
  return fastest < 0 ? -1 : 1;
}

/* Flow is reversed where the shear opposes the fastest flow overhead. */
static double reversed_length(const bfsens_flow *flow, const bfs_zero_point *zero) {
  double longest = 0;
  for (int after = 0; after < 2; after++) {
    const double middle = zero->kernel.at + (after ? 0.5 : -0.5) * zero->lobes[after];
    if ((find_downstream(flow, zero->kernel.trace, middle) > 0) != (zero->rising == after))
      longest = fmax(longest, zero->lobes[after]);
  }
  return longest;
}

static bfs_wall_zero describe(bfsens_flow *flow, const bfs_zero_point *zero) {
  const bfs_trace *trace = zero->kernel.trace;
  const bfs_piece *piece = &trace->pieces[bfs_trace_find(trace, bfs_trace_wrap(trace, zero->kernel.at))];
  const bfs_trace_point point = bfs_kernel_point(&zero->kernel);
  return (bfs_wall_zero){.point = *zero,
                         .facet = piece->facet,
                         .wall = bfs_facet_name(flow->space->mesh, piece->facet),
                         .xy = {point.xy[0], point.xy[1]},
                         .reversed = reversed_length(flow, zero),
                         .downstream = find_downstream(flow, trace, zero->kernel.at)};
}

/* Whether one end of a wall meets an open boundary through which, on the whole, the fluid does not enter. */
static bool ends_at_outlet(const bfsens_flow *flow, const bfs_trace *trace, int end) {
  const bfs_domain *domain = flow->domain;
  const bfsens_index first = bfs_trace_neighbour(trace, end);
  const int onward = (end == 1) != trace->backward;
  double inflow = 0;
  double through = 0;
  for (bfsens_index facet = first;
       domain->facet_kinds[facet] == BFS_OUTFLOW && domain->pressures[facet] == domain->pressures[first];
       facet = bfs_facet_beside(flow->space->mesh, domain->links, facet, onward)) {
    const double flux = bfs_facet_inflow(flow->space, facet, flow->state);
    inflow += flux;
    through += fabs(flux);
  }
  return domain->facet_kinds[first] == BFS_OUTFLOW && inflow <= through / 2;
}

/* Looks at one end of a wall that meets an outflow boundary. */
static void check_outlet(bfsens_flow *flow, const bfs_trace *trace, const bfs_zero_list *zeros, int end,
                         bool warn) {
  const bfs_zero_point *nearest = zeros->count > 0 ? &zeros->items[end ? zeros->count - 1 : 0] : NULL;
  const int sign = end && zeros->count % 2 ? -zeros->first_sign : zeros->first_sign;
  const bfsens_index facet = trace->pieces[end ? trace->count - 1 : 0].facet;
  const char *wall = bfs_facet_name(flow->space->mesh, facet);
  if (sign == (end ? -1 : 1)) {
    flow->open_bubbles[flow->open_bubble_count++] =
        (bfs_open_bubble){facet, nearest ? nearest->lobes[end] : bfs_trace_length(trace)};
    flow->outlet_is_near = true;
    if (warn)
      bfs_warn(
          bfs_context_of(flow),
          "Reversed flow along \"%.200s\" reaches the outlet, whose condition distorts it. Move the outlet "
          "downstream.",
          wall);
  } else if (nearest && nearest->lobes[end] < nearest->lobes[!end] * near_outlet) {
    /* An outlet inside a bubble pulls the flow onto the wall just ahead of it, which is no true reattachment.
     */
    if (nearest->lobes[end] < nearest->lobes[!end] * inside_bubble)
      flow->open_bubbles[flow->open_bubble_count++] =
          (bfs_open_bubble){facet, nearest->lobes[0] + nearest->lobes[1]};
    flow->outlet_is_near = true;
    if (warn)
      bfs_warn(bfs_context_of(flow),
               "The outlet is only %.3g behind a bubble of length %.3g on \"%.200s\", and may distort it. "
               "Move the "
               "outlet downstream.",
               nearest->lobes[end], nearest->lobes[!end], wall);
  }
}

/* A force that the pressure balances leaves a velocity of round-off, whose signs mean nothing. */
static bool is_at_rest(const bfsens_flow *flow) {
  const bfs_domain *domain = flow->domain;
  const bfsens_index n = 2 * flow->space->velocity.count;
  return bfs_largest(n, flow->state) * flow->viscosity <
         round_off * domain->drive * domain->length * domain->length;
}

bfsens_status bfs_flow_find_zeros(bfsens_flow *flow, bool warn) {
  if (is_at_rest(flow))
    return BFSENS_OK;
  const bfsens_mesh *mesh = flow->space->mesh;
  bfs_pool *pool = &flow->base.pool;
  BFS_SCRATCH(scratch, pool->context);
  bool *is_wall = BFS_NEW(&scratch, bool, mesh->facet_count);
  bfs_zero_list *found = BFS_NEW(&scratch, bfs_zero_list, mesh->facet_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    is_wall[facet] = flow->domain->facet_kinds[facet] == BFS_WALL;

  bfs_traces walls;
  BFS_TRY(bfs_domain_traces(pool, flow->domain, is_wall, &walls));
  bfsens_index count = 0;
  for (bfsens_index w = 0; w < walls.count; w++) {
    BFS_TRY(bfs_trace_zeros(&scratch, &walls.items[w], flow->state, &found[w]));
    count += found[w].count;
  }

  flow->zeros = BFS_NEW(pool, bfs_wall_zero, count);
  flow->open_bubbles = BFS_NEW(pool, bfs_open_bubble, 2 * walls.count);
  BFS_ALLOCATED(pool);
  for (bfsens_index w = 0; w < walls.count; w++) {
    for (bfsens_index i = 0; i < found[w].count; i++)
      flow->zeros[flow->zero_count++] = describe(flow, &found[w].items[i]);
    for (int end = 0; end < 2; end++)
      if (ends_at_outlet(flow, &walls.items[w], end))
        check_outlet(flow, &walls.items[w], &found[w], end, warn);
  }
  return BFSENS_OK;
}

static const bfs_wall_zero *zero_at(const bfsens_flow *flow, bfsens_index zero) {
  return flow && zero >= 0 && zero < flow->zero_count ? &flow->zeros[zero] : NULL;
}

bfsens_index bfsens_flow_zero_count(const bfsens_flow *flow) {
  return flow ? flow->zero_count : -1;
}

const char *bfsens_flow_zero_wall(const bfsens_flow *flow, bfsens_index zero) {
  return zero_at(flow, zero) ? flow->zeros[zero].wall : "";
}

int bfsens_flow_zero_kind(const bfsens_flow *flow, bfsens_index zero) {
  if (!zero_at(flow, zero))
    return -1;
  return flow->zeros[zero].point.rising ? BFSENS_REATTACHMENT : BFSENS_SEPARATION;
}

double bfsens_flow_zero_value(const bfsens_flow *flow, bfsens_index zero, bfsens_zero_quantity quantity) {
  const bfs_wall_zero *z = zero_at(flow, zero);
  if (!z || (unsigned)quantity > BFSENS_ZERO_WIDTH)
    return NAN;
  const double values[] = {z->xy[0], z->xy[1], z->point.signal.slope,
                           z->downstream * z->point.signal.curvature, z->point.kernel.width};
  return values[quantity];
}

bfsens_status bfsens_flow_find_zero(const bfsens_flow *flow, bfsens_zero_kind kind, const char *walls,
                                    double near_x, bfsens_index *zero) {
  BFS_NOT_NULL(NULL, flow);
  bfsens_context *context = bfs_context_of(flow);
  BFS_NOT_NULL(context, zero);
  *zero = -1;
  BFS_REQUIRE(context, (unsigned)kind <= BFSENS_REATTACHMENT && !isinf(near_x),
              "The kind of zero is %d, near x = %g. Give a bfsens_zero_kind, and a finite x or NaN.",
              (int)kind, near_x);
  BFS_SCRATCH(scratch, context);
  bool *selected = NULL;
  if (walls && *walls)
    BFS_TRY(bfs_mesh_select(flow->space->mesh, &scratch, walls, &selected));

  bfsens_index best = -1;
  double best_score = isnan(near_x) ? 0 : -INFINITY;
  for (bfsens_index i = 0; i < flow->zero_count; i++) {
    const bfs_wall_zero *z = &flow->zeros[i];
    const double score = isnan(near_x) ? z->reversed : -fabs(z->xy[0] - near_x);
    if (bfsens_flow_zero_kind(flow, i) == (int)kind && (!selected || selected[z->facet]) &&
        score > best_score) {
      best = i;
      best_score = score;
    }
  }

  for (bfsens_index i = 0; i < flow->open_bubble_count && kind == BFSENS_REATTACHMENT; i++) {
    const bfs_open_bubble *open = &flow->open_bubbles[i];
    if ((!selected || selected[open->facet]) && (best < 0 || (isnan(near_x) && open->length > best_score)))
      return BFS_FAIL(context, BFSENS_ERROR_NOT_FOUND,
                      "The flow does not reattach on \"%.200s\" inside the domain: its bubble runs up to the "
                      "outlet. Make the domain longer.",
                      bfs_facet_name(flow->space->mesh, open->facet));
  }
  if (best < 0)
    return BFS_FAIL(
        context, BFSENS_ERROR_NOT_FOUND,
        "The flow has no %s point on %.200s. Choose another wall or objective, or raise the Reynolds "
        "number until a bubble forms.",
        kind == BFSENS_SEPARATION ? "separation" : "reattachment", selected ? walls : "any wall");
  *zero = best;
  return BFSENS_OK;
}

bfsens_status bfsens_flow_wall_shear(const bfsens_flow *flow, const char *walls, const double *state,
                                     bfsens_index state_length, double *samples,
                                     bfsens_index samples_length) {
  BFS_NOT_NULL(NULL, flow);
  bfsens_context *context = bfs_context_of(flow);
  const bfsens_index count = samples_length > 0 ? samples_length / 3 : 0;
  BFS_ARRAY(context, state, flow->space->size);
  BFS_ARRAY(context, samples, 3 * count);
  BFS_SCRATCH(scratch, context);
  bool *selected = NULL;
  bfs_traces traces;
  BFS_TRY(bfs_mesh_select(flow->space->mesh, &scratch, walls, &selected));
  BFS_TRY(bfs_domain_traces(&scratch, flow->domain, selected, &traces));
  BFS_REQUIRE(context, traces.count > 0, "No edge is in \"%.200s\". Name a wall.", walls);

  double total = 0;
  for (bfsens_index w = 0; w < traces.count; w++)
    total += bfs_trace_length(&traces.items[w]);
  const bfs_trace *trace = traces.items;
  double passed = 0;
  for (bfsens_index i = 0; i < count; i++) {
    const double s = i > 0 ? total * (double)i / (double)(count - 1) : 0;
    while (s - passed > bfs_trace_length(trace) && trace < traces.items + traces.count - 1)
      passed += bfs_trace_length(trace++);
    const bfs_trace_point point = bfs_trace_at(trace, bfs_trace_find(trace, s - passed), s - passed);
    bfs_copy(2, point.xy, samples + 3 * i);
    samples[3 * i + 2] = bfs_trace_signal(trace, &point, state);
  }
  return BFSENS_OK;
}
