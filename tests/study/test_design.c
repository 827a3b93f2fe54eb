/* The study `design`: its results, its checks, its files, and its return after an interruption. */
#include "small.h"

#include <glob.h>

#define DESIGN SMALL_STEP "wall=upper beta=2 harmonics=4 threads=1 "
#define QUICK DESIGN "no-checks=yes "

static double result(const bfsens_study *study, int index, const char *key) {
  char path[64];
  (void)snprintf(path, sizeof path, "results/%d/%s", index, key);
  return bfsens_study_number(study, path);
}

/* The sandbox removes only files. */
static void remove_folder(const char *folder) {
  static const char *const levels[] = {"/*/*", "/*", ""};
  for (int level = 0; level < 3; level++) {
    char pattern[512];
    glob_t found = {0};
    (void)snprintf(pattern, sizeof pattern, "%s%s", folder, levels[level]);
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
      assert_int_equal(remove(found.gl_pathv[i]), 0);
    globfree(&found);
  }
}

static bfsens_study *with_path(sandbox *box, const char *kind, const char *settings, const char *name,
                               const char *path) {
  bfsens_study *study = study_of(box, kind, settings);
  OK(bfsens_study_set(study, name, path));
  return study;
}

TEST(it_stands_beside_what_validate_gives) {
  bfsens_study *design = run_of(box, "design", QUICK "amplitude=0.1,0.05,0.1");
  bfsens_study *linear = run_of(box, "validate", QUICK "amplitude=0.05,0.1 departure=0");
  assert_int_equal(bfsens_study_length(design, "results"), 2);
  for (int i = 0; i < 2; i++) {
    CLOSE(result(design, i, "linear_design_change"), result(linear, i, "mean_change"), 1e-6);
    BELOW(result(design, i, "mean_change"), result(linear, i, "mean_change"));
    BELOW(result(design, i, "gradient_norm"), 0.01);
  }
  assert_string_equal(bfsens_study_json(design, "results/0/stable", false), "null");
}

TEST(validate_reproduces_the_file_of_two_harmonics) {
  static const char *const controls[] = {"actuator=normal", "actuator=velocity"};
  for (int i = 0; i < 2; i++) {
    char path[512];
    const char *folder = sandbox_path(box, controls[i]);
    (void)snprintf(path, sizeof path, "%s/control.csv", folder);
    bfsens_study *design =
        with_path(box, "design", QUICK "amplitude=0.05 control-harmonics=2", "out", folder);
    OK(set_all(design, controls[i]));
    OK(bfsens_study_run(design));
    CLOSE(hypot(result(design, 0, "harmonic_norms/0"), result(design, 0, "harmonic_norms/1")), 1, 1e-12);

    bfsens_study *again = with_path(box, "validate", QUICK "amplitude=0.05", "profile", path);
    OK(set_all(again, controls[i]));
    OK(bfsens_study_run(again));
    CLOSE(result(again, 0, "mean_change"), result(design, 0, "mean_change"), 1e-3);

    bfsens_study *linear = with_path(box, "evaluate", SMALL_STEP "wall=upper beta=2", "profile", path);
    OK(set_all(linear, controls[i]));
    FAILS(bfsens_study_run(linear), ARGUMENT, "2 spanwise harmonics");
    remove_folder(folder);
  }
}

TEST(a_force_keeps_its_harmonics_in_a_file) {
  bfsens_study *design =
      run_of(box, "design",
             SMALL_STEP "actuator=force window=-1:0 beta=2 harmonics=3 no-checks=yes amplitude=0.05 "
                        "control-harmonics=2");
  MAKE(control, control, bfsens_study_control, design);
  const bfsens_index size = bfsens_control_size(control);
  double *vector = zeros(box, 3 * size);
  double *again = randoms(box, 3 * size);
  const char *path = sandbox_path(box, "force.csv");
  OK(bfsens_study_field(design, "control", vector, 2 * size));
  OK(bfsens_control_write(control, vector, 2 * size, path));
  OK(bfsens_control_read(control, path, again, 3 * size));
  ALL_CLOSE(3 * size, again, vector, 1e-9);
  FAILS(bfsens_control_read(control, path, again, size), ARGUMENT, "2 spanwise harmonics");

  const char *gap = sandbox_text(box, "x,y,fx,fx_harmonic_3\n-1,0,1,1\n1,0,1,1\n0,2,1,1\n");
  FAILS(bfsens_control_read(control, gap, again, 3 * size), FORMAT, "harmonic 2 lacks");
}

