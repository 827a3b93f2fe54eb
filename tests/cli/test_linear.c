/* The linear commands: against reference values, and against each other. */
#include "harness.h"

#define UPPER SAVED "--wall upper "

TEST(the_headline_has_its_reference_values) {
  const record *d = run_json("optimize --wall upper --beta 0.6 --probe 5,1");
  expect_close(record_value(d, "flow/objective/probes/0/u"), -223.1, 0.005);
  expect_close(record_value(d, "flow/reattachment"), 10.875, 1e-3);
  expect_close(first(d, "mean_shift"), -50900, 0.01);
  expect_close(first(d, "term_I"), -55630, 0.01);
  expect_close(first(d, "term_I") + first(d, "term_II") + first(d, "term_III"), first(d, "mean_shift"),
               1e-12);
  expect_close(fabs(first(d, "first_order")), 267.5, 0.01);
  expect_close(first(d, "gain"), 170.4, 0.01);
  expect_close(first(d, "peak_x"), 6.37, 0.02);
  assert_true(fabs(first(d, "second_harmonic")) > 0);
  assert_int_equal(list_length(record_at(d, "warnings")), 0);
}

TEST(a_table_holds_the_figures_of_the_json) {
  const record *d = run_json("optimize " UPPER "--beta 1");
  const char *text = run_text("optimize " UPPER "--beta 1");
  expect_holds(text, "Re = 100 (peak inflow speed");
  expect_holds(text, "Control: normal velocity of upper");
  expect_holds(text, text_of(" %.6g ", first(d, "mean_shift")));
  const char *heading = strstr(text, "  beta  ");
  const char *row = strchr(heading, '\n') + 1;
  assert_int_equal(strcspn(heading, "\n"), strcspn(row, "\n"));
}

static double factorizations(const char *arguments) {
  const char *text = run(text_of("%s --verbose", arguments)).err;
  const char *end = strstr(text, " factorisations in");
  assert_non_null(end);
  while (end[-1] != ' ')
    end--;
  return csv_value(end, 0, 0);
}

TEST(the_second_harmonic_is_found_only_on_request) {
  expect_close(factorizations("optimize " UPPER "--beta 1 --second-harmonic"),
               factorizations("optimize " UPPER "--beta 1") + 1, 0);
}

TEST(the_corner_is_warned_of_unless_tapered) {
  const outcome bare = run("optimize " SAVED "--wall upstream --beta 1 --json");
  expect_holds(bare.err, "corner");
  expect_holds(json_object_get_string(record_at(parse(bare.out), "warnings/0")), "corner");
  assert_string_equal(run("optimize " SAVED "--wall upstream --beta 1 --quiet").err, "");
  assert_string_equal(run("optimize " SAVED "--wall upstream --beta 1 --taper 0.2 --no-checks").err, "");
}

TEST(a_sweep_equals_its_points) {
  const record *sweep = run_json("optimize " UPPER "--beta 0.5:1:0.5,2 --count 2");
  const record *point = run_json("optimize " UPPER "--beta 1 --count 2");
  assert_int_equal(list_length(record_at(sweep, "results")), 6);
  static const char *const keys[] = {"beta", "rank", "mean_shift", "term_II", "gain", "second_harmonic"};
  for (int k = 0; k < COUNT_OF(keys); k++)
    expect_close(record_value(record_at(sweep, "results/2"), keys[k]), first(point, keys[k]), 1e-4);
  assert_true(first(point, "mean_shift") < record_value(point, "results/1/mean_shift"));
  assert_true(first(run_json("optimize " UPPER "--beta 1 --maximize"), "mean_shift") > 0);
}

/* No wavenumber within 5 % of the best is better. */
static void expect_best(const char *arguments, const char *key, double sign) {
  const record *best = run_json(text_of("%s --beta best:0.2:3", arguments));
  const double beta = first(best, "beta");
  const record *around = run_json(text_of("%s --beta %g,%g", arguments, 0.95 * beta, 1.05 * beta));
  for (int i = 0; i < 2; i++)
    assert_true(sign * record_value(around, text_of("results/%d/%s", i, key)) < sign * first(best, key));
}

TEST(the_best_wavenumber_beats_its_neighbours) {
  expect_best("optimize " UPPER, "mean_shift", -1);
  expect_best("gain " UPPER, "gain", 1);
}

TEST(a_list_of_reynolds_numbers_equals_each_alone) {
  const record *both = run_json("optimize " UPPER "--re 50,100 --beta 1");
  expect_close(record_value(both, "flows/0/re"), 50, 0);
  expect_close(record_value(both, "results/1/mean_shift"),
               first(run_json("optimize " UPPER "--beta 1"), "mean_shift"), 1e-6);
}

