/* The best control at a finite amplitude. */
#include "nonlinear/frame.h"
#include "support/flows.h"

#include <bfsens/design.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static const double beta = 1.5;

typedef struct problem {
  bfsens_control *control;
  bfsens_tensor *tensor;
  bfsens_index size;
} problem;

/* The force on the bottom of a cavity, under a control on its left wall. */
static problem cavity(sandbox *box, bfsens_actuator actuator, double smoothing) {
  bfsens_flow *flow = cavity_flow(box, 2, 0.02);
  MAKE(objective, drag, bfsens_objective_create_force, flow, "bottom", 1, 0);
  bfsens_control *control =
      control_on(box, flow, actuator, actuator == BFSENS_FORCE ? NULL : "left", -INFINITY, INFINITY);
  OK(bfsens_control_set_smoothing(control, smoothing));
  return (problem){control, tensor_at(box, drag, control, beta), bfsens_control_size(control)};
}

static bfsens_design *design_for(sandbox *box, problem p, bfsens_goal goal) {
  MAKE(design, design, bfsens_design_create, p.tensor, goal);
  OK(bfsens_design_set_harmonics(design, 4));
  return design;
}

static double *vector_of(sandbox *box, const bfsens_design *design) {
  double *vector = zeros(box, bfsens_design_size(design));
  OK(bfsens_design_control(design, vector, bfsens_design_size(design)));
  return vector;
}

static double norm_of(sandbox *box, problem p, bfsens_index length, const double *vector) {
  double norm = NAN;
  OK(bfs_series_norm(p.control->actuation, length, vector, &norm));
  return norm;
}

static double change_near(sandbox *box, const bfsens_design *design, double wavenumber,
                          const double *vector) {
  MAKE(steady, flow, bfsens_design_steady, design);
  MAKE(steady, near, bfsens_steady_vary, flow, wavenumber, vector, bfsens_design_size(design));
  double change = NAN;
  double predicted = NAN;
  OK(bfsens_steady_change(near, &change, &predicted));
  return change;
}

/* It needs no gradient: every nearby control of unit norm is worse. */
static void check_local_optimum(sandbox *box, problem p, const bfsens_design *design, double sign) {
  const bfsens_index n = bfsens_design_size(design);
  const double *best = vector_of(box, design);
  CLOSE(norm_of(box, p, n, best), 1, 1e-12);
  for (int trial = 0; trial < 2; trial++) {
    const double *direction = randoms(box, n);
    for (int way = -1; way <= 1; way += 2) {
      double *moved = copy_of(box, n, best);
      bfs_axpy(n, way * 0.02 / norm_of(box, p, n, direction), direction, moved);
      bfs_scale(n, 1 / norm_of(box, p, n, moved), moved);
      BELOW(sign * bfsens_design_change(design),
            sign * change_near(box, design, bfsens_design_beta(design), moved));
    }
  }
}

TEST(the_frame_keeps_the_norm) {
  const problem p = cavity(box, BFSENS_NORMAL, 0.1);
  bfs_frame frame = {.pool = &box->pool, .actuation = p.control->actuation, .size = 2 * p.size};
  for (bfsens_index k = 0; k < frame.size + 2; k++) {
    const double *vector = randoms(box, frame.size);
    double coordinates[BFS_FRAME_AXES];
    double *again = zeros(box, frame.size);
    OK(bfs_frame_take(&frame, vector, coordinates));
    bfs_frame_combine(&frame, coordinates, again);
    ALL_CLOSE(frame.size, again, vector, 1e-10);
    CLOSE(bfs_norm(BFS_FRAME_AXES, coordinates), norm_of(box, p, frame.size, vector), 1e-12);
  }
  assert_int_equal(frame.count, frame.size);
}

