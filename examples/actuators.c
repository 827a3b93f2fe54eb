/* Every actuator on the step at Re = 500, all on one factorisation; then 2D against 3D blowing. */
#include "example.h"

static bfsens_flow *flow;
static bfsens_objective *reattachment;
static bfsens_operator *op;

static bfsens_control *control_of(bfsens_actuator actuator, const char *walls) {
  bfsens_control *control = NULL;
  check(bfsens_control_create(flow, actuator, walls, &control));
  return control;
}

static double report(const char *name, const bfsens_control *control) {
  bfsens_response *best = best_response(op, reattachment, control);
  printf("%-32s %11.5g %10.4g %8.4g %8.3f\n", name, value_of(best, BFSENS_MEAN_SHIFT),
         value_of(best, BFSENS_TERM_WALL), value_of(best, BFSENS_GAIN), value_of(best, BFSENS_PEAK_X));
  return value_of(best, BFSENS_MEAN_SHIFT);
}

int main(void) {
  start();
  check(bfsens_flow_solve_step(context, 500, &flow));
  check(bfsens_objective_create_reattachment(flow, "lower", &reattachment));
  check(bfsens_operator_create(flow, 1, BFSENS_EVEN, &op));
  printf("%-32s %11s %10s %8s %8s\n", "beta = 1", "mean shift", "wall term", "gain", "peak x");
  bfsens_control *normal = control_of(BFSENS_NORMAL, "upper");
  const double shift = report("upper, normal", normal);
  report("upper, tangential", control_of(BFSENS_TANGENTIAL, "upper"));
  report("upper, spanwise", control_of(BFSENS_SPANWISE, "upper"));
  report("upper, all three", control_of(BFSENS_VELOCITY, "upper"));

  bfsens_control *tapered = control_of(BFSENS_NORMAL, "upstream");
  check(bfsens_control_set_taper(tapered, 0.1));
  report("upstream, normal, tapered", tapered);

  bfsens_control *shape = control_of(BFSENS_DEFORMATION, "upstream");
  check(bfsens_control_set_filter(shape, -0.02, 500));
  report("upstream, deformation", shape);
  check(bfsens_control_set_smoothing(shape, 0.2));
  report("upstream, deformation, H1 norm", shape);

  bfsens_control *force = control_of(BFSENS_FORCE, NULL);
  check(bfsens_control_set_window(force, -INFINITY, 6, -INFINITY, INFINITY));
  report("force, x < 6", force);

  double slope = 0;
  double *sensitivity = new_array(bfsens_control_size(normal));
  check(bfsens_control_sensitivity(normal, reattachment, sensitivity, bfsens_control_size(normal), &slope));
  printf("\nOn the upper wall, 2D blowing gives %.4g eps. 3D blowing wins above eps = %.3g.\n", -slope,
         slope / fabs(shift));
  free(sensitivity);
  return 0;
}
