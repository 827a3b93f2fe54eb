/* Polygons are split by cutting off one corner at a time. */
#include "mesh/polygons.h"

#include "mesh/pieces.h"

#include <string.h>

/* The diagonals of a rectangle are equally good, and their merits differ by no more than this rounding. */
static const double TIE = 1e-6;

/* A diagonal through a corner of the domain is preferred, unless it leaves a smaller sine in an angle. */
static const double LEAST_SINE = 1e-3;

typedef struct splitter {
  const bfs_polygons *given;
  bfsens_index *uses; /* how many polygons have each node as a corner */
  double centre[2];   /* of the bounding box */
  bfsens_index *cells, cell_count;
  bfs_bend *bends;
} splitter;

typedef struct polygon {
  int count;
  bfsens_index nodes[BFS_MAX_CORNERS];
  bfs_bend sides[BFS_MAX_CORNERS];
  double sense; /* 1 if counter-clockwise, or else -1 */
} polygon;

static int corners_of(const bfs_polygons *given, bfsens_index index) {
  return given->corners ? given->corners[index] : 3;
}

static const double *corner_at(const splitter *s, const polygon *p, int k) {
  return s->given->xy + 2 * p->nodes[(k + p->count) % p->count];
}

static void take_polygon(const splitter *s, const bfsens_index *nodes, int count, polygon *p) {
  const int order = s->given->order;
  p->count = count;
  memcpy(p->nodes, nodes, (size_t)count * sizeof *nodes);

  double area = 0;
  for (int k = 0; k < count; k++) {
    double points[2 * (BFS_MAX_SIDE_ORDER + 1)];
    for (int i = 0; i <= order; i++) {
      const int at = i == 0 || i == order ? (k + (i > 0)) % count : count + k * (order - 1) + i - 1;
      memcpy(points + 2 * i, s->given->xy + 2 * nodes[at], 2 * sizeof(double));
    }
    p->sides[k] = bfs_bend_through(points, order + 1);
    area += bfs_twice_area(corner_at(s, p, 0), corner_at(s, p, k), corner_at(s, p, k + 1));
  }
  p->sense = area < 0 ? -1 : 1;
}

/* The sine of the angle at a corner: negative if the polygon is not convex there. */
static double sine_at(const splitter *s, const polygon *p, int k) {
  const double *a = corner_at(s, p, k - 1), *b = corner_at(s, p, k), *c = corner_at(s, p, k + 1);
  return p->sense * bfs_twice_area(a, b, c) / (bfs_distance(a, b) * bfs_distance(b, c));
}

/* Of a quadrilateral's diagonals, the shorter is the better. One that ends in a corner of the domain goes
 * first, as a triangle with two sides on a wall has too few unknowns. A tie goes to the one that points to
 * the centre of the mesh, so that a symmetric mesh stays symmetric. Returns the corner to cut off, 0 or 1. */
static int ear_of_quadrilateral(const splitter *s, const polygon *p) {
  double sines[2], lengths[2], misses[2];
  bool ends_alone[2];
  for (int ear = 0; ear < 2; ear++) {
    const double *from = corner_at(s, p, ear + 1), *to = corner_at(s, p, ear + 3);
    sines[ear] = fmin(sine_at(s, p, ear), sine_at(s, p, ear + 2));
    lengths[ear] = bfs_distance(from, to);
    misses[ear] = fabs(bfs_twice_area(from, to, s->centre));
    ends_alone[ear] = s->uses[p->nodes[ear + 1]] == 1 || s->uses[p->nodes[(ear + 3) % 4]] == 1;
  }

  if (!(sines[0] > LEAST_SINE && sines[1] > LEAST_SINE))
    return sines[1] > sines[0];
  if (ends_alone[0] != ends_alone[1])
    return ends_alone[1];
  if (fabs(lengths[0] - lengths[1]) > TIE * lengths[0])
    return lengths[1] < lengths[0];
  return misses[1] < misses[0];
}

/* The convex corner with the shortest diagonal, whose triangle holds no other corner. */
static int ear_of_polygon(const splitter *s, const polygon *p) {
  int best = 0;
  double shortest = INFINITY;
  for (int ear = 0; ear < p->count; ear++) {
    const double *a = corner_at(s, p, ear - 1), *b = corner_at(s, p, ear), *c = corner_at(s, p, ear + 1);
    const double slack = -LEAST_SINE * p->sense * bfs_twice_area(a, b, c);
    bool is_clear = sine_at(s, p, ear) > LEAST_SINE;
    for (int k = ear + 2; k < ear + p->count - 1 && is_clear; k++) {
      const double *x = corner_at(s, p, k);
      is_clear = p->sense * bfs_twice_area(a, b, x) < slack || p->sense * bfs_twice_area(b, c, x) < slack ||
                 p->sense * bfs_twice_area(c, a, x) < slack;
    }
    if (is_clear && bfs_distance(a, c) < shortest) {
      best = ear;
      shortest = bfs_distance(a, c);
    }
  }
  return best;
}

/* The diagonal of a quadrilateral that starts at corner k bends as Coons's blend of its sides o_k does:
 *
 *     o(t) = (1 - t) (o_k(t) + o_(k+3)(1 - t)) + t (o_(k+1)(t) + o_(k+2)(1 - t)). */
