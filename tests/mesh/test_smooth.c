/* Recovering a smooth wall from the nodes of a polygon. */
#include "mesh/polygons.h"
#include "mesh/smooth.h"
#include "support/flows.h"

typedef struct wall {
  int count;
  double xy[400][2];
  double heading; /* of the pen that draws it */
} wall;

/* Draws a line, or an arc that turns left by so many degrees, in edges that grow by a tenth each. */
static void draw(wall *w, int edges, double length, double degrees) {
  w->count += w->count == 0;
  for (int i = 0; i < edges; i++, w->count++) {
    const double share = 0.1 * pow(1.1, i) / (pow(1.1, edges) - 1);
    const double half = share * degrees * BFS_PI / 360;
    const double chord = share * length * (half == 0 ? 1 : sin(half) / half);
    w->xy[w->count][0] = w->xy[w->count - 1][0] + chord * cos(w->heading + half);
    w->xy[w->count][1] = w->xy[w->count - 1][1] + chord * sin(w->heading + half);
    w->heading += 2 * half;
  }
}

/* Rows of cells above a wall, which has the tag 1. The first is so high, and each of the others twice the
 * last. */
static bfsens_mesh *mesh_above(sandbox *box, const wall *w, int rows, double height) {
  const bfsens_index n = w->count, count = (n - 1) * rows;
  double *xy = zeros(box, 2 * n * (rows + 1));
  bfsens_index *nodes = indices(box, 4 * count), *edges = indices(box, 2 * n), *tags = indices(box, n);
  int *corners = BFS_NEW(&box->pool, int, count);
  for (bfsens_index i = 0; i < n * (rows + 1); i++) {
    const bfsens_index row = i / n;
    xy[2 * i] = w->xy[i % n][0];
    xy[2 * i + 1] = w->xy[i % n][1] + height * (pow(2, (double)row) - 1);
  }
  for (bfsens_index cell = 0; cell < count; cell++) {
    const bfsens_index first = cell + cell / (n - 1), quad[4] = {first, first + 1, first + n + 1, first + n};
    for (int k = 0; k < 4; k++)
      nodes[4 * cell + k] = quad[k];
    corners[cell] = 4;
  }
  for (bfsens_index i = 0; i + 1 < n; i++) {
    edges[2 * i] = i;
    edges[2 * i + 1] = i + 1;
    tags[i] = 1;
  }
  const bfs_polygons polygons = {.node_count = n * (rows + 1),
                                 .count = count,
                                 .edge_count = n - 1,
                                 .order = 1,
                                 .xy = xy,
                                 .corners = corners,
                                 .nodes = nodes,
                                 .edges = edges,
                                 .tags = tags};
  MAKE(mesh, mesh, bfs_mesh_from_polygons, box->context, &polygons);
  return mesh;
}

static bfsens_mesh *smoothed(sandbox *box, const bfsens_mesh *mesh, const char *tags, bfsens_index *changed) {
  MAKE(mesh, smooth, bfsens_mesh_smooth, mesh, BFSENS_CORNER_ANGLE, tags, changed);
  ALL_CLOSE(2 * mesh->vertex_count, smooth->xy, mesh->xy, 0);
  return smooth;
}

static bfsens_index edges_bent(sandbox *box, const wall *w) {
  bfsens_index changed = -1;
  smoothed(box, mesh_above(box, w, 2, 1), "1", &changed);
  return changed;
}

static bfsens_mesh *polygon_of(sandbox *box, const bfsens_mesh *mesh) {
  bfs_plan plan;
  OK(bfs_plan_of(mesh, &box->pool, &plan));
  plan.bends = NULL;
  MAKE(mesh, polygon, bfs_mesh_build, box->context, &plan);
  return polygon;
}

static void warn_of_all_walls(sandbox *box, const bfsens_mesh *mesh) {
  bool *is_wall = BFS_NEW(&box->pool, bool, mesh->facet_count);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    is_wall[facet] = true;
  OK(bfsens_context_clear_warnings(box->context));
  OK(bfs_mesh_warn_of_polygon(mesh, is_wall));
}

