/** @file
 * Finite amplitude: the steady 3D flow under a control, its stability, and time stepping.
 */
#ifndef BFSENS_NONLINEAR_H
#define BFSENS_NONLINEAR_H

#include "sensitivity.h"
#include "stability.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The steady nonlinear flow under the control `amplitude c cos(beta z)`, as a Fourier series in z. A
 * deformation moves the mesh itself. */
typedef struct bfsens_steady bfsens_steady;

/** The unsteady 3D flow under the same control, with no spanwise symmetry imposed. */
typedef struct bfsens_simulation bfsens_simulation;

/** The disturbances of a steady 3D flow. Each family splits by its symmetry about z = 0. */
typedef enum bfsens_family {
  BFSENS_FUNDAMENTAL_VARICOSE = 0, /**< Wavenumbers k beta, with u even in z. */
  BFSENS_FUNDAMENTAL_SINUOUS = 1,  /**< Wavenumbers k beta, with u odd in z. */
  BFSENS_SUBHARMONIC_VARICOSE = 2, /**< Wavenumbers (k + 1/2) beta, with u even in z. */
  BFSENS_SUBHARMONIC_SINUOUS = 3   /**< Wavenumbers (k + 1/2) beta, with u odd in z. */
} bfsens_family;

/** The name of a family, such as "fundamental-varicose". */
BFSENS_API const char *bfsens_family_name(bfsens_family family);

/** Creates the flow at amplitude 0, for the wavenumber, the objective and the control of a tensor. */
BFSENS_API bfsens_status bfsens_steady_create(bfsens_tensor *tensor, const double *vector,
                                              bfsens_index vector_length, bfsens_steady **steady);

/** Gives up a steady flow. */
BFSENS_API void bfsens_steady_free(bfsens_steady *steady);

/** Fixes the highest harmonic, from 1 to 32, for later solves. With 0, the default, harmonics are added until
 * the last holds under 1e-3 of the energy of the change to the flow. */
BFSENS_API bfsens_status bfsens_steady_set_harmonics(bfsens_steady *steady, int harmonics);

/** Continues the flow to this amplitude, in arclength, so that it passes folds; each gives a warning. After a
 * failure it stays at the amplitude that came nearest. */
BFSENS_API bfsens_status bfsens_steady_solve(bfsens_steady *steady, double amplitude);

/** The number of folds that the branch has passed. */
BFSENS_API int bfsens_steady_fold_count(const bfsens_steady *steady);

/** The amplitude of one of them, counted from 0. */
BFSENS_API double bfsens_steady_fold(const bfsens_steady *steady, int fold);

/** The amplitude at which the first-order response reaches 0.3 of the base flow's speed: about where the
 * linear range ends. */
BFSENS_API double bfsens_steady_linear_amplitude(const bfsens_steady *steady);

/** The amplitude at which a deformation folds the mesh; infinite for other controls. */
BFSENS_API double bfsens_steady_largest_amplitude(const bfsens_steady *steady);

/** Solves for the flow at the same amplitude under a nearby control and wavenumber, starting from this one,
 * which stays as it is. @p vector holds one control vector for each harmonic `cos(k beta z)`, from k = 1 to
 * at most 32. The two flows share their factors, so use them on one thread. The new one has no prediction.
 * Gives
 * ::BFSENS_ERROR_CONVERGENCE if the control is too far from this one. */
BFSENS_API bfsens_status bfsens_steady_vary(bfsens_steady *steady, double beta, const double *vector,
                                            bfsens_index vector_length, bfsens_steady **varied);

/** Solves at the amplitude of @p guess, starting from that flow, which may be on another mesh or order. After
 * a failure the flow is as it was. */
BFSENS_API bfsens_status bfsens_steady_solve_from(bfsens_steady *steady, const bfsens_steady *guess);

/** The number of harmonics in the control: 1, unless bfsens_steady_vary() gave it more. */
BFSENS_API int bfsens_steady_control_harmonics(const bfsens_steady *steady);

