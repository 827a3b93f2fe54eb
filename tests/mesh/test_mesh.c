/* Topology, geometry and point location, on a curved ring whose triangles run either way. */
#include "mesh/mesh.h"
#include "support/sandbox.h"

#include <math.h>
#include <string.h>

enum { AROUND = 24, ACROSS = 3, NODES = 2 * AROUND * (2 * ACROSS + 1), CELLS = 2 * AROUND * ACROSS };

static bfsens_index ring_node(int i, int j) {
  return i % (2 * AROUND) * (2 * ACROSS + 1) + j;
}

/* The ring from radius 1 (tag 1) to radius 2 (tag 2). A quarter of the inner circle also has the tag 7. */
static bfsens_mesh *ring(sandbox *box, int width) {
  static const int patterns[4][6][2] = {{{0, 0}, {2, 0}, {2, 2}, {1, 0}, {2, 1}, {1, 1}},
                                        {{2, 2}, {2, 0}, {0, 0}, {2, 1}, {1, 0}, {1, 1}},
                                        {{0, 0}, {2, 2}, {0, 2}, {1, 1}, {1, 2}, {0, 1}},
                                        {{0, 2}, {2, 2}, {0, 0}, {1, 2}, {1, 1}, {0, 1}}};
  double xy[2 * NODES];
  bfsens_index triangles[6 * CELLS], edges[6 * AROUND], tags[3 * AROUND], count = 0;
  for (int i = 0; i < 2 * AROUND; i++)
    for (int j = 0; j <= 2 * ACROSS; j++) {
      xy[2 * ring_node(i, j)] = (1 + 0.5 * j / ACROSS) * cos(BFS_PI * i / AROUND);
      xy[2 * ring_node(i, j) + 1] = (1 + 0.5 * j / ACROSS) * sin(BFS_PI * i / AROUND);
    }
  for (int cell = 0; cell < CELLS; cell++) {
    const int(*pattern)[2] = patterns[2 * (cell % 2) + (sandbox_random(box) < 0.5)];
    for (int k = 0; k < width; k++)
      triangles[width * cell + k] =
          ring_node(2 * (cell / 2 / ACROSS) + pattern[k][0], 2 * (cell / 2 % ACROSS) + pattern[k][1]);
  }
  for (int i = 0; i < 2 * AROUND + AROUND / 4; i++, count++) {
    tags[i] = i < 2 * AROUND ? 1 + i / AROUND : 7;
    for (int end = 0; end < 2; end++)
      edges[2 * i + end] = ring_node(2 * (i + end), tags[i] == 2 ? 2 * ACROSS : 0);
  }
  bfsens_mesh *mesh = NULL;
  SANDBOX_OK(box, bfsens_mesh_create(box->context, xy, 2LL * NODES, triangles, (bfsens_index)width * CELLS,
                                     width, edges, 2 * count, tags, count, &mesh));
  sandbox_own(box, mesh);
  return mesh;
}

static void counts_obey_euler(void **state) {
  const bfsens_mesh *mesh = ring(*state, 3);
  assert_int_equal(mesh->vertex_count, AROUND * (ACROSS + 1)); /* the unused middles are gone */
  assert_int_equal(mesh->vertex_count - mesh->edge_count + mesh->cell_count, 0); /* one hole */
  assert_int_equal(2 * mesh->edge_count, 3 * mesh->cell_count + mesh->facet_count);
  for (bfsens_index f = 0; f < mesh->facet_count; f++) {
    assert_int_equal(mesh->facets[mesh->facets[f].next].from, mesh->facets[f].to);
    assert_int_equal(mesh->facets[mesh->facets[f].next].previous, f);
  }
  SANDBOX_NEAR(bfsens_mesh_value(mesh, BFSENS_MESH_AREA), 1.5 * AROUND * sin(2 * BFS_PI / AROUND), 1e-12);
  SANDBOX_NEAR(bfsens_mesh_value(mesh, BFSENS_MESH_SHORTEST_EDGE), 2 * sin(BFS_PI / AROUND), 1e-12);
  SANDBOX_NEAR(bfsens_mesh_value(mesh, BFSENS_MESH_LARGEST_ANGLE), 90 + 180.0 / AROUND, 1e-10);
}

