#include "fem/trace.h"

#include <math.h>
#include <stdlib.h>

/* Coordinates that differ by less than these parts of the mesh's size are equal: those of one vertex, those
 * that were computed along a wall, and the ends of a piece of a line that is too short to count. */
static const double same_vertex = 1e-12, same_place = 1e-9, shortest_piece = 1e-10;

/* A wall that turns by more at a seam has a corner there, as it would anywhere else. */
static const double corner_at_seam = 40 * BFS_PI / 180;

bfsens_index bfs_facet_beside(const bfsens_mesh *mesh, const bfsens_index *links, bfsens_index facet,
                              int end) {
  if (links)
    return links[2 * facet + end];
  return end ? mesh->facets[facet].next : mesh->facets[facet].previous;
}

static bool is_seam(const bfsens_mesh *mesh, const bfsens_index *links, bfsens_index facet, int end) {
  return bfs_facet_beside(mesh, links, facet, end) != bfs_facet_beside(mesh, NULL, facet, end);
}

double bfs_joint_turn(const bfsens_mesh *mesh, const bfsens_index *links, bfsens_index facet, int end) {
  const bfsens_index other = bfs_facet_beside(mesh, links, facet, end);
  if (!is_seam(mesh, links, facet, end))
    return bfs_facet_turn(mesh, end ? facet : other);

  const bfs_facet_point before = bfs_facet_at(mesh, end ? facet : other, 1);
  const bfs_facet_point after = bfs_facet_at(mesh, end ? other : facet, 0);
  return atan2(bfs_dot(2, before.normal, after.tangent), bfs_dot(2, before.tangent, after.tangent));
}

bool bfs_joint_is_corner(const bfsens_mesh *mesh, const bfsens_index *links, bfsens_index facet, int end) {
  if (is_seam(mesh, links, facet, end))
    return fabs(bfs_joint_turn(mesh, links, facet, end)) > corner_at_seam;
  return bfs_facet_ends_at_corner(mesh, end ? facet : mesh->facets[facet].previous);
}

/* The facet on which a trace goes on past this end of another, or -1. */
static bfsens_index continuation(const bfs_trace *trace, const bool *selected, bfsens_index facet, int end) {
  const bfsens_mesh *mesh = trace->space->mesh;
  const bfsens_index other = bfs_facet_beside(mesh, trace->links, facet, end);
  return selected[other] && !bfs_joint_is_corner(mesh, trace->links, facet, end) ? other : -1;
}

static bool is_before(const double *a, const double *b, double tolerance) {
  return fabs(a[0] - b[0]) > tolerance ? a[0] < b[0] : a[1] < b[1] - tolerance;
}

/* A closed trace starts at a seam if it has one, and otherwise at its leftmost vertex. */
static bool is_better_start(const bfs_trace *trace, bfsens_index facet, bfsens_index best) {
  const bfsens_mesh *mesh = trace->space->mesh;
  const bool at_seam = is_seam(mesh, trace->links, facet, 0);
  if (at_seam != is_seam(mesh, trace->links, best, 0))
    return at_seam;
  return is_before(mesh->xy + 2 * mesh->facets[facet].from, mesh->xy + 2 * mesh->facets[best].from,
                   same_vertex * mesh->size);
}

/* The first facet of the smooth stretch through a facet. It also finds whether the trace is closed. */
static bfsens_index find_start(bfs_trace *trace, const bool *selected, bfsens_index facet) {
  bfsens_index best = facet;
  for (bfsens_index at = facet;;) {
    const bfsens_index previous = continuation(trace, selected, at, 0);
    trace->closed = previous >= 0;
    if (!trace->closed)
      return at;
    at = previous;
    if (at == facet)
      return best;
    if (is_better_start(trace, at, best))
      best = at;
  }
}

