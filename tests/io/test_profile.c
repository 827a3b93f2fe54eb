/* From a CSV file to a control vector. test_table.c has the ways in which such a file is written. */
#include "support/half_channel.h"
#include "support/sandbox.h"

static bfsens_control *control_of(sandbox *box, bfsens_actuator actuator) {
  BFS_AUTO bfsens_flow *flow = NULL;
  bfsens_control *control = NULL;
  SANDBOX_OK(box, half_channel_flow(box->context, 3, false, &flow));
  SANDBOX_OK(box, bfsens_control_create(flow, actuator, actuator == BFSENS_FORCE ? NULL : "3", &control));
  sandbox_own(box, control);
  return control;
}

static bfsens_status read_text(sandbox *box, const bfsens_control *control, const char *text,
                               double **vector) {
  *vector = BFS_NEW(&box->pool, double, bfsens_control_size(control));
  return bfsens_control_read(control, sandbox_text(box, text), *vector, bfsens_control_size(control));
}

static void a_file_gives_what_its_arrays_would(void **state) {
  sandbox *box = *state;
  const bfsens_control *control = control_of(box, BFSENS_VELOCITY);
  const bfsens_index size = bfsens_control_size(control);
  double *vector = NULL, *expected = BFS_NEW(&box->pool, double, size);
  SANDBOX_OK(box, read_text(box, control, "s;spanwise;normal;tangential\n1,5;6;2;4\n0,5;5;1;3\n", &vector));
  SANDBOX_OK(box, bfsens_control_interpolate(control, BFSENS_ALONG_ARC, (double[]){0.5, 1.5}, 2,
                                             (double[]){1, 2, 3, 4, 5, 6}, 6, expected, size));
  assert_true(expected[size / 2] > 1);
  assert_memory_equal(vector, expected, (size_t)size * sizeof(double));
}

static void a_file_that_does_not_fit_the_control_is_named(void **state) {
  sandbox *box = *state;
  double *vector = NULL;
  SANDBOX_FAILS(box, read_text(box, control_of(box, BFSENS_VELOCITY), "x,value\n0,1\n2,1\n", &vector),
                BFSENS_ERROR_FORMAT, "normal,tangential,spanwise");
  SANDBOX_FAILS(box,
                read_text(box, control_of(box, BFSENS_FORCE),
                          "x,normal,tangential,spanwise\n0,1,1,1\n2,1,1,1", &vector),
                BFSENS_ERROR_FORMAT, "x,y,force_x");
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(a_file_gives_what_its_arrays_would),
                                     SANDBOX_TEST(a_file_that_does_not_fit_the_control_is_named)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