static void the_boundary_encloses_the_area(void **state) {
  const bfsens_mesh *mesh = ring(*state, 6);
  double flux = 0, length = 0, turn = 0;
  for (bfsens_index f = 0; f < mesh->facet_count; f++) {
    for (int q = 0; q < 3; q++) { /* Simpson's rule is exact for x . n ds */
      const bfs_facet_point p = bfs_facet_at(mesh, f, 0.5 * q);
      flux -= (q == 1 ? 4 : 1) / 6.0 * p.speed * (p.map.xy[0] * p.normal[0] + p.map.xy[1] * p.normal[1]);
    }
    length += mesh->facets[f].length;
    turn = fmax(turn, fabs(bfs_facet_turn(mesh, f)));
    SANDBOX_NEAR(bfs_facet_parameter(mesh, f, bfs_facet_arc(mesh, f, 0.3)), 0.3, 1e-12);
  }
  SANDBOX_NEAR(flux / 2, bfsens_mesh_value(mesh, BFSENS_MESH_AREA), 1e-12);
  SANDBOX_NEAR(flux / 2, 3 * BFS_PI, 2e-4);
  SANDBOX_NEAR(length, 6 * BFS_PI, 2e-4);
  assert_true(turn < 0.01);
}

static void points_are_found_where_they_were_mapped(void **state) {
  sandbox *box = *state;
  const bfsens_mesh *mesh = ring(box, 6);
  bfsens_index found = 0;
  double back[2];
  for (int trial = 0; trial < 20 * CELLS; trial++) {
    double at[2] = {0.001 + 0.998 * sandbox_random(box)};
    at[1] = (1 - at[0]) * (0.001 + 0.998 * sandbox_random(box));
    assert_true(bfs_mesh_locate(mesh, bfs_cell_map_at(mesh, trial % CELLS, at).xy, &found, back));
    assert_int_equal(found, trial % CELLS);
    SANDBOX_NEAR(hypot(back[0] - at[0], back[1] - at[1]), 0, 1e-10);
  }
  for (int trial = 0; trial < 500; trial++) {
    const double angle = 2 * BFS_PI * sandbox_random(box);
    const double radius = (double[]){1, 2, 0.97, 2.03, 0.2, 50}[trial % 6];
    const double xy[2] = {radius * cos(angle), radius * sin(angle)};
    assert_int_equal(bfs_mesh_locate(mesh, xy, &found, back), trial % 6 < 2); /* the true circles count */
    const bfs_cell_map near = bfs_cell_map_at(mesh, found, back);
    const double gap = fmax(fmax(1 - radius, radius - 2), 0);
    SANDBOX_NEAR(hypot(near.xy[0] - xy[0], near.xy[1] - xy[1]), gap, 1e-3 + gap);
  }
  assert_false(bfs_mesh_locate(mesh, (double[]){NAN, 0}, &found, back));
}

static void arrays_come_back_as_the_same_mesh(void **state) {
  sandbox *box = *state;
  const bfsens_mesh *mesh = ring(box, 6);
  double xy[2 * NODES];
  bfsens_index triangles[6 * CELLS];
  SANDBOX_OK(box, bfsens_mesh_nodes(mesh, xy, 2LL * NODES));
  SANDBOX_OK(box, bfsens_mesh_triangles(mesh, triangles, 6LL * CELLS));
  BFS_AUTO bfsens_mesh *again = NULL;
  SANDBOX_OK(box, bfsens_mesh_create(box->context, xy, 2LL * NODES, triangles, 6LL * CELLS, 6, NULL, 0, NULL,
                                     0, &again));
  assert_memory_equal(again->cells, mesh->cells, sizeof(bfsens_index) * 3 * CELLS);
  assert_memory_equal(again->bulges, mesh->bulges, 2 * (size_t)mesh->edge_count * sizeof(double));
  assert_string_equal(bfsens_mesh_boundary_name(again, 0), "untagged");
  assert_int_equal(bfsens_mesh_boundary_edge_count(again, 0), 2 * AROUND);
}

static int selected_count(sandbox *box, const bfsens_mesh *mesh, const char *tags) {
  bool *selected = NULL;
  SANDBOX_OK(box, bfs_mesh_select(mesh, &box->pool, tags, &selected));
  int count = 0;
  for (bfsens_index f = 0; f < mesh->facet_count; f++)
    count += selected[f];
  return count;
}

