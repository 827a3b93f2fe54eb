/* The best wavenumber of a range, with each point printed as it comes; then the error of the best figure. */
#include "example.h"

static int print_point(void *data, bfsens_index point) {
  const bfsens_sweep *sweep = data;
  printf("%6.3f %11.5g\n", bfsens_sweep_beta(sweep, point),
         bfsens_sweep_value(sweep, point, 0, BFSENS_MEAN_SHIFT));
  return 0;
}

static bfsens_sweep *sweep_of(const bfsens_flow *flow) {
  bfsens_objective *reattachment = NULL;
  bfsens_control *blowing = NULL;
  bfsens_sweep *sweep = NULL;
  check(bfsens_objective_create_reattachment(flow, "lower", &reattachment));
  check(bfsens_control_create(flow, BFSENS_NORMAL, "upper", &blowing));
  check(bfsens_sweep_create(reattachment, blowing, BFSENS_EVEN, BFSENS_MINIMIZE, 1, &sweep));
  bfsens_control_free(blowing);
  bfsens_objective_free(reattachment);
  return sweep;
}

int main(void) {
  start();
  bfsens_flow *flow = coarse_step(300, 5, 25, 0.7, 0);
  bfsens_sweep *sweep = sweep_of(flow);
  bfsens_index best = 0;
  printf("%6s %11s\n", "beta", "mean shift");
  check(bfsens_sweep_set_callback(sweep, print_point, sweep));
  check(bfsens_sweep_find_best(sweep, 0.2, 2, &best));

  const double beta = bfsens_sweep_beta(sweep, best);
  double shifts[3] = {bfsens_sweep_value(sweep, best, 0, BFSENS_MEAN_SHIFT)};
  for (int level = 1; level < 3; level++) {
    bfsens_flow *finer = NULL;
    check(bfsens_flow_refine(flow, &finer));
    flow = finer;
    sweep = sweep_of(flow);
    check(bfsens_sweep_run(sweep, &beta, 1));
    shifts[level] = bfsens_sweep_value(sweep, 0, 0, BFSENS_MEAN_SHIFT);
  }
  double error = 0;
  int converging = 0;
  check(bfsens_estimate_error(shifts[0], shifts[1], shifts[2], &error, &converging));
  printf("\nThe best is %.5g +- %.2g, at beta = %.3f%s.\n", shifts[0], error, beta,
         converging ? "" : ", and is not converging");
  return 0;
}