TEST(a_circle_is_recovered_from_three_or_six_nodes_and_survives_refinement) {
  const bfsens_mesh *ring = ring_mesh(box, 24, 3, 1, 4, false);
  const bfsens_mesh *given[] = {ring, polygon_of(box, ring)};
  for (int i = 0; i < 2; i++) {
    bfsens_index changed = 0;
    const bfsens_mesh *smooth = smoothed(box, given[i], NULL, &changed);
    assert_int_equal(changed, 48);
    MAKE(mesh, finer, bfsens_mesh_refine_uniformly, smooth, 3);
    for (bfsens_index k = 0; k < finer->boundaries[0].count; k++) {
      const bfsens_index facet = finer->boundaries[0].facets[k];
      NEAR(bfs_norm(2, bfs_facet_at(finer, facet, 0.3).map.xy), 1, 1e-8);
      NEAR(bfs_facet_curvature(finer, facet, 0.1), 1, 1e-4);
      NEAR(bfs_facet_turn(finer, facet), 0, 1e-6);
    }
    smoothed(box, smooth, NULL, &changed);
    assert_int_equal(changed, 0);
    warn_of_all_walls(box, smooth);
    NOT_WARNED("polygon");
  }
  warn_of_all_walls(box, given[1]);
  WARNED("is a polygon, which turns by 15 degrees");
}

/* The largest errors of position and curvature on the middle of y = sin(x) / 2, which has a node at each
 * inflection. */
static void errors_on_sine(sandbox *box, int edges, double errors[2]) {
  wall w = {.count = edges + 1};
  for (int i = 0; i <= edges; i++) {
    w.xy[i][0] = 4 * BFS_PI * i / edges;
    w.xy[i][1] = sin(w.xy[i][0]) / 2;
  }
  const bfsens_mesh *mesh = smoothed(box, mesh_above(box, &w, 1, 2), "1", NULL);
  errors[0] = errors[1] = 0;
  for (int i = edges / 4; i < 3 * edges / 4; i++) {
    const bfsens_index facet = mesh->boundaries[1].facets[i];
    const bfs_facet_point at = bfs_facet_at(mesh, facet, 0.45);
    const double y = sin(at.map.xy[0]) / 2, slope = cos(at.map.xy[0]) / 2;
    errors[0] = fmax(errors[0], fabs(at.map.xy[1] - y));
    errors[1] =
        fmax(errors[1], fabs(bfs_facet_curvature(mesh, facet, 0.45) - y / pow(1 + slope * slope, 1.5)));
  }
}

TEST(any_other_curve_is_found_to_fourth_order) {
  double coarse[2], fine[2];
  errors_on_sine(box, 64, coarse);
  errors_on_sine(box, 128, fine);
  NEAR(log2(coarse[0] / fine[0]), 4, 0.3);
  NEAR(log2(coarse[1] / fine[1]), 2, 0.3);
}

TEST(fillets_do_not_bend_the_straight_walls_that_they_meet) {
  for (int edges = 2; edges <= 7; edges++) {
    wall w = {0};
    draw(&w, 3, 2, 0);
    draw(&w, edges, BFS_PI / 4, 45);
    draw(&w, 4, 1, 0);
    draw(&w, edges, BFS_PI / 4, -45);
    draw(&w, 2, 2, 0);
    bfsens_index changed = 0;
    const bfsens_mesh *mesh = smoothed(box, mesh_above(box, &w, 2, 1), "1", &changed);
    assert_int_equal(changed, 2 * edges);
    for (int i = 0; i < w.count - 2; i++) {
      const double curvature = fabs(bfs_facet_curvature(mesh, mesh->boundaries[1].facets[i], 0.2));
      NEAR(curvature, curvature > 0.5, curvature > 0.5 ? 1e-4 : 0);
      NEAR(bfs_facet_turn(mesh, mesh->boundaries[1].facets[i]), 0, 1e-5);
    }
  }
}

TEST(blunt_corners_stay) {
  for (int edges = 1; edges <= 4; edges++) { /* a ramp, and then a ridge */
    wall w = {0};
    const double headings[] = {0, 0.2, 0, 0.1, -0.1, 0};
    for (int i = 0; i < 6; i++) {
      w.heading = headings[i];
      draw(&w, headings[i] == 0 ? 3 : edges, 1, 0);
    }
    assert_int_equal(edges_bent(box, &w), 0);
    warn_of_all_walls(box, mesh_above(box, &w, 2, 1));
    NOT_WARNED("polygon");

    for (int i = 0; i < 2 * w.count; i++) /* in single precision */
      w.xy[i / 2][i % 2] = (double)(float)w.xy[i / 2][i % 2];
    assert_int_equal(edges_bent(box, &w), 0);
  }

  wall bump = {0}; /* a circular arc that stands on a flat wall */
  draw(&bump, 3, 1, 0);
  bump.heading = BFS_PI / 9;
  draw(&bump, 8, 1, -40);
  bump.heading = 0;
  draw(&bump, 3, 1, 0);
  const bfsens_mesh *mesh = smoothed(box, mesh_above(box, &bump, 2, 1), "1", NULL);
  NEAR(bfs_facet_turn(mesh, mesh->boundaries[1].facets[2]), BFS_PI / 9, 1e-7);

  bfsens_index changed = -1;
  smoothed(box, polygon_of(box, ring_mesh(box, 8, 2, 1, 4, false)), NULL, &changed);
  assert_int_equal(changed, 0);
}

