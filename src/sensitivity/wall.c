/* The quadrature points of a wall control, and the projection from them onto the velocity nodes. */
#include "sensitivity/wall.h"

#include "core/gauss.h"

#include <math.h>

/* The quadrature splits a segment into parts: so many over the length of a taper, one for each two decay
 * lengths of a filter, and no more than the last in all, since the elements themselves then fail to resolve
 * it. */
enum { PARTS_PER_TAPER = 3, DECAYS_PER_PART = 2, MAX_PARTS = 64 };

/* So many decay lengths from its edge, a filter is 0 or 1 to eight digits. */
static const double filter_reach = 20;

/* A taper that spans whole edges puts the tests below on a tie. This relative slack, far above round-off,
 * settles a tie in the same way whatever the unit of length. */
static const double tie_slack = 1e-9;

static bfsens_index facet_of(const bfs_segment *segment) {
  return segment->trace->pieces[segment->piece].facet;
}

/* Into how many parts a segment is split, so that the rule sees the taper and the filter. */
static int parts_of(const bfs_wall *wall, const bfs_segment *segment) {
  const bfs_control_settings *settings = &wall->settings;
  const double length = segment->end - segment->start;
  const double x = bfs_trace_at(segment->trace, segment->piece, segment->start).xy[0];
  const double steepness = fabs(settings->filter_steepness);

  double parts = 1;
  if (fmin(segment->room[0], segment->room[1]) < (1 - tie_slack) * settings->taper)
    parts = PARTS_PER_TAPER * length / settings->taper;
  if (steepness * (fabs(x - settings->filter_edge) - length) < filter_reach)
    parts = fmax(parts, steepness * length / DECAYS_PER_PART);
  return (int)ceil((1 - tie_slack) * fmin(parts, MAX_PARTS));
}

static bfs_wall_sample sample_at(const bfs_wall *wall, bfsens_index index, double along, double weight) {
  const bfsens_mesh *mesh = wall->flow->space->mesh;
  const bfs_segment *segment = &wall->segments[index];
  const double s = segment->start + along * (segment->end - segment->start);
  bfs_wall_sample sample = {.segment = index,
                            .point = bfs_trace_at(segment->trace, segment->piece, s),
                            .weight = weight * (segment->end - segment->start)};

  const bfs_facet_point on = bfs_facet_at(mesh, facet_of(segment), sample.point.t);
  sample.curvature = bfs_facet_curvature(mesh, facet_of(segment), sample.point.t);
  sample.factor = bfs_wall_factor(wall, segment, s, sample.point.xy[0]);
  bfs_interval_basis(wall->order, along, sample.shape, sample.slope);
  bfs_interval_basis(wall->order, sample.point.t, sample.value, sample.slope);
  bfs_scale(wall->order + 1, (segment->trace->backward ? -1 : 1) / on.speed, sample.slope);
  return sample;
}

static bfsens_status place_samples(bfs_pool *pool, bfs_wall *wall) {
  const bfs_gauss *rule = bfs_gauss_rule(2 * wall->order);
  bfsens_index count = 0;
  for (bfsens_index i = 0; i < wall->segment_count; i++)
    count += rule->count * parts_of(wall, &wall->segments[i]);
  wall->samples = BFS_NEW(pool, bfs_wall_sample, count);
  BFS_ALLOCATED(pool);

  for (bfsens_index i = 0; i < wall->segment_count; i++) {
    const int parts = parts_of(wall, &wall->segments[i]);
    for (int part = 0; part < parts; part++)
      for (int q = 0; q < rule->count; q++)
        wall->samples[wall->sample_count++] =
            sample_at(wall, i, (part + rule->point[q]) / parts, rule->weight[q] / parts);
  }
  return BFSENS_OK;
}

