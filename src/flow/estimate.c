/* The error of a figure from three refinements: the changes are taken to shrink geometrically. */
#include "core/context.h"

#include <bfsens/flow.h>
#include <math.h>

/* The ratio of successive changes up to which they converge. That of a re-entrant corner lies above it. */
static const double converging_ratio = 0.6;

/* A larger ratio says nothing of the limit, so the extrapolation stops at four times the last change. */
static const double largest_ratio = 0.8;

/* As shares of the figure: a change that does not matter whatever came before it, and one that does not
 * matter if it takes back part of the one before, since the limit then lies between the values. */
static const double negligible = 1e-4, negligible_if_bracketed = 5e-3;

/* limit = finest + second (r + r^2 + ...),     r = second / first */
bfsens_status bfsens_estimate_error(double value, double finer, double finest, double *error,
                                    int *converging) {
  BFS_REQUIRE(NULL, error && converging && isfinite(value + finer + finest), "Give finite values.");
  const double first = finer - value;
  const double second = finest - finer;
  const double ratio = first * second > 0 ? fmin(second / first, largest_ratio) : 0;
  *error = fmax(fabs(finest + second * ratio / (1 - ratio) - value), fabs(second));

  const bool bracketed = first * second < 0 && fabs(second) < fabs(first);
  *converging = fabs(second) <= converging_ratio * fabs(first) ||
                fabs(second) <= (bracketed ? negligible_if_bracketed : negligible) * fabs(finest);
  return BFSENS_OK;
}
