/* The amplitude at which a family of disturbances turns unstable. */
#include "nonlinear/bloch.h"

#include <math.h>

enum { FIRST_STEPS = 4, MOST_STEPS = 24 };

/* Of the amplitude: three digits. */
static const double tolerance = 2e-3;

/* From a little inside the right half-plane, growing modes are nearer than damped ones. */
static const double shift_slant = 0.1;

static bfsens_status least_stable(bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                  double omega, double amplitude, double complex *value) {
  if (amplitude != bfsens_steady_amplitude(steady))
    BFS_TRY(bfsens_steady_solve(steady, amplitude));
  const int count = omega != 0 ? 1 : 2; /* from 0, a growing mode may be the second nearest */
  return bfs_bloch_leader(steady, family, parity, bfs_complex(shift_slant * fabs(omega), omega), count,
                          value);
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
      return BFS_FAIL(
          context, BFSENS_ERROR_NOT_FOUND,
          "The flow is still stable at an amplitude of %g, with a growth rate of %.3g. Allow a larger one, "
          "or try another family or frequency.",
          amplitude_max, creal(value));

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
