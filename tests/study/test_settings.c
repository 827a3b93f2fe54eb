/* How a study reads its settings, and what it refuses. */
#include "small.h"

TEST(a_setting_replaces_appends_or_returns_to_its_default) {
  bfsens_study *study =
      study_of(box, "optimize", "re=100 re=200 probe=1,1 probe=2,1 maximize=yes maximize=no");
  assert_string_equal(bfsens_study_setting(study, "re"), "200");
  assert_string_equal(bfsens_study_setting(study, "probe"), "1,1");
  assert_false(bfsens_study_is_set(study, "maximize"));
  OK(bfsens_study_set(study, "re", NULL));
  assert_false(bfsens_study_is_set(study, "re"));
  NEAR(bfsens_study_setting_number(study, "re", 0), 500, 0);

  FAILS(bfsens_study_set(study, "re", "-1"), ARGUMENT, "not positive");
  NEAR(bfsens_study_setting_number(study, "re", 0), 500, 0);
  OK(bfsens_study_set_numbers(study, "beta", (const double[]){0.1, 1.0 / 3}, 2));
  NEAR(bfsens_study_setting_number(study, "beta", 1), 1.0 / 3, 0);
  assert_true(isnan(bfsens_study_setting_number(study, "beta", 2)));
}

TEST(a_case_file_lies_under_the_other_settings) {
  bfsens_study *study = study_of(box, "optimize", "re=100 maximize=no bc=3=wall");
  OK(bfsens_study_set(
      study, "case",
      sandbox_text(
          box,
          "re = fast\nmaximize = yes\norder = 3\nobjective = growth\nbc = 1=wall\nbc = 2=wall\ntaper = 1")));
  OK(set_all(study, "order=2 objective=frequency"));
  assert_string_equal(bfsens_study_setting(study, "re"), "100");
  assert_string_equal(bfsens_study_setting(study, "order"), "2");
  assert_string_equal(bfsens_study_setting(study, "objective"), "frequency");
  assert_string_equal(bfsens_study_setting(study, "bc"), "1=wall");
  assert_false(bfsens_study_is_set(study, "maximize"));

  FAILS(bfsens_study_set(study, "case", sandbox_text(box, "taper = 2\nbeta = fast")), ARGUMENT,
        "line 2: beta fast");
  FAILS(bfsens_study_set(study, "case", sandbox_text(box, "taper = 2\ntaper = 3")), ARGUMENT,
        "line 2: taper is given twice");
  assert_string_equal(bfsens_study_setting(study, "taper"), "1");
  OK(bfsens_study_set(study, "case", NULL));
  assert_false(bfsens_study_is_set(study, "taper"));
  assert_string_equal(bfsens_study_setting(study, "bc"), "3=wall");
}

TEST(any_number_may_be_a_formula) {
  bfsens_study *study = study_of(
      box, "optimize",
      "viscosity=1/300 beta=2*pi/10,max(1,2):3:1/2 window=-1/2:2^3 objective=2*pi*drag:wall order=1+2");
  NEAR(bfsens_study_setting_number(study, "viscosity", 0), 1.0 / 300, 0);
  NEAR(bfsens_study_setting_number(study, "beta", 0), BFS_PI / 5, 1e-15);
  NEAR(bfsens_study_setting_number(study, "beta", 2), 2.5, 0);
  NEAR(bfsens_study_setting_number(study, "window", 1), 8, 0);
  NEAR(bfsens_study_setting_number(study, "objective", 0), 2 * BFS_PI, 0);
  NEAR(bfsens_study_setting_number(study, "order", 0), 3, 0);

  static const char *const wrong[] = {"1/0", "x", "2*y", "0x10", "1/", "inf", "sqrt(-1)"};
  for (size_t i = 0; i < COUNT_OF(wrong); i++)
    FAILS(bfsens_study_set(study, "taper", wrong[i]), ARGUMENT, "not a finite number");
}

TEST(a_decimal_comma_is_explained) {
  bfsens_study *study = study_of(box, "optimize", "wall=upper beta=0,6");
  FAILS(bfsens_study_check(study), ARGUMENT, "two values, 0 and 6. For one number, write 0.6");
  FAILS(bfsens_study_set(study, "viscosity", "0,001"), ARGUMENT, "write 0.001");
}

TEST(the_locale_of_the_host_changes_nothing) {
  sandbox_decimal_comma(true);
  bfsens_study *study = study_of(box, "flow", SMALL_STEP "no-checks=yes");
  OK(bfsens_study_set_number(study, "re", 50.5));
  const bfsens_status status = bfsens_study_run(study);
  const char *text = bfsens_study_json(study, "flow/re", false);
  sandbox_decimal_comma(false);
  OK(status);
  assert_string_equal(text, "50.5");
}