/** The change of the spanwise mean of the objective, and its exact discrete derivatives at the present
 * amplitude: along beta, and along each value of the control vector of each harmonic. So a small change `d`
 * of the vector adds `gradient . d`. It costs one transposed solve. @p beta_slope may be NULL. Eigenvalues
 * are refused. */
BFSENS_API bfsens_status bfsens_steady_gradient(bfsens_steady *steady, double *change, double *beta_slope,
                                                double *gradient, bfsens_index gradient_length);

/** Gives a handle to the space. */
BFSENS_API bfsens_status bfsens_steady_space(const bfsens_steady *steady, bfsens_space **space);

/** The wavenumber. */
BFSENS_API double bfsens_steady_beta(const bfsens_steady *steady);

/** The present amplitude. */
BFSENS_API double bfsens_steady_amplitude(const bfsens_steady *steady);

/** The highest harmonic in use. */
BFSENS_API int bfsens_steady_harmonics(const bfsens_steady *steady);

/** The share of the highest harmonic in the energy of the change to the flow. */
BFSENS_API double bfsens_steady_tail(const bfsens_steady *steady);

/** The change of the spanwise mean of the objective, and what the tensor predicts for it, the wall term
 * included. For an eigenvalue, it is the change of the Bloch eigenvalue. Fails where a line of zeros folds.
 */
BFSENS_API bfsens_status bfsens_steady_change(bfsens_steady *steady, double *change, double *predicted);

/** The objective on the planes @p z: for a zero, the line xr(z). */
BFSENS_API bfsens_status bfsens_steady_line(bfsens_steady *steady, const double *z, bfsens_index z_length,
                                            double *values, bfsens_index values_length);

/** The flow on the plane @p z, at the nodes of bfsens_steady_nodes(). */
BFSENS_API bfsens_status bfsens_steady_plane(const bfsens_steady *steady, double z, double *state,
                                             bfsens_index state_length);

/** x and y of each velocity node on the plane @p z, where a deformation has moved it. */
BFSENS_API bfsens_status bfsens_steady_nodes(const bfsens_steady *steady, double z, double *xy,
                                             bfsens_index xy_length);

/** Finds the amplitude, up to @p amplitude_max, at which the change first differs from the prediction by this
 * fraction of it, and leaves the flow near there. Amplitudes already solved on this handle are reused. */
BFSENS_API bfsens_status bfsens_steady_find_departure(bfsens_steady *steady, double fraction,
                                                      double amplitude_max, double *amplitude);

/** The Bloch eigenvalues of one family that are nearest to a shift, least stable first. They are complex, so
 * half the length of @p eigenvalues is their number. @p parity is that of the lowest wavenumber. Those that
 * do not converge are NaN, with a warning. */
BFSENS_API bfsens_status bfsens_steady_eigenvalues(bfsens_steady *steady, bfsens_family family,
                                                   bfsens_parity parity, double shift_real, double shift_imag,
                                                   double *eigenvalues, bfsens_index eigenvalues_length);

/** Searches the whole plane for the least stable Bloch eigenvalues of one family, as bfsens_modes_compute()
 * does, and gives the verdict on that family. It warns unless that is "stable". The eigenvalues are as above,
 * and there may be none: a verdict alone is quicker. */
BFSENS_API bfsens_status bfsens_steady_search(bfsens_steady *steady, bfsens_family family,
                                              bfsens_parity parity, bfsens_verdict *verdict,
                                              double *eigenvalues, bfsens_index eigenvalues_length);

/** The verdict on all four families, in both parities where there is a symmetry boundary, with the least
 * stable mode that came into view; its growth is NaN if none did. It stops at the first family that is
 * unstable, and warns unless the flow is stable. */
BFSENS_API bfsens_status bfsens_steady_stability(bfsens_steady *steady, bfsens_verdict *verdict,
                                                 bfsens_family *family, double *growth, double *frequency);

