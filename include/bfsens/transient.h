/** @file
 * Optimal transient growth.
 */
#ifndef BFSENS_TRANSIENT_H
#define BFSENS_TRANSIENT_H

#include "operator.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The disturbance whose kinetic energy grows most in a time T under `M dq/dt = -A q`, and that growth G(T).
 * It has the wavenumber and the parity of an operator. At wavenumber 0 it has no w. */
typedef struct bfsens_transient bfsens_transient;

/** The curves of energy against time that come with a transient. */
typedef enum bfsens_transient_curve {
  BFSENS_TRANSIENT_HISTORY = 0, /**< The energy of the optimal disturbance, from time 0 to T. */
  BFSENS_TRANSIENT_ENVELOPE = 1 /**< G at the times that were examined; to about 1 % at those other than T. */
} bfsens_transient_curve;

/** Finds G at a positive @p time. The time step is shortened until G changes by less than 0.3 %, and a
 * warning says so if that fails. */
BFSENS_API bfsens_status bfsens_transient_compute(bfsens_operator *op, double time,
                                                  bfsens_transient **transient);

/** Finds the time at which G is greatest. That is 0, with G = 1, if no disturbance gains energy. If a mode of
 * the operator grows, G has no bound, and the status is ::BFSENS_ERROR_NOT_FOUND. */
BFSENS_API bfsens_status bfsens_transient_compute_best(bfsens_operator *op, bfsens_transient **transient);

/** Gives up a transient. */
BFSENS_API void bfsens_transient_free(bfsens_transient *transient);

/** The time T. */
BFSENS_API double bfsens_transient_time(const bfsens_transient *transient);

/** G(T): the energy of the outcome over that of the disturbance. */
BFSENS_API double bfsens_transient_energy_growth(const bfsens_transient *transient);

/** The relative change of G under the last shortening of the time step, which overestimates the error that is
 * left. The error of the mesh is not in it. */
BFSENS_API double bfsens_transient_time_step_error(const bfsens_transient *transient);

/** Copies the optimal disturbance. It has unit norm, its largest velocity is positive, and its p is 0. */
BFSENS_API bfsens_status bfsens_transient_disturbance(const bfsens_transient *transient, double *state,
                                                      bfsens_index state_length);

/** Copies what the optimal disturbance has become at time T. Its squared norm is G. */
BFSENS_API bfsens_status bfsens_transient_outcome(const bfsens_transient *transient, double *state,
                                                  bfsens_index state_length);

/** The number of points of a curve. */
BFSENS_API bfsens_index bfsens_transient_point_count(const bfsens_transient *transient,
                                                     bfsens_transient_curve curve);

/** Copies a curve in the order of time: the time and the energy of each point. */
BFSENS_API bfsens_status bfsens_transient_points(const bfsens_transient *transient,
                                                 bfsens_transient_curve curve, double *points,
                                                 bfsens_index points_length);

#ifdef __cplusplus
}
#endif

#endif
