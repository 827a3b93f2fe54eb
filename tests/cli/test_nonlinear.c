/* validate and simulate. */
#include "harness.h"

#include <stdlib.h>

#define CONTROL SAVED "--wall upper --beta 1 --harmonics 2 "

TEST(the_prediction_is_the_small_amplitude_limit) {
  const record *linear = run_json("optimize " SAVED "--wall upper --beta 1");
  const record *d =
      run_json("validate " CONTROL "--amplitude 0.03,0.0005 --departure 0.02 --out v --vtu-3d --layers 2");
  const double eps = 0.0005;
  expect_close(first(d, "amplitude"), eps, 0);
  expect_close(first(d, "predicted_change"), eps * eps * first(linear, "mean_shift"), 1e-6);
  expect_close(first(d, "mean_change"), first(d, "predicted_change"), 0.01);
  expect_close(first(d, "cos_part"), eps * first(linear, "first_order"), 0.01);
  expect_close(first(d, "cos2_part"), eps * eps * first(linear, "second_harmonic"), 0.01);
  expect_files("v", "results.csv departure.csv validation.png control.csv field_3d_amplitude_0.03.vtu");
  const record *there =
      run_json(text_of("validate " CONTROL "--amplitude %g", first(d, "departure_amplitude")));
  expect_close(fabs(first(there, "ratio") - 1), 0.02, 0.1);
}

TEST(amplitudes_before_a_failure_are_kept) {
  const outcome o = run("validate " CONTROL "--amplitude 0.001,0.08 --json");
  assert_int_equal(o.status, 1);
  expect_holds(o.err, "error: For amplitude 0.08");
  assert_int_equal(list_length(record_at(parse(o.out), "results")), 1);
  assert_non_null(record_at(parse(o.out), "failure"));
}

TEST(bloch_eigenvalues_start_as_the_modes) {
  const record *d = run_json("validate " CONTROL "--amplitude 0 --bloch subharmonic --count 1 --onset");
  const record *modes = run_json("modes " SAVED "--beta 0.5,1.5 --shift 0 --count 1");
  const double least_stable =
      fmax(first(modes, "eigenvalues/0/0"), record_value(modes, "results/1/eigenvalues/0/0"));
  assert_string_equal(json_object_get_string(record_at(d, "results/0/bloch/1/family")),
                      "subharmonic-sinuous");
  expect_close(first(d, "bloch/0/growth"), least_stable, 1e-4);
  assert_int_equal(list_length(record_at(d, "results/0/onsets")), 2);
  assert_null(record_at(d, "results/0/onsets/0/amplitude"));
  assert_string_equal(json_object_get_string(record_at(d, "results/0/onsets/0/verdict")), "stable");
}

TEST(a_shift_alone_gives_no_verdict) {
  const record *d = run_json("validate " CONTROL "--amplitude 0.001 --bloch fundamental-sinuous --shift 0");
  assert_string_equal(json_object_get_string(record_at(d, "results/0/bloch/0/verdict")), "unchecked");
}

TEST(the_ladder_starts_in_the_linear_range_and_leaves_it) {
  const record *results = record_at(run_json("validate " CONTROL "--no-checks"), "results");
  const bfsens_index rungs = list_length(results);
  assert_in_range(rungs, 3, 8);
  expect_close(record_value(results, "0/ratio"), 1, 0.03);
  assert_true(fabs(record_value(list_at(results, rungs - 1), "ratio") - 1) > 0.1);
}

#define SIMULATE "simulate " CONTROL "--amplitude 0.005 --time-step 1 --probe 3,1,0.5 "

TEST(a_steady_start_stays_steady) {
  const record *d = run_json(SIMULATE "--start steady --perturb 0 --time 3");
  expect_close(first(d, "mean_change"),
               first(run_json("validate " CONTROL "--amplitude 0.005"), "mean_change"), 1e-3);
  expect_close(first(d, "steps"), 3, 0);
}

