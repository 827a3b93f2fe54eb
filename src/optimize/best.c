/* The best wavenumber. Each point brings its slope for one more solve, so a coarse grid already shows every
 * interval that holds a peak. The most promising peak of the cubics through the points is tried next, until
 * none promises more than the best point has. */
#include "optimize/sweep.h"

#include <math.h>

/* The grid has about one point for each octave, and an even number of them, which suits two threads. */
enum { FEWEST_OCTAVES = 2, MAX_GRID = 16, MAX_REFINEMENTS = 24 };

/* A peak is worth a trial if it promises this much more than the best point, which is below any mesh's error.
 */
static const double least_promise = 1e-5;

/* In the logarithm of beta: points that are closer than this are not split again. */
static const double narrowest_interval = 1e-3;

/* A trial keeps this part of its interval from either end, so that the next cubics are well defined. */
static const double margin = 0.01;

/* A point as a height to be made large, against the logarithm of beta. */
typedef struct knot {
  double at, height, slope;
} knot;

static knot knot_of(const bfsens_sweep *sweep, bfsens_index point) {
  const bfs_sweep_entry *entry = &sweep->entries[point * sweep->ranks];
  const double sign = sweep->goal == BFSENS_MAXIMIZE ? 1 : -1;
  return (knot){.at = log(entry->beta),
                .height = sign * entry->optimum,
                .slope = sign * entry->values[BFSENS_BETA_SLOPE] * entry->beta};
}

/* Raises `peak` to the top of Hermite's cubic between two knots, if that is higher. For t from 0 to 1,
 *
 *     height(t) = a.height + h a.slope t + square t^2 + cubic t^3. */
static void raise_peak(knot a, knot b, knot *peak) {
  const double h = b.at - a.at;
  const double rise = b.height - a.height;
  const double cubic = h * (a.slope + b.slope) - 2 * rise;
  const double square = 3 * rise - h * (2 * a.slope + b.slope);

  double roots[2];
  bfs_quadratic_roots(3 * cubic, 2 * square, h * a.slope, roots);
  for (const double *t = roots; t < roots + 2; t++) {
    const double height = a.height + *t * (h * a.slope + *t * (square + *t * cubic));
    if (*t > 0 && *t < 1 && h > narrowest_interval && height > peak->height)
      *peak = (knot){.at = a.at + h * fmin(fmax(*t, margin), 1 - margin), .height = height};
  }
}

/* The best point in a range so far, and the wavenumber to try next, or NaN. */
static bfsens_index survey(const bfsens_sweep *sweep, bfsens_index first, double *next) {
  bfsens_index best = first;
  for (bfsens_index i = first; i < sweep->count; i++)
    if (knot_of(sweep, i).height > knot_of(sweep, best).height)
      best = i;

  const double height = knot_of(sweep, best).height;
  knot peak = {.at = NAN, .height = height + least_promise * fabs(height)};
  for (bfsens_index i = first; i < sweep->count; i++) {
    const knot a = knot_of(sweep, i);
    knot b = {.at = INFINITY};
    for (bfsens_index j = first; j < sweep->count; j++)
      if (knot_of(sweep, j).at > a.at && knot_of(sweep, j).at < b.at)
        b = knot_of(sweep, j);
    if (isfinite(b.at))
      raise_peak(a, b, &peak);
  }
  *next = exp(peak.at);
  return best;
}

bfsens_status bfsens_sweep_find_best(bfsens_sweep *sweep, double beta_min, double beta_max,
                                     bfsens_index *point) {
  BFS_NOT_NULL(NULL, sweep);
  bfsens_context *context = bfs_context_of(sweep);
  BFS_NOT_NULL(context, point);
  *point = -1;
  BFS_REQUIRE(context, beta_min > 0 && beta_max > beta_min && isfinite(beta_max),
              "The wavenumbers run from %g to %g. Give a finite range of positive ones, the smaller first.",
              beta_min, beta_max);

  const bfsens_index first = sweep->count;
  const int count = (int)fmin(MAX_GRID, 2 * ceil((fmax(log2(beta_max / beta_min), FEWEST_OCTAVES) + 1) / 2));
  double grid[MAX_GRID];
  for (int i = 0; i < count; i++)
    grid[i] = i == count - 1 ? beta_max : beta_min * pow(beta_max / beta_min, (double)i / (count - 1));
  BFS_TRY(bfsens_sweep_run(sweep, grid, count));

  double next = NAN;
  bfsens_index best = survey(sweep, first, &next);
  for (int step = 0; step < MAX_REFINEMENTS && !isnan(next); step++) {
    BFS_TRY(bfsens_sweep_run(sweep, &next, 1));
    best = survey(sweep, first, &next);
  }

  if (best == first || best == first + count - 1)
    bfs_warn(context, "The best wavenumber, %g, is an end of the range. Widen the range to find the peak.",
             bfsens_sweep_beta(sweep, best));
  *point = best;
  return BFSENS_OK;
}
