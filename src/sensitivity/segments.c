/* Cutting the walls to the window, and the taper and filter on what is left. */
#include "sensitivity/wall.h"

#include <math.h>

/* Lengths that differ by less than these shares of the domain or the wall are equal but for round-off: in one
 * calculation, and after a mesh has been through a text file. */
static const double round_off = 1e-12, written_round_off = 1e-10;

/* A cut closer than this to the end of a facet, or a segment shorter than that, both as shares of the facet,
 * would leave a sliver that spoils the mass matrix. */
static const double least_cut = 1e-6, least_segment = 1e-7;

/* A control acts at a corner unless its taper and filter bring it under this share of its strength. */
static const double faded = 1e-3;

static const double largest_exponent = 700; /* exp() overflows at 710 */

enum { MAX_CUTS = 10 }; /* the two ends, and two crossings of each side of the window */

/* Where a facet, a parabola, crosses the sides of the window: sorted parameters from 0 to 1. */
static int find_cuts(const bfs_wall *wall, bfsens_index facet, double cuts[MAX_CUTS]) {
  const bfsens_mesh *mesh = wall->flow->space->mesh;
  const bfs_cell_map at[3] = {bfs_facet_at(mesh, facet, 0).map, bfs_facet_at(mesh, facet, 0.5).map,
                              bfs_facet_at(mesh, facet, 1).map};
  int count = 2;
  cuts[0] = 0;
  cuts[1] = 1;

  for (int side = 0; side < 4; side++) {
    const int d = side / 2;
    const double a = 2 * (at[0].xy[d] - 2 * at[1].xy[d] + at[2].xy[d]);
    const double b = at[2].xy[d] - at[0].xy[d] - a;
    if (fabs(a) + fabs(b) < round_off * mesh->size)
      continue;

    double roots[2];
    bfs_quadratic_roots(a, b, at[0].xy[d] - wall->settings.window[d][side % 2], roots);
    for (const double *t = roots; t < roots + 2; t++) {
      if (!(*t > least_cut && *t < 1 - least_cut))
        continue;
      int place = count++;
      for (; cuts[place - 1] > *t; place--)
        cuts[place] = cuts[place - 1];
      cuts[place] = *t;
    }
  }
  return count;
}

static void cut_piece(bfs_wall *wall, const bfs_trace *trace, bfsens_index index, double offset) {
  const bfsens_mesh *mesh = wall->flow->space->mesh;
  const bfs_piece *piece = &trace->pieces[index];
  double cuts[MAX_CUTS];
  const int count = find_cuts(wall, piece->facet, cuts);
  for (int k = 1; k < count; k++) {
    const double *t = cuts + (trace->backward ? count - 1 - k : k - 1);
    if (t[1] - t[0] < least_segment ||
        !bfs_window_holds(&wall->settings, mesh, bfs_facet_at(mesh, piece->facet, (t[0] + t[1]) / 2).map.xy))
      continue;

    const double arc[2] = {bfs_facet_arc(mesh, piece->facet, t[0]), bfs_facet_arc(mesh, piece->facet, t[1])};
    wall->segments[wall->segment_count++] =
        (bfs_segment){.trace = trace,
                      .piece = index,
                      .start = trace->backward ? piece->end - arc[1] : piece->start + arc[0],
                      .end = trace->backward ? piece->end - arc[0] : piece->start + arc[1],
                      .offset = offset,
                      .room = {INFINITY, INFINITY}};
  }
}

static bool meet(const bfs_trace *trace, double a, double b) {
  return fabs(a - b) < round_off * bfs_trace_length(trace);
}

static bool reaches_end(const bfs_segment *segment, int end) {
  return meet(segment->trace, end ? segment->end : segment->start,
              end ? bfs_trace_length(segment->trace) : 0);
}

/* The segment that carries on from one end of segment i, among those of one trace; -1 if none does. */
static bfsens_index joined(const bfs_segment *segments, bfsens_index count, bfsens_index i, int end) {
  const bfsens_index j = (i + (end ? 1 : count - 1)) % count;
  const bfs_segment *before = &segments[end ? i : j];
  const bfs_segment *after = &segments[end ? j : i];
  const bool round_the_back = before->trace->closed && reaches_end(before, 1) && reaches_end(after, 0);
  return round_the_back || meet(before->trace, before->end, after->start) ? j : -1;
}

/* Where the wall itself ends at an inlet, an outlet or a symmetry boundary, nothing is tapered. */
static bool is_tapered(const bfs_wall *wall, const bfs_segment *segment, int end) {
  return segment->trace->closed || !reaches_end(segment, end) ||
         wall->flow->domain->facet_kinds[bfs_trace_neighbour(segment->trace, end)] == BFS_WALL;
}

