#include "io/export/stl.h"

#include "io/export/rings.h"

#include <math.h>

/* Two walls whose normals have a smaller cross product are too nearly parallel to meet at a mitre. */
static const double LEAST_MITRE = 0.1;

/* Normals this close are those of one straight wall. */
static const double STRAIGHT = 1e-9;

/* A line of the surface along z. The strip from it to the next lies on the facet of `after`. */
typedef struct column {
  const bfs_export_point *before, *after; /* the same, unless two facets meet here */
} column;

typedef struct surface {
  const bfs_export *design;
  const bfsens_mesh *mesh;
  bfs_export_points points;
  bfsens_index count;
  column *columns;
  bfsens_index *next;
  bool *moves; /* or lies just beside a column that does */
  bool of_bodies;
  bfs_output *output;
} surface;

/* The displacement d is h n along a wall. Where two walls meet it lies on both: n1 . d = h1 and n2 . d = h2.
 */
static void locate(const surface *s, bfsens_index index, int plane, double xyz[3]) {
  const column *c = &s->columns[index];
  double first[3], second[3];
  bfs_export_sum(s->design, c->before->waves, plane, first);
  bfs_export_sum(s->design, c->after->waves, plane, second);
  double d[2] = {(first[0] + second[0]) / 2, (first[1] + second[1]) / 2};

  const double *n1 = c->before->normal, *n2 = c->after->normal;
  const double sine = bfs_cross(n1, n2);
  if (fabs(sine) > LEAST_MITRE) {
    const double h1 = bfs_dot(2, first, n1), h2 = bfs_dot(2, second, n2);
    d[0] = (h1 * n2[1] - h2 * n1[1]) / sine;
    d[1] = (h2 * n1[0] - h1 * n2[0]) / sine;
  }
  xyz[0] = c->after->xy[0] + d[0];
  xyz[1] = c->after->xy[1] + d[1];
  xyz[2] = bfs_export_z(s->design, plane);
}

/* A straight wall at rest needs no columns between its ends, and those ends can then slide along it. */
static bool is_needed(const surface *s, const column *c) {
  const bfs_bend bend = bfs_side_bend(s->mesh, bfs_facet_side(s->mesh, c->after->facet));
  return c->before->waves || c->after->waves || c->after->at_edge || c->after->at_corner ||
         bfs_bend_is_curved(&bend) || bfs_distance(c->before->normal, c->after->normal) > STRAIGHT ||
         s->points.names[c->before->facet] != s->points.names[c->after->facet];
}

static void add_loop(surface *s, bfsens_index first_facet, bool *visited) {
  const bfs_export_points *points = &s->points;
  const bfsens_index first = s->count;
  for (bfsens_index facet = first_facet; !visited[facet]; facet = s->mesh->facets[facet].next) {
    const bfs_facet *f = &s->mesh->facets[facet];
    const bfsens_index end = points->starts[facet + 1] - points->items[points->starts[f->next]].repeats;
    visited[facet] = true;
    for (const bfs_export_point *p = points->items + points->starts[facet]; p < points->items + end; p++) {
      const column c = {.before = p->repeats ? &points->items[points->starts[f->previous + 1] - 1] : p,
                        .after = p};
      if (!is_needed(s, &c))
        continue;
      s->columns[s->count] = c;
      s->moves[s->count] = c.before->waves || c.after->waves || c.after->at_edge;
      s->next[s->count] = s->count + 1;
      s->count++;
    }
  }
  s->next[s->count - 1] = first;
}

/* The fluid is on the left of its boundary, so the loop round a body runs clockwise. */
static bool is_on_body(const bfsens_mesh *mesh, bfsens_index first) {
  const double *origin = mesh->xy + 2 * mesh->facets[first].from;
  double twice_area = 0;
  for (const bfs_facet *f = &mesh->facets[mesh->facets[first].next]; f != &mesh->facets[first];
       f = &mesh->facets[f->next])
    twice_area += bfs_twice_area(origin, mesh->xy + 2 * f->from, mesh->xy + 2 * f->to);
  return twice_area < 0;
}

static bfsens_status find_columns(bfs_pool *pool, surface *s) {
  const bfsens_index facets = s->mesh->facet_count;
  s->columns = BFS_NEW(pool, column, s->points.starts[facets]);
  s->next = BFS_NEW(pool, bfsens_index, s->points.starts[facets]);
  s->moves = BFS_NEW(pool, bool, s->points.starts[facets]);
  bool *visited = BFS_NEW(pool, bool, facets);
  BFS_ALLOCATED(pool);

  s->of_bodies = true;
  for (bfsens_index facet = 0; facet < facets; facet++)
    if (s->points.selected[facet] && !visited[facet]) {
      s->of_bodies = s->of_bodies && is_on_body(s->mesh, facet);
      add_loop(s, facet, visited);
    }
  for (bfsens_index facet = 0; facet < facets && !s->of_bodies; facet++)
    if (!visited[facet])
      add_loop(s, facet, visited);
  return BFSENS_OK;
}

/* Checks the section on each plane of half the wavelength, which the other half mirrors, and fills that at z
 * = 0.
 */
