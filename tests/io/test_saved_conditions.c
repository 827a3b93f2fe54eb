/* Version 2 of saved flows, which holds the conditions that version 1 has no codes for. */
#include "support/flows.h"

/* Written by release 1.1 from every_condition(). Never write it again. */
static const char fixture[] = "tests/io/version2.flow";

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

/* The bottom slides at speed 1, and the force adds half a parabola. */
static void check_exact(sandbox *box, const bfsens_flow *flow) {
  NEAR(probe(box, space_of(box, flow), state_of(box, flow), 0.1, 0.5)[0], 1.75, 1e-10);
}

TEST(version_2_is_still_read_and_written) {
  MAKE(flow, flow, bfsens_flow_load, box->context, fixture);
  MAKE(flow, finer, bfsens_flow_refine, flow);
  check_exact(box, flow);
  check_exact(box, finer);

  const bfs_span kept = sandbox_read(box, fixture);
  const bfs_span again = saved(box, flow);
  assert_int_equal(again.length, kept.length);
  assert_memory_equal(again.start, kept.start, kept.length);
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
          SANDBOX_TEST(only_new_conditions_make_a_file_of_version_2))