/** Raises the amplitude from its present value up to @p amplitude_max, until the least stable of the family's
 * eigenvalues near `i omega` is neutral. Gives that amplitude and the frequency there. */
BFSENS_API bfsens_status bfsens_steady_find_onset(bfsens_steady *steady, bfsens_family family,
                                                  bfsens_parity parity, double omega, double amplitude_max,
                                                  double *amplitude, double *frequency);

/** Creates a simulation at time 0 that starts from a steady flow as it is now, and holds its control at
 * @p amplitude. The span is 1 or 2 @p wavelengths, resolved up to the wavenumber `harmonics * beta`. Steps
 * are fully implicit and of second order, so only the physics limits @p time_step. */
BFSENS_API bfsens_status bfsens_simulation_create(const bfsens_steady *steady, double amplitude,
                                                  int wavelengths, int harmonics, double time_step,
                                                  bfsens_simulation **simulation);

/** Gives up a simulation. */
BFSENS_API void bfsens_simulation_free(bfsens_simulation *simulation);

/** Adds a smooth random disturbance of every symmetry, whose largest velocity in each harmonic is @p size. */
BFSENS_API bfsens_status bfsens_simulation_perturb(bfsens_simulation *simulation, double size,
                                                   bfsens_index seed);

/** Records u, v, w and p at a point after every step. Probes are numbered from 0, and are added before the
 * first step. Under a deformation, a probe moves with the mesh. */
BFSENS_API bfsens_status bfsens_simulation_add_probe(bfsens_simulation *simulation, double x, double y,
                                                     double z);

/** Takes more steps. After a failure or a cancellation, those that were finished are kept. */
BFSENS_API bfsens_status bfsens_simulation_advance(bfsens_simulation *simulation, bfsens_index steps);

/** Gives a handle to the space. */
BFSENS_API bfsens_status bfsens_simulation_space(const bfsens_simulation *simulation, bfsens_space **space);

/** The length of the span. */
BFSENS_API double bfsens_simulation_span(const bfsens_simulation *simulation);

/** The number of steps taken. */
BFSENS_API bfsens_index bfsens_simulation_step_count(const bfsens_simulation *simulation);

/** The present time. */
BFSENS_API double bfsens_simulation_time(const bfsens_simulation *simulation);

/** Copies the record of a probe: four values for each step. */
BFSENS_API bfsens_status bfsens_simulation_history(const bfsens_simulation *simulation, bfsens_index probe,
                                                   double *values, bfsens_index values_length);

/** The dominant angular frequency of a probe's velocity over the second half of its record, or 0 if that
 * shows fewer than two oscillations. */
BFSENS_API bfsens_status bfsens_simulation_frequency(const bfsens_simulation *simulation, bfsens_index probe,
                                                     double *omega);

/** The spanwise mean of the integral of the squared change of velocity from the base flow, for each
 * wavenumber `k beta / wavelengths`, with k from 0 to `harmonics * wavelengths`. */
BFSENS_API bfsens_status bfsens_simulation_energy(const bfsens_simulation *simulation, double *energy,
                                                  bfsens_index energy_length);

/** The time step. */
BFSENS_API double bfsens_simulation_time_step(const bfsens_simulation *simulation);

/** The share of the last harmonic in that energy. Steps warn when it is above 1 %. */
BFSENS_API double bfsens_simulation_tail(const bfsens_simulation *simulation);

/** The change of the spanwise mean of the objective, now. An eigenvalue has none. */
BFSENS_API bfsens_status bfsens_simulation_change(bfsens_simulation *simulation, double *change);

/** As bfsens_steady_plane(). */
BFSENS_API bfsens_status bfsens_simulation_plane(const bfsens_simulation *simulation, double z, double *state,
                                                 bfsens_index state_length);

/** As bfsens_steady_nodes(). */
BFSENS_API bfsens_status bfsens_simulation_nodes(const bfsens_simulation *simulation, double z, double *xy,
                                                 bfsens_index xy_length);

#ifdef __cplusplus
}
#endif

#endif