static bfsens_status fill_section(bfs_pool *pool, const surface *s, bfsens_index **triangles,
                                  bfsens_index *count) {
  double *xy = BFS_NEW(pool, double, 2 * s->count + 1);
  bfsens_index *previous = BFS_NEW(pool, bfsens_index, s->count);
  BFS_ALLOCATED(pool);
  for (bfsens_index i = 0; i < s->count; i++)
    previous[s->next[i]] = i;
  const bfs_rings rings = {.count = s->count, .xy = xy, .next = s->of_bodies ? previous : s->next};

  for (int plane = s->design->intervals / 2; plane >= 0; plane--) {
    for (bfsens_index i = 0; i < s->count; i++)
      locate(s, i, plane, xy + 2 * i); /* each z gives way to the next x */
    const bfsens_index crossing = bfs_rings_find_crossing(&rings, s->moves);
    BFS_REQUIRE(pool->context, crossing < 0,
                "The deformed wall crosses itself or another boundary near (%g, %g), at z = %g. Lower the "
                "amplitude, or taper the control.",
                xy[2 * crossing], xy[2 * crossing + 1], bfs_export_z(s->design, plane));
  }
  BFS_TRY(bfs_rings_fill(pool, &rings, triangles, count));
  BFS_REQUIRE(
      pool->context, *count > 0,
      "The deformed wall bounds no solid: it has no thickness, or is turned inside out. Lower the amplitude, "
      "or export it as CSV.");
  return BFSENS_OK;
}

typedef struct vertex {
  bfsens_index column;
  int plane;
} vertex;

/* Its normal follows the right hand round a, b and c, or with `flip` the left. */
static void print_facet(const surface *s, vertex a, vertex b, vertex c, bool flip) {
  const vertex corners[3] = {a, flip ? c : b, flip ? b : c};
  double p[3][3];
  for (int k = 0; k < 3; k++)
    locate(s, corners[k].column, corners[k].plane, p[k]);
  double normal[3];
  for (int d = 0; d < 3; d++) {
    const int i = (d + 1) % 3, j = (d + 2) % 3;
    normal[d] = (p[1][i] - p[0][i]) * (p[2][j] - p[0][j]) - (p[1][j] - p[0][j]) * (p[2][i] - p[0][i]);
  }
  bfs_scale(3, 1 / bfs_norm(3, normal), normal);

  bfs_export_print(s->output, "facet normal %.6g %.6g %.6g\nouter loop\n", normal[0], normal[1], normal[2]);
  for (int k = 0; k < 3; k++)
    bfs_export_print(s->output, "vertex %.12g %.12g %.12g\n", p[k][0], p[k][1], p[k][2]);
  bfs_export_print(s->output, "endloop\nendfacet\n");
}

/* A column that moves has a vertex on each plane, and one at rest only at its two ends. */
static void print_strip(const surface *s, bfsens_index index) {
  const int last = s->design->intervals;
  vertex left = {.column = index}, right = {.column = s->next[index]};
  while (left.plane < last || right.plane < last) {
    vertex *lower = right.plane <= left.plane && right.plane < last ? &right : &left;
    const vertex above = {.column = lower->column,
                          .plane = s->moves[lower->column] ? lower->plane + 1 : last};
    print_facet(s, left, right, above, s->of_bodies);
    *lower = above;
  }
}

static bfsens_status print_boundary(const surface *s, const char *name) {
  BFS_SCRATCH(scratch, bfs_context_of(s->mesh));
  const char *word = bfs_export_name(&scratch, name);
  BFS_ALLOCATED(&scratch);
  bool is_open = false;
  for (bfsens_index i = 0; i < s->count; i++) {
    if (s->points.names[s->columns[i].after->facet] != name)
      continue;
    if (!is_open)
      bfs_export_print(s->output, "solid %.200s\n", word);
    is_open = true;
    print_strip(s, i);
  }
  if (is_open)
    bfs_export_print(s->output, "endsolid %.200s\n", word);
  return BFSENS_OK;
}

static void print_end(const surface *s, const char *name, int plane, const bfsens_index *triangles,
                      bfsens_index count) {
  bfs_export_print(s->output, "solid %s\n", name);
  for (const bfsens_index *t = triangles; t < triangles + 3 * count; t += 3)
    print_facet(s, (vertex){.column = t[0], .plane = plane}, (vertex){.column = t[1], .plane = plane},
                (vertex){.column = t[2], .plane = plane}, plane == 0);
  bfs_export_print(s->output, "endsolid %s\n", name);
}

bfsens_status bfs_export_stl(const bfs_export *design, const char *path) {
  surface s = {.design = design, .mesh = design->actuation->flow->space->mesh};
  BFS_SCRATCH(scratch, bfs_context_of(s.mesh));
  bfsens_index *triangles = NULL;
  bfsens_index count = 0;
  BFS_TRY(bfs_export_sample(&scratch, design, &s.points));
  BFS_TRY(find_columns(&scratch, &s));
  BFS_TRY(fill_section(&scratch, &s, &triangles, &count));

  BFS_TRY(bfs_output_open(&scratch, path, &s.output));
  for (bfsens_index b = 0; b < s.mesh->boundary_count; b++)
    BFS_TRY(print_boundary(&s, s.mesh->boundaries[b].name));
  print_end(&s, "span_start", 0, triangles, count);
  print_end(&s, "span_end", design->intervals, triangles, count);
  return bfs_output_commit(s.output);
}
