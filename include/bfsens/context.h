/** @file
 * The context: status, messages, warnings, progress, threads and statistics.
 */
#ifndef BFSENS_CONTEXT_H
#define BFSENS_CONTEXT_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The version of these headers. The build and every package read it from here. */
#define BFSENS_VERSION "1.1.0"

/** Marks the functions that the shared library exports. */
#if defined(__GNUC__)
#define BFSENS_API __attribute__((visibility("default")))
#else
#define BFSENS_API
#endif

/** The type of every count, length and index. Indices start at 0. */
typedef int64_t bfsens_index;

/** What a call reports. */
typedef enum bfsens_status {
  BFSENS_OK = 0,                /**< Done. */
  BFSENS_ERROR_ARGUMENT = 1,    /**< A value, a name or a combination of handles is not valid. */
  BFSENS_ERROR_MEMORY = 2,      /**< Memory ran out. */
  BFSENS_ERROR_FILE = 3,        /**< A file could not be read or written. */
  BFSENS_ERROR_FORMAT = 4,      /**< A file, a mesh or a formula is malformed or not supported. */
  BFSENS_ERROR_CONVERGENCE = 5, /**< An iteration did not converge. */
  BFSENS_ERROR_SINGULAR = 6,    /**< The problem is singular or degenerate. */
  BFSENS_ERROR_NOT_FOUND = 7,   /**< The flow has no such point, mode or threshold. */
  BFSENS_ERROR_CANCELLED = 8,   /**< The progress callback asked to stop. */
  BFSENS_ERROR_CALLBACK = 9     /**< One of your callbacks reported a failure. */
} bfsens_status;

/** How much a log line matters. */
typedef enum bfsens_log_level {
  BFSENS_LOG_WARNING = 0, /**< The result may not mean what you think. */
  BFSENS_LOG_INFO = 1,    /**< A stage has finished. */
  BFSENS_LOG_DEBUG = 2    /**< One iteration has finished. */
} bfsens_log_level;

/** How hard a result at the wavenumber beta looks for an instability of the flow. */
typedef enum bfsens_stability_check {
  BFSENS_STABILITY_NONE = 0, /**< Do not look. */
  BFSENS_STABILITY_QUICK =
      1, /**< Steady and slow modes at beta, with the factors at hand. A context's default. */
  BFSENS_STABILITY_FULL = 2,    /**< The standard check, and a scan of all other wavenumbers. */
  BFSENS_STABILITY_STANDARD = 3 /**< All modes at 0, beta and 2 beta, in both parities. A study's default. */
} bfsens_stability_check;

/** Work done on a context since it was created, summed over its threads. */
typedef enum bfsens_statistic {
  BFSENS_STATISTIC_FACTORIZATIONS = 0, /**< Sparse LU factorisations. */
  BFSENS_STATISTIC_SOLVES = 1,         /**< Solves with those factors. */
  BFSENS_STATISTIC_FACTOR_SECONDS = 2, /**< Time spent analysing and factoring. */
  BFSENS_STATISTIC_SOLVE_SECONDS = 3   /**< Time spent in the solves. */
} bfsens_statistic;

/** Settings, messages and statistics, shared by the handles made from it. */
typedef struct bfsens_context bfsens_context;

/** Receives one log line, on the thread that called the library. */
typedef void (*bfsens_log_fn)(void *data, bfsens_log_level level, const char *message);

/** Receives the name of the running stage and the fraction of it that is done, on the thread that called the
 * library. Return 0 to go on, or anything else to end the call with ::BFSENS_ERROR_CANCELLED. */
typedef int (*bfsens_progress_fn)(void *data, const char *stage, double fraction);

/** Factors a matrix of order @p size whose unknowns are already in a fill-reducing order, and stores your
 * handle to the factors in @p factors. It receives the @p columns columns from @p first on, in compressed
 * form: @p starts has `columns + 1` entries and begins at 0. The arrays are valid during the call only.
 * Returns a ::bfsens_status. */
