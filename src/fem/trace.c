#include "fem/trace.h"

#include <math.h>
#include <stdlib.h>

static bool continues(const bfsens_mesh *mesh, const bool *selected, bfsens_index facet) {
  return selected[facet] && selected[mesh->facets[facet].next] && !bfs_facet_ends_at_corner(mesh, facet);
}

static bool is_before(const double *a, const double *b, double tolerance) {
  return fabs(a[0] - b[0]) > tolerance ? a[0] < b[0] : a[1] < b[1] - tolerance;
}

/* The first facet of the smooth stretch through a facet. */
static bfsens_index find_start(const bfsens_mesh *mesh, const bool *selected, bfsens_index facet,
                               bool *closed) {
  bfsens_index leftmost = facet;
  for (bfsens_index at = facet;;) {
    *closed = continues(mesh, selected, mesh->facets[at].previous);
    if (!*closed)
      return at;
    at = mesh->facets[at].previous;
    if (at == facet)
      return leftmost;
    if (is_before(mesh->xy + 2 * mesh->facets[at].from, mesh->xy + 2 * mesh->facets[leftmost].from,
                  1e-12 * mesh->size))
      leftmost = at;
  }
}

static void follow(bfs_trace *trace, const bool *selected, bfsens_index first, bool *taken) {
  const bfsens_mesh *mesh = trace->space->mesh;
  bfsens_index last = first;
  for (trace->count = 1; continues(mesh, selected, last) && mesh->facets[last].next != first; trace->count++)
    last = mesh->facets[last].next;
  trace->backward = is_before(mesh->xy + 2 * mesh->facets[last].to, mesh->xy + 2 * mesh->facets[first].from,
                              1e-9 * mesh->size);
  bfsens_index at = trace->backward ? last : first;
  double s = 0;
  for (bfsens_index i = 0; i < trace->count; i++) {
    const bfs_facet *facet = &mesh->facets[at];
    trace->pieces[i] = (bfs_piece){facet->cell, at, s, s + facet->length, facet->length};
    s += facet->length;
    taken[at] = true;
    at = trace->backward ? facet->previous : facet->next;
  }
}

static int compare_starts(const void *first, const void *second) {
  const bfs_trace_point a = bfs_trace_at(first, 0, 0);
  const bfs_trace_point b = bfs_trace_at(second, 0, 0);
  const double tolerance = 1e-9 * ((const bfs_trace *)first)->space->mesh->size;
  const int order = is_before(b.xy, a.xy, tolerance) - is_before(a.xy, b.xy, tolerance);
  return order ? order : is_before(b.tangent, a.tangent, 1e-9) - is_before(a.tangent, b.tangent, 1e-9);
}

bfsens_status bfs_wall_traces(bfs_pool *pool, const bfsens_space *space, const bool *selected,
                              bfs_traces *traces) {
  const bfsens_mesh *mesh = space->mesh;
  bool *taken = BFS_NEW(pool, bool, mesh->facet_count);
  bfs_piece *pieces = BFS_NEW(pool, bfs_piece, mesh->facet_count);
  *traces = (bfs_traces){0, BFS_NEW(pool, bfs_trace, mesh->facet_count)};
  BFS_ALLOCATED(pool);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++) {
    if (!selected[facet] || taken[facet])
      continue;
    bfs_trace *trace = &traces->items[traces->count++];
    *trace = (bfs_trace){.space = space, .pieces = pieces};
    follow(trace, selected, find_start(mesh, selected, facet, &trace->closed), taken);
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
  if (fabs(c) <= 1e-12 * mesh->size)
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
  bfs_piece *piece = BFS_NEW(pool, bfs_piece, count);
  *traces = (bfs_traces){0, BFS_NEW(pool, bfs_trace, count)};
  BFS_ALLOCATED(pool);
  bool inside = false;
  for (bfsens_index from = 0, to = 1; to < count; to++) {
    if (x[to] - x[from] < 1e-10 * mesh->size)
      continue;
    bfsens_index cell = 0;
    double reference[2];
    const bool was_inside = inside;
    inside = bfs_mesh_locate(mesh, (const double[]){(x[from] + x[to]) / 2, y}, &cell, reference);
    if (inside && !was_inside)
      traces->items[traces->count++] = (bfs_trace){.space = space, .pieces = piece, .y = y};
    if (inside) {
      *piece++ = (bfs_piece){cell, -1, x[from], x[to], cell_width(mesh, cell)};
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
  const bfs_facet *facet = &trace->space->mesh->facets[trace->pieces[end ? trace->count - 1 : 0].facet];
  return (end == 1) != trace->backward ? facet->next : facet->previous;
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
