/* Slits, curves inside the fluid, polygons, and pieces that overlap or touch. */
#include "mesh/coarsen.h"
#include "mesh/curves.h"
#include "mesh/polygons.h"
#include "support/flows.h"

#include <string.h>

static bfsens_index vertex_at(const bfsens_mesh *mesh, const double xy[2]) {
  bfsens_index v = 0;
  while (bfs_distance(mesh->xy + 2 * v, xy) > 1e-9)
    v++;
  return v;
}

/* The box [0, 8] x [0, 4] in squares of side 1, with a path of such sides under a tag. */
static bfsens_mesh *box_with_path(sandbox *box, bfsens_index tag, int count, const double *path) {
  const bfsens_mesh *plain = rectangle_mesh(box, 8, 4, 8, 4);
  bfs_plan plan;
  OK(bfs_plan_of(plain, &box->pool, &plan));
  bfsens_index *edges = indices(box, 2 * (plan.edge_count + count)),
               *tags = indices(box, plan.edge_count + count);
  memcpy(edges, plan.edges, 2 * (size_t)plan.edge_count * sizeof *edges);
  memcpy(tags, plan.tags, (size_t)plan.edge_count * sizeof *tags);
  for (int i = 0; i + 1 < count; i++) {
    edges[2 * plan.edge_count] = vertex_at(plain, path + 2 * i);
    edges[2 * plan.edge_count + 1] = vertex_at(plain, path + 2 * i + 2);
    tags[plan.edge_count++] = tag;
  }
  plan.edges = edges;
  plan.tags = tags;
  MAKE(mesh, mesh, bfs_mesh_build, box->context, &plan);
  return mesh;
}

static const double PLATE[] = {2, 2, 3, 2, 4, 2, 5, 2};

TEST(a_plate_doubles_its_vertices_but_for_the_free_tips) {
  const bfsens_mesh *mesh = box_with_path(box, 7, 4, PLATE);
  OK(bfs_mesh_warn_of_plate(mesh));
  WARNED("like a thin plate");
  bool *selected = NULL;
  FAILS(bfs_mesh_select(mesh, &box->pool, "7", &selected), ARGUMENT, "at (3.5, 2), has fluid on both sides");

  MAKE(mesh, cut, bfsens_mesh_cut, mesh, "top,7");
  assert_int_equal(cut->vertex_count, mesh->vertex_count + 2);
  assert_int_equal(cut->boundaries[4].count, 6);
  assert_int_equal(cut->curve_count, 0);
  MAKE(mesh, coarse, bfs_mesh_coarsen, cut);
  CLOSE(bfsens_mesh_value(coarse, BFSENS_MESH_AREA), 32, 1e-13);

  MAKE(mesh, finer, bfsens_mesh_refine_uniformly, mesh, 2);
  MAKE(mesh, cut_later, bfsens_mesh_cut, finer, "7");
  MAKE(mesh, cut_first, bfsens_mesh_refine_uniformly, cut, 2);
  assert_int_equal(cut_later->vertex_count, cut_first->vertex_count);

  for (int side = -1; side <= 1; side += 2) {
    bfsens_index cell = 0;
    double reference[2];
    assert_true(bfs_mesh_locate(cut, (double[]){3.5, 2 + side * 1e-7}, &cell, reference));
    BELOW(0, side * (bfs_cell_map_at(cut, cell, (double[]){0.3, 0.3}).xy[1] - 2));
  }
}

/* By symmetry the flow past a plate on the axis has no lift, and saving it loses nothing. */
TEST(a_flow_past_a_plate_is_saved_with_its_slit) {
  MAKE(mesh, cut, bfsens_mesh_cut, box_with_path(box, 7, 4, PLATE), "7");
  bfsens_conditions *conditions = channel_conditions(box, 0.1, 1);
  OK(bfsens_conditions_set_wall(conditions, "7"));
  const bfsens_flow *flow = solved_flow(box, cut, 3, conditions);
  OK(bfsens_flow_save(flow, sandbox_path(box, "plate.flow")));
  MAKE(flow, loaded, bfsens_flow_load, box->context, sandbox_path(box, "plate.flow"));
  ALL_CLOSE(size_of(box, flow), state_of(box, loaded), state_of(box, flow), 0);

  double force[2];
  OK(bfsens_flow_force(loaded, "7", force, 2));
  BELOW(0.5, force[0]);
  NEAR(force[1], 0, 1e-9);
}

TEST(other_curves_are_harmless_or_are_refused_as_walls) {
  const bfsens_mesh *section = box_with_path(box, 7, 5, (double[]){4, 0, 4, 1, 4, 2, 4, 3, 4, 4});
  OK(bfs_mesh_warn_of_plate(section));
  assert_int_equal(bfsens_context_warning_count(box->context), 0);

  const bfsens_mesh *body = box_with_path(box, 7, 5, (double[]){2, 1, 3, 1, 3, 2, 2, 2, 2, 1});
  REFUSES(mesh, ARGUMENT, "inside is meshed too", bfsens_mesh_cut, body, "7");
  REFUSES(mesh, ARGUMENT, "single edge", bfsens_mesh_cut, box_with_path(box, 7, 2, PLATE), "7");
  REFUSES(mesh, ARGUMENT, "no boundary \"8\"", bfsens_mesh_cut, body, "8");
  REFUSES(mesh, ARGUMENT, "NULL", bfsens_mesh_cut, body, NULL);
  MAKE(mesh, loose, bfsens_mesh_refine_uniformly, box_with_path(box, 7, 2, (double[]){2, 2, 5, 3}), 2);
  REFUSES(mesh, ARGUMENT, "crosses the fluid at (3.5, 2.5)", bfsens_mesh_cut, loose, "7");

  bool *selected = NULL;
  OK(bfs_mesh_select(box_with_path(box, 1, 3, (double[]){4, 0, 4, 1, 4, 2}), &box->pool, "bottom",
                     &selected));
  WARNED("A part of \"bottom\" is no boundary");
}