TEST(each_actuator_reaches_a_local_optimum) {
  static const struct {
    bfsens_actuator actuator;
    bfsens_goal goal;
    double amplitude;
  } cases[] = {{BFSENS_NORMAL, BFSENS_MINIMIZE, 0.1},
               {BFSENS_VELOCITY, BFSENS_MAXIMIZE, 0.1},
               {BFSENS_FORCE, BFSENS_MINIMIZE, 0.1},
               {BFSENS_DEFORMATION, BFSENS_MINIMIZE, 0.03}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    const problem p = cavity(box, cases[i].actuator, 0.2);
    const double sign = cases[i].goal == BFSENS_MAXIMIZE ? -1 : 1;
    bfsens_design *design = design_for(box, p, cases[i].goal);
    OK(bfsens_design_climb(design, cases[i].amplitude));
    BELOW(bfsens_design_gradient_norm(design), 0.01);
    BELOW(sign * bfsens_design_change(design), sign * bfsens_design_linear_change(design));
    check_local_optimum(box, p, design, sign);
  }
  NOT_WARNED("not converged");
}

/* The slope at the optimum of the tensor is of relative order eps^2, so the gain is of relative order eps^4.
 */
TEST(the_gain_vanishes_as_the_fourth_power) {
  const problem p = cavity(box, BFSENS_NORMAL, 0);
  double gains[2];
  for (int k = 0; k < 2; k++) {
    bfsens_design *design = design_for(box, p, BFSENS_MINIMIZE);
    OK(bfsens_design_set_tolerance(design, 1e-3));
    OK(bfsens_design_climb(design, k ? 0.02 : 0.04));
    gains[k] = bfsens_design_change(design) / bfsens_design_linear_change(design) - 1;
  }
  NEAR(log2(gains[0] / gains[1]), 4, 0.2);

  bfsens_design *design = design_for(box, p, BFSENS_MINIMIZE);
  OK(bfsens_design_climb(design, 1e-5));
  assert_int_equal(bfsens_design_iterations(design), 0);
  CLOSE(bfsens_design_change(design), bfsens_design_predicted_change(design), 1e-4);
  NOT_WARNED("not converged");
}

TEST(more_freedom_is_better) {
  bfsens_flow *flow = step_flow(box, 2, 50);
  MAKE(objective, zero, bfsens_objective_create_reattachment, flow, "lower");
  bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "upper", -INFINITY, INFINITY);
  const problem p = {control, tensor_at(box, zero, control, beta), bfsens_control_size(control)};
  bfsens_design *design = design_for(box, p, BFSENS_MINIMIZE);
  OK(bfsens_design_climb(design, 0.1));
  const double cosine = bfsens_design_change(design);

  OK(bfsens_design_set_control_harmonics(design, 2));
  OK(bfsens_design_climb(design, 0.1));
  const double fixed = bfsens_design_change(design);
  assert_int_equal(bfsens_design_size(design), 2 * p.size);
  BELOW(fixed, cosine);
  check_local_optimum(box, p, design, 1);

  OK(bfsens_design_set_beta_range(design, 0.1, 20));
  OK(bfsens_design_climb(design, 0.1));
  BELOW(bfsens_design_change(design), fixed);
  for (int way = -1; way <= 1; way += 2)
    BELOW(bfsens_design_change(design),
          change_near(box, design, (1 + 0.05 * way) * bfsens_design_beta(design), vector_of(box, design)));
  NOT_WARNED("range");
}

TEST(a_wavenumber_stops_at_the_end_of_its_range) {
  bfsens_design *design = design_for(box, cavity(box, BFSENS_NORMAL, 0.1), BFSENS_MINIMIZE);
  OK(bfsens_design_set_beta_range(design, beta - 0.05, beta + 0.05));
  OK(bfsens_design_climb(design, 0.05));
  CLOSE(fabs(bfsens_design_beta(design) - beta), 0.05, 1e-9);
  WARNED("end of its range");
  NOT_WARNED("not converged");
}

TEST(harmonics_are_added_as_needed) {
  MAKE(design, design, bfsens_design_create, cavity(box, BFSENS_NORMAL, 0.1).tensor, BFSENS_MINIMIZE);
  OK(bfsens_design_climb(design, 0.2));
  MAKE(steady, flow, bfsens_design_steady, design);
  MAKE(steady, linear, bfsens_design_linear_steady, design);
  BELOW(bfsens_steady_tail(flow), 1e-3);
  assert_int_equal(bfsens_steady_harmonics(flow), bfsens_steady_harmonics(linear));
  BELOW(bfsens_design_gradient_norm(design), 0.01);
}

