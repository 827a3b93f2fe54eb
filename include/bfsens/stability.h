/** @file
 * Whether a base flow is stable, what was examined to say so, and where it turns unstable.
 */
#ifndef BFSENS_STABILITY_H
#define BFSENS_STABILITY_H

#include "operator.h"

#ifdef __cplusplus
extern "C" {
#endif

/** A verdict on the stability of a flow, with the least stable mode that was found. */
typedef struct bfsens_stability bfsens_stability;

/** What a check of stability concludes. */
typedef enum bfsens_verdict {
  BFSENS_VERDICT_UNCHECKED = 0, /**< Nothing was examined. */
  BFSENS_VERDICT_STABLE = 1,    /**< No mode grows at the wavenumbers that were examined. */
  BFSENS_VERDICT_UNSTABLE = 2,  /**< A mode grows. */
  BFSENS_VERDICT_UNKNOWN = 3    /**< None was found to grow, but a part of the plane was not searched. */
} bfsens_verdict;

/** The word for a verdict: "unchecked", "stable", "unstable" or "unknown". */
BFSENS_API const char *bfsens_verdict_name(bfsens_verdict verdict);

/** Examines a flow for results at the wavenumbers @p betas, of which there may be none. The standard check
 * takes 0, each wavenumber and its double, in both parities where there is a symmetry boundary. The quick one
 * can only say "unstable" or "unknown". The flow remembers what was found, so each wavenumber is paid for
 * once. This call gives no warning: bfsens_stability_warn() does. */
BFSENS_API bfsens_status bfsens_stability_compute(const bfsens_flow *flow, const double *betas,
                                                  bfsens_index betas_length, bfsens_stability_check check,
                                                  bfsens_stability **stability);

/** Gives up a verdict. */
BFSENS_API void bfsens_stability_free(bfsens_stability *stability);

/** Warns if the flow is unstable, or if a search did not finish. Where a mode is itself the objective, give
 * it as @p intended and @p mode: it then causes no warning. Otherwise pass NULL. */
BFSENS_API bfsens_status bfsens_stability_warn(const bfsens_stability *stability,
                                               const bfsens_modes *intended, bfsens_index mode);

/** The verdict. */
BFSENS_API bfsens_verdict bfsens_stability_verdict(const bfsens_stability *stability);

/** The growth rate of the least stable mode that was found; NaN if there is none. */
BFSENS_API double bfsens_stability_growth(const bfsens_stability *stability);

/** Its angular frequency, which is not negative. */
BFSENS_API double bfsens_stability_frequency(const bfsens_stability *stability);

/** Its wavenumber. */
BFSENS_API double bfsens_stability_beta(const bfsens_stability *stability);

/** Its parity. */
BFSENS_API bfsens_parity bfsens_stability_parity(const bfsens_stability *stability);

/** How many wavenumbers were examined. */
BFSENS_API bfsens_index bfsens_stability_beta_count(const bfsens_stability *stability);

/** Copies them, in ascending order. */
BFSENS_API bfsens_status bfsens_stability_betas(const bfsens_stability *stability, double *betas,
                                                bfsens_index betas_length);

/** How many growing modes bfsens_modes_compute() found, listed or not; -1 for modes near a shift. */
BFSENS_API bfsens_index bfsens_modes_unstable_count(const bfsens_modes *modes);

/** Tells whether bfsens_modes_compute() left a part of the plane unsearched. If so, the four values of
 * @p patch are the least and greatest growth rate and the least and greatest frequency of that part. */
BFSENS_API bfsens_status bfsens_modes_uncleared(const bfsens_modes *modes, int *is_left, double *patch,
                                                bfsens_index patch_length);

/** As bfsens_flow_find_onset(), but @p beta_max may be infinite, which stands for all the wavenumbers that
 * viscosity does not surely damp. With a @p shift, a growth rate and a frequency, it finds the onset of the
 * mode near that one, and warns if another is ahead of it. Otherwise pass NULL and 0. */
BFSENS_API bfsens_status bfsens_flow_search_onset(const bfsens_flow *flow, double beta_min, double beta_max,
                                                  bfsens_parity parity, const double *shift,
                                                  bfsens_index shift_length, double *viscosity, double *beta,
                                                  double *frequency);

#ifdef __cplusplus
}
#endif

#endif
