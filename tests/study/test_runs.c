/* A study against the single calls that it is made of, and as a guest of its context. */
#include "small.h"

#define UPPER SMALL_STEP "no-checks=yes wall=upper "

static double *control_of(sandbox *box, bfsens_study *study, bfsens_index *size) {
  OK(bfsens_study_field_size(study, "control", size));
  double *vector = zeros(box, *size);
  OK(bfsens_study_field(study, "control", vector, *size));
  return vector;
}

TEST(the_handles_are_those_of_the_best_result) {
  bfsens_study *study = run_of(box, "optimize", UPPER "beta=0.2,1,5");
  double shifts[3];
  OK(bfsens_study_numbers(study, "results", "mean_shift", shifts, 3));
  BELOW(shifts[1], fmin(shifts[0], shifts[2]));
  NEAR(bfsens_study_number(study, "_main/0/beta"), 1, 0);

  MAKE(flow, flow, bfsens_study_flow, study);
  MAKE(objective, objective, bfsens_study_objective, study);
  MAKE(control, control, bfsens_study_control, study);
  MAKE(response, response, bfsens_study_response, study);
  MAKE(operator, op, bfsens_operator_create, flow, 1, BFSENS_EVEN);
  MAKE(tensor, tensor, bfsens_tensor_create, op, objective, control);
  MAKE(optimum, optimum, bfsens_optimum_compute, tensor, BFSENS_MINIMIZE, 1);
  CLOSE(shifts[1], bfsens_optimum_value(optimum, 0), 1e-9);
  NEAR(bfsens_response_beta(response), 1, 0);
  REFUSES(modes, NOT_FOUND, "no modes", bfsens_study_modes, study);
  assert_null(strstr(bfsens_study_json(study, "", false), "\"_"));
}

TEST(given_handles_stand_in_for_settings_on_every_space) {
  bfsens_study *named = run_of(box, "optimize", UPPER "beta=1 window=0:4 estimate-error=yes");
  MAKE(objective, objective, bfsens_study_objective, named);
  MAKE(control, control, bfsens_study_control, named);
  bfsens_study *given = study_of(box, "optimize", "no-checks=yes beta=1 estimate-error=yes");
  OK(bfsens_study_set_objective(given, objective));
  OK(bfsens_study_set_control(given, control));
  OK(bfsens_study_run(given));
  NEAR(bfsens_study_number(given, "flow/re"), 50, 0);
  CLOSE(bfsens_study_number(given, "results/0/errors/mean_shift"),
        bfsens_study_number(named, "results/0/errors/mean_shift"), 1e-5);
  OK(bfsens_study_set(given, "taper", "0.1"));
  FAILS(bfsens_study_run(given), ARGUMENT, "given whole");

  bfsens_index size = 0;
  const double *vector = control_of(box, named, &size);
  bfsens_study *again = study_of(box, "evaluate", "no-checks=yes beta=1");
  OK(bfsens_study_set_control(again, control));
  OK(bfsens_study_set_vector(again, vector, size - 1));
  FAILS(bfsens_study_run(again), ARGUMENT, "this control needs");
  OK(bfsens_study_set_vector(again, vector, size));
  OK(bfsens_study_run(again));
  CLOSE(bfsens_study_number(again, "results/0/mean_shift"),
        bfsens_study_number(named, "results/0/mean_shift"), 1e-9);
}

TEST(a_written_force_evaluates_to_itself) {
#define FORCE SMALL_STEP "no-checks=yes actuator=force window=-1.3:-0.2 beta=1"
  bfsens_study *best = run_of(box, "optimize", FORCE);
  MAKE(control, control, bfsens_study_control, best);
  bfsens_index size = 0;
  const double *vector = control_of(box, best, &size);
  OK(bfsens_control_write(control, vector, size, sandbox_path(box, "force.csv")));
  bfsens_study *study = study_of(box, "evaluate", FORCE);
  OK(bfsens_study_set(study, "profile", sandbox_path(box, "force.csv")));
  OK(bfsens_study_run(study));
  CLOSE(bfsens_study_number(study, "results/0/mean_shift"), bfsens_study_number(best, "results/0/mean_shift"),
        1e-9);

  /* The norm of f_y = x + 2 on the window, which is 1 high. */
  OK(bfsens_study_set(study, "profile", sandbox_text(box, "y,fy,x\n0,0,-2\n3,2,0\n3,0,-2\n0,2,0\n")));
  OK(bfsens_study_run(study));
  CLOSE(bfsens_study_number(study, "results/0/norm"), sqrt((pow(1.8, 3) - pow(0.7, 3)) / 3), 1e-4);
  OK(bfsens_study_set(study, "profile", sandbox_text(box, "x,y,force_x\n5,0,1\n6,1,1\n")));
  FAILS(bfsens_study_run(study), ARGUMENT, "no force at any node");
  OK(bfsens_study_set(study, "profile", sandbox_text(box, "x,value\n5,0\n6,1\n")));
  FAILS(bfsens_study_run(study), FORMAT, "x,y,force_x");
}

