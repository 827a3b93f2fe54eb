/** @file
 * Optimal controls, optimal gains, and sweeps over the wavenumber.
 */
#ifndef BFSENS_OPTIMIZE_H
#define BFSENS_OPTIMIZE_H

#include "sensitivity.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The extreme solutions of `T c = mu N c`, best first. */
typedef struct bfsens_optimum bfsens_optimum;

/** The forcing with the largest response. */
typedef struct bfsens_gain bfsens_gain;

/** Optimal controls at many wavenumbers. It keeps figures and control vectors, but no factors or fields. */
typedef struct bfsens_sweep bfsens_sweep;

/** Which way the objective should move. */
typedef enum bfsens_goal {
  BFSENS_MINIMIZE = 0, /**< Down: a shorter bubble, less drag, slower growth. */
  BFSENS_MAXIMIZE = 1  /**< Up. */
} bfsens_goal;

/** Told of each point of a sweep once it can be read, in order, on the thread that called the library.
 * Return 0 to go on, or anything else to end the call with ::BFSENS_ERROR_CANCELLED. */
typedef int (*bfsens_point_fn)(void *data, bfsens_index point);

/** Finds the @p count best controls of unit norm. A control that may act where a zero is measured has no
 * finite optimum, and is refused unless it has a basis. An exactly repeated optimum is listed once. */
BFSENS_API bfsens_status bfsens_optimum_compute(bfsens_tensor *tensor, bfsens_goal goal, bfsens_index count,
                                                bfsens_optimum **optimum);

/** Gives up an optimum. */
BFSENS_API void bfsens_optimum_free(bfsens_optimum *optimum);

/** The number of controls. */
BFSENS_API bfsens_index bfsens_optimum_count(const bfsens_optimum *optimum);

/** How many times the tensor was applied. */
BFSENS_API bfsens_index bfsens_optimum_iterations(const bfsens_optimum *optimum);

/** mu: the change of the mean objective for each unit of squared amplitude. Rank 0 is the best. */
BFSENS_API double bfsens_optimum_value(const bfsens_optimum *optimum, bfsens_index rank);

/** The residual of the eigenproblem, relative to mu. The error of mu is about its square. */
BFSENS_API double bfsens_optimum_residual(const bfsens_optimum *optimum, bfsens_index rank);

/** Copies a control vector. Its sign is free, and is chosen to make its peak positive. */
BFSENS_API bfsens_status bfsens_optimum_control(const bfsens_optimum *optimum, bfsens_index rank,
                                                double *vector, bfsens_index vector_length);

/** Gives the effect of one control, term by term. */
BFSENS_API bfsens_status bfsens_optimum_response(const bfsens_optimum *optimum, bfsens_index rank,
                                                 bfsens_response **response);

/** Finds the control `c exp(i omega t)` of unit norm whose response has the largest velocity norm. */
BFSENS_API bfsens_status bfsens_gain_compute(bfsens_operator *op, const bfsens_control *control, double omega,
                                             bfsens_gain **gain);

/** Gives up a gain. */
BFSENS_API void bfsens_gain_free(bfsens_gain *gain);

/** The norm of the response: a ratio of amplitudes, not of energies. */
BFSENS_API double bfsens_gain_value(const bfsens_gain *gain);

/** Copies the forcing as a complex control vector, of twice the usual length. */
BFSENS_API bfsens_status bfsens_gain_forcing(const bfsens_gain *gain, double *vector,
                                             bfsens_index vector_length);

/** Copies the response as a complex state, of twice the usual length. */
BFSENS_API bfsens_status bfsens_gain_response(const bfsens_gain *gain, double *state,
                                              bfsens_index state_length);

/** Creates an empty sweep that keeps the @p count best controls at each wavenumber. */
BFSENS_API bfsens_status bfsens_sweep_create(const bfsens_objective *objective, const bfsens_control *control,
                                             bfsens_parity parity, bfsens_goal goal, bfsens_index count,
                                             bfsens_sweep **sweep);

/** Gives up a sweep. */
BFSENS_API void bfsens_sweep_free(bfsens_sweep *sweep);

/** Whether later points also compute ::BFSENS_SECOND_HARMONIC, which doubles their cost. Off by default. */
BFSENS_API bfsens_status bfsens_sweep_set_second_harmonic(bfsens_sweep *sweep, int enabled);

/** Sets the callback for finished points; NULL removes it. */
BFSENS_API bfsens_status bfsens_sweep_set_callback(bfsens_sweep *sweep, bfsens_point_fn callback, void *data);

/** Appends a point for each wavenumber, computed on the context's threads. After a failure or a
 * cancellation, the points before the first unfinished one are kept. */
BFSENS_API bfsens_status bfsens_sweep_run(bfsens_sweep *sweep, const double *betas,
                                          bfsens_index betas_length);

/** Finds the best wavenumber of a range, appends the points that it tries, and gives the index of the best.
 * It warns if that is an end of the range. */
BFSENS_API bfsens_status bfsens_sweep_find_best(bfsens_sweep *sweep, double beta_min, double beta_max,
                                                bfsens_index *point);

/** The number of points. */
BFSENS_API bfsens_index bfsens_sweep_count(const bfsens_sweep *sweep);

/** The wavenumber of a point. */
BFSENS_API double bfsens_sweep_beta(const bfsens_sweep *sweep, bfsens_index point);

/** One figure of a control; NaN if it was not computed. */
BFSENS_API double bfsens_sweep_value(const bfsens_sweep *sweep, bfsens_index point, bfsens_index rank,
                                     bfsens_quantity quantity);

/** As bfsens_optimum_residual(). */
BFSENS_API double bfsens_sweep_residual(const bfsens_sweep *sweep, bfsens_index point, bfsens_index rank);

/** Copies a control vector. */
BFSENS_API bfsens_status bfsens_sweep_control(const bfsens_sweep *sweep, bfsens_index point,
                                              bfsens_index rank, double *vector, bfsens_index vector_length);

#ifdef __cplusplus
}
#endif

#endif
