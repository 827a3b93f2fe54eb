#include "io/archive.h"
#include "support/half_channel.h"
#include "support/sandbox.h"

#include <math.h>
#include <string.h>

/* Written by release 1.0 from half_channel_flow() at order 5, with callbacks. Never write it again. */
static const char fixture[] = "tests/io/version1.flow";

static bfsens_flow *solve(sandbox *box, int order, bool callbacks) {
  bfsens_flow *flow = NULL;
  SANDBOX_OK(box, half_channel_flow(box->context, order, callbacks, &flow));
  sandbox_own(box, flow);
  return flow;
}

static bfsens_flow *load(sandbox *box, const char *path) {
  bfsens_flow *flow = NULL;
  SANDBOX_OK(box, bfsens_flow_load(box->context, path, &flow));
  sandbox_own(box, flow);
  return flow;
}

static const char *save(sandbox *box, const bfsens_flow *flow, const char *name) {
  const char *path = sandbox_path(box, name);
  SANDBOX_OK(box, bfsens_flow_save(flow, path));
  return path;
}

static bfsens_space *space_of(sandbox *box, const bfsens_flow *flow) {
  bfsens_space *space = NULL;
  SANDBOX_OK(box, bfsens_flow_space(flow, &space));
  sandbox_own(box, space);
  return space;
}

static double *state_of(sandbox *box, const bfsens_flow *flow) {
  const bfsens_index size = bfsens_space_size(space_of(box, flow));
  double *state = BFS_NEW(&box->pool, double, size);
  SANDBOX_OK(box, bfsens_flow_state(flow, state, size));
  return state;
}

/* Solves with the conditions of a flow, on a space of this order. */
static bfsens_flow *solve_again(sandbox *box, const bfsens_flow *flow, int order, const bfsens_flow *guess) {
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_AUTO bfsens_space *space = NULL;
  BFS_AUTO bfsens_conditions *conditions = NULL;
  bfsens_flow *again = NULL;
  SANDBOX_OK(box, half_channel_mesh(box->context, &mesh));
  SANDBOX_OK(box, bfsens_space_create(mesh, order, &space));
  SANDBOX_OK(box, bfsens_flow_conditions(flow, &conditions));
  SANDBOX_OK(box, bfsens_flow_solve(space, conditions, guess, &again));
  sandbox_own(box, again);
  return again;
}

static void assert_exact(sandbox *box, const bfsens_flow *flow) {
  const bfsens_space *space = space_of(box, flow);
  const double *state = state_of(box, flow);
  for (int trial = 0; trial < 100; trial++) {
    const double x = 4 * sandbox_random(box);
    const double xy[2] = {x, sandbox_random(box)};
    double values[4], exact[4];
    SANDBOX_OK(box, bfsens_space_probe(space, state, bfsens_space_size(space), xy, 2, values, 4));
    half_channel_exact(xy[0], xy[1], exact);
    for (int c = 0; c < 4; c++)
      SANDBOX_NEAR(values[c], exact[c], 1e-7);
  }
}

static void assert_same_files(sandbox *box, const char *first, const char *second) {
  const bfs_span a = sandbox_read(box, first), b = sandbox_read(box, second);
  assert_int_equal(a.length, b.length);
  assert_memory_equal(a.start, b.start, a.length);
}

static void a_flow_comes_back_bit_for_bit(void **state) {
  sandbox *box = *state;
  for (int order = 2; order <= 6; order++) {
    const bfsens_flow *flow = solve(box, order, order % 2);
    sandbox_decimal_comma(order > 3);
    const char *path = save(box, flow, "first");
    const bfsens_flow *loaded = load(box, path);
    assert_memory_equal(state_of(box, loaded), state_of(box, flow),
                        (size_t)bfsens_space_size(space_of(box, flow)) * sizeof(double));
    SANDBOX_NEAR(bfsens_flow_residual(loaded), bfsens_flow_residual(flow), 0);
    double forces[2][2];
    SANDBOX_OK(box, bfsens_flow_force(flow, "3", forces[0], 2));
    SANDBOX_OK(box, bfsens_flow_force(loaded, "3", forces[1], 2));
    SANDBOX_NEAR(hypot(forces[1][0] - forces[0][0], forces[1][1] - forces[0][1]), 0, 1e-14);
    assert_same_files(box, save(box, loaded, "second"), path);
  }
}

static void its_conditions_serve_on_another_space(void **state) {
  sandbox *box = *state;
  for (int callbacks = 0; callbacks < 2; callbacks++) {
    const bfsens_flow *loaded = load(box, save(box, solve(box, 2, callbacks), "flow"));
    assert_exact(box, solve_again(box, loaded, 5, loaded));
  }
}

static int swirl(void *data, double x, double y, double *value) {
  value[0] = *(double *)data * x * (4 - x) * y;
  value[1] = 0;
  return 0;
}