TEST(lists_do_not_depend_on_the_threads) {
  static const char *const cases[][2] = {{"evaluate", UPPER "beta=0.5:2:0.5"},
                                         {"gain", UPPER "beta=0:1.5:0.5 omega=0,0.3"},
                                         {"modes", SMALL_STEP "no-checks=yes beta=0:1:0.5 count=2 shift=0"}};
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    bfsens_study *studies[2];
    for (int k = 0; k < 2; k++) {
      studies[k] = study_of(box, cases[i][0], cases[i][1]);
      if (i == 0)
        OK(bfsens_study_set(studies[k], "profile", sandbox_text(box, "x,value\n1,0\n2,1\n3,0\n")));
      OK(bfsens_study_set_number(studies[k], "threads", 1 + 2 * k));
      OK(bfsens_study_run(studies[k]));
    }
    assert_string_equal(bfsens_study_json(studies[0], "", false), bfsens_study_json(studies[1], "", false));
  }
}

TEST(tolerances_reach_the_solvers_and_leave_the_context_alone) {
  const int threads = box->context->threads;
  const double tolerance = box->context->newton_tolerance;
  const bfsens_study *loose =
      run_of(box, "optimize", UPPER "beta=1 threads=3 newton-tolerance=1e-4 optimum-tolerance=1e-2");
  assert_int_equal(box->context->threads, threads);
  assert_null(box->context->log);
  NEAR(box->context->newton_tolerance, tolerance, 0);

  const bfsens_study *tight =
      run_of(box, "optimize", UPPER "beta=1 newton-tolerance=1e-13 optimum-tolerance=1e-10");
  BELOW(bfsens_study_number(tight, "flow/residual"), 1e-13);
  BELOW(bfsens_study_number(tight, "results/0/residual"), 1e-10);
  BELOW(1e-6, bfsens_study_number(loose, "results/0/residual"));
  CLOSE(bfsens_study_number(loose, "results/0/mean_shift"),
        bfsens_study_number(tight, "results/0/mean_shift"), 1e-3);
  FAILS(bfsens_context_set_optimum_tolerance(box->context, 0), ARGUMENT, "from 1e-12");
}

/* Moving the pivot by d changes the torque by -d x F. */
TEST(a_torque_follows_its_pivot) {
  const bfsens_study *origin = run_of(box, "flow", SMALL_STEP "no-checks=yes");
  const bfsens_study *moved = run_of(box, "flow", SMALL_STEP "no-checks=yes torque-about=3,2");
  CLOSE(bfsens_study_number(moved, "flow/torques/upper"),
        bfsens_study_number(origin, "flow/torques/upper") -
            3 * bfsens_study_number(origin, "flow/forces/upper/1") +
            2 * bfsens_study_number(origin, "flow/forces/upper/0"),
        1e-9);
}

typedef struct watcher {
  bfsens_study *study;
  int points, logged;
  bfsens_status change;
} watcher;

static int stop_after_two(void *data, bfsens_event event) {
  watcher *w = data;
  if (event == BFSENS_EVENT_FLOW)
    w->change = bfsens_study_set(w->study, "beta", "1");
  w->points += event == BFSENS_EVENT_POINT;
  return event == BFSENS_EVENT_POINT && w->points == 2 ? BFSENS_ERROR_CALLBACK : 0;
}

static void count_warnings(void *data, bfsens_log_level level, const char *message) {
  (void)message;
  ((watcher *)data)->logged += level == BFSENS_LOG_WARNING;
}

TEST(a_run_that_ends_early_keeps_its_results_and_warnings) {
  watcher w = {.study = study_of(box, "optimize", SMALL_STEP "no-checks=yes wall=upstream beta=1:4:1")};
  OK(bfsens_study_set_observer(w.study, stop_after_two, &w));
  OK(bfsens_context_set_log(box->context, count_warnings, &w));
  FAILS(bfsens_study_run(w.study), CALLBACK, "observer");
  OK(bfsens_context_set_log(box->context, NULL, NULL));

  assert_int_equal(w.change, BFSENS_ERROR_ARGUMENT);
  assert_int_equal(bfsens_study_length(w.study, "results"), 2);
  assert_string_equal(bfsens_study_text(w.study, "failure"), bfsens_context_message(box->context));
  WARNED("corner");
  assert_int_equal(bfsens_study_length(w.study, "warnings"), w.logged);
  assert_int_equal(bfsens_context_warning_count(box->context), w.logged);
}

RUN_TESTS(SANDBOX_TEST(the_handles_are_those_of_the_best_result),
          SANDBOX_TEST(given_handles_stand_in_for_settings_on_every_space),
          SANDBOX_TEST(a_written_force_evaluates_to_itself), SANDBOX_TEST(lists_do_not_depend_on_the_threads),
          SANDBOX_TEST(tolerances_reach_the_solvers_and_leave_the_context_alone),
          SANDBOX_TEST(a_torque_follows_its_pivot),
          SANDBOX_TEST(a_run_that_ends_early_keeps_its_results_and_warnings))