static bfs_bend diagonal_from(const polygon *p, int k) {
  double points[2 * (BFS_BEND_DEGREE + 1)] = {0};
  for (int i = 1; i < BFS_BEND_DEGREE; i++)
    for (int side = 0; side < 4; side++) {
      const double t = (double)i / BFS_BEND_DEGREE;
      double offset[2];
      bfs_bend_offset(&p->sides[(k + side) % 4], side < 2 ? t : 1 - t, offset);
      for (int d = 0; d < 2; d++)
        points[2 * i + d] += (side == 0 || side == 3 ? 1 - t : t) * offset[d];
    }
  return bfs_bend_through(points, BFS_BEND_DEGREE + 1);
}

static void add_triangle(splitter *s, const polygon *p, int first, bfs_bend last_side) {
  for (int k = 0; k < 3; k++) {
    s->cells[3 * s->cell_count + k] = p->nodes[(first + k) % p->count];
    if (s->bends)
      s->bends[3 * s->cell_count + k] = k < 2 ? p->sides[(first + k) % p->count] : last_side;
  }
  s->cell_count++;
}

static void split(splitter *s, polygon *p) {
  for (; p->count > 3; p->count--) {
    const int ear = p->count == 4 ? ear_of_quadrilateral(s, p) : ear_of_polygon(s, p);
    const int before = (ear + p->count - 1) % p->count;
    const bfs_bend diagonal = p->count == 4 ? diagonal_from(p, before) : (bfs_bend){0};
    add_triangle(s, p, before, bfs_bend_reversed(diagonal));

    p->sides[before] = diagonal;
    for (int k = ear; k + 1 < p->count; k++) {
      p->nodes[k] = p->nodes[k + 1];
      p->sides[k] = p->sides[k + 1];
    }
  }
  add_triangle(s, p, 0, p->sides[2]);
}

static bfsens_status check_indices(bfsens_context *context, const char *what, const bfsens_index *indices,
                                   bfsens_index count, bfsens_index node_count) {
  for (bfsens_index i = 0; i < count; i++)
    BFS_REQUIRE(context, indices[i] >= 0 && indices[i] < node_count,
                "Entry %lld of the %s is node %lld, but there are %lld nodes. Number the nodes from 0.",
                (long long)i, what, (long long)indices[i], (long long)node_count);
  return BFSENS_OK;
}

static bfsens_status count_triangles(bfsens_context *context, const bfs_polygons *given,
                                     bfsens_index *count) {
  *count = 0;
  for (bfsens_index i = 0; i < given->count; i++) {
    const int corners = corners_of(given, i);
    BFS_REQUIRE(context, corners >= 3 && corners <= BFS_MAX_CORNERS,
                "Cell %lld has %d corners. Give cells of 3 to %d.", (long long)i, corners, BFS_MAX_CORNERS);
    *count += corners - 2;
  }
  BFS_REQUIRE(context, *count > 0, "The mesh has no cells. Give at least one.");
  BFS_TRY(bfs_check_cell_count(context, (double)*count));
  BFS_TRY(check_indices(context, given->corners ? "cells" : "triangles", given->nodes,
                        (*count + 2 * given->count) * given->order, given->node_count));
  return check_indices(context, "edges", given->edges, 2 * given->edge_count, given->node_count);
}

static void survey_corners(splitter *s) {
  const bfs_polygons *given = s->given;
  const bfsens_index *nodes = given->nodes;
  double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
  for (bfsens_index i = 0; i < given->count; nodes += corners_of(given, i++) * given->order)
    for (int k = 0; k < corners_of(given, i); k++) {
      s->uses[nodes[k]]++;
      bfs_extend_box(low, high, given->xy + 2 * nodes[k]);
    }
  for (int d = 0; d < 2; d++)
    s->centre[d] = (low[d] + high[d]) / 2;
}

bfsens_status bfs_plan_polygons(bfs_pool *pool, const bfs_polygons *polygons, bfs_plan *plan) {
  bfsens_index count = 0;
  BFS_TRY(count_triangles(pool->context, polygons, &count));
  splitter s = {.given = polygons,
                .uses = BFS_NEW(pool, bfsens_index, polygons->node_count),
                .cells = BFS_NEW(pool, bfsens_index, 3 * count),
                .bends = polygons->order > 1 ? BFS_NEW(pool, bfs_bend, 3 * count) : NULL};
  polygon *p = BFS_NEW(pool, polygon, 1);
  BFS_ALLOCATED(pool);

  survey_corners(&s);
  const bfsens_index *nodes = polygons->nodes;
  for (bfsens_index i = 0; i < polygons->count; nodes += corners_of(polygons, i++) * polygons->order) {
    take_polygon(&s, nodes, corners_of(polygons, i), p);
    split(&s, p);
  }

  *plan = (bfs_plan){.node_count = polygons->node_count,
                     .cell_count = count,
                     .edge_count = polygons->edge_count,
                     .xy = polygons->xy,
                     .cells = s.cells,
                     .bends = s.bends,
                     .edges = polygons->edges,
                     .tags = polygons->tags};
  return BFSENS_OK;
}

bfsens_status bfs_mesh_from_polygons(bfsens_context *context, const bfs_polygons *polygons,
                                     bfsens_mesh **mesh) {
  BFS_SCRATCH(scratch, context);
  bfs_plan plan;
  BFS_TRY(bfs_plan_polygons(&scratch, polygons, &plan));
  BFS_AUTO bfsens_mesh *made = NULL;
  BFS_TRY(bfs_mesh_build(context, &plan, &made));
  BFS_TRY(bfs_mesh_check_pieces(made));
  *mesh = bfs_retain(made);
  return BFSENS_OK;
}
