/* Streamlines, as level lines of the stream function.
 *
 * psi(b) - psi(a) is the flux through the side from a to b. It is summed along a spanning tree of the sides,
 * built slowest first (Kruskal). So psi is exactly constant on each wall, and the small errors of the sum
 * meet in the fastest flow, where they move a streamline least. This needs no solve, and holes do no harm. */
#include "figure.h"
#include "model.h"

#include <stdlib.h>

enum { MAX_WALL_LEVELS = 16 };

typedef struct strand {
  bfsens_index from, to;
  double speed;
} strand;

typedef struct stream {
  panel *panel;
  arena *memory;
  const double *u, *v;
  double rest;          /* a speed below this is 0 */
  bfsens_index *parent; /* of a node in its tree */
  double *psi;          /* over that of the parent */
  bool *closed;         /* the node is on a side that no fluid crosses */
} stream;

static int compare_strands(const void *a, const void *b) {
  const double difference = ((const strand *)a)->speed - ((const strand *)b)->speed;
  return (difference > 0) - (difference < 0);
}

/* The root of a node's tree. The path to it is halved on the way. */
static bfsens_index find_root(stream *s, bfsens_index node, double *psi) {
  for (*psi = 0; s->parent[node] != node; node = s->parent[node]) {
    const bfsens_index parent = s->parent[node];
    s->psi[node] += s->psi[parent];
    s->parent[node] = s->parent[parent];
    *psi += s->psi[node];
  }
  return node;
}

/* Joins the trees of a side's ends, and tells whether they were apart. */
static bool unite(stream *s, strand side, double flux) {
  double from = 0;
  double to = 0;
  const bfsens_index first = find_root(s, side.from, &from);
  const bfsens_index second = find_root(s, side.to, &to);
  if (first != second) {
    s->parent[second] = first;
    s->psi[second] = from + flux - to;
  }
  return first != second;
}

static void reset_trees(stream *s) {
  for (bfsens_index i = 0; i < s->panel->node_count; i++) {
    s->parent[i] = i;
    s->psi[i] = 0;
  }
}

/* What a uniform velocity carries through a side. */
static double flux_of(const stream *s, strand side, double u, double v) {
  const double *a = s->panel->xy + 2 * side.from;
  const double *b = s->panel->xy + 2 * side.to;
  return u * (b[1] - a[1]) - v * (b[0] - a[0]);
}

/* Leaves the sides of the tree at the start of `strands`, and returns their number. */
static bfsens_index choose_tree(stream *s, strand *strands) {
  const panel *p = s->panel;
  for (bfsens_index i = 0; i < 3 * p->triangle_count; i++) {
    const bfsens_index a = p->triangles[i];
    const bfsens_index b = p->triangles[i % 3 == 2 ? i - 2 : i + 1];
    strands[i] = (strand){a, b, hypot(s->u[a], s->v[a]) + hypot(s->u[b], s->v[b])};
    const double length = hypot(p->xy[2 * a] - p->xy[2 * b], p->xy[2 * a + 1] - p->xy[2 * b + 1]);
    if (fabs(flux_of(s, strands[i], s->u[a], s->v[a])) + fabs(flux_of(s, strands[i], s->u[b], s->v[b])) <=
        s->rest * length) {
      strands[i].speed = 0;
      s->closed[a] = s->closed[b] = true;
    }
  }
  qsort(strands, (size_t)(3 * p->triangle_count), sizeof *strands, compare_strands);
  reset_trees(s);
  bfsens_index count = 0;
  for (bfsens_index i = 0; i < 3 * p->triangle_count; i++)
    if (unite(s, strands[i], 0))
      strands[count++] = strands[i];
  return count;
}