static void follow(bfs_trace *trace, const bool *selected, bfsens_index first, bool *taken) {
  const bfsens_mesh *mesh = trace->space->mesh;

  /* The way from its start to its end is summed over the facets, since a seam makes the coordinates jump. */
  double way[2] = {0, 0};
  bfsens_index last = first;
  for (bfsens_index at = first; at >= 0 && (at != first || trace->count == 0);
       at = continuation(trace, selected, at, 1)) {
    bfs_axpy(2, 1, mesh->xy + 2 * mesh->facets[at].to, way);
    bfs_axpy(2, -1, mesh->xy + 2 * mesh->facets[at].from, way);
    last = at;
    trace->count++;
  }
  trace->backward = is_before(way, (const double[]){0, 0}, same_place * mesh->size);

  bfsens_index at = trace->backward ? last : first;
  double s = 0;
  for (bfsens_index i = 0; i < trace->count; i++) {
    const bfs_facet *facet = &mesh->facets[at];
    trace->pieces[i] = (bfs_piece){
        .cell = facet->cell, .facet = at, .start = s, .end = s + facet->length, .size = facet->length};
    s += facet->length;
    taken[at] = true;
    at = bfs_facet_beside(mesh, trace->links, at, !trace->backward);
  }
}

static int compare_starts(const void *first, const void *second) {
  const bfs_trace_point a = bfs_trace_at(first, 0, 0);
  const bfs_trace_point b = bfs_trace_at(second, 0, 0);
  const double tolerance = same_place * ((const bfs_trace *)first)->space->mesh->size;
  const int order = is_before(b.xy, a.xy, tolerance) - is_before(a.xy, b.xy, tolerance);
  return order ? order
               : is_before(b.tangent, a.tangent, same_place) - is_before(a.tangent, b.tangent, same_place);
}

bfsens_status bfs_wall_traces(bfs_pool *pool, const bfsens_space *space, const bool *selected,
                              bfs_traces *traces) {
  return bfs_linked_traces(pool, space, NULL, selected, traces);
}

bfsens_status bfs_linked_traces(bfs_pool *pool, const bfsens_space *space, const bfsens_index *links,
                                const bool *selected, bfs_traces *traces) {
  const bfsens_mesh *mesh = space->mesh;
  bool *taken = BFS_NEW(pool, bool, mesh->facet_count);
  bfs_piece *pieces = BFS_NEW(pool, bfs_piece, mesh->facet_count);
  *traces = (bfs_traces){0, BFS_NEW(pool, bfs_trace, mesh->facet_count)};
  BFS_ALLOCATED(pool);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    if (!selected[facet] || taken[facet])
      continue;
    bfs_trace *trace = &traces->items[traces->count++];
    *trace = (bfs_trace){.space = space, .pieces = pieces, .links = links};
    follow(trace, selected, find_start(trace, selected, facet), taken);
    pieces += trace->count;
  }
  qsort(traces->items, (size_t)traces->count, sizeof *traces->items, compare_starts);
  return BFSENS_OK;
}

static int compare_doubles(const void *first, const void *second) {
  const double a = *(const double *)first;
  const double b = *(const double *)second;
  return (a > b) - (a < b);
}

/* Appends the x at which a side of a cell, a parabola, meets the line: at most three. */
static int cross_side(const bfsens_mesh *mesh, bfsens_index side, double y, double *crossings) {
  static const double straight[2] = {0, 0};
  const double *from = mesh->xy + 2 * mesh->cells[side];
  const double *to = mesh->xy + 2 * mesh->cells[side - side % 3 + (side + 1) % 3];
  const double *bulge = mesh->bulges ? mesh->bulges + 2 * mesh->cell_edges[side] : straight;
  const double a = -4 * bulge[1];
  const double b = to[1] - from[1] - a;
  const double c = from[1] - y;
  double roots[2];
  bfs_quadratic_roots(a, b, c, roots);
  int count = 0;
  if (fabs(c) <= same_vertex * mesh->size)
    crossings[count++] = from[0];
  for (const double *t = roots; t < roots + 2; t++)
    if (*t > 0 && *t < 1)
      crossings[count++] = from[0] + *t * (to[0] - from[0] + 4 * (1 - *t) * bulge[0]);
  return count;
}

static double cell_width(const bfsens_mesh *mesh, bfsens_index cell) {
  const bfsens_index *v = mesh->cells + 3 * cell;
  const double x[3] = {mesh->xy[2 * v[0]], mesh->xy[2 * v[1]], mesh->xy[2 * v[2]]};
  return fmax(x[0], fmax(x[1], x[2])) - fmin(x[0], fmin(x[1], x[2]));
}