/* The facet after this one (end 1) or before it (end 0), and whether the wall goes on smoothly there. */
static bfsens_index beside(const bfs_wall *wall, bfsens_index facet, int end, bool *smooth) {
  const bfsens_mesh *mesh = wall->flow->space->mesh;
  const bfsens_index *links = wall->flow->domain->links;
  const bfsens_index other = bfs_facet_beside(mesh, links, facet, end);
  *smooth =
      wall->flow->domain->facet_kinds[other] == BFS_WALL && !bfs_joint_is_corner(mesh, links, facet, end);
  return other;
}

/* Node i of a facet. The two ends of a periodic wall count as one node. */
static bfsens_index node_of(const bfs_wall *wall, bfsens_index facet, int i) {
  return wall->flow->domain->twins[bfs_facet_node(wall->flow->space, facet, i)];
}

/* The projection reaches one facet past the control along a smooth wall, where it can fall to 0. Its end node
 * is held there and at an inlet, and is free at a corner or an outlet. */
static void choose_facets(const bfs_wall *wall, bool *used, bfsens_index *place_of) {
  const bfsens_space *space = wall->flow->space;
  bool smooth = false;
  for (bfsens_index k = 0; k < 2 * wall->segment_count; k++) {
    const bfsens_index facet = facet_of(&wall->segments[k / 2]);
    const bfsens_index other = beside(wall, facet, (int)(k % 2), &smooth);
    used[facet] = true;
    used[other] |= smooth;
  }

  for (bfsens_index k = 0; k < 2 * space->mesh->facet_count; k++) {
    const int end = (int)(k % 2);
    const bfsens_index other = beside(wall, k / 2, end, &smooth);
    const bfs_condition_kind kind = wall->flow->domain->facet_kinds[other];
    if (used[k / 2] && !used[other] && (smooth || kind == BFS_PARABOLIC || kind == BFS_VELOCITY))
      place_of[node_of(wall, k / 2, end * wall->order)] = -1;
  }
}

static bfsens_status list_twins(bfs_pool *pool, bfs_wall *wall, const bfsens_index *place_of) {
  const bfsens_index *twins = wall->flow->domain->twins;
  const bfsens_index node_count = wall->flow->space->velocity.count;
  bfsens_index most = 0;
  for (bfsens_index node = 0; node < node_count; node++)
    most += twins[node] != node;
  wall->twins = BFS_NEW(pool, bfs_wall_twin, most);
  BFS_ALLOCATED(pool);

  for (bfsens_index node = 0; node < node_count; node++)
    if (twins[node] != node && place_of[twins[node]] > 0)
      wall->twins[wall->twin_count++] = (bfs_wall_twin){.node = node, .place = place_of[twins[node]] - 1};
  return BFSENS_OK;
}

static bfsens_status number_nodes(bfs_pool *pool, bfs_wall *wall) {
  const bfsens_space *space = wall->flow->space;
  const int width = wall->order + 1;
  BFS_SCRATCH(scratch, pool->context);
  bool *used = BFS_NEW(&scratch, bool, space->mesh->facet_count);
  bfsens_index *place_of = BFS_NEW(&scratch, bfsens_index, space->velocity.count); /* from 1; -1 if held */
  wall->nodes = BFS_NEW(pool, bfsens_index, width * space->mesh->facet_count);
  wall->facet_nodes = BFS_NEW(pool, bfsens_index, width * space->mesh->facet_count);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);

  choose_facets(wall, used, place_of);
  for (bfsens_index k = 0; k < width * space->mesh->facet_count; k++) {
    const bfsens_index node = node_of(wall, k / width, (int)(k % width));
    if (used[k / width] && place_of[node] == 0) {
      wall->nodes[wall->node_count] = node;
      place_of[node] = ++wall->node_count;
    }
    wall->facet_nodes[k] = used[k / width] && place_of[node] > 0 ? place_of[node] - 1 : -1;
  }
  return list_twins(pool, wall, place_of);
}