TEST(the_catalogue_describes_every_kind_and_setting) {
  for (bfsens_index kind = 0; kind < bfsens_kind_count(); kind++) {
    assert_int_equal(bfsens_kind_find(bfsens_kind_text(kind, BFSENS_ABOUT_NAME), false), kind);
    assert_non_null(
        strstr(bfsens_kind_text(kind, BFSENS_ABOUT_EXAMPLE), bfsens_kind_text(kind, BFSENS_ABOUT_NAME)));
  }
  for (bfsens_index setting = 0; setting < bfsens_setting_count(); setting++) {
    assert_int_equal(bfsens_setting_find(bfsens_setting_text(setting, BFSENS_ABOUT_NAME), false), setting);
    assert_true(*bfsens_setting_text(setting, BFSENS_ABOUT_HELP));
    assert_true(*bfsens_setting_text(setting, BFSENS_ABOUT_ARGUMENT) ||
                bfsens_setting_has(setting, BFSENS_TRAIT_SWITCH));
  }
  assert_int_equal(bfsens_setting_find("viscocity", true), bfsens_setting_find("Viscosity", false));
  assert_int_equal(bfsens_setting_find("viscocity", false), -1);
  assert_int_equal(bfsens_kind_find(NULL, true), -1);
  assert_string_equal(bfsens_setting_text(bfsens_setting_count(), BFSENS_ABOUT_NAME), "");
  assert_string_equal(bfsens_kind_text(0, (bfsens_about)99), "");
  assert_false(bfsens_kind_takes(-1, 0) || bfsens_setting_has(-1, BFSENS_TRAIT_SWITCH));
}

TEST(bad_arguments_are_refused) {
  REFUSES(study, ARGUMENT, "'optimize'", bfsens_study_create, box->context, "optimise");
  REFUSES(study, ARGUMENT, "kind is NULL", bfsens_study_create, box->context, NULL);
  bfsens_study *study = study_of(box, "flow", "");
  FAILS(bfsens_study_set(study, "reynolds", "1"), ARGUMENT, "Did you mean 're'?");
  FAILS(bfsens_study_set(study, "wall", "upper"), ARGUMENT, "no meaning for 'flow'");
  FAILS(bfsens_study_set(study, NULL, "1"), ARGUMENT, "name is NULL");
  FAILS(bfsens_study_set(study, "mesh", "a.msh"), FILE, "--mesh a.msh: Cannot read");
  FAILS(bfsens_study_set_number(study, "re", NAN), ARGUMENT, "not a finite number");
  FAILS(bfsens_study_set_numbers(study, "re", NULL, 2), ARGUMENT, "no values");
  FAILS(bfsens_study_set_vector(study, (const double[]){1}, 1), ARGUMENT, "no meaning");
  FAILS(bfsens_study_set_flow(study, NULL), ARGUMENT, "flow is NULL");
  FAILS(bfsens_study_set_mesh(study, NULL), ARGUMENT, "mesh is NULL");
  FAILS(bfsens_study_set_objective(study, NULL), ARGUMENT, "objective is NULL");
  FAILS(bfsens_study_set_control(study, NULL), ARGUMENT, "control is NULL");
  FAILS(bfsens_study_set_group(study, 2, 2, false, NULL, NULL), ARGUMENT, "no rank 2");
  FAILS(bfsens_study_set_group(study, 0, 2, false, NULL, NULL), ARGUMENT, "callback");
  FAILS(bfsens_study_numbers(study, "results", "", zeros(box, 1), 1), ARGUMENT, "must hold 0");
  FAILS(bfsens_study_field(study, "control", zeros(box, 1), 1), NOT_FOUND, "no control");
  REFUSES(flow, NOT_FOUND, "no flow", bfsens_study_flow, study);
  REFUSES(response, NOT_FOUND, "no response", bfsens_study_response, study);
  FAILS(bfsens_study_run(study_of(box, "gain", "")), ARGUMENT, "--wall");

  bfsens_flow *flow = NULL;
  assert_int_equal(bfsens_study_run(NULL), BFSENS_ERROR_ARGUMENT);
  assert_int_equal(bfsens_study_flow(NULL, &flow), BFSENS_ERROR_ARGUMENT);
  assert_int_equal(bfsens_control_write(NULL, NULL, 0, "x"), BFSENS_ERROR_ARGUMENT);
  assert_true(isnan(bfsens_study_number(NULL, "flow")) && isnan(bfsens_study_number(study, NULL)));
  assert_string_equal(bfsens_study_json(study, "", true), "null");
  assert_string_equal(bfsens_study_text(study, "warnings/0"), "");
  bfsens_study_free(NULL);
}

RUN_TESTS(SANDBOX_TEST(a_setting_replaces_appends_or_returns_to_its_default),
          SANDBOX_TEST(a_case_file_lies_under_the_other_settings), SANDBOX_TEST(any_number_may_be_a_formula),
          SANDBOX_TEST(a_decimal_comma_is_explained), SANDBOX_TEST(the_locale_of_the_host_changes_nothing),
          SANDBOX_TEST(the_catalogue_describes_every_kind_and_setting),
          SANDBOX_TEST(bad_arguments_are_refused))
