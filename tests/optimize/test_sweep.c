/* Sweeps over the wavenumber, and the search for the best one. */
#include "support/objectives.h"

static const double betas[] = {2, 0.5, 1, 0.5, 3};
enum { BETAS = COUNT_OF(betas) };

typedef struct study {
  const bfsens_objective *objective;
  const bfsens_control *control;
} study;

static study step_study(sandbox *box) {
  const bfsens_flow *flow = step_flow(box, 2, 50);
  return (study){reattachment_of(box, flow), control_on(box, flow, BFSENS_NORMAL, "upper", -1, 8)};
}

static bfsens_sweep *sweep_of(sandbox *box, study s, bfsens_goal goal, bfsens_index ranks) {
  MAKE(sweep, sweep, bfsens_sweep_create, s.objective, s.control, BFSENS_EVEN, goal, ranks);
  return sweep;
}

static double factorizations(const sandbox *box) {
  return bfsens_context_statistic(box->context, BFSENS_STATISTIC_FACTORIZATIONS);
}

TEST(a_sweep_has_the_digits_of_single_optima_on_any_number_of_threads) {
  const study s = step_study(box);
  const bfsens_index m = bfsens_control_size(s.control);
  bfsens_sweep *sweeps[3];
  for (int k = 0; k < 3; k++) {
    OK(bfsens_context_set_threads(box->context, k + 1));
    OK(bfsens_sweep_set_second_harmonic(sweeps[k] = sweep_of(box, s, BFSENS_MINIMIZE, 2), k > 0));
    const double before = factorizations(box);
    OK(bfsens_sweep_run(sweeps[k], betas, k));
    OK(bfsens_sweep_run(sweeps[k], betas + k, BETAS - k));
    assert_int_equal(bfsens_sweep_count(sweeps[k]), BETAS);
    NEAR(factorizations(box) - before, k > 0 ? 2 * BETAS - (k == 1) : BETAS,
         0); /* 0.5 and 1 may share A(1) */
  }
  double *vectors = zeros(box, 2 * m);
  for (int point = 0; point < BETAS; point++) {
    MAKE(optimum, optimum, bfsens_optimum_compute, tensor_at(box, s.objective, s.control, betas[point]),
         BFSENS_MINIMIZE, 2);
    for (int rank = 0; rank < 2; rank++) {
      MAKE(response, r, bfsens_optimum_response, optimum, rank);
      OK(bfsens_optimum_control(optimum, rank, vectors, m));
      for (int k = 0; k < 3; k++) {
        NEAR(bfsens_sweep_beta(sweeps[k], point), betas[point], 0);
        NEAR(bfsens_sweep_residual(sweeps[k], point, rank), bfsens_optimum_residual(optimum, rank), 0);
        OK(bfsens_sweep_control(sweeps[k], point, rank, vectors + m, m));
        ALL_CLOSE(m, vectors + m, vectors, 0);
        for (bfsens_quantity q = BFSENS_MEAN_SHIFT; q <= BFSENS_BETA_SLOPE; q++)
          if (k == 0 && q == BFSENS_SECOND_HARMONIC)
            assert_true(isnan(bfsens_sweep_value(sweeps[k], point, rank, q)) != 0);
          else
            NEAR(bfsens_sweep_value(sweeps[k], point, rank, q), figure(box, r, q), 0);
      }
    }
  }
}

typedef struct listener {
  bfsens_sweep *sweep;
  bfsens_index heard, stop_at;
  bool in_order;
} listener;

static int listen(void *data, bfsens_index point) {
  listener *l = data;
  l->in_order &= point == l->heard++ && bfsens_sweep_value(l->sweep, point, 0, BFSENS_MEAN_SHIFT) < 0 &&
                 bfsens_sweep_run(l->sweep, betas, 1) == BFSENS_ERROR_ARGUMENT;
  return point == l->stop_at;
}

