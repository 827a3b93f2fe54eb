/* Version 2 of saved flows, which holds the conditions that version 1 has no codes for, and quartic edges. */
#include "mesh/mesh.h"
#include "support/flows.h"

/* Written by release 1.1 from every_condition(). Never write it again. */
static const char fixture[] = "tests/io/version2.flow";

/* Written by release 1.1: circular Couette flow of order 3 on ring_mesh(12, 2, 1, 2), smoothed. Never write
 * it again. */
static const char quartic_fixture[] = "tests/io/version2_quartic.flow";

/* The later conditions hold, but the file keeps them all. */
static bfsens_conditions *every_condition(sandbox *box) {
  MAKE(conditions, c, bfsens_conditions_create, box->context, 0.5);
  OK(bfsens_conditions_set_plug(c, "left", 1.25));
  OK(bfsens_conditions_set_pressure(c, "right", -3));
  OK(bfsens_conditions_set_slip(c, "top"));
  OK(bfsens_conditions_set_table(c, "bottom", BFSENS_ALONG_X, (const double[]){0, 2}, 2,
                                 (const double[]){1, 1, 0, 0}, 4));
  OK(bfsens_conditions_set_periodic(c, "left", "right"));
  OK(bfsens_conditions_set_symmetry(c, "top"));
  OK(bfsens_conditions_set_mirrors(c, "top"));
  OK(bfsens_conditions_set_force(c, "1", "0"));
  return c;
}

static bfs_span saved(sandbox *box, const bfsens_flow *flow) {
  const char *path = sandbox_path(box, "saved.flow");
  OK(bfsens_flow_save(flow, path));
  return sandbox_read(box, path);
}

static void check_written_alike(sandbox *box, const bfsens_flow *flow, const char *path) {
  const bfs_span kept = sandbox_read(box, path);
  const bfs_span again = saved(box, flow);
  assert_int_equal(again.length, kept.length);
  assert_memory_equal(again.start, kept.start, kept.length);
}

/* The bottom slides at speed 1, and the force adds half a parabola. */
static void check_exact(sandbox *box, const bfsens_flow *flow) {
  NEAR(probe(box, space_of(box, flow), state_of(box, flow), 0.1, 0.5)[0], 1.75, 1e-10);
}

TEST(version_2_is_still_read_and_written) {
  MAKE(flow, flow, bfsens_flow_load, box->context, fixture);
  MAKE(flow, finer, bfsens_flow_refine, flow);
  check_exact(box, flow);
  check_exact(box, finer);
  check_written_alike(box, flow, fixture);
}

/* The inner circle, of radius 1, turns at speed 1, and the outer one, of radius 2, is at rest. */
TEST(quartic_edges_are_still_read_and_written) {
  MAKE(flow, flow, bfsens_flow_load, box->context, quartic_fixture);
  MAKE(mesh, mesh, bfsens_space_mesh, space_of(box, flow));
  const bfs_facet_point on_circle = bfs_facet_at(mesh, mesh->boundaries[0].facets[0], 0.3);
  NEAR(bfs_norm(2, on_circle.map.xy), 1, 1e-6); /* a parabolic edge misses by 1e-4 */

  const double r = 1.4;
  CLOSE(probe(box, space_of(box, flow), state_of(box, flow), r, 0)[1], (4 / r - r) / 3, 2e-3);
  check_written_alike(box, flow, quartic_fixture);
}

TEST(only_new_conditions_make_a_file_of_version_2) {
  enum { VERSION_AT = 16 };
  const bfsens_mesh *mesh = rectangle_mesh(box, 2, 2, 2, 1);
  assert_int_equal(saved(box, solved_flow(box, mesh, 2, every_condition(box))).start[VERSION_AT], 2);

  bfsens_conditions *conditions = channel_conditions(box, 1, 1);
  OK(bfsens_conditions_set_symmetry(conditions, "top"));
  const bfsens_flow *flow = solved_flow(box, mesh, 2, conditions);
  MAKE(flow, mirrored, bfsens_flow_with_mirrors, flow, "top");
  assert_int_equal(saved(box, flow).start[VERSION_AT], 1);
  assert_int_equal(saved(box, mirrored).start[VERSION_AT], 2);
}

RUN_TESTS(SANDBOX_TEST(version_2_is_still_read_and_written),
          SANDBOX_TEST(quartic_edges_are_still_read_and_written),
          SANDBOX_TEST(only_new_conditions_make_a_file_of_version_2))
