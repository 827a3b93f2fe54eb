/* The best blowing that is uniform in z, in the nonlinear 2D flow over the step. */
#ifndef BFSENS_CLI_REPRODUCE_UNIFORM_H
#define BFSENS_CLI_REPRODUCE_UNIFORM_H

#include "paper.h"

/* A flat wall that blows. */
typedef struct blowing_wall {
  const char *tag;
  double taper;  /* may be 0 */
  double inward; /* 1 if the fluid is above the wall, and -1 if it is below */
} blowing_wall;

/* Gives the change of the reattachment point under the best control of unit norm, with its net flux, at each
 * of some ascending amplitudes. It is NaN from where no steady flow was found. */
bfsens_status uniform_design(const step_case *step, blowing_wall wall, const double *amplitudes, int count,
                             double *changes);

#endif
