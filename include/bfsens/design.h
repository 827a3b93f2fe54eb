/** @file
 * Design: the best control of unit norm at a finite amplitude.
 */
#ifndef BFSENS_DESIGN_H
#define BFSENS_DESIGN_H

#include "nonlinear.h"
#include "optimize.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The control `amplitude sum c_k cos(k beta z)`, with `sum |c_k|^2 = 1`, under which the spanwise mean of
 * the objective is best in the steady nonlinear flow. It is a local optimum. */
typedef struct bfsens_design bfsens_design;

/** Creates the design at amplitude 0, which is the optimum of the tensor. Its refusals are those of
 * bfsens_optimum_compute(), and eigenvalues are refused too. */
BFSENS_API bfsens_status bfsens_design_create(bfsens_tensor *tensor, bfsens_goal goal,
                                              bfsens_design **design);

/** Gives up a design. */
BFSENS_API void bfsens_design_free(bfsens_design *design);

/** Lets later climbs use `cos(k beta z)` for k from 1 to @p harmonics, which is at most 32. The default is 1.
 */
BFSENS_API bfsens_status bfsens_design_set_control_harmonics(bfsens_design *design, int harmonics);

/** Frees the wavenumber within a range, which must hold that of the tensor. By default it is fixed. */
BFSENS_API bfsens_status bfsens_design_set_beta_range(bfsens_design *design, double low, double high);

/** As bfsens_steady_set_harmonics(). With 0, the default, they are added whenever the design needs more. */
BFSENS_API bfsens_status bfsens_design_set_harmonics(bfsens_design *design, int harmonics);

/** Sets the bfsens_design_gradient_norm() at which a climb stops, from 1e-4 to 1. The default is 0.01. */
BFSENS_API bfsens_status bfsens_design_set_tolerance(bfsens_design *design, double tolerance);

/** Sets the iterations after which a climb stops with a warning. The default is 100. */
BFSENS_API bfsens_status bfsens_design_set_max_iterations(bfsens_design *design, int iterations);

/** Makes the next climb start from this wavenumber and control, in place of the last design. @p vector holds
 * one control vector for each of its harmonics, and is scaled to unit norm. */
BFSENS_API bfsens_status bfsens_design_set_start(bfsens_design *design, double beta, const double *vector,
                                                 bfsens_index vector_length);

/** Sets a function that is called with the number of each iteration, when the design has taken its result.
 * It may read the design, for instance to save it, but not climb. NULL removes it. */
BFSENS_API bfsens_status bfsens_design_set_callback(bfsens_design *design, bfsens_point_fn callback,
                                                    void *data);

/** Finds the best control at a positive amplitude, by L-BFGS from the last design. The result is never worse
 * than the optimum of the tensor at that amplitude. After a failure or a cancellation the design is the last
 * iterate, and another climb goes on from it. */
BFSENS_API bfsens_status bfsens_design_climb(bfsens_design *design, double amplitude);

/** The present amplitude. */
BFSENS_API double bfsens_design_amplitude(const bfsens_design *design);

/** The present wavenumber. */
BFSENS_API double bfsens_design_beta(const bfsens_design *design);

/** The change of the spanwise mean of the objective under the design. */
BFSENS_API double bfsens_design_change(const bfsens_design *design);

/** The true change under the optimum of the tensor, at the same amplitude and with the same harmonics. It is
 * NaN, with a warning, if that flow was not found or its line of zeros folds. */
BFSENS_API double bfsens_design_linear_change(const bfsens_design *design);

/** What the tensor predicts for its optimum at the present amplitude, the wall term included. */
BFSENS_API double bfsens_design_predicted_change(const bfsens_design *design);

/** The number of times that the last climb found a better control. */
BFSENS_API int bfsens_design_iterations(const bfsens_design *design);

/** The number of trial steps that the last climb had to shorten, since they had no flow or no objective. */
BFSENS_API int bfsens_design_failed_trials(const bfsens_design *design);

/** The norm of the gradient along the sphere and along a free log(beta), divided by that at the optimum of
 * the tensor. The divisor is at least 0.01 of the whole gradient, since that optimum may be the design
 * already. */
BFSENS_API double bfsens_design_gradient_norm(const bfsens_design *design);

/** The length of the present control vector: that of the tensor, times the control's harmonics. */
BFSENS_API bfsens_index bfsens_design_size(const bfsens_design *design);

/** Copies the control vector of each harmonic in turn. */
BFSENS_API bfsens_status bfsens_design_control(const bfsens_design *design, double *vector,
                                               bfsens_index vector_length);

/** Gives a new handle to the flow under the design. It shares the design's factors, so use them on one
 * thread. */
BFSENS_API bfsens_status bfsens_design_steady(const bfsens_design *design, bfsens_steady **steady);

/** The same under the optimum of the tensor; ::BFSENS_ERROR_NOT_FOUND if bfsens_design_linear_change() is
 * NaN.
 */
BFSENS_API bfsens_status bfsens_design_linear_steady(const bfsens_design *design, bfsens_steady **steady);

#ifdef __cplusplus
}
#endif

#endif
