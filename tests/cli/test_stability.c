/* The verdict that every study gives on its flow. The dearer cases are in validation/check_stability.py. */
#include "harness.h"

#include <stdlib.h>

static const record *run_case(const char *command, const char *name, const char *options) {
  return run_json(text_of("%s --case %s/%s.ini %s", command, getenv("BFSENS_CASES"), name, options));
}

static const char *verdict_of(const record *document) {
  return json_object_get_string(record_at(document, "flow/stability/verdict"));
}

static const char *warnings_of(const record *document) {
  return json_object_to_json_string(record_at(document, "warnings"));
}

TEST(every_level_of_check_reports_what_it_examined) {
  const record *usual = run_json("gain " SAVED "--wall upper --beta 0.5,1");
  assert_string_equal(verdict_of(usual), "stable");
  assert_string_equal(json_object_get_string(record_at(usual, "flow/stability/parity")), "even");
  assert_int_equal(list_length(record_at(usual, "flow/stability/betas")), 4);
  assert_null(strstr(warnings_of(usual), "unstable"));

  const record *quick = run_json("gain " SAVED "--wall upper --beta 1 --stability quick");
  assert_string_equal(verdict_of(quick), "unknown");
  assert_null(strstr(warnings_of(quick), "unstable"));
  assert_string_equal(verdict_of(run_json("flow " SAVED "--no-checks")), "unchecked");
  expect_holds(run_text("flow " SAVED), "Stability: stable");
}

TEST(only_the_best_wavenumber_is_examined) {
  const record *document = run_json("optimize " SAVED "--wall upper --beta best");
  assert_int_equal(list_length(record_at(document, "flow/stability/betas")), 3);
  expect_close(record_value(document, "flow/stability/betas/2"), 2 * first(document, "beta"), 1e-12);
}

TEST(a_half_wake_sheds_but_needs_no_warning_if_that_is_the_objective) {
  const record *drag = run_json("flow " HALF_CYLINDER "--viscosity 1/60");
  assert_string_equal(verdict_of(drag), "unstable");
  assert_string_equal(json_object_get_string(record_at(drag, "flow/stability/parity")), "odd");
  expect_close(record_value(drag, "flow/stability/frequency"), 0.745, 0.01);
  expect_holds(warnings_of(drag), "unstable at beta = 0");

  const record *growth =
      run_json("flow " HALF_CYLINDER "--viscosity 1/60 --objective growth --antisymmetric --shift 0.04,0.74");
  assert_string_equal(verdict_of(growth), "unstable");
  assert_null(strstr(warnings_of(growth), "unstable"));
}

TEST(an_unstable_branch_names_the_way_to_the_stable_one) {
  const record *document = run_case("flow", "expansion", "--order 3");
  expect_close(record_value(document, "flow/stability/growth"), 0.01208, 0.005);
  expect_holds(warnings_of(document), "--branch stable");
}

TEST(the_onset_steps_over_an_imperfect_pitchfork) {
  const record *document = run_case("modes", "coarse_expansion", "--onset --beta 0 --order 3 --no-checks");
  expect_close(first(document, "critical_viscosity"), 0.012324, 0.002);
}

TEST(a_neutral_mode_is_listed_and_is_no_instability) {
  const record *document = run_case("modes", "slip_channel", "--count 3");
  assert_true(fabs(first(document, "eigenvalues/0/0")) < 1e-9);
  expect_close(first(document, "eigenvalues/1/0"), -9.8696044, 1e-6);
  assert_string_equal(verdict_of(document), "stable");
  assert_int_equal(list_length(record_at(document, "warnings")), 0);
}

TEST(the_list_of_modes_grows_to_hold_every_unstable_one) {
  const char *cavity = "modes --case meshes/cavity.ini --order 2 --viscosity 1/1500 --beta 15 --no-checks";
  const record *all = run_json(cavity);
  assert_true(first(all, "unstable_count") > 5);
  assert_int_equal(list_length(record_at(all, "results/0/eigenvalues")), (int)first(all, "unstable_count"));

  const record *few = run_json(text_of("%s --count 1", cavity));
  assert_int_equal(list_length(record_at(few, "results/0/eigenvalues")), 1);
  assert_true(first(few, "unstable_count") == first(all, "unstable_count"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_level_of_check_reports_what_it_examined),
      cmocka_unit_test(only_the_best_wavenumber_is_examined),
      cmocka_unit_test(a_half_wake_sheds_but_needs_no_warning_if_that_is_the_objective),
      cmocka_unit_test(an_unstable_branch_names_the_way_to_the_stable_one),
      cmocka_unit_test(the_onset_steps_over_an_imperfect_pitchfork),
      cmocka_unit_test(a_neutral_mode_is_listed_and_is_no_instability),
      cmocka_unit_test(the_list_of_modes_grows_to_hold_every_unstable_one),
  };
  return cmocka_run_group_tests(tests, harness_begin, harness_end);
}
