/* Global modes and the optimal gain of the step at Re = 500; then the onset of its 3D instability. */
#include "example.h"

int main(void) {
  start();
  bfsens_flow *flow = coarse_step(500, 5, 35, 0.6, 0.02);
  bfsens_operator *op = NULL;
  bfsens_modes *modes = NULL;
  check(bfsens_operator_create(flow, 0.45, BFSENS_EVEN, &op));
  check(bfsens_modes_compute(op, 4, &modes));
  for (bfsens_index k = 0; k < bfsens_modes_count(modes); k++)
    printf("lambda = %9.6f %+9.6fi, residual %.0e\n", bfsens_modes_growth(modes, k),
           bfsens_modes_frequency(modes, k), bfsens_modes_residual(modes, k));

  bfsens_control *walls = NULL;
  check(bfsens_control_create(flow, BFSENS_VELOCITY, "upper,upstream,step,lower", &walls));
  for (int k = 0; k < 2; k++) {
    bfsens_gain *gain = NULL;
    check(bfsens_gain_compute(op, walls, 0.5 * k, &gain));
    printf("gain at omega = %g: %.4g\n", 0.5 * k, bfsens_gain_value(gain));
    bfsens_gain_free(gain);
  }

  double viscosity = 0;
  double beta = 0;
  double omega = 0;
  check(bfsens_flow_find_onset(flow, 0.88, 0.88, BFSENS_EVEN, &viscosity, &beta, &omega));
  printf("On this coarse mesh, the flow turns unstable at Re = %.0f for beta = %.2f, with omega = %g.\n",
         1 / viscosity, beta, omega);
  return 0;
}