/* Holding the end of a facet past the control changes the integral of the projection, and so the flux of a
 * slot, by the product of the projection with that node's function. The inner nodes of the facet take it
 * back. */
static void add_repair(bfs_wall *wall, bfsens_index facet, int held) {
  const bfs_gauss *rule = bfs_gauss_rule(2 * wall->order);
  const bfsens_index *places = wall->facet_nodes + facet * (wall->order + 1);
  double products[BFS_MAX_ORDER + 1] = {0};
  double inner = 0;
  for (int q = 0; q < rule->count; q++) {
    const double weight =
        rule->weight[q] * bfs_facet_at(wall->flow->space->mesh, facet, rule->point[q]).speed;
    double values[BFS_MAX_ORDER + 1];
    double slopes[BFS_MAX_ORDER + 1];
    bfs_interval_basis(wall->order, rule->point[q], values, slopes);
    bfs_axpy(wall->order + 1, weight * values[held], values, products);
    inner += weight * (1 - values[0] - values[wall->order]);
  }

  for (int j = 0; j <= wall->order; j++)
    for (int i = 1; i < wall->order && places[j] >= 0; i++)
      wall->repair.values[bfs_sparse_find(&wall->repair, places[i], places[j])] -= products[j] / inner;
}

static bfsens_status factor_mass(bfs_pool *pool, bfs_wall *wall) {
  const bfsens_mesh *mesh = wall->flow->space->mesh;
  const bfs_gauss *rule = bfs_gauss_rule(2 * wall->order);
  const bfs_incidence incidence = {wall->facet_nodes, wall->order + 1, wall->node_count};
  BFS_SCRATCH(scratch, pool->context);
  BFS_TRY(bfs_sparse_create(pool, mesh->facet_count, incidence, incidence, &wall->repair));
  bfs_sparse mass = bfs_sparse_like(&scratch, &wall->repair);
  BFS_ALLOCATED(&scratch);

  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    const bfsens_index *places = wall->facet_nodes + facet * incidence.width;
    for (int q = 0; q < rule->count && places[1] >= 0; q++) {
      double values[BFS_MAX_ORDER + 1];
      double slopes[BFS_MAX_ORDER + 1];
      bfs_interval_basis(wall->order, rule->point[q], values, slopes);
      bfs_sparse_add_outer(&mass, incidence.width, places,
                           rule->weight[q] * bfs_facet_at(mesh, facet, rule->point[q]).speed, values);
    }

    for (int end = 0; end < 2 && places[1] >= 0; end++) {
      bool smooth = false;
      beside(wall, facet, end, &smooth);
      if (smooth && places[end * wall->order] < 0)
        add_repair(wall, facet, end * wall->order);
    }
  }
  return bfs_cholesky_create(pool, &mass, &wall->mass);
}

bfsens_status bfs_wall_create(bfs_pool *pool, const bfsens_flow *flow, const bfs_control_settings *settings,
                              const bfs_wall **wall) {
  bfs_wall *made = BFS_NEW(pool, bfs_wall, 1);
  BFS_ALLOCATED(pool);
  *made = (bfs_wall){.flow = flow, .settings = *settings, .order = flow->space->velocity.element.order};
  BFS_TRY(bfs_wall_cut(pool, made));
  BFS_TRY(place_samples(pool, made));
  BFS_TRY(number_nodes(pool, made));
  BFS_TRY(factor_mass(pool, made));
  *wall = made;
  return BFSENS_OK;
}

/* What each part of a wall value contributes to the load of one component of node i. The flux is integrated
 * by parts, against the derivative of the test function's normal component. */
static bfs_wall_value coupling(const bfs_wall_sample *sample, int component, int i) {
  const double weight = sample->weight * sample->value[i];
  if (component == BFS_W)
    return (bfs_wall_value){.component[BFSENS_SPANWISE] = weight};
  const double normal = sample->point.normal[component];
  const double tangent = sample->point.tangent[component];
  return (bfs_wall_value){
      .component = {[BFSENS_NORMAL] = weight * normal, [BFSENS_TANGENTIAL] = weight * tangent},
      .flux = sample->weight * sample->slope[i] * normal + weight * sample->curvature * tangent};
}

