#include "nonlinear/threshold.h"

#include "nonlinear/verdict.h"

#include <math.h>

enum { FIRST_STEPS = 4, MOST_STEPS = 24, MOST_MODES = 6 };

/* Of the amplitude: three digits. */
static const double tolerance = 2e-3;

/* From a little inside the right half-plane, growing modes are nearer than damped ones. */
static const double shift_slant = 0.1;

/* A mode is followed down by at most the first of these shares of the amplitude, and then by the second. */
static const double first_descent = 0.1;
static const double steepest_descent = 0.4;

/* Its shift lies to the right of where it is expected, by this share of that eigenvalue. */
static const double shift_offset = 0.02;

/* A threshold is checked by a search at this share of it, in case another mode grows sooner. */
static const double just_below = 0.97;

static bfsens_status least_stable(bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                  double omega, double amplitude, double complex *value) {
  if (amplitude != bfsens_steady_amplitude(steady))
    BFS_TRY(bfsens_steady_solve(steady, amplitude));

  BFS_SCRATCH(scratch, bfs_context_of(steady));
  bfs_mode_list list = {.pool = &scratch};
  const int count = omega != 0 ? 1 : 2; /* from 0, a growing mode may be the second nearest */
  BFS_TRY(bfs_bloch_nearest((bfs_disturbances){.steady = steady, .family = family, .parity = parity},
                            bfs_complex(shift_slant * fabs(omega), omega), count, &list));
  *value = list.items[0].value;
  return BFSENS_OK;
}

/* Marches up until the growth rate is positive, and closes in by false position in the squared amplitude. */
bfsens_status bfsens_steady_find_onset(bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                       double omega, double amplitude_max, double *amplitude,
                                       double *frequency) {
  BFS_TRY(bfs_bloch_check(steady, family, parity));
  bfsens_context *context = bfs_context_of(steady);
  double at[2] = {bfsens_steady_amplitude(steady), INFINITY};
  BFS_REQUIRE(context, amplitude && frequency, "%s: an output is NULL. Pass both.", __func__);
  BFS_REQUIRE(context, isfinite(omega) && at[0] >= 0 && amplitude_max > at[0] && isfinite(amplitude_max),
              "The frequency is %g, and the amplitudes run from %g to %g. Give a finite one, and a range "
              "that rises from 0 or more.",
              omega, at[0], amplitude_max);

  double complex values[2] = {0, 0};
  BFS_TRY(least_stable(steady, family, parity, omega, at[0], &values[0]));
  if (creal(values[0]) >= 0)
    return BFS_FAIL(
        context, BFSENS_ERROR_NOT_FOUND,
        "The flow is already unstable at an amplitude of %g, with a growth rate of %.3g. Start lower.", at[0],
        creal(values[0]));

  const double stride = (amplitude_max - at[0]) / FIRST_STEPS;
  double next = fmin(at[0] + stride, amplitude_max);
  for (int step = 0; step < MOST_STEPS; step++) {
    const double tried = next;
    double complex value = 0;
    BFS_TRY(least_stable(steady, family, parity, omega, tried, &value));
    const int side = creal(value) >= 0;
    at[side] = tried;
    values[side] = value;
    if (at[0] == amplitude_max)
      return BFS_FAIL(context, BFSENS_ERROR_NOT_FOUND,
                      "The modes near the frequency %g still decay at an amplitude of %g, with a growth rate "
                      "of %.3g. Allow a larger one, or try another family or frequency.",
                      omega, amplitude_max, creal(value));

    const double share = creal(values[0]) / (creal(values[0]) - creal(values[1]));
    next = isinf(at[1]) ? fmin(tried + (1 + tolerance) * stride, amplitude_max)
                        : sqrt((1 - share) * at[0] * at[0] + share * at[1] * at[1]);
    if (isfinite(at[1]) && fabs(next - tried) < tolerance * next) {
      *amplitude = next;
      *frequency = fabs(cimag(value));
      return BFSENS_OK;
    }
  }
  return BFS_FAIL(
      context, BFSENS_ERROR_CONVERGENCE,
      "The onset lies between the amplitudes %g and %g, but the search does not settle. Search that range.",
      at[0], at[1]);
}

