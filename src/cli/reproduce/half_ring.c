/* A polar grid whose radii grow geometrically. Each cell is two six-node triangles. */
#include "half_ring.h"

#include <math.h>

enum { CYLINDER = 1, FRONT, BACK, AXIS };

/* Cells in a quarter of the circle and from the cylinder outward, at a density of 1. */
enum { QUARTER_CELLS = 8, RADIAL_CELLS = 22 };

static const double inner_radius = 0.5, outer_radius = 30;

typedef struct ring {
  bfsens_index around, across; /* cells; each has two steps of the nodes both ways */
  double *xy;
  bfsens_index *triangles, *edges, *tags;
  bfsens_index edge_count;
} ring;

static bfsens_index node(const ring *r, bfsens_index angle, bfsens_index radius) {
  return radius * (2 * r->around + 1) + angle;
}

static void place_nodes(const ring *r) {
  for (bfsens_index j = 0; j <= 2 * r->across; j++)
    for (bfsens_index i = 0; i <= 2 * r->around; i++) {
      const double radius =
          inner_radius * pow(outer_radius / inner_radius, (double)j / (double)(2 * r->across));
      const double angle = CLI_PI * (double)i / (double)(2 * r->around);
      r->xy[2 * node(r, i, j)] = radius * cos(angle);
      r->xy[2 * node(r, i, j) + 1] = i == 2 * r->around ? 0 : radius * sin(angle);
    }
}

static void join_nodes(const ring *r) {
  static const int steps[12][2] = {{0, 0}, {2, 0}, {2, 2}, {1, 0}, {2, 1}, {1, 1},
                                   {0, 0}, {2, 2}, {0, 2}, {1, 1}, {1, 2}, {0, 1}};
  for (bfsens_index cell = 0; cell < r->around * r->across; cell++)
    for (int k = 0; k < 12; k++)
      r->triangles[12 * cell + k] =
          node(r, 2 * (cell % r->around) + steps[k][0], 2 * (cell / r->around) + steps[k][1]);
}

static void add_edge(ring *r, bfsens_index from, bfsens_index to, bfsens_index tag) {
  r->edges[2 * r->edge_count] = from;
  r->edges[2 * r->edge_count + 1] = to;
  r->tags[r->edge_count++] = tag;
}

static void tag_edges(ring *r) {
  for (bfsens_index i = 0; i < 2 * r->around; i += 2) {
    add_edge(r, node(r, i, 0), node(r, i + 2, 0), CYLINDER);
    add_edge(r, node(r, i, 2 * r->across), node(r, i + 2, 2 * r->across), i < r->around ? BACK : FRONT);
  }
  for (bfsens_index j = 0; j < 2 * r->across; j += 2)
    for (bfsens_index i = 0; i <= 2 * r->around; i += 2 * r->around)
      add_edge(r, node(r, i, j), node(r, i, j + 2), AXIS);
}

bfsens_status half_ring_create(bfsens_context *context, double density, bfsens_mesh **mesh) {
  SCRATCH(scratch);
  ring r = {.around = 2 * (bfsens_index)ceil(QUARTER_CELLS * density),
            .across = (bfsens_index)ceil(RADIAL_CELLS * density)};
  const bfsens_index nodes = node(&r, 2 * r.around, 2 * r.across) + 1;
  const bfsens_index edges = 2 * (r.around + r.across);
  r.xy = NEW(&scratch, double, 2 * nodes);
  r.triangles = NEW(&scratch, bfsens_index, 12 * r.around * r.across);
  r.edges = NEW(&scratch, bfsens_index, 2 * edges);
  r.tags = NEW(&scratch, bfsens_index, edges);

  place_nodes(&r);
  join_nodes(&r);
  tag_edges(&r);
  return bfsens_mesh_create(context, r.xy, 2 * nodes, r.triangles, 12 * r.around * r.across, 6, r.edges,
                            2 * edges, r.tags, edges, mesh);
}