TEST(points_are_told_in_order_and_a_cancelled_sweep_goes_on_later) {
  const study s = step_study(box);
  for (int threads = 1; threads <= 3; threads += 2) {
    OK(bfsens_context_set_threads(box->context, threads));
    listener l = {sweep_of(box, s, BFSENS_MINIMIZE, 1), 0, 1, true};
    OK(bfsens_sweep_set_callback(l.sweep, listen, &l));
    FAILS(bfsens_sweep_run(l.sweep, betas, BETAS), CANCELLED, "sweep");
    assert_int_equal(bfsens_sweep_count(l.sweep), 2);
    OK(bfsens_sweep_run(l.sweep, betas + 2, BETAS - 2));
    assert_true(l.in_order);
    assert_int_equal(l.heard, BETAS);
    NEAR(bfsens_sweep_value(l.sweep, 3, 0, BFSENS_MEAN_SHIFT),
         bfsens_sweep_value(l.sweep, 1, 0, BFSENS_MEAN_SHIFT), 0);
  }
}

TEST(a_failed_point_keeps_those_before_it_and_its_message) {
  const bfsens_flow *flow = cavity_flow(box, 2, 0.1);
  const study s = {mode_objective(box, flow, BFSENS_EVEN, 0, BFSENS_GROWTH),
                   control_on(box, flow, BFSENS_TANGENTIAL, "bottom", 0, 1)};
  OK(bfsens_context_set_threads(box->context, 3));
  bfsens_sweep *sweep = sweep_of(box, s, BFSENS_MINIMIZE, 1);
  FAILS(bfsens_sweep_run(sweep, (const double[]){1, 2, 1e-4, 1e-5, 3}, 5), SINGULAR, "At beta = 0.0001 ");
  assert_int_equal(bfsens_sweep_count(sweep), 2);
  FAILS(bfsens_sweep_run(sweep, (const double[]){1, 0}, 2), ARGUMENT, "optimal 2D control");
  FAILS(bfsens_sweep_run(sweep, (const double[]){1, NAN}, 2), ARGUMENT, "wavenumber is");
  assert_int_equal(bfsens_sweep_count(sweep), 2);
}

TEST(the_best_wavenumber_beats_a_fine_grid_in_few_factorizations) {
  enum { GRID = 24 };
  const study s = step_study(box);
  double grid[GRID];
  for (int i = 0; i < GRID; i++)
    grid[i] = 0.2 * pow(40, (i + 0.5) / GRID);
  bfsens_sweep *sweep = sweep_of(box, s, BFSENS_MINIMIZE, 1);
  OK(bfsens_sweep_run(sweep, grid, GRID));
  bfsens_index best = -1;
  const double before = factorizations(box);
  OK(bfsens_sweep_find_best(sweep, 0.2, 8, &best));
  BELOW(factorizations(box) - before, 12);
  const double value = bfsens_sweep_value(sweep, best, 0, BFSENS_MEAN_SHIFT),
               beta = bfsens_sweep_beta(sweep, best);
  for (int i = 0; i < GRID; i++)
    BELOW(value, bfsens_sweep_value(sweep, i, 0, BFSENS_MEAN_SHIFT) + 1e-4 * fabs(value));
  NEAR(bfsens_sweep_value(sweep, best, 0, BFSENS_BETA_SLOPE) * beta / value, 0, 0.01);
  NOT_WARNED("");

  MAKE(objective, negated, bfsens_objective_create_sum, s.objective, -1, s.objective, 0);
  bfsens_sweep *upward = sweep_of(box, (study){negated, s.control}, BFSENS_MAXIMIZE, 1);
  OK(bfsens_sweep_find_best(upward, 0.2, 8, &best));
  CLOSE(bfsens_sweep_beta(upward, best), beta, 1e-6);

  OK(bfsens_sweep_find_best(sweep, 1.5 * beta, 3 * beta, &best));
  CLOSE(bfsens_sweep_beta(sweep, best), 1.5 * beta, 1e-15);
  WARNED("is an end of the range");
  FAILS(bfsens_sweep_find_best(sweep, 0, 1, &best), ARGUMENT, "run from 0 to 1");
}

RUN_TESTS(SANDBOX_TEST(a_sweep_has_the_digits_of_single_optima_on_any_number_of_threads),
          SANDBOX_TEST(points_are_told_in_order_and_a_cancelled_sweep_goes_on_later),
          SANDBOX_TEST(a_failed_point_keeps_those_before_it_and_its_message),
          SANDBOX_TEST(the_best_wavenumber_beats_a_fine_grid_in_few_factorizations))