static void join_trace(bfs_wall *wall, bfsens_index first, bfsens_index count) {
  bfs_segment *segments = wall->segments + first;

  /* The room to the tapered ends is passed on twice each way, as a stretch may go round the back. */
  for (bfsens_index step = 0; step < 4 * count; step++) {
    const int end = step >= 2 * count;
    const bfsens_index i = end ? count - 1 - step % count : step % count;
    const bfsens_index j = joined(segments, count, i, end);
    if (j >= 0)
      segments[i].room[end] = segments[j].room[end] + segments[j].end - segments[j].start;
    else if (is_tapered(wall, &segments[i], end))
      segments[i].room[end] = 0;
  }

  /* Joined segments share their end points. */
  const int k = wall->order;
  bfsens_index *points = wall->segment_points + first * (k + 1);
  for (bfsens_index i = 0; i < count; i++)
    for (int n = 0; n <= k; n++)
      if (n == 0 && i > 0 && joined(segments, count, i, 0) >= 0)
        points[i * (k + 1)] = points[i * (k + 1) - 1];
      else if (n == k && i == count - 1 && joined(segments, count, i, 1) >= 0)
        points[i * (k + 1) + k] = points[0];
      else
        points[i * (k + 1) + n] = wall->point_count++;
}

static bfsens_status check_kinds(const bfs_wall *wall, const bool *selected) {
  const bfsens_mesh *mesh = wall->flow->space->mesh;
  const bfs_condition_kind least = wall->settings.actuator == BFSENS_DEFORMATION ? BFS_WALL : BFS_PARABOLIC;
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    BFS_REQUIRE(bfs_context_of(mesh), !selected[facet] || wall->flow->domain->facet_kinds[facet] >= least,
                "\"%.200s\" is not a wall, so it cannot carry this control. Choose a wall.",
                bfs_facet_name(mesh, facet));
  return BFSENS_OK;
}

bfsens_status bfs_wall_cut(bfs_pool *pool, bfs_wall *wall) {
  const bfsens_space *space = wall->flow->space;
  bool *selected = NULL;
  bfs_traces traces;
  BFS_TRY(bfs_mesh_select(space->mesh, pool, wall->settings.walls, &selected));
  BFS_TRY(check_kinds(wall, selected));
  BFS_TRY(bfs_domain_traces(pool, wall->flow->domain, selected, &traces));

  bfsens_index most = 0;
  for (bfsens_index facet = 0; facet < space->mesh->facet_count; facet++) {
    double cuts[MAX_CUTS];
    most += selected[facet] ? find_cuts(wall, facet, cuts) - 1 : 0;
  }
  wall->segments = BFS_NEW(pool, bfs_segment, most);
  wall->segment_points = BFS_NEW(pool, bfsens_index, most * (wall->order + 1));
  BFS_ALLOCATED(pool);

  double offset = 0;
  for (const bfs_trace *trace = traces.items; trace < traces.items + traces.count; trace++) {
    const bfsens_index first = wall->segment_count;
    for (bfsens_index piece = 0; piece < trace->count; piece++)
      cut_piece(wall, trace, piece, offset);
    join_trace(wall, first, wall->segment_count - first);
    offset += bfs_trace_length(trace);
  }

  BFS_REQUIRE(pool->context, wall->segment_count > 0,
              "The window from x = %g to %g holds no part of \"%.200s\". Widen it, or move it onto the wall.",
              wall->settings.window[0][0], wall->settings.window[0][1], wall->settings.walls);
  return BFSENS_OK;
}

/* t^2 (3 - 2 t) / (exp(steepness (x - edge)) + 1),     t = min(1, distance to a tapered end / taper) */
double bfs_wall_factor(const bfs_wall *wall, const bfs_segment *segment, double s, double x) {
  const bfs_control_settings *settings = &wall->settings;
  const double distance =
      fmin(segment->room[0] + (s - segment->start), segment->room[1] + (segment->end - s));
  const double t = distance < settings->taper ? fmax(distance, 0) / settings->taper : 1;
  const double exponent = fmin(settings->filter_steepness * (x - settings->filter_edge), largest_exponent);
  return (settings->taper > 0 ? t * t * (3 - 2 * t) : 1) /
         (settings->filter_steepness != 0 ? exp(exponent) + 1 : 1);
}

bool bfs_wall_reaches_corner(const bfs_wall *wall, double xy[2]) {
  const bfsens_mesh *mesh = wall->flow->space->mesh;
  for (bfsens_index k = 0; k < 2 * wall->segment_count; k++) {
    const bfs_segment *segment = &wall->segments[k / 2];
    const int end = (int)(k % 2);
    const bfsens_index facet = segment->trace->pieces[segment->piece].facet;
    const int side = (end == 1) != segment->trace->backward;
    const bfsens_index *links = segment->trace->links;
    bfs_copy(2, mesh->xy + 2 * (side ? mesh->facets[facet].to : mesh->facets[facet].from), xy);
    if (reaches_end(segment, end) && bfs_joint_is_corner(mesh, links, facet, side) &&
        bfs_joint_turn(mesh, links, facet, side) < 0 &&
        bfs_wall_factor(wall, segment, end ? segment->end : segment->start, xy[0]) > faded)
      return true;
  }
  return false;
}

bool bfs_window_holds(const bfs_control_settings *settings, const bfsens_mesh *mesh, const double xy[2]) {
  const double slack = written_round_off * mesh->size;
  for (int d = 0; d < 2; d++)
    if (xy[d] < settings->window[d][0] - slack || xy[d] > settings->window[d][1] + slack)
      return false;
  return true;
}
