/** @file
 * The linearised and adjoint operators at a spanwise wavenumber, and their global modes.
 */
#ifndef BFSENS_OPERATOR_H
#define BFSENS_OPERATOR_H

#include "flow.h"

#ifdef __cplusplus
extern "C" {
#endif

/** A(beta), the Navier-Stokes equations linearised about a flow, on disturbances that vanish wherever the
 * velocity is given. It is factored once, when first needed. */
typedef struct bfsens_operator bfsens_operator;

/** Eigenvalues and modes of `lambda M q = -A q`, least stable first. A mode grows as `exp(lambda t)`. */
typedef struct bfsens_modes bfsens_modes;

/** How a disturbance reflects in the symmetry boundaries. It has no effect where there are none. */
typedef enum bfsens_parity {
  BFSENS_EVEN = 0, /**< Like the base flow: no normal velocity. */
  BFSENS_ODD = 1   /**< Normal velocity only, like vortex shedding. */
} bfsens_parity;

/** Which of the two problems is meant. */
typedef enum bfsens_side {
  BFSENS_DIRECT = 0, /**< A. */
  BFSENS_ADJOINT = 1 /**< The exact transpose of A. */
} bfsens_side;

/** The sparse matrices that can be copied out. */
typedef enum bfsens_matrix {
  BFSENS_MATRIX_OPERATOR = 0, /**< A(beta). */
  BFSENS_MATRIX_MASS = 1,     /**< M, the velocity mass matrix. */
  BFSENS_MATRIX_UNKNOWNS = 2  /**< P, which turns the free unknowns into a state. */
} bfsens_matrix;

/** Creates the operator at the wavenumber @p beta, which is 0 or more. */
BFSENS_API bfsens_status bfsens_operator_create(const bfsens_flow *flow, double beta, bfsens_parity parity,
                                                bfsens_operator **op);

/** Gives up an operator. */
BFSENS_API void bfsens_operator_free(bfsens_operator *op);

/** The wavenumber. */
BFSENS_API double bfsens_operator_beta(const bfsens_operator *op);

/** The number of free unknowns. */
BFSENS_API bfsens_index bfsens_operator_unknown_count(const bfsens_operator *op);

/** Multiplies a state by A or its transpose. Values that the boundary conditions fix are read as 0, and are 0
 * in the result. */
BFSENS_API bfsens_status bfsens_operator_apply(const bfsens_operator *op, bfsens_side side,
                                               const double *state, bfsens_index state_length, double *result,
                                               bfsens_index result_length);

/** The inverse of bfsens_operator_apply(). Both sides share one factorisation. */
BFSENS_API bfsens_status bfsens_operator_solve(bfsens_operator *op, bfsens_side side, const double *load,
                                               bfsens_index load_length, double *state,
                                               bfsens_index state_length);

/** The number of stored entries of a matrix. */
BFSENS_API bfsens_index bfsens_operator_entry_count(const bfsens_operator *op, bfsens_matrix matrix);

/** Copies a matrix in compressed columns, one for each free unknown, so @p starts is one longer than
 * bfsens_operator_unknown_count(). A and M are square; P has a row for each value of a state. In a closed
 * domain, the first pressure node is held at 0. */
BFSENS_API bfsens_status bfsens_operator_matrix(const bfsens_operator *op, bfsens_matrix matrix,
                                                bfsens_index *starts, bfsens_index starts_length,
                                                bfsens_index *rows, bfsens_index rows_length, double *values,
                                                bfsens_index values_length);

/** Finds the @p count least stable modes, at any frequency. Both members of a complex pair are listed, the
 * positive frequency first. If a part of the plane could not be searched, it warns, and
 * bfsens_modes_uncleared() gives that part. */
BFSENS_API bfsens_status bfsens_modes_compute(bfsens_operator *op, bfsens_index count, bfsens_modes **modes);

/** Finds the @p count modes nearest to a shift. This is several times quicker than the search. */
BFSENS_API bfsens_status bfsens_modes_compute_near(bfsens_operator *op, bfsens_index count, double shift_real,
                                                   double shift_imag, bfsens_modes **modes);

/** Gives up a set of modes. */
BFSENS_API void bfsens_modes_free(bfsens_modes *modes);

/** The number of modes. It is less than was asked for, with a warning, if some did not converge. */
BFSENS_API bfsens_index bfsens_modes_count(const bfsens_modes *modes);

/** The real part of an eigenvalue. */
BFSENS_API double bfsens_modes_growth(const bfsens_modes *modes, bfsens_index mode);

/** The imaginary part of an eigenvalue, an angular frequency. */
BFSENS_API double bfsens_modes_frequency(const bfsens_modes *modes, bfsens_index mode);

/** The true residual `|lambda M q + A q|`, over the size of the terms that cancel in it. */
BFSENS_API double bfsens_modes_residual(const bfsens_modes *modes, bfsens_index mode);

/** Copies a mode as a complex state, of twice the usual length. A direct mode has unit norm, and its largest
 * velocity is real and positive. The adjoint mode a solves `a^H (lambda M + A) = 0` with `a^H M q = 1`; it is
 * computed on request. */
BFSENS_API bfsens_status bfsens_modes_state(bfsens_modes *modes, bfsens_index mode, bfsens_side side,
                                            double *state, bfsens_index state_length);

/** The wavemaker at each velocity node: the speed of the direct mode times that of the adjoint one. */
BFSENS_API bfsens_status bfsens_modes_wavemaker(bfsens_modes *modes, bfsens_index mode, double *wavemaker,
                                                bfsens_index wavemaker_length);

/** Finds the largest viscosity at which a mode with a wavenumber from @p beta_min to @p beta_max is neutral,
 * and that mode's wavenumber and frequency. The search keeps to the branch of @p flow, which may be stable or
 * not, and far from the threshold. It warns if the wavenumber is at the edge of the range. */
BFSENS_API bfsens_status bfsens_flow_find_onset(const bfsens_flow *flow, double beta_min, double beta_max,
                                                bfsens_parity parity, double *viscosity, double *beta,
                                                double *frequency);

#ifdef __cplusplus
}
#endif

#endif