static void boundaries_are_selected_by_name_or_number(void **state) {
  sandbox *box = *state;
  bfsens_mesh *mesh = ring(box, 3);
  SANDBOX_OK(box, bfsens_mesh_name_boundary(mesh, 2, "Far field"));
  SANDBOX_OK(box, bfsens_mesh_name_boundary(mesh, 7, "slot, upper"));
  assert_int_equal(selected_count(box, mesh, "1,7"), AROUND);
  assert_int_equal(selected_count(box, mesh, "slot, upper"), AROUND / 4);
  assert_int_equal(selected_count(box, mesh, " far FIELD , 7"), AROUND + AROUND / 4);
  assert_int_equal(selected_count(box, mesh, "untagged"), 0);
  bool *selected = NULL;
  SANDBOX_FAILS(box, bfs_mesh_select(mesh, &box->pool, "1,wall", &selected), BFSENS_ERROR_ARGUMENT,
                "no boundary \"wall\". Use one of: 1, Far field");
  SANDBOX_FAILS(box, bfsens_mesh_name_boundary(mesh, 3, "x"), BFSENS_ERROR_ARGUMENT, "tag 3");
}

static void bad_meshes_are_refused_with_the_place(void **state) {
  static const double xy[] = {0,   0, 1,   0,   0, 1,   1, 1,   2,   0, 0.2,  0.2,
                              0.5, 0, 0.5, 0.5, 0, 0.5, 1, 0.5, 0.5, 1, 0.55, 0.55};
  static const struct {
    int width, length;
    bfsens_index nodes[12];
    bfsens_status status;
    const char *words;
  } cases[] = {{3, 3, {0, 1, 4}, BFSENS_ERROR_FORMAT, "(0, 0), (1, 0), (2, 0) is flat"},
               {3, 3, {0, 1, 1}, BFSENS_ERROR_FORMAT, "flat"},
               {3, 6, {0, 1, 2, 2, 1, 0}, BFSENS_ERROR_FORMAT, "folded"},
               {3, 6, {0, 1, 2, 1, 2, 5}, BFSENS_ERROR_FORMAT, "edge from (1, 0) to (0, 1)"},
               {6, 6, {0, 1, 2, 6, 5, 8}, BFSENS_ERROR_FORMAT, "is folded: an edge bends"},
               {6, 12, {0, 1, 2, 6, 7, 8, 1, 3, 2, 9, 10, 11}, BFSENS_ERROR_FORMAT, "two middles"},
               {3, 3, {0, 1, 12}, BFSENS_ERROR_ARGUMENT, "node 12"},
               {3, 4, {0, 1, 2, 3}, BFSENS_ERROR_ARGUMENT, "triangles must hold"},
               {4, 4, {0, 1, 3, 2}, BFSENS_ERROR_ARGUMENT, "4 nodes"}};
  sandbox *box = *state;
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    bfsens_mesh *mesh = NULL;
    SANDBOX_FAILS(box,
                  bfsens_mesh_create(box->context, xy, COUNT_OF(xy), cases[i].nodes, cases[i].length,
                                     cases[i].width, NULL, 0, NULL, 0, &mesh),
                  cases[i].status, cases[i].words);
    assert_null(mesh);
  }
}

static void the_step_has_its_shape_at_any_setting(void **state) {
  static const char *const names[] = {"inlet", "outlet", "upper", "upstream", "step", "lower"};
  sandbox *box = *state;
  for (int trial = 0; trial < 12; trial++) {
    const double height = 0.1 + 5 * sandbox_random(box);
    const double inlet = 0.05 + 10 * sandbox_random(box);
    const double outlet = 1 + 80 * sandbox_random(box);
    BFS_AUTO bfsens_mesh *mesh = NULL;
    SANDBOX_OK(box, bfsens_mesh_create_step(box->context, 1 + 1 / height, inlet, outlet,
                                            0.1 + sandbox_random(box), 0, &mesh));
    SANDBOX_NEAR(bfsens_mesh_value(mesh, BFSENS_MESH_AREA), inlet * height + outlet * (1 + height), 1e-9);
    const double lengths[] = {height, 1 + height, inlet + outlet, inlet, 1, outlet};
    assert_int_equal(mesh->boundary_count, 6);
    for (int b = 0; b < 6; b++) {
      double length = 0;
      for (bfsens_index i = 0; i < mesh->boundaries[b].count; i++)
        length += mesh->facets[mesh->boundaries[b].facets[i]].length;
      assert_string_equal(bfsens_mesh_boundary_name(mesh, b), names[b]);
      SANDBOX_NEAR(length, lengths[b], 1e-10);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(counts_obey_euler),
                                     SANDBOX_TEST(the_boundary_encloses_the_area),
                                     SANDBOX_TEST(points_are_found_where_they_were_mapped),
                                     SANDBOX_TEST(arrays_come_back_as_the_same_mesh),
                                     SANDBOX_TEST(boundaries_are_selected_by_name_or_number),
                                     SANDBOX_TEST(bad_meshes_are_refused_with_the_place),
                                     SANDBOX_TEST(the_step_has_its_shape_at_any_setting)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
