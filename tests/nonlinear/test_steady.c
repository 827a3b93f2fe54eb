/* Continuation in the amplitude, and what it does when it cannot go on. */
#include "support/flows.h"

static bfsens_steady *dent_under(sandbox *box, bfsens_actuator actuator, double height) {
  bfsens_flow *flow = dent_flow(box, 2);
  MAKE(objective, objective, bfsens_objective_create_reattachment, flow, "bottom");
  bfsens_control *control = control_on(box, flow, actuator, "top", -INFINITY, INFINITY);
  MAKE(steady, steady, bfsens_steady_create, tensor_at(box, objective, control, 1.5),
       gaussian_vector(box, control, (gaussian){3, 0.6, {height}}), bfsens_control_size(control));
  return steady;
}

static double change_at(sandbox *box, bfsens_steady *steady, double amplitude, double *predicted) {
  double change = NAN;
  OK(bfsens_steady_solve(steady, amplitude));
  OK(bfsens_steady_change(steady, &change, predicted));
  return change;
}

TEST(the_result_depends_on_neither_path_nor_sign_nor_threads) {
  bfsens_steady *steady = dent_under(box, BFSENS_NORMAL, 1);
  double predicted = 0;
  OK(bfsens_steady_set_harmonics(steady, 3));
  const double first = change_at(box, steady, 0.02, &predicted);
  CLOSE(change_at(box, steady, -0.02, &predicted), first, 1e-5);
  NEAR(change_at(box, steady, 0, &predicted), 0, 1e-12);
  OK(bfsens_context_set_threads(box->context, 2));
  NEAR(change_at(box, steady, 0.02, &predicted), first, 0);
}

TEST(harmonics_are_added_until_the_last_is_small) {
  bfsens_steady *steady = dent_under(box, BFSENS_NORMAL, 1);
  OK(bfsens_steady_solve(steady, 0.002));
  const int few = bfsens_steady_harmonics(steady);
  OK(bfsens_steady_solve(steady, 0.3));
  BELOW(few, bfsens_steady_harmonics(steady));
  BELOW(bfsens_steady_tail(steady), 1e-3);
  NOT_WARNED("more harmonics");
  OK(bfsens_steady_set_harmonics(steady, 1));
  OK(bfsens_steady_solve(steady, 0.3));
  assert_int_equal(bfsens_steady_harmonics(steady), 1);
  WARNED("more harmonics");
}

TEST(the_departure_is_where_the_prediction_is_off_by_that_fraction) {
  bfsens_steady *steady = dent_under(box, BFSENS_NORMAL, 1);
  double amplitude = 0;
  double predicted = 0;
  FAILS(bfsens_steady_find_departure(steady, 0.1, 1e-3, &amplitude), NOT_FOUND, "stays within 10 %");
  OK(bfsens_steady_find_departure(steady, 0.02, 1, &amplitude));
  const double change = change_at(box, steady, amplitude, &predicted);
  CLOSE(fabs(change / predicted - 1), 0.02, 0.03);
}

TEST(a_lost_zero_is_reported_and_the_flow_is_kept) {
  bfsens_steady *steady = dent_under(box, BFSENS_NORMAL, 1);
  double change = 0;
  double predicted = 0;
  OK(bfsens_steady_solve(steady, 1));
  FAILS(bfsens_steady_change(steady, &change, &predicted), NOT_FOUND, "folds");
  NEAR(bfsens_steady_amplitude(steady), 1, 0);
}

/* Jets of several times the channel's speed, on two harmonics, have a branch that winds. */
static bfsens_steady *strong_jets(sandbox *box) {
  bfsens_flow *flow = poiseuille_flow(box, 0.01);
  MAKE(objective, drag, bfsens_objective_create_force, flow, "top", 1, 0);
  bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "top", -INFINITY, INFINITY);
  MAKE(steady, steady, bfsens_steady_create, tensor_at(box, drag, control, 3),
       gaussian_vector(box, control, (gaussian){1, 0.3, {1}}), bfsens_control_size(control));
  OK(bfsens_steady_set_harmonics(steady, 2));
  return steady;
}

/* Near a fold, a real eigenvalue falls to 0 as the root of the distance. */
TEST(folds_are_passed_and_located) {
  bfsens_steady *steady = strong_jets(box);
  OK(bfsens_steady_solve(steady, 2.9));
  NEAR(bfsens_steady_amplitude(steady), 2.9, 0);
  WARNED("turns at a fold");
  const double fold = bfsens_steady_fold(steady, 0);
  BELOW(bfsens_steady_fold(steady, 1), fold);

  double rates[2];
  OK(bfsens_steady_solve(steady, 0));
  for (int k = 0; k < 2; k++) {
    double value[2];
    OK(bfsens_steady_solve(steady, fold * (1 - (k ? 0.005 : 0.02))));
    OK(bfsens_steady_eigenvalues(steady, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_EVEN, 0, 0, value, 2));
    rates[k] = value[0];
  }
  CLOSE(rates[0] / rates[1], 2, 0.25);
}

TEST(a_failure_keeps_the_furthest_amplitude) {
  bfsens_steady *steady = strong_jets(box);
  FAILS(bfsens_steady_solve(steady, 1e3), CONVERGENCE, "short of 1000");
  for (int k = 0; k < bfsens_steady_fold_count(steady); k++)
    BELOW(0.98 * bfsens_steady_fold(steady, k), bfsens_steady_amplitude(steady));
  OK(bfsens_steady_solve(steady, 0.99 * bfsens_steady_amplitude(steady)));
}

TEST(the_wall_moves_and_a_fold_is_refused) {
  bfsens_steady *steady = dent_under(box, BFSENS_DEFORMATION, 1);
  MAKE(space, space, bfsens_steady_space, steady);
  const bfsens_index nodes = bfsens_space_node_count(space);
  double *rest = zeros(box, 2 * nodes);
  double *moved = zeros(box, 2 * nodes);
  OK(bfsens_steady_solve(steady, 0.05));
  FAILS(bfsens_steady_solve(steady, 2), ARGUMENT, "folds the mesh");
  OK(bfsens_space_nodes(space, rest, 2 * nodes));
  OK(bfsens_steady_nodes(steady, 0.4, moved, 2 * nodes));
  for (bfsens_index i = 0; i < nodes; i++)
    if (rest[2 * i + 1] > 1 - 1e-9)
      NEAR(moved[2 * i + 1], 1 - 0.05 * cos(0.6) * exp(-pow((rest[2 * i] - 3) / 0.6, 2)), 5e-4);
}

TEST(no_control_changes_nothing) {
  double predicted = NAN;
  NEAR(change_at(box, dent_under(box, BFSENS_NORMAL, 0), 1, &predicted), 0, 1e-12);
}

RUN_TESTS(SANDBOX_TEST(the_result_depends_on_neither_path_nor_sign_nor_threads),
          SANDBOX_TEST(harmonics_are_added_until_the_last_is_small),
          SANDBOX_TEST(the_departure_is_where_the_prediction_is_off_by_that_fraction),
          SANDBOX_TEST(a_lost_zero_is_reported_and_the_flow_is_kept),
          SANDBOX_TEST(folds_are_passed_and_located), SANDBOX_TEST(a_failure_keeps_the_furthest_amplitude),
          SANDBOX_TEST(the_wall_moves_and_a_fold_is_refused), SANDBOX_TEST(no_control_changes_nothing))