typedef int (*bfsens_factor_fn)(void *data, bfsens_index size, bfsens_index first, bfsens_index columns,
                                const bfsens_index *starts, const bfsens_index *rows, const double *values,
                                int is_complex, void **factors);

/** Overwrites the whole of @p x with the solution of A y = x, or of its transpose (never conjugated).
 * Returns a ::bfsens_status. */
typedef int (*bfsens_solve_fn)(void *data, void *factors, int transpose, double *x);

/** Frees what a ::bfsens_factor_fn made. */
typedef void (*bfsens_release_fn)(void *data, void *factors);

/** The version of the library that is loaded, such as "1.1.0". */
BFSENS_API const char *bfsens_version(void);

/** A few words for a status. */
BFSENS_API const char *bfsens_status_name(bfsens_status status);

/** Sets the threads of OpenBLAS for the whole process; the library never does so by itself. One is the
 * fastest for these problems, and makes results independent of the number of cores. */
BFSENS_API bfsens_status bfsens_set_blas_threads(int threads);

/** Creates a silent context that uses one thread. */
BFSENS_API bfsens_status bfsens_context_create(bfsens_context **context);

/** Gives up a context. Its callbacks stay in use while any handle made from it lives. */
BFSENS_API void bfsens_context_free(bfsens_context *context);

/** The cause and the remedy of the latest failure. The text is valid until the next call that fails. */
BFSENS_API const char *bfsens_context_message(const bfsens_context *context);

/** Sets the log callback; NULL removes it. */
BFSENS_API bfsens_status bfsens_context_set_log(bfsens_context *context, bfsens_log_fn log, void *data);

/** Sets the progress callback; NULL removes it. */
BFSENS_API bfsens_status bfsens_context_set_progress(bfsens_context *context, bfsens_progress_fn progress,
                                                     void *data);

/** Sets how many threads a call may use; 0 means one for each core that the process's affinity and CPU quota
 * grant. Results do not depend on it. */
BFSENS_API bfsens_status bfsens_context_set_threads(bfsens_context *context, int threads);

/** Sets the bfsens_flow_residual() at which Newton's method stops, from 1e-14 to 1e-4. The default is 1e-10.
 */
BFSENS_API bfsens_status bfsens_context_set_newton_tolerance(bfsens_context *context, double tolerance);

/** Sets the bfsens_optimum_residual() at which the search for an optimal control or gain stops, from 1e-12 to
 * 1e-2. The default is 1e-6. */
BFSENS_API bfsens_status bfsens_context_set_optimum_tolerance(bfsens_context *context, double tolerance);

/** Limits the threads of a sweep so that their factorisations together fit in @p bytes. The default, 0,
 * stands for half of the machine's memory. */
BFSENS_API bfsens_status bfsens_context_set_memory_budget(bfsens_context *context, double bytes);

/** Chooses how results check the stability of the flow. */
BFSENS_API bfsens_status bfsens_context_set_stability_check(bfsens_context *context,
                                                            bfsens_stability_check check);

/** Replaces UMFPACK by your own sparse solver, before any flow is made on this context. Where @p shares
 * processes run the same calls together, this one assembles only part @p share of each matrix; otherwise
 * pass 0 and 1. The context then uses one thread. */
BFSENS_API bfsens_status bfsens_context_set_solver(bfsens_context *context, bfsens_factor_fn factor,
                                                   bfsens_solve_fn solve, bfsens_release_fn release,
                                                   void *data, int share, int shares);

/** How many distinct warnings the context holds. It keeps the first 256. */
BFSENS_API bfsens_index bfsens_context_warning_count(const bfsens_context *context);

/** One warning. The text is valid until the warnings are cleared. */
BFSENS_API const char *bfsens_context_warning(const bfsens_context *context, bfsens_index index);

/** Forgets the warnings. */
BFSENS_API bfsens_status bfsens_context_clear_warnings(bfsens_context *context);

/** One counter. */
BFSENS_API double bfsens_context_statistic(const bfsens_context *context, bfsens_statistic statistic);

#ifdef __cplusplus
}
#endif

#endif