TEST(a_resumed_simulation_gives_the_same_result) {
#define SNAPSHOTS SIMULATE "--snapshot-interval 2 --layers 2 "
  run_text(SNAPSHOTS "--time 4 --out whole");
  run_text(SNAPSHOTS "--time 3 --out parts");
  expect_holds(run(SNAPSHOTS "--time 4 --out parts").err, "checkpoint at t = 3");
  assert_int_equal(count_of(read_file("whole/history.csv"), "\n"), 5);
  assert_string_equal(read_file("parts/history.csv"), read_file("whole/history.csv"));
  assert_int_equal(count_of(read_file("parts/snapshots.pvd"), "<DataSet"), 3);
  expect_files("parts", "snapshot_00000.vtu snapshot_00002.vtu simulation.png");
}

/* The same flow, at ten times the speed, takes steps of a tenth of the length. */
TEST(a_simulation_takes_its_scales_from_the_flow) {
  double steps[2];
  for (int k = 0; k < 2; k++) {
    const record *d = run_json(text_of("simulate --mesh \"$BFSENS_CASES/step.msh\" --order 2 --viscosity %g "
                                       "--bc inlet=parabolic:%d --bc outlet=outflow "
                                       "--bc upper,step,lower=wall --objective drag:lower --wall upper "
                                       "--beta 1 --amplitude %g --time %g --no-checks",
                                       0.02 * (1 + 9 * k), 1 + 9 * k, 1e-3 * (1 + 9 * k), 2.0 / (1 + 9 * k)));
    steps[k] = first(d, "time_step");
    assert_true(first(d, "tail") < 1e-3 && first(d, "steps") > 4);
  }
  expect_close(steps[0] / steps[1], 10, 1e-12);
}

/* Release 1.0 wrote these after two steps, with its own defaults and its own map. */
TEST(simulations_of_version_1_resume) {
#define OLD                                                                                                  \
  "simulate --re 20 --order 2 --refine 0.2 --outlet-length 6 --objective drag:lower --wall upper --beta 1 "  \
  "--amplitude 0.01 --stability none "
  static const char *const controls[] = {"", "--actuator deformation --smoothing 1 --harmonics 1"};
  /* NOLINTNEXTLINE(cert-env33-c): the test's own text */
  assert_int_equal(system("mkdir first && cp -R \"$BFSENS_CASES/simulations1\" first/resume"), 0);
  for (int k = 0; k < 2; k++) {
    const outcome o = run(text_of(OLD "%s --time 1 --out first --json", controls[k]));
    assert_int_equal(o.status, 0);
    expect_holds(o.err, "checkpoint at t = 0.5");
    const record *fresh = run_json(text_of(OLD "%s --time 1 --time-step 0.25", controls[k]));
    expect_close(first(parse(o.out), "energy/1"), first(fresh, "energy/1"), 0.05);
  }
}

/* The mean change is of second order, and so far below the jump of the first steps. */
TEST(the_first_steps_resolve_the_mean_change) {
#define START "simulate " CONTROL "--time 1 --time-step 0.25 --perturb 0 --no-checks --amplitude "
  const double changes[2] = {first(run_json(START "0.01"), "mean_change"),
                             first(run_json(START "0.001"), "mean_change")};
  expect_close(changes[0], 100 * changes[1], 0.02);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_prediction_is_the_small_amplitude_limit),
      cmocka_unit_test(amplitudes_before_a_failure_are_kept),
      cmocka_unit_test(bloch_eigenvalues_start_as_the_modes),
      cmocka_unit_test(a_shift_alone_gives_no_verdict),
      cmocka_unit_test(the_ladder_starts_in_the_linear_range_and_leaves_it),
      cmocka_unit_test(a_simulation_takes_its_scales_from_the_flow),
      cmocka_unit_test(simulations_of_version_1_resume),
      cmocka_unit_test(the_first_steps_resolve_the_mean_change),
      cmocka_unit_test(a_steady_start_stays_steady),
      cmocka_unit_test(a_resumed_simulation_gives_the_same_result),
  };
  return cmocka_run_group_tests(tests, harness_begin, harness_end);
}