TEST(a_bad_start_never_ends_behind) {
  const problem p = cavity(box, BFSENS_NORMAL, 0.1);
  bfsens_design *design = design_for(box, p, BFSENS_MINIMIZE);
  OK(bfsens_design_set_start(design, beta, vector_of(box, design_for(box, p, BFSENS_MAXIMIZE)), p.size));
  OK(bfsens_design_set_max_iterations(design, 1));
  OK(bfsens_design_climb(design, 0.05));
  assert_true(bfsens_design_change(design) <= bfsens_design_linear_change(design));
  WARNED("all its iterations");
}

/* A rough wall gains ever more, until it folds the mesh. */
TEST(a_trial_that_folds_the_mesh_is_shortened) {
  const problem p = cavity(box, BFSENS_DEFORMATION, 0);
  bfsens_design *design = design_for(box, p, BFSENS_MINIMIZE);
  MAKE(steady, rest, bfsens_design_steady, design);
  OK(bfsens_design_set_max_iterations(design, 4));
  OK(bfsens_design_climb(design, 0.97 * bfsens_steady_largest_amplitude(rest)));
  assert_true(bfsens_design_failed_trials(design) > 0);
  BELOW(bfsens_design_change(design), bfsens_design_linear_change(design));

  FAILS(bfsens_design_climb(design, 100), CONVERGENCE, "folds the mesh");
  CLOSE(bfsens_design_amplitude(design), 0.97 * bfsens_steady_largest_amplitude(rest), 1e-12);
}

TEST(a_climb_ends_at_the_edge_where_the_mesh_folds) {
  bfsens_design *design = design_for(box, cavity(box, BFSENS_DEFORMATION, 0), BFSENS_MINIMIZE);
  MAKE(steady, rest, bfsens_design_steady, design);
  OK(bfsens_design_climb(design, 0.97 * bfsens_steady_largest_amplitude(rest)));
  BELOW(bfsens_design_failed_trials(design), 40);
  WARNED("the wall or the line of zeros folds");
}

static int stop_at_once(void *design, bfsens_index iteration) {
  return iteration == 1 && bfsens_design_climb(design, 1) == BFSENS_ERROR_ARGUMENT &&
         bfsens_design_set_harmonics(design, 2) == BFSENS_ERROR_ARGUMENT;
}

TEST(a_stopped_climb_goes_on) {
  const problem p = cavity(box, BFSENS_NORMAL, 0.1);
  bfsens_design *whole = design_for(box, p, BFSENS_MINIMIZE);
  bfsens_design *design = design_for(box, p, BFSENS_MINIMIZE);
  OK(bfsens_design_climb(whole, 0.1));

  OK(bfsens_design_set_callback(design, stop_at_once, design));
  FAILS(bfsens_design_climb(design, 0.1), CANCELLED, "callback");
  assert_int_equal(bfsens_design_iterations(design), 1);
  BELOW(bfsens_design_change(design), bfsens_design_linear_change(design));

  OK(bfsens_design_set_callback(design, NULL, NULL));
  OK(bfsens_design_climb(design, 0.1));
  CLOSE(bfsens_design_change(design), bfsens_design_change(whole), 1e-4);
}

typedef struct countdown {
  const bfsens_design *design;
  int calls_after;
} countdown;

static int cancel_within_a_trial(void *data, const char *stage, double fraction) {
  (void)stage;
  (void)fraction;
  countdown *c = data;
  c->calls_after += bfsens_design_iterations(c->design) > 0;
  return c->calls_after > 0;
}

TEST(a_cancellation_passes_through_the_optimiser) {
  bfsens_design *design = design_for(box, cavity(box, BFSENS_NORMAL, 0.1), BFSENS_MINIMIZE);
  countdown c = {.design = design};
  OK(bfsens_context_set_progress(box->context, cancel_within_a_trial, &c));
  assert_int_equal(bfsens_design_climb(design, 0.1), BFSENS_ERROR_CANCELLED);
  OK(bfsens_context_set_progress(box->context, NULL, NULL));
  assert_int_equal(c.calls_after, 1);
}