bfsens_status bfs_line_traces(bfs_pool *pool, const bfsens_space *space, double y, bfs_traces *traces) {
  const bfsens_mesh *mesh = space->mesh;
  BFS_SCRATCH(scratch, pool->context);
  double *x = BFS_NEW(&scratch, double, 9 * mesh->cell_count);
  BFS_ALLOCATED(&scratch);
  bfsens_index count = 0;
  for (bfsens_index side = 0; side < 3 * mesh->cell_count; side++)
    count += cross_side(mesh, side, y, x + count);
  qsort(x, (size_t)count, sizeof *x, compare_doubles);

  /* Between two crossings the line is in one cell, or outside the fluid. */
  bfs_piece *piece = BFS_NEW(pool, bfs_piece, count);
  *traces = (bfs_traces){0, BFS_NEW(pool, bfs_trace, count)};
  BFS_ALLOCATED(pool);
  bool inside = false;
  for (bfsens_index from = 0, to = 1; to < count; to++) {
    if (x[to] - x[from] < shortest_piece * mesh->size)
      continue;
    bfsens_index cell = 0;
    double reference[2];
    const bool was_inside = inside;
    inside = bfs_mesh_locate(mesh, (const double[]){(x[from] + x[to]) / 2, y}, &cell, reference);
    if (inside && !was_inside)
      traces->items[traces->count++] = (bfs_trace){.space = space, .pieces = piece, .y = y};
    if (inside) {
      *piece++ = (bfs_piece){
          .cell = cell, .facet = -1, .start = x[from], .end = x[to], .size = cell_width(mesh, cell)};
      traces->items[traces->count - 1].count++;
    }
    from = to;
  }
  return BFSENS_OK;
}

bfsens_index bfs_trace_find(const bfs_trace *trace, double s) {
  bfsens_index at = 0;
  for (bfsens_index span = trace->count; span > 1; span -= span / 2)
    at += trace->pieces[at + span / 2].start <= s ? span / 2 : 0;
  return at;
}

double bfs_trace_wrap(const bfs_trace *trace, double s) {
  return trace->closed ? s - bfs_trace_length(trace) * floor(s / bfs_trace_length(trace)) : s;
}

bfsens_index bfs_trace_neighbour(const bfs_trace *trace, int end) {
  const bfsens_index facet = trace->pieces[end ? trace->count - 1 : 0].facet;
  return bfs_facet_beside(trace->space->mesh, trace->links, facet, (end == 1) != trace->backward);
}

bfs_trace_point bfs_trace_at(const bfs_trace *trace, bfsens_index piece, double s) {
  const bfsens_mesh *mesh = trace->space->mesh;
  const bfs_field *field = &trace->space->velocity;
  const bfs_piece *p = &trace->pieces[piece];
  bfs_trace_point point = {.cell = p->cell, .tangent = {1, 0}, .normal = {0, 1}};
  bfs_cell_map map;
  if (p->facet < 0) {
    bfs_cell_invert(mesh, p->cell, (const double[]){s, trace->y}, point.reference);
    map = bfs_cell_map_at(mesh, p->cell, point.reference);
  } else {
    point.t = bfs_facet_parameter(mesh, p->facet, trace->backward ? p->end - s : s - p->start);
    const bfs_facet_point on = bfs_facet_at(mesh, p->facet, point.t);
    map = on.map;
    for (int d = 0; d < 2; d++) {
      point.reference[d] = on.reference[d];
      point.tangent[d] = trace->backward ? -on.tangent[d] : on.tangent[d];
      point.normal[d] = on.normal[d];
    }
  }

  /* The signal is t . du/dn on a wall, and u on a line. */
  bfs_copy(2, map.xy, point.xy);
  bfs_field_basis(field, &map, point.reference, point.basis);
  for (int i = 0; i < field->element.count; i++)
    point.signal[i] =
        p->facet < 0 ? point.basis[BFS_VALUE][i]
                     : point.normal[0] * point.basis[BFS_DX][i] + point.normal[1] * point.basis[BFS_DY][i];
  return point;
}

double bfs_trace_signal(const bfs_trace *trace, const bfs_trace_point *point, const double *state) {
  const bfs_field *field = &trace->space->velocity;
  return point->tangent[0] * bfs_field_combine(field, point->cell, point->signal, state) +
         point->tangent[1] * bfs_field_combine(field, point->cell, point->signal, state + field->count);
}