/* Sums the fluxes by Simpson's rule, and returns psi at every node. */
static double *integrate(stream *s, const strand *tree, bfsens_index count, const bfsens_space *space,
                         const double *state) {
  const panel *p = s->panel;
  double *middles = NEW(s->memory, double, 2 * count);
  double *probes = NEW(s->memory, double, 4 * count);
  double *psi = NEW(s->memory, double, p->node_count);
  for (bfsens_index i = 0; i < 2 * count; i++)
    middles[i] = (p->xy[2 * tree[i / 2].from + i % 2] + p->xy[2 * tree[i / 2].to + i % 2]) / 2;
  if (!figure_check(p->owner, bfsens_space_probe(space, state, bfsens_space_size(space), middles, 2 * count,
                                                 probes, 4 * count)))
    return NULL;
  reset_trees(s);
  for (bfsens_index i = 0; i < count; i++) {
    const strand side = tree[i];
    const double ends =
        flux_of(s, side, s->u[side.from] + s->u[side.to], s->v[side.from] + s->v[side.to]) / 2;
    const double middle = flux_of(s, side, probes[4 * i], probes[4 * i + 1]); /* NaN beyond a curved wall */
    unite(s, side, side.speed == 0 ? 0 : (isnan(middle) ? ends : (ends + 2 * middle) / 3));
  }
  for (bfsens_index i = 0; i < p->node_count; i++)
    find_root(s, i, &psi[i]);
  return psi;
}

/* The values of psi on the walls. Each is made exactly the same along its wall. */
static int find_wall_levels(const stream *s, double *psi, double tolerance, double *levels) {
  int count = 0;
  for (int pass = 0; pass < 2; pass++) /* walls give the levels; symmetry lines may then share them */
    for (bfsens_index i = 0; i < s->panel->node_count; i++) {
      if (!s->closed[i])
        continue;
      int k = 0;
      while (k < count && fabs(psi[i] - levels[k]) > tolerance)
        k++;
      if (k == count && count < MAX_WALL_LEVELS && hypot(s->u[i], s->v[i]) <= s->rest)
        levels[count++] = psi[i];
      if (k < count)
        psi[i] = levels[k];
    }
  return count;
}

/* Spaces lines evenly in psi between the walls' levels, and gives each bubble a few, however weak it is. */
static void add_levels(const stream *s, double *psi, int count) {
  interval all = {INFINITY, -INFINITY};
  for (bfsens_index i = 0; i < s->panel->node_count; i++)
    all = interval_include(all, psi[i]);
  const double span = all.high - all.low;
  if (!(span > 0))
    return;
  double levels[MAX_WALL_LEVELS];
  const int wall_count = find_wall_levels(s, psi, 1e-9 * span, levels);
  interval walls = wall_count > 0 ? (interval){INFINITY, -INFINITY} : all;
  for (int k = 0; k < wall_count; k++) {
    panel_trace_level(s->panel, psi, levels[k], s->closed, ROLE_CONTOUR);
    walls = interval_include(walls, levels[k]);
  }
  const double ends[] = {all.low, walls.low, walls.high, all.high};
  for (int part = 0; part < 3 && count > 0; part++) {
    const double width = ends[part + 1] - ends[part];
    const int lines = width < 1e-4 * span ? 0 : (int)fmax(2, count * width / span);
    for (int k = 1; k <= lines; k++)
      panel_trace_level(s->panel, psi, ends[part] + width * k / (lines + 1), NULL, ROLE_STREAMLINE);
  }
}

void panel_add_streamlines(panel *p, const bfsens_space *space, const double *state, int count) {
  if (!p || p->kind != PANEL_FIELD)
    return;
  SCRATCH(scratch);
  stream s = {.panel = p,
              .memory = &scratch,
              .u = state,
              .v = state + p->node_count,
              .parent = NEW(&scratch, bfsens_index, p->node_count),
              .psi = NEW(&scratch, double, p->node_count),
              .closed = NEW(&scratch, bool, p->node_count)};
  for (bfsens_index i = 0; i < p->node_count; i++)
    s.rest = fmax(s.rest, 1e-12 * hypot(s.u[i], s.v[i]));
  strand *strands = NEW(&scratch, strand, 3 * p->triangle_count);
  double *psi = integrate(&s, strands, choose_tree(&s, strands), space, state);
  if (psi)
    add_levels(&s, psi, count);
}