TEST(a_warning_names_its_flow) {
  expect_holds(run("flow --re 50,100 --order 2 --refine 0.5 --outlet-length 4.5").err,
               "warning: At Re = 100: ");
}

TEST(a_sum_of_objectives_is_linear) {
  write_file("jet.csv", "x,value\n1,0\n2,1\n3,0\n");
#define JET "evaluate " UPPER "--profile jet.csv --beta 1 "
  const double zero = first(run_json(JET), "mean_shift");
  const double drag = first(run_json(JET "--objective drag:lower"), "mean_shift");
  const record *sum = run_json(JET "--objective '2*reattachment' --objective '-30*drag:lower'");
  expect_close(first(sum, "mean_shift"), 2 * zero - 30 * drag, 1e-8);
  expect_close(record_value(sum, "flow/objective/value"),
               2 * record_value(sum, "flow/reattachment") - 30 * record_value(sum, "flow/forces/lower/0"),
               1e-8);
  expect_close(first(run_json(JET "--objective '3*reattachment'"), "mean_shift"), 3 * zero, 1e-8);
  write_file("jet.csv", "x;value\n1;0\n2;0,5\n3;0\n");
  expect_close(first(run_json(JET), "mean_shift"), zero / 4, 1e-8);
}

TEST(objectives_pick_their_zeros) {
  const record *flow = run_json(
      "flow --re 400 --order 4 --refine 0.5 --outlet-length 30 --save 400.flow --objective length:upper");
  const double from = first(run_json("flow --load 400.flow --objective separation:upper"), "objective");
  const double to =
      first(run_json("flow --load 400.flow --objective reattachment:upper --near 14"), "objective");
  assert_true(from > 5 && to > from + 2);
  expect_close(first(flow, "objective"), to - from, 1e-9);
  const record *bubble = run_json("flow --load 400.flow --objective bubble:0.3");
  const record *probed =
      run_json(text_of("flow --load 400.flow --probe %.15g,0.3", first(bubble, "objective")));
  assert_true(fabs(record_value(probed, "flow/probes/0/u")) < 2e-3);
}

TEST(restrictions_cost_effect) {
  const double free = first(run_json("optimize " UPPER "--beta 1"), "mean_shift");
  static const char *const restrictions[] = {"--window 0:2", "--smoothing 1", "--window 0:8 --slots 3",
                                             "--slots 1:3,3:5"};
  for (int i = 0; i < COUNT_OF(restrictions); i++) {
    const record *d = run_json(text_of("optimize " UPPER "--beta 1 %s", restrictions[i]));
    assert_true(first(d, "mean_shift") > 0.99 * free && first(d, "mean_shift") < 0.1 * free);
    assert_int_equal(list_length(record_at(d, "results/0/coefficients")), i < 2 ? 0 : 5 - i);
  }
  assert_true(first(run_json("optimize " UPPER "--beta 1 --actuator velocity"), "mean_shift") < free);
  write_file("shape.csv", "x,value\n1,0\n2,1\n3,0\n");
  const record *given = run_json("evaluate " UPPER "--beta 1 --profile shape.csv");
  expect_close(first(run_json("optimize " UPPER "--beta 1 --basis shape.csv"), "mean_shift"),
               first(given, "mean_shift") / pow(first(given, "norm"), 2), 1e-8);
}

TEST(the_papers_filter_is_for_a_free_deformation_of_upstream) {
#define DEFORM SAVED "--actuator deformation --beta 1 --quiet "
  const char *usual = run_text("optimize " DEFORM "--wall upstream");
  assert_string_equal(usual, run_text("optimize " DEFORM "--wall upstream --filter -0.02,500"));
  assert_string_not_equal(usual, run_text("optimize " DEFORM "--wall upstream --filter none"));
  assert_string_equal(run_text("optimize " DEFORM "--wall upper"),
                      run_text("optimize " DEFORM "--wall upper --filter none"));
}

TEST(the_2d_optimum_crosses_the_3d_one) {
  const record *d = run_json("optimize " UPPER "--2d --beta 0,1");
  const record *periodic = record_at(d, "results/1");
  assert_true(first(d, "first_order") < 0);
  expect_close(record_value(periodic, "slope_2d"), first(d, "first_order"), 1e-7);
  expect_close(record_value(periodic, "crossover_amplitude") * record_value(periodic, "mean_shift"),
               first(d, "first_order"), 1e-7);
  assert_true(first(d, "gain") > 0);
  assert_true(first(run_json("gain " UPPER "--beta 1"), "gain") >= record_value(periodic, "gain"));
  expect_refusal(1, "optimize " UPPER "--2d --actuator spanwise", "no optimal 2D");
}

