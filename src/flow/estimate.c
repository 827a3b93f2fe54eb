/* The error of a figure from three refinements: the changes are taken to shrink geometrically. */
#include "core/context.h"

#include <bfsens/flow.h>
#include <math.h>

bfsens_status bfsens_estimate_error(double value, double finer, double finest, double *error,
                                    int *converging) {
  BFS_REQUIRE(NULL, error && converging && isfinite(value + finer + finest), "Give finite values.");
  const double first = finer - value;
  const double second = finest - finer;
  const double ratio = first * second > 0 ? fmin(second / first, 0.8) : 0;
  *error = fmax(fabs(finest + second * ratio / (1 - ratio) - value), fabs(second));
  /* A singularity shows as changes of one sign that shrink slowly. Changes that grow or alternate come from
   * errors that happened to cancel, and matter only if they are large. */
  const bool creeping = first * second > 0 && fabs(second) <= fabs(first);
  *converging = fabs(second) <= 0.6 * fabs(first) || fabs(second) <= (creeping ? 1e-4 : 5e-3) * fabs(finest);
  return BFSENS_OK;
}
