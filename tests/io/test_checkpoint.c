#include "support/half_channel.h"
#include "support/sandbox.h"

#include <math.h>

static bfsens_simulation *start(sandbox *box, double amplitude) {
  bfsens_simulation *simulation = NULL;
  SANDBOX_OK(box, half_channel_simulation(box->context, amplitude, &simulation));
  sandbox_own(box, simulation);
  return simulation;
}

/* The first step has no earlier one to look back on, so it is a case of its own. */
static void a_restored_run_ends_with_the_same_bits(void **state) {
  enum { STEPS = 5 };
  sandbox *box = *state;
  const char *path = sandbox_path(box, "checkpoint");
  for (int before = 0; before < 3; before++) {
    bfsens_simulation *runs[] = {start(box, 0.05), start(box, 0.05)};
    double history[2][4 * STEPS];
    SANDBOX_OK(box, bfsens_simulation_perturb(runs[0], 0.01, 7));
    if (before > 0)
      SANDBOX_OK(box, bfsens_simulation_advance(runs[0], before));
    SANDBOX_OK(box, bfsens_simulation_save(runs[0], path));
    SANDBOX_OK(box, bfsens_simulation_restore(runs[1], path));
    for (int i = 0; i < 2; i++) {
      SANDBOX_OK(box, bfsens_simulation_advance(runs[i], STEPS - before));
      SANDBOX_OK(box, bfsens_simulation_history(runs[i], 0, history[i], 4LL * STEPS));
    }
    assert_true(history[0][4 * STEPS - 2] != 0); /* the flow is 3D */
    assert_memory_equal(history[1], history[0], sizeof history[0]);
  }
}

/* The file is of the same run, after two steps. Version 1 is in tests/cases/simulations1. */
static void version_2_still_opens(void **state) {
  enum { STEPS = 5, SAVED = 2 };
  sandbox *box = *state;
  bfsens_simulation *runs[] = {start(box, 0.05), start(box, 0.05)};
  double history[2][4 * STEPS];
  SANDBOX_OK(box, bfsens_simulation_restore(runs[1], "tests/io/version2.checkpoint"));
  for (int i = 0; i < 2; i++) {
    SANDBOX_OK(box, bfsens_simulation_advance(runs[i], STEPS - i * SAVED));
    SANDBOX_OK(box, bfsens_simulation_history(runs[i], 0, history[i], 4LL * STEPS));
  }
  for (int k = 0; k < 4 * STEPS; k++)
    assert_true(fabs(history[1][k] - history[0][k]) < 1e-5);
}

static void a_wrong_file_changes_nothing(void **state) {
  sandbox *box = *state;
  const char *path = sandbox_path(box, "checkpoint");
  bfsens_simulation *simulation = start(box, 0.05);
  bfsens_simulation *other = start(box, 0.06);
  SANDBOX_OK(box, bfsens_simulation_advance(other, 1));
  SANDBOX_OK(box, bfsens_simulation_save(other, path));
  const bfs_span whole = sandbox_read(box, path);
  SANDBOX_FAILS(box, bfsens_simulation_restore(simulation, path), BFSENS_ERROR_ARGUMENT, "another amplitude");
  SANDBOX_FAILS(box, bfsens_simulation_restore(simulation, sandbox_bytes(box, whole.start, whole.length - 8)),
                BFSENS_ERROR_FORMAT, "damaged or truncated");
  SANDBOX_FAILS(box, bfsens_simulation_restore(simulation, "tests/io/version1.flow"), BFSENS_ERROR_FORMAT,
                "another kind");
  assert_int_equal(bfsens_simulation_step_count(simulation), 0);
  bfsens_flow *flow = NULL;
  SANDBOX_FAILS(box, bfsens_flow_load(box->context, path, &flow), BFSENS_ERROR_FORMAT, "another kind");
}

static void a_full_disk_leaves_the_old_files_whole(void **state) {
  sandbox *box = *state;
  const bfsens_simulation *simulation = start(box, 0.05);
  const char *path = sandbox_text(box, "old");
  for (int vtu = 0; vtu < 2; vtu++) {
    sandbox_limit_files(1000);
    const bfsens_status status =
        vtu ? bfsens_simulation_write_vtu(simulation, 4, path) : bfsens_simulation_save(simulation, path);
    sandbox_limit_files(0);
    SANDBOX_FAILS(box, status, BFSENS_ERROR_FILE, "Make room");
  }
  SANDBOX_FAILS(box, bfsens_simulation_write_vtu(simulation, 0, path), BFSENS_ERROR_ARGUMENT, "0 layers");
  assert_string_equal(sandbox_read(box, path).start, "old");
  assert_int_equal(sandbox_file_count(box), 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SANDBOX_TEST(a_restored_run_ends_with_the_same_bits), SANDBOX_TEST(version_2_still_opens),
      SANDBOX_TEST(a_wrong_file_changes_nothing), SANDBOX_TEST(a_full_disk_leaves_the_old_files_whole)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
