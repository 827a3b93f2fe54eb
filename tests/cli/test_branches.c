/* The commands `continue` and `transient`, and the option --branch. */
#include "harness.h"

#include <stdlib.h>

/* The sudden expansion, whose straight jet is unstable below a viscosity of 0.0123. */
static const char *expansion(const char *command, const char *arguments) {
  return text_of("%s --case %s/expansion.ini --order 2 --no-checks %s", command, getenv("BFSENS_CASES"),
                 arguments);
}

TEST(the_expansion_has_its_published_pitchfork_and_a_diagram) {
  const record *document = run_json(expansion("continue", "--viscosity 0.0128 --to 0.012 --out diagram"));
  const record *results = record_at(document, "results");
  assert_string_equal(record_string(document, "flow/measure"), "reattachment:lower");
  assert_int_equal(list_length(record_at(document, "warnings")), 0);

  double ends[3] = {0};
  int events = 0;
  for (bfsens_index i = 0; i < list_length(results); i++) {
    const record *point = list_at(results, i);
    assert_int_equal(json_object_object_length(point), 8);
    if (record_at(point, "event")) {
      assert_string_equal(record_string(point, "event"), "pitchfork");
      expect_close(1 / record_value(point, "viscosity"), 81.2, 0.005);
      events++;
      continue;
    }
    assert_int_equal(json_object_get_boolean(record_at(point, "stable")), record_value(point, "growth") < 0);
    if (record_value(point, "viscosity") == 0.012)
      ends[(int)record_value(point, "branch")] = record_value(point, "objective");
  }
  assert_int_equal(events, 1);
  assert_true(ends[2] > 0 && ends[2] < 0.9 * ends[0] && ends[1] > 1.1 * ends[0]);
  expect_files("diagram", "results.csv diagram.png diagram.svg diagram_a.csv");
  expect_holds(read_file("diagram/results.csv"), "false,pitchfork");
}

TEST(a_list_of_flows_stays_on_the_side_that_was_chosen) {
  const record *stable = run_json(expansion("flow", "--branch stable --objective reattachment:lower"));
  expect_close(first(stable, "objective"), 8.643, 0.005);
  const record *mirror = run_json(
      expansion("flow", "--viscosity 0.014,0.0105,0.01 --branch mirror --objective reattachment:lower"));
  assert_true(record_value(mirror, "results/1/objective") < 4);
  expect_close(record_value(mirror, "results/2/objective"), 3.709, 0.005);
}

/* On this mesh the straight jet does not exist there, and Newton's method is nearly singular. */
TEST(a_flow_is_found_in_the_gap_of_the_pitchfork) {
  const record *flow = run_json(expansion("flow", "--viscosity 0.0123"));
  assert_true(record_value(flow, "flow/residual") < 1e-7);
}

TEST(the_step_is_followed_in_re_with_a_given_objective) {
  const record *document = run_json("continue " SAVED "--to 80 --objective drag:lower --no-checks");
  const record *results = record_at(document, "results");
  const record *last = list_at(results, list_length(results) - 1);
  expect_close(record_value(last, "re"), 80, 0);
  expect_close(record_value(last, "objective"),
               first(run_json("flow " SAVED "--re 80 --objective drag:lower --no-checks"), "objective"),
               1e-7);
  expect_refusal(2, "continue " SAVED "--to 100", "already has");
  expect_refusal(2, "continue " SAVED "--to 80 --objective drag:roof", "roof");
}

TEST(no_listed_time_beats_the_best_one) {
  const record *best = run_json("transient " SAVED "--no-checks --out growth");
  const double time = first(best, "time");
  expect_close(first(best, "beta"), 0, 0);
  expect_files("growth", "results.csv growth.png disturbance.png disturbance.vtu");

  const record *list =
      run_json(text_of("transient " SAVED "--no-checks --time %g,%g,%g", 0.9 * time, time, 1.1 * time));
  expect_close(record_value(list, "results/1/energy_growth"), first(best, "energy_growth"), 5e-4);
  assert_true(record_value(list, "results/0/energy_growth") < first(best, "energy_growth"));
  assert_true(record_value(list, "results/2/energy_growth") < first(best, "energy_growth"));
  expect_refusal(2, "transient " SAVED "--time best:1:5", "best alone");
  expect_refusal(2, "transient " SAVED "--time 0", "--time");
}

TEST(half_a_wake_has_the_growth_of_the_whole) {
  const char *wake = "transient " HALF_CYLINDER "--viscosity 0.025 --time 10 --no-checks";
  const record *either = run_json(wake);
  assert_string_equal(record_string(either, "results/0/parity"), "odd");
  expect_close(first(either, "energy_growth"),
               first(run_json(text_of("%s --antisymmetric", wake)), "energy_growth"), 1e-12);
}

TEST(a_sweep_does_not_resume_another_time) {
  run_json("transient " SAVED "--no-checks --beta 0,1 --time 4 --out sweep");
  expect_close(first(run_json("transient " SAVED "--no-checks --beta 0,1 --time 5 --out sweep"), "time"), 5,
               0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_expansion_has_its_published_pitchfork_and_a_diagram),
      cmocka_unit_test(a_list_of_flows_stays_on_the_side_that_was_chosen),
      cmocka_unit_test(a_flow_is_found_in_the_gap_of_the_pitchfork),
      cmocka_unit_test(the_step_is_followed_in_re_with_a_given_objective),
      cmocka_unit_test(no_listed_time_beats_the_best_one),
      cmocka_unit_test(half_a_wake_has_the_growth_of_the_whole),
      cmocka_unit_test(a_sweep_does_not_resume_another_time)};
  return cmocka_run_group_tests(tests, harness_begin, harness_end);
}