static const bfsens_index *places_of(const bfs_wall *wall, const bfs_wall_sample *sample) {
  return wall->facet_nodes + facet_of(&wall->segments[sample->segment]) * (wall->order + 1);
}

/* Applies the repair or its transpose to three components. The same room after them is for its work. */
static void repair(const bfs_wall *wall, bool transpose, double *nodal) {
  const bfsens_index n = wall->node_count;
  for (int c = 0; c < 3; c++)
    bfs_sparse_apply(&wall->repair, transpose, 1, nodal + c * n, nodal + (3 + c) * n);
  bfs_axpy(3 * n, 1, nodal + 3 * n, nodal);
}

/* nodal values = (1 + repair) M^-1 (the integral of the velocity times each basis function) */
bfsens_status bfs_wall_lift(const bfs_wall *wall, const bfs_wall_value *values, double *state) {
  const bfsens_index n = wall->node_count;
  BFS_SCRATCH(scratch, bfs_context_of(wall->flow));
  double *nodal = BFS_NEW(&scratch, double, 6 * n);
  BFS_ALLOCATED(&scratch);

  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    const bfsens_index *places = places_of(wall, &wall->samples[k]);
    for (int i = 0; i <= wall->order; i++)
      for (int c = 0; c < 3 && places[i] >= 0; c++) {
        const bfs_wall_value link = coupling(&wall->samples[k], c, i);
        nodal[c * n + places[i]] +=
            bfs_dot(3, link.component, values[k].component) + link.flux * values[k].flux;
      }
  }

  BFS_TRY(bfs_cholesky_solve(wall->mass, 3, nodal));
  repair(wall, false, nodal);
  for (bfsens_index k = 0; k < 3 * n; k++)
    state[bfs_offset(wall->flow->space, (int)(k / n)) + wall->nodes[k % n]] = nodal[k];
  for (const bfs_wall_twin *twin = wall->twins; twin < wall->twins + wall->twin_count; twin++)
    for (int c = 0; c < 3; c++)
      state[bfs_offset(wall->flow->space, c) + twin->node] = nodal[c * n + twin->place];
  return BFSENS_OK;
}

bfsens_status bfs_wall_pull(const bfs_wall *wall, const double *load, bfs_wall_value *weights) {
  const bfsens_index n = wall->node_count;
  BFS_SCRATCH(scratch, bfs_context_of(wall->flow));
  double *nodal = BFS_NEW(&scratch, double, 6 * n);
  BFS_ALLOCATED(&scratch);

  for (bfsens_index k = 0; k < 3 * n; k++)
    nodal[k] = load[bfs_offset(wall->flow->space, (int)(k / n)) + wall->nodes[k % n]];
  for (const bfs_wall_twin *twin = wall->twins; twin < wall->twins + wall->twin_count; twin++)
    for (int c = 0; c < 3; c++)
      nodal[c * n + twin->place] += load[bfs_offset(wall->flow->space, c) + twin->node];
  repair(wall, true, nodal);
  BFS_TRY(bfs_cholesky_solve(wall->mass, 3, nodal));

  for (bfsens_index k = 0; k < wall->sample_count; k++) {
    const bfsens_index *places = places_of(wall, &wall->samples[k]);
    weights[k] = (bfs_wall_value){0};
    for (int i = 0; i <= wall->order; i++)
      for (int c = 0; c < 3 && places[i] >= 0; c++) {
        const bfs_wall_value link = coupling(&wall->samples[k], c, i);
        bfs_axpy(3, nodal[c * n + places[i]], link.component, weights[k].component);
        weights[k].flux += nodal[c * n + places[i]] * link.flux;
      }
  }
  return BFSENS_OK;
}