static bfsens_status polygons(sandbox *box, const double *xy, int node_count, const int *corners, int count,
                              const bfsens_index *nodes, bfsens_mesh **mesh) {
  const bfs_polygons given = {
      .node_count = node_count, .count = count, .order = 1, .xy = xy, .corners = corners, .nodes = nodes};
  *mesh = NULL;
  return bfs_mesh_from_polygons(box->context, &given, mesh);
}

TEST(two_squares_must_be_apart_or_share_their_nodes) {
  static const struct {
    double x, y;
    const char *refusal;
  } cases[] = {{0, 0, "overlap"},     {0.5, 0.25, "overlap"}, {0.5, 0, "overlap"}, {1, 0, "not fused"},
               {1, 0.3, "not fused"}, {1.001, 0, NULL},       {1, 1, NULL}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    const double x = cases[i].x, y = cases[i].y;
    const double xy[] = {0, 0, 1, 0, 1, 1, 0, 1, x, y, x + 1, y, x + 1, y + 1, x, y + 1};
    bfsens_mesh *mesh = NULL;
    const bfsens_status status =
        polygons(box, xy, 8, (int[]){4, 4}, 2, (bfsens_index[]){0, 1, 2, 3, 4, 5, 6, 7}, &mesh);
    bfsens_mesh_free(mesh);
    if (cases[i].refusal)
      FAILS(status, FORMAT, cases[i].refusal);
    else
      OK(status);
  }
}

/* One square on the left, and two halves on the right. Listed as a pentagon, the square is sound. */
TEST(a_hanging_node_is_refused) {
  const double xy[] = {0, 0, 1, 0, 1, 1, 0, 1, 1, 0.5, 2, 0, 2, 0.5, 2, 1, 0, 2, 2, 2};
  const bfsens_index hanging[] = {0, 1, 2, 3, 1, 5, 6, 4, 4, 6, 7, 2, 3, 2, 7, 9, 8};
  REFUSES(mesh, FORMAT, "hanging node near (1, 0.", polygons, box, xy, 10, (int[]){4, 4, 4, 5}, 4, hanging);
  const bfsens_index sound[] = {0, 1, 4, 2, 3, 1, 5, 6, 4, 4, 6, 7, 2, 3, 2, 7, 9, 8};
  MAKE(mesh, mesh, polygons, box, xy, 10, (int[]){5, 4, 4, 5}, 4, sound);
  CLOSE(bfsens_mesh_value(mesh, BFSENS_MESH_AREA), 4, 1e-14);
}

TEST(any_simple_polygon_is_split_without_loss) {
  for (int trial = 0; trial < 300; trial++) {
    const int n = 4 + trial % 9;
    double xy[24], area = 0;
    bfsens_index nodes[12];
    for (int k = 0; k < n; k++) {
      const double radius = 0.2 + sandbox_random(box),
                   angle = 2 * BFS_PI * (k + 0.8 * sandbox_random(box)) / n;
      xy[2 * k] = radius * cos(angle);
      xy[2 * k + 1] = radius * sin(angle);
      nodes[k] = trial % 2 ? k : n - 1 - k;
    }
    for (int k = 0; k < n; k++)
      area += bfs_cross(xy + 2 * k, xy + 2 * ((k + 1) % n)) / 2;
    MAKE(mesh, mesh, polygons, box, xy, n, &n, 1, nodes);
    CLOSE(bfsens_mesh_value(mesh, BFSENS_MESH_AREA), area, 1e-12);
  }
}

TEST(a_grid_of_squares_is_split_with_its_symmetry) {
  enum { N = 4, NODES = (N + 1) * (N + 1), CELLS = N * N };
  double xy[2 * NODES];
  bfsens_index nodes[4 * CELLS];
  int corners[CELLS];
  for (int i = 0; i < NODES; i++) {
    const int row = i / (N + 1);
    xy[2 * i] = i % (N + 1) - N / 2.0;
    xy[2 * i + 1] = row - N / 2.0;
  }
  for (int cell = 0; cell < CELLS; cell++) {
    const int first = cell + cell / N, quad[4] = {first, first + 1, first + N + 2, first + N + 1};
    corners[cell] = 4;
    for (int k = 0; k < 4; k++)
      nodes[4 * cell + k] = quad[(k + cell) % 4];
  }
  MAKE(mesh, mesh, polygons, box, xy, NODES, corners, CELLS, nodes);

  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++) {
    const bfs_cell_map centre = bfs_cell_map_at(mesh, cell, (double[]){1.0 / 3, 1.0 / 3});
    bfsens_index image = 0;
    double reference[2];
    bfs_mesh_locate(mesh, (double[]){centre.xy[0], -centre.xy[1]}, &image, reference);
    ALL_CLOSE(2, reference, ((double[]){1.0 / 3, 1.0 / 3}), 1e-12);
  }
}

RUN_TESTS(SANDBOX_TEST(a_grid_of_squares_is_split_with_its_symmetry),
          SANDBOX_TEST(a_plate_doubles_its_vertices_but_for_the_free_tips),
          SANDBOX_TEST(a_flow_past_a_plate_is_saved_with_its_slit),
          SANDBOX_TEST(other_curves_are_harmless_or_are_refused_as_walls),
          SANDBOX_TEST(two_squares_must_be_apart_or_share_their_nodes),
          SANDBOX_TEST(a_hanging_node_is_refused), SANDBOX_TEST(any_simple_polygon_is_split_without_loss))