TEST(a_uniform_body_force_goes_into_the_pressure) {
  const record *base = run_json("flow " SAVED "--probe 2,1");
  const record *forced = run_json("flow " SAVED "--probe 2,1 --body-force 'sin(0.5),0'");
  expect_close(record_value(forced, "flow/probes/0/u"), record_value(base, "flow/probes/0/u"), 1e-8);
  expect_close(record_value(forced, "flow/probes/0/p") - record_value(base, "flow/probes/0/p"),
               sin(0.5) * (2 - 20), 1e-8);
}

TEST(the_error_estimate_covers_the_true_error) {
  const record *d = run_json("optimize " UPPER "--beta 1 --estimate-error");
  const double error =
      fabs(first(d, "mean_shift") - first(run_json("optimize " UPPER "--beta 1 --order 5"), "mean_shift"));
  const double estimate = first(d, "errors/mean_shift");
  assert_true(estimate > error / 3 && estimate < 3 * error);
  /* Finer spaces resolve more zeros, among which the same one must be found. */
  const record *errors = record_at(d, "flow/errors");
  assert_true(record_value(errors, "reattachment") > 0);
  expect_close(record_value(json_object_object_get(errors, "shear_zeros/0/x"), ""),
               record_value(errors, "reattachment"), 0);
}

TEST(your_own_geometry_has_its_published_drag) {
  const record *d = run_json("flow " DFG "--probe 0.15,0.2 --probe 0.25,0.2");
  expect_close(500 * record_value(d, "flow/forces/cylinder/0"), 5.579535, 0.005);
  expect_close(record_value(d, "flow/probes/0/p") - record_value(d, "flow/probes/1/p"), 0.117520, 0.005);
  json_object *missing = NULL;
  const record *slow = run_json("flow --mesh meshes/bump.msh --order 2 --viscosity 1 --bc inlet=parabolic:1 "
                                "--bc outlet=outflow --bc upper,lower=wall");
  assert_true(json_object_object_get_ex(record_at(slow, "flow"), "reattachment", &missing) && !missing);
}

TEST(the_wake_sheds_above_its_onset) {
  run_text("flow " HALF_CYLINDER "--viscosity 0.02 --save wake.flow");
#define WAKE "--load wake.flow --antisymmetric "
  const record *d = run_json("modes " WAKE "--shift 0,0.74 --count 2 --out wake");
  assert_true(first(d, "eigenvalues/0/0") > 0 && first(d, "eigenvalues/1/0") < 0);
  expect_close(first(d, "eigenvalues/0/1"), 0.737, 0.02);
  expect_files(
      "wake",
      "results.csv mode.vtu mode.png spectrum.svg growth_sensitivity.vtu frequency_sensitivity_blowing.csv");
  const record *control = run_json(
      "optimize " WAKE "--objective growth --shift 0,0.74 --wall cylinder --beta 1 --stability none");
  expect_close(record_value(control, "flow/objective/value"), first(d, "eigenvalues/0/0"), 1e-6);
  assert_true(first(control, "mean_shift") < 0);
  expect_holds(run("gain " WAKE "--wall cylinder --beta 0.1").err, "unstable");
  expect_close(1 / first(run_json("modes " WAKE "--onset --beta 0"), "critical_viscosity"), 46.7, 0.02);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_headline_has_its_reference_values),
      cmocka_unit_test(a_table_holds_the_figures_of_the_json),
      cmocka_unit_test(the_second_harmonic_is_found_only_on_request),
      cmocka_unit_test(the_corner_is_warned_of_unless_tapered),
      cmocka_unit_test(a_sweep_equals_its_points),
      cmocka_unit_test(the_best_wavenumber_beats_its_neighbours),
      cmocka_unit_test(a_list_of_reynolds_numbers_equals_each_alone),
      cmocka_unit_test(a_warning_names_its_flow),
      cmocka_unit_test(a_sum_of_objectives_is_linear),
      cmocka_unit_test(objectives_pick_their_zeros),
      cmocka_unit_test(restrictions_cost_effect),
      cmocka_unit_test(the_papers_filter_is_for_a_free_deformation_of_upstream),
      cmocka_unit_test(the_2d_optimum_crosses_the_3d_one),
      cmocka_unit_test(a_uniform_body_force_goes_into_the_pressure),
      cmocka_unit_test(the_error_estimate_covers_the_true_error),
      cmocka_unit_test(your_own_geometry_has_its_published_drag),
      cmocka_unit_test(the_wake_sheds_above_its_onset),
  };
  return cmocka_run_group_tests(tests, harness_begin, harness_end);
}