TEST(a_curve_drawn_as_long_lines_gets_a_warning) {
  wall w = {.heading = -0.4};
  for (int i = 0; i < 9; i++) {
    draw(&w, 3, 1, 0);
    w.heading += 0.1;
  }
  assert_int_equal(edges_bent(box, &w), 0);
  warn_of_all_walls(box, mesh_above(box, &w, 2, 1));
  WARNED("Draw it as a spline");
}

TEST(thin_cells_bend_with_the_wall) {
  wall w = {.heading = BFS_PI / 6};
  draw(&w, 6, 1, -60);
  bfsens_index changed = 0;
  const bfsens_mesh *mesh = smoothed(box, mesh_above(box, &w, 12, 1e-4), "1", &changed);
  assert_int_equal(changed, 6);
  NOT_WARNED("fold");
  BELOW(24, bfsens_mesh_value(mesh, BFSENS_MESH_CURVED_CELLS));
  MAKE(mesh, finer, bfsens_mesh_refine_uniformly, mesh, 4);

  smoothed(box, mesh_above(box, &w, 2, 1e-4), "1", &changed); /* the wall would pass through the far side */
  assert_int_equal(changed, 0);
  WARNED("could not be made smooth");
}

TEST(a_cell_with_two_sides_on_the_wall_is_flipped) {
  enum { N = 16 };
  double xy[2 * N + 2] = {0};
  bfsens_index triangles[3 * N];
  for (int i = 0; i < N; i++) {
    xy[2 * i] = cos(2 * BFS_PI * i / N);
    xy[2 * i + 1] = sin(2 * BFS_PI * i / N);
    triangles[3 * i] = i - i % 2;
    triangles[3 * i + 1] = i % 2 ? N : i + 1;
    triangles[3 * i + 2] = (i - i % 2 + 2) % N;
  }
  MAKE(mesh, disk, bfsens_mesh_create, box->context, xy, 2 * N + 2, triangles, 3 * N, 3, NULL, 0, NULL, 0);
  CLOSE(bfsens_mesh_value(smoothed(box, disk, NULL, NULL), BFSENS_MESH_AREA), BFS_PI, 1e-7);
}

TEST(arguments_are_checked_and_an_angle_of_zero_keeps_the_polygon) {
  const bfsens_mesh *mesh = polygon_of(box, ring_mesh(box, 24, 3, 1, 4, false));
  MAKE(mesh, same, bfsens_mesh_smooth, mesh, 0, NULL, NULL);
  assert_int_equal(bfsens_mesh_nodes_per_triangle(same), 3);
  REFUSES(mesh, ARGUMENT, "corner angle", bfsens_mesh_smooth, mesh, -1, NULL, NULL);
  REFUSES(mesh, ARGUMENT, "corner angle", bfsens_mesh_smooth, mesh, NAN, NULL, NULL);
  REFUSES(mesh, ARGUMENT, "no boundary", bfsens_mesh_smooth, mesh, 30, "roof", NULL);
}

RUN_TESTS(SANDBOX_TEST(a_circle_is_recovered_from_three_or_six_nodes_and_survives_refinement),
          SANDBOX_TEST(any_other_curve_is_found_to_fourth_order),
          SANDBOX_TEST(fillets_do_not_bend_the_straight_walls_that_they_meet),
          SANDBOX_TEST(blunt_corners_stay), SANDBOX_TEST(a_curve_drawn_as_long_lines_gets_a_warning),
          SANDBOX_TEST(thin_cells_bend_with_the_wall),
          SANDBOX_TEST(a_cell_with_two_sides_on_the_wall_is_flipped),
          SANDBOX_TEST(arguments_are_checked_and_an_angle_of_zero_keeps_the_polygon))
