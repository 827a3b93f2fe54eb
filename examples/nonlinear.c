/* A given jet on the upper wall: its predicted effect, the nonlinear 3D flow, and that flow's stability. */
#include "example.h"

static int jet(void *data, double x, double y, double s, double *values) {
  (void)data, (void)y, (void)s;
  values[0] = exp(-(x - 3) * (x - 3) / 2);
  return 0;
}

int main(void) {
  start();
  bfsens_flow *flow = coarse_step(200, 3, 15, 0.6, 0.02);
  bfsens_objective *reattachment = NULL;
  bfsens_control *blowing = NULL;
  bfsens_operator *op = NULL;
  bfsens_tensor *tensor = NULL;
  bfsens_response *response = NULL;
  check(bfsens_objective_create_reattachment(flow, "lower", &reattachment));
  check(bfsens_control_create(flow, BFSENS_NORMAL, "upper", &blowing));
  const bfsens_index size = bfsens_control_size(blowing);
  double *vector = new_array(size);
  check(bfsens_control_project(blowing, jet, NULL, vector, size));
  check(bfsens_operator_create(flow, 1, BFSENS_EVEN, &op));
  check(bfsens_tensor_create(op, reattachment, blowing, &tensor));
  check(bfsens_tensor_evaluate(tensor, vector, size, &response));
  printf("xr(z) = %.3f %+.4g eps cos z + eps^2 (%.4g %+.4g cos 2z)\n\n", bfsens_objective_value(reattachment),
         value_of(response, BFSENS_FIRST_ORDER), value_of(response, BFSENS_MEAN_SHIFT),
         value_of(response, BFSENS_SECOND_HARMONIC));

  bfsens_steady *steady = NULL;
  check(bfsens_steady_create(tensor, vector, size, &steady));
  free(vector);
  printf("%8s %12s %12s %10s\n", "eps", "nonlinear", "predicted", "harmonics");
  for (int k = 0; k < 3; k++) {
    double change = 0;
    double predicted = 0;
    check(bfsens_steady_solve(steady, 0.001 * pow(3, k)));
    check(bfsens_steady_change(steady, &change, &predicted));
    printf("%8g %12.4g %12.4g %10d\n", bfsens_steady_amplitude(steady), change, predicted,
           bfsens_steady_harmonics(steady));
  }

  double eigenvalue[2];
  check(bfsens_steady_eigenvalues(steady, BFSENS_SUBHARMONIC_VARICOSE, BFSENS_EVEN, 0, 0, eigenvalue, 2));
  printf("\nThe slowest subharmonic mode has lambda = %.4g %+.4gi.\n", eigenvalue[0], eigenvalue[1]);

  bfsens_simulation *simulation = NULL;
  double change = 0;
  check(bfsens_simulation_create(steady, 0, 1, 3, 2, &simulation));
  check(bfsens_simulation_advance(simulation, 10));
  check(bfsens_simulation_change(simulation, &change));
  printf("With the jet switched off, a change of %.4g is left at time %g.\n", change,
         bfsens_simulation_time(simulation));
  return 0;
}