/* The eigenvalue that two points predict at an amplitude. It moves about as the square of that. */
static double complex expected_at(const bfs_threshold points[2], double amplitude) {
  const double squares[2] = {pow(points[0].amplitude, 2), pow(points[1].amplitude, 2)};
  if (squares[0] == squares[1])
    return points[0].value;
  const double share = (amplitude * amplitude - squares[0]) / (squares[1] - squares[0]);
  return points[0].value + share * (points[1].value - points[0].value);
}

/* Where the same two points predict that the mode is neutral. It is NaN if they do not. */
static double neutral_at(const bfs_threshold points[2]) {
  const double share = creal(points[0].value) / (creal(points[0].value) - creal(points[1].value));
  return sqrt((1 - share) * pow(points[0].amplitude, 2) + share * pow(points[1].amplitude, 2));
}

/* Solves at an amplitude, and puts the mode there in front of the two points. */
static bfsens_status track(bfsens_steady *steady, bfs_disturbances which, double amplitude,
                           bfs_threshold points[2]) {
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  bfs_mode_list list = {.pool = &scratch};
  const double complex expected = expected_at(points, amplitude);
  const double offset = shift_offset * fmax(cabs(expected), cabs(points[1].value));
  const double complex shift = bfs_complex(fmax(creal(expected), 0) + offset, cimag(expected));
  BFS_TRY(bfsens_steady_solve(steady, amplitude));
  BFS_TRY(bfs_bloch_nearest(which, shift, 1, &list));

  const double complex value = list.items[0].value;
  points[1] = points[0];
  points[0] = (bfs_threshold){.amplitude = amplitude, .value = bfs_complex(creal(value), fabs(cimag(value)))};
  return BFSENS_OK;
}

/* Follows a growing mode down by the secant method, until it is neutral or the amplitude is the least. */
static bfsens_status follow_down(bfsens_steady *steady, bfs_disturbances which, double least,
                                 bfs_threshold *threshold) {
  bfs_threshold points[2] = {*threshold, *threshold};
  double bracket[2] = {NAN, threshold->amplitude};
  for (int step = 0; step < MOST_STEPS && bracket[1] > least; step++) {
    double next = neutral_at(points);
    if (fabs(next - points[0].amplitude) < tolerance * next ||
        bracket[1] - bracket[0] < tolerance * bracket[1]) {
      next = fmin(fmax(next, bracket[0]), bracket[1]);
      *threshold = (bfs_threshold){.amplitude = next, .value = expected_at(points, next)};
      return BFSENS_OK;
    }

    if (step == 0)
      next = (1 - first_descent) * bracket[1];
    else if (isnan(bracket[0]) && !(next < bracket[1])) /* the mode hardly depends on the amplitude */
      next = least;
    else if (isnan(bracket[0]))
      next = fmax(next, (1 - steepest_descent) * bracket[1]);
    else if (!(next > bracket[0] && next < bracket[1]))
      next = (bracket[0] + bracket[1]) / 2;
    BFS_TRY(track(steady, which, fmax(next, least), points));
    bracket[creal(points[0].value) > 0] = points[0].amplitude;
  }

  *threshold = points[0];
  if (bracket[1] > least)
    return BFS_FAIL(
        bfs_context_of(steady), BFSENS_ERROR_CONVERGENCE,
        "The onset lies below an amplitude of %g, but the search does not settle. Give amplitudes "
        "that are closer together.",
        bracket[1]);
  return BFSENS_OK;
}

bfsens_status bfs_steady_threshold(bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                   double least, bfs_threshold *threshold, bfsens_verdict *below) {
  const bfs_disturbances which = {.steady = steady, .family = family, .parity = parity};
  *below = BFSENS_VERDICT_UNKNOWN;
  for (int mode = 0; mode < MOST_MODES; mode++) {
    BFS_TRY(follow_down(steady, which, least, threshold));
    if (threshold->amplitude <= least)
      return BFSENS_OK;

    BFS_SCRATCH(scratch, bfs_context_of(steady));
    bfs_bloch_findings found = {.modes = {.pool = &scratch}};
    const double amplitude = fmax(just_below * threshold->amplitude, least);
    BFS_TRY(bfsens_steady_solve(steady, amplitude));
    BFS_TRY(bfs_bloch_search(steady->forcing->flow, which, 0, &found));
    if (found.verdict != BFSENS_VERDICT_UNSTABLE) {
      *below = found.verdict;
      return BFSENS_OK;
    }
    *threshold = (bfs_threshold){.amplitude = amplitude, .value = found.modes.items[0].value};
  }
  return BFSENS_OK;
}