/* NLopt can print, and its least tolerance drives its line search into round-off. */
TEST(the_optimiser_is_silent) {
  bfsens_design *design = design_for(box, cavity(box, BFSENS_NORMAL, 0), BFSENS_MINIMIZE);
  OK(bfsens_design_set_tolerance(design, 1e-4));
  FILE *file = tmpfile();
  assert_non_null(file);
  const int saved[2] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
  assert_int_equal(fflush(NULL), 0);
  assert_true(dup2(fileno(file), STDOUT_FILENO) >= 0 && dup2(fileno(file), STDERR_FILENO) >= 0);
  const bfsens_status status = bfsens_design_climb(design, 0.01);
  (void)fflush(NULL);
  assert_true(dup2(saved[0], STDOUT_FILENO) >= 0 && dup2(saved[1], STDERR_FILENO) >= 0);

  struct stat written;
  assert_int_equal(fstat(fileno(file), &written), 0);
  assert_int_equal(close(saved[0]) | close(saved[1]) | fclose(file), 0);
  assert_int_equal(written.st_size, 0);
  OK(status);
}

TEST(bad_arguments_are_refused) {
  const problem p = cavity(box, BFSENS_NORMAL, 0);
  bfsens_design *design = design_for(box, p, BFSENS_MINIMIZE);
  double *none = zeros(box, p.size + 1);
  REFUSES(design, ARGUMENT, "goal", bfsens_design_create, p.tensor, (bfsens_goal)7);
  FAILS(bfsens_design_set_control_harmonics(design, 0), ARGUMENT, "1 to 32");
  FAILS(bfsens_design_set_harmonics(design, 33), ARGUMENT, "1 to 32");
  FAILS(bfsens_design_set_beta_range(design, 2, 3), ARGUMENT, "holds the tensor's");
  FAILS(bfsens_design_set_tolerance(design, NAN), ARGUMENT, "tolerance");
  FAILS(bfsens_design_set_max_iterations(design, -1), ARGUMENT, "iterations");
  FAILS(bfsens_design_set_start(design, beta, none, p.size), ARGUMENT, "norm of 0");
  FAILS(bfsens_design_set_start(design, beta, none, p.size + 1), ARGUMENT, "must hold");
  FAILS(bfsens_design_control(design, none, p.size + 1), ARGUMENT, "must hold");
  FAILS(bfsens_design_steady(design, NULL), ARGUMENT, "NULL");
  FAILS(bfsens_design_climb(design, 0), ARGUMENT, "positive");
  OK(bfsens_design_set_control_harmonics(design, 5));
  FAILS(bfsens_design_climb(design, 0.1), ARGUMENT, "at least as many");
  assert_int_equal(bfsens_design_climb(NULL, 1), BFSENS_ERROR_ARGUMENT);
  assert_int_equal(bfsens_design_size(NULL), -1);
  assert_true(isnan(bfsens_design_change(NULL)) && isnan(bfsens_design_linear_change(NULL)));

  bfsens_flow *flow = dent_flow(box, 2);
  MAKE(objective, zero, bfsens_objective_create_reattachment, flow, "bottom");
  bfsens_control *over = control_on(box, flow, BFSENS_NORMAL, "bottom", -INFINITY, INFINITY);
  REFUSES(design, ARGUMENT, "covers the point", bfsens_design_create, tensor_at(box, zero, over, beta),
          BFSENS_MINIMIZE);
}

RUN_TESTS(SANDBOX_TEST(the_frame_keeps_the_norm), SANDBOX_TEST(each_actuator_reaches_a_local_optimum),
          SANDBOX_TEST(the_gain_vanishes_as_the_fourth_power), SANDBOX_TEST(more_freedom_is_better),
          SANDBOX_TEST(a_wavenumber_stops_at_the_end_of_its_range),
          SANDBOX_TEST(harmonics_are_added_as_needed), SANDBOX_TEST(a_bad_start_never_ends_behind),
          SANDBOX_TEST(a_trial_that_folds_the_mesh_is_shortened),
          SANDBOX_TEST(a_climb_ends_at_the_edge_where_the_mesh_folds), SANDBOX_TEST(a_stopped_climb_goes_on),
          SANDBOX_TEST(a_cancellation_passes_through_the_optimiser), SANDBOX_TEST(the_optimiser_is_silent),
          SANDBOX_TEST(bad_arguments_are_refused))