/* Stops the run once it reports this iteration of the second amplitude. */
static int interrupt(void *data, const char *stage, double fraction) {
  (void)fraction;
  return strstr(stage, data) != NULL;
}

TEST(an_interrupted_design_goes_on_from_its_last_iterate) {
  const char *folder = sandbox_path(box, "out");
  bfsens_study *whole = run_of(box, "design", QUICK "amplitude=0.05,0.1");
  bfsens_study *study = with_path(box, "design", QUICK "amplitude=0.05,0.1", "out", folder);
  char last[] = "amplitude 0.1, iteration 1";
  OK(bfsens_context_set_progress(box->context, interrupt, last));
  FAILS(bfsens_study_run(study), CANCELLED, "goes on");
  assert_int_equal(bfsens_study_length(study, "results"), 1);

  /* It would be stopped again if it repeated that iteration. */
  OK(bfsens_study_run(study));
  OK(bfsens_context_set_progress(box->context, NULL, NULL));
  NEAR(result(study, 0, "mean_change"), result(whole, 0, "mean_change"), 0);
  CLOSE(result(study, 1, "mean_change"), result(whole, 1, "mean_change"), 1e-4);
  BELOW(1.5, result(study, 1, "iterations"));
  remove_folder(folder);
}

TEST(the_checks_repeat_both_controls) {
  bfsens_study *design = run_of(box, "design", DESIGN "amplitude=0.05");
  bfsens_study *richer = run_of(box, "validate", QUICK "amplitude=0.05 harmonics=6");
  bfsens_study *finer = run_of(box, "validate", QUICK "amplitude=0.05 order=3");
  CLOSE(result(design, 0, "more_harmonics/linear_design_change"), result(richer, 0, "mean_change"), 1e-6);
  BELOW(fabs(result(design, 0, "next_order/linear_design_change") - result(finer, 0, "mean_change")),
        fabs(result(design, 0, "linear_design_change") - result(finer, 0, "mean_change")));
  assert_string_equal(bfsens_study_json(design, "results/0/stable", false), "true");
}

TEST(too_few_harmonics_are_found_out) {
  bfsens_study *design = run_of(box, "design", DESIGN "amplitude=0.3 harmonics=1 stability=none");
  assert_non_null(strstr(bfsens_study_json(design, "warnings", false), "3 harmonics"));
  assert_string_equal(bfsens_study_json(design, "results/0/stable", false), "null");
}

TEST(slots_and_a_free_wavenumber_apply) {
  bfsens_study *design = run_of(box, "design", QUICK "amplitude=0.1 slots=0:1,1:2,2:3 beta=best:0.5:6");
  assert_int_equal(bfsens_study_length(design, "results/0/coefficients"), 3);
  BELOW(1e-3, fabs(result(design, 0, "beta") - result(design, 0, "linear_design_beta")));
  BELOW(result(design, 0, "mean_change"), result(design, 0, "linear_design_change"));
}

TEST(what_has_no_design_is_refused) {
  FAILS(bfsens_study_run(study_of(box, "design", QUICK "amplitude=0,0.1")), ARGUMENT, "positive");
  FAILS(bfsens_study_run(study_of(box, "design", QUICK "amplitude=0.1 wall=lower")), ARGUMENT, "covers");
  FAILS(bfsens_study_run(study_of(box, "design", QUICK "amplitude=0.1 objective=growth")), ARGUMENT,
        "eigenvalue");
}

RUN_TESTS(SANDBOX_TEST(it_stands_beside_what_validate_gives),
          SANDBOX_TEST(validate_reproduces_the_file_of_two_harmonics),
          SANDBOX_TEST(a_force_keeps_its_harmonics_in_a_file),
          SANDBOX_TEST(an_interrupted_design_goes_on_from_its_last_iterate),
          SANDBOX_TEST(the_checks_repeat_both_controls), SANDBOX_TEST(too_few_harmonics_are_found_out),
          SANDBOX_TEST(slots_and_a_free_wavenumber_apply), SANDBOX_TEST(what_has_no_design_is_refused))
