/* The nonlinear change of the objective, and the amplitude at which it parts from the prediction. */
#include "nonlinear/follow.h"
#include "nonlinear/line.h"

#include <math.h>

enum { MOST_TRIALS = 30 };

/* The search ends once the distance is this near to the fraction, or its bracket is this narrow. */
static const double distance_tolerance = 0.05;
static const double narrow_bracket = 0.98;

/* With no bracket yet, one trial differs from the last by a factor within these. */
static const double least_growth = 1.3;
static const double most_growth = 3;
static const double most_shrinking = 0.25;

/* The share of the amplitude that folds the map up to which the search may go. */
static const double short_of_fold = 0.999;

static bfsens_status add_eigenvalues(const bfsens_steady *steady, double *change) {
  const bfsens_objective *objective = steady->forcing->objective;
  for (const bfs_summand *s = objective->summands; s < objective->summands + objective->count; s++) {
    double own = 0;
    if (s->functional->mode && bfsens_steady_amplitude(steady) != 0)
      BFS_TRY(bfs_bloch_follow(steady, s->functional, &own));
    *change += s->weight * own;
  }
  return BFSENS_OK;
}

bfsens_status bfsens_steady_change(bfsens_steady *steady, double *change, double *predicted) {
  BFS_NOT_NULL(NULL, steady);
  BFS_NOT_NULL(bfs_context_of(steady), change);
  BFS_NOT_NULL(bfs_context_of(steady), predicted);
  const double amplitude = bfsens_steady_amplitude(steady);
  double found = 0;
  BFS_TRY(bfs_problem_mean_change(steady->solution->problem, steady->solution->state, &found));
  BFS_TRY(add_eigenvalues(steady, &found));

  *change = found;
  *predicted = amplitude * amplitude * steady->forcing->prediction;
  if (amplitude != 0 && steady->change_count < BFS_REMEMBERED)
    bfs_copy(2, (const double[]){fabs(amplitude), found}, steady->changes[steady->change_count++]);
  return BFSENS_OK;
}

bfsens_status bfsens_steady_line(bfsens_steady *steady, const double *z, bfsens_index z_length,
                                 double *values, bfsens_index values_length) {
  BFS_NOT_NULL(NULL, steady);
  BFS_ARRAY(bfs_context_of(steady), values, z_length > 0 ? z_length : 0);
  BFS_FINITE_ARRAY(bfs_context_of(steady), z, values_length);
  double uniform = steady->forcing->objective->value;
  BFS_TRY(bfs_problem_line(steady->solution->problem, steady->solution->state, z_length, z, values));
  BFS_TRY(add_eigenvalues(steady, &uniform));
  for (bfsens_index i = 0; i < z_length; i++)
    values[i] += uniform;
  return BFSENS_OK;
}

/* An amplitude, and the relative distance from the prediction there; infinite where there is no answer. */
typedef struct trial {
  double amplitude, distance;
} trial;

static trial trial_of(const bfsens_steady *steady, double amplitude, double change) {
  return (trial){amplitude, fabs(change / (amplitude * amplitude * steady->forcing->prediction) - 1)};
}

/* The first known amplitude past the fraction, and the last one before that. */
static void recall(const bfsens_steady *steady, double fraction, double amplitude_max, trial *low,
                   trial *high) {
  for (int pass = 0; pass < 2; pass++)
    for (int k = 0; k < steady->change_count; k++) {
      const trial t = trial_of(steady, steady->changes[k][0], steady->changes[k][1]);
      if (t.amplitude > amplitude_max || t.amplitude >= high->amplitude)
        continue;
      if (pass == 0 && t.distance > fraction)
        *high = t;
      if (pass == 1 && t.amplitude > low->amplitude)
        *low = t;
    }
}

/* The distance grows about as the square of the amplitude. It may also level off, so a search with no upper
 * bound grows by some factor at least. */
static double estimate(trial low, trial high, double fraction, double reach, double growth) {
  if (low.amplitude == 0 && isinf(high.amplitude))
    return reach / 2;
  if (low.amplitude == 0)
    return high.amplitude * fmax(sqrt(fraction / high.distance), most_shrinking);
  if (isinf(high.distance))
    return fmin(low.amplitude * fmin(fmax(sqrt(fraction / low.distance), growth), most_growth),
                sqrt(low.amplitude * high.amplitude));
  const double share = (fraction - low.distance) / (high.distance - low.distance);
  return sqrt((1 - share) * low.amplitude * low.amplitude + share * high.amplitude * high.amplitude);
}

bfsens_status bfsens_steady_find_departure(bfsens_steady *steady, double fraction, double amplitude_max,
                                           double *amplitude) {
  BFS_NOT_NULL(NULL, steady);
  bfsens_context *context = bfs_context_of(steady);
  BFS_NOT_NULL(context, amplitude);
  BFS_REQUIRE(context, fraction > 0 && isfinite(fraction) && amplitude_max > 0,
              "The fraction is %g, and the largest amplitude %g. Give positive ones.", fraction,
              amplitude_max);
  BFS_REQUIRE(context, fabs(steady->forcing->prediction) > 0,
              "The control has no predicted effect to part from. Give another one.");

  amplitude_max = fmin(amplitude_max, short_of_fold * steady->forcing->fold);
  trial low = {0, 0};
  trial high = {INFINITY, INFINITY};
  recall(steady, fraction, amplitude_max, &low, &high);
  for (int step = 0;
       step < MOST_TRIALS && low.amplitude < fmin(amplitude_max, narrow_bracket * high.amplitude); step++) {
    const double next =
        fmin(estimate(low, high, fraction, steady->forcing->reach, least_growth), amplitude_max);
    double change = INFINITY;
    double predicted = 0;
    bfsens_status status = bfsens_steady_solve(steady, next);
    if (status == BFSENS_OK)
      status = bfsens_steady_change(steady, &change, &predicted);
    if (status != BFSENS_ERROR_CONVERGENCE && status != BFSENS_ERROR_NOT_FOUND)
      BFS_TRY(status);

    const trial t = trial_of(steady, next, change);
    *(t.distance > fraction ? &high : &low) = t;
    *amplitude = estimate(low, high, fraction, 0, 1);
    if (fabs(t.distance / fraction - 1) < distance_tolerance && *amplitude <= amplitude_max)
      return BFSENS_OK;
  }

  if (low.amplitude > 0 && isfinite(high.distance)) {
    *amplitude = estimate(low, high, fraction, 0, 1);
    return BFSENS_OK;
  }
  if (low.amplitude == 0)
    return BFS_FAIL(
        context, BFSENS_ERROR_NOT_FOUND,
        "The change is more than %.3g %% from the prediction down to an amplitude of %.3g. Refine the mesh.",
        100 * fraction, high.amplitude);
  return BFS_FAIL(context, BFSENS_ERROR_NOT_FOUND,
                  "The change stays within %.3g %% of the prediction up to an amplitude of %.4g. %s",
                  100 * fraction, low.amplitude,
                  isinf(high.amplitude) ? "Allow a larger one, if the mesh does."
                                        : "Beyond that the line folds, or Newton's method stalls.");
}