static void what_a_callback_gave_outlives_it(void **state) {
  sandbox *box = *state;
  const bfsens_flow *plain = solve(box, 2, false);
  BFS_AUTO bfsens_conditions *conditions = NULL;
  BFS_AUTO bfsens_flow *flow = NULL;
  double speed = 0.2;
  SANDBOX_OK(box, bfsens_flow_conditions(plain, &conditions));
  SANDBOX_OK(box, bfsens_conditions_set_velocity_callback(conditions, "3,4,5", swirl, &speed));
  SANDBOX_OK(box, bfsens_flow_solve(space_of(box, plain), conditions, NULL, &flow));
  speed = NAN;
  const double *expected = state_of(box, flow);
  const double *found = state_of(box, solve_again(box, load(box, save(box, flow, "flow")), 2, NULL));
  for (bfsens_index i = 0; i < bfsens_space_size(space_of(box, flow)); i++)
    SANDBOX_NEAR(found[i], expected[i], 1e-7);
}

static void version_1_is_still_read_and_written(void **state) {
  sandbox *box = *state;
  const bfsens_flow *flow = load(box, fixture);
  assert_exact(box, flow);
  assert_exact(box, solve_again(box, flow, 6, NULL));
  assert_same_files(box, save(box, flow, "again"), fixture);
}

static void assert_refused(sandbox *box, const char *bytes, size_t length, const char *words) {
  bfsens_flow *flow = NULL;
  SANDBOX_FAILS(box, bfsens_flow_load(box->context, sandbox_bytes(box, bytes, length), &flow),
                BFSENS_ERROR_FORMAT, words);
  assert_null(flow);
}

static void any_damage_is_refused(void **state) {
  sandbox *box = *state;
  const bfs_span whole = sandbox_read(box, fixture);
  char *bytes = BFS_COPY(&box->pool, char, whole.start, (bfsens_index)whole.length + 1);
  for (size_t at = 0; at < whole.length; at += at < 40 || at + 60 > whole.length ? 1 : 37) {
    const char *words = at < 8 ? "is not a saved flow" : "damaged or truncated";
    assert_refused(box, bytes, at, words);
    bytes[at] = (char)(bytes[at] ^ 1 << at % 7);
    assert_refused(box, bytes, whole.length, words);
    bytes[at] = whole.start[at];
  }
  assert_refused(box, bytes, whole.length + 1, "damaged");
}

/* Changes one byte, and makes the checksum fit. */
static void assert_edit_refused(sandbox *box, bfs_span whole, size_t at, char byte, const char *words) {
  char *bytes = BFS_COPY(&box->pool, char, whole.start, (bfsens_index)whole.length);
  bytes[at] = byte;
  const uint32_t checksum = bfs_crc32(0, bytes, whole.length - 8);
  for (size_t i = 0; i < 4; i++)
    bytes[whole.length - 8 + i] = (char)(checksum >> 8 * i);
  assert_refused(box, bytes, whole.length, words);
}

static size_t find(bfs_span whole, const char *text) {
  size_t at = 0;
  while (at + strlen(text) < whole.length && memcmp(whole.start + at, text, strlen(text)) != 0)
    at++;
  return at;
}

static void a_right_checksum_is_not_enough(void **state) {
  sandbox *box = *state;
  const bfs_span whole = sandbox_read(box, fixture);
  assert_int_equal(bfs_crc32(0, "123456789", 9), 0xcbf43926); /* the standard check of CRC-32 */
  assert_edit_refused(box, whole, 16, 3, "version 3 of the format");
  assert_edit_refused(box, whole, 16, 0, "version does not follow");
  assert_edit_refused(box, whole, 8, 'g', "another kind");
  assert_edit_refused(box, whole, 30, 1, "length does not follow");
  assert_edit_refused(box, whole, find(whole, "y^2"), 'z', "input\": In the formula \"1 - z^2\"");
  assert_edit_refused(box, whole, find(whole, "2,3"), '7', "no boundary \"7\"");
  assert_edit_refused(box, whole, find(whole, "2,3") - 16, 99, "kind of a condition");
  assert_edit_refused(box, whole, whole.length - 8 * 22, 0x55, "node that triangles share");
}

static void a_failed_save_leaves_the_old_file_whole(void **state) {
  sandbox *box = *state;
  const bfsens_flow *flow = solve(box, 2, false);
  const char *path = sandbox_text(box, "old");
  sandbox_limit_files(1000);
  const bfsens_status status = bfsens_flow_save(flow, path);
  sandbox_limit_files(0);
  SANDBOX_FAILS(box, status, BFSENS_ERROR_FILE, "Make room");
  BFS_AUTO bfsens_mesh *mesh = NULL;
  SANDBOX_OK(box, bfsens_space_mesh(space_of(box, flow), &mesh));
  SANDBOX_OK(box, bfsens_mesh_name_boundary(mesh, 1, "renamed"));
  SANDBOX_FAILS(box, bfsens_flow_save(flow, path), BFSENS_ERROR_ARGUMENT, "was renamed");
  assert_string_equal(sandbox_read(box, path).start, "old");
  assert_int_equal(sandbox_file_count(box), 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(a_flow_comes_back_bit_for_bit),
                                     SANDBOX_TEST(its_conditions_serve_on_another_space),
                                     SANDBOX_TEST(what_a_callback_gave_outlives_it),
                                     SANDBOX_TEST(version_1_is_still_read_and_written),
                                     SANDBOX_TEST(any_damage_is_refused),
                                     SANDBOX_TEST(a_right_checksum_is_not_enough),
                                     SANDBOX_TEST(a_failed_save_leaves_the_old_file_whole)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
