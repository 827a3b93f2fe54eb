/* Creation and settings of a context. */
#include "core/context.h"

#include "core/machine.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

/* The usual one is far below the error of any mesh, and leaves smooth differences for a Taylor test. The
 * tightest is round-off. The loosest still gives an optimum to about three digits. */
static const double usual_newton_tolerance = 1e-10;
static const double tightest_newton_tolerance = 1e-14, loosest_newton_tolerance = 1e-4;

/* The tightest is the round-off of a solve. The loosest still gives an optimum to about four digits. */
static const double tightest_optimum_tolerance = 1e-12, loosest_optimum_tolerance = 1e-2;

const char *bfsens_version(void) {
  return BFSENS_VERSION;
}

const char *bfsens_status_name(bfsens_status status) {
  static const char *const names[] = {"success",         "invalid argument", "out of memory",    "file error",
                                      "malformed input", "no convergence",   "singular problem", "not found",
                                      "cancelled",       "callback failed"};
  return (unsigned)status < sizeof names / sizeof *names ? names[status] : "unknown status";
}

bfsens_status bfsens_context_create(bfsens_context **context) {
  BFS_OUTPUT(NULL, context);
  bfsens_context *made = calloc(1, sizeof *made);
  if (!made)
    return BFSENS_ERROR_MEMORY;
  atomic_init(&made->references, 1);
  pthread_mutex_init(&made->lock, NULL);
  made->threads = 1;
  made->newton_tolerance = usual_newton_tolerance;
  made->stability_check = BFSENS_STABILITY_QUICK;
  *context = made;
  return BFSENS_OK;
}

void bfsens_context_free(bfsens_context *context) {
  if (!context || atomic_fetch_sub(&context->references, 1) != 1)
    return;
  pthread_mutex_destroy(&context->lock);
  free(context);
}

bfsens_status bfsens_context_set_log(bfsens_context *context, bfsens_log_fn log, void *data) {
  BFS_NOT_NULL(NULL, context);
  context->log = log;
  context->log_data = data;
  return BFSENS_OK;
}

bfsens_status bfsens_context_set_progress(bfsens_context *context, bfsens_progress_fn progress, void *data) {
  BFS_NOT_NULL(NULL, context);
  context->progress = progress;
  context->progress_data = data;
  return BFSENS_OK;
}

bfsens_status bfsens_context_set_threads(bfsens_context *context, int threads) {
  BFS_NOT_NULL(NULL, context);
  BFS_REQUIRE(context, threads >= 0, "The number of threads is %d. Give a positive one, or 0 for all cores.",
              threads);
  context->threads = threads > 0 ? threads : bfs_machine_cores();
  return BFSENS_OK;
}

bfsens_status bfsens_context_set_optimum_tolerance(bfsens_context *context, double tolerance) {
  BFS_NOT_NULL(NULL, context);
  BFS_REQUIRE(context, tolerance >= tightest_optimum_tolerance && tolerance <= loosest_optimum_tolerance,
              "The tolerance of an optimum is %g. Give one from %g to %g.", tolerance,
              tightest_optimum_tolerance, loosest_optimum_tolerance);
  context->optimum_tolerance = tolerance;
  return BFSENS_OK;
}

bfsens_status bfsens_context_set_newton_tolerance(bfsens_context *context, double tolerance) {
  BFS_NOT_NULL(NULL, context);
  BFS_REQUIRE(context, tolerance >= tightest_newton_tolerance && tolerance <= loosest_newton_tolerance,
              "Newton's tolerance is %g. Give one from %g to %g.", tolerance, tightest_newton_tolerance,
              loosest_newton_tolerance);
  context->newton_tolerance = tolerance;
  return BFSENS_OK;
}

bfsens_status bfsens_context_set_memory_budget(bfsens_context *context, double bytes) {
  BFS_NOT_NULL(NULL, context);
  BFS_REQUIRE(context, bytes >= 0, "The memory budget is %g. Give a number of bytes, or 0 for the default.",
              bytes);
  context->memory_budget = bytes;
  return BFSENS_OK;
}

bfsens_status bfsens_context_set_stability_check(bfsens_context *context, bfsens_stability_check check) {
  BFS_NOT_NULL(NULL, context);
  BFS_REQUIRE(context, (unsigned)check <= BFSENS_STABILITY_STANDARD,
              "There is no stability check %d. Use a BFSENS_STABILITY_ constant.", (int)check);
  context->stability_check = check;
  return BFSENS_OK;
}

bfsens_status bfsens_context_set_solver(bfsens_context *context, bfsens_factor_fn factor,
                                        bfsens_solve_fn solve, bfsens_release_fn release, void *data,
                                        int share, int shares) {
  BFS_NOT_NULL(NULL, context);
  BFS_NOT_NULL(context, factor);
  BFS_NOT_NULL(context, solve);
  BFS_NOT_NULL(context, release);
  BFS_REQUIRE(context, share >= 0 && share < shares, "There is no share %d of %d. Count shares from 0.",
              share, shares);
  BFS_REQUIRE(context, context->statistics[BFSENS_STATISTIC_FACTORIZATIONS] == 0,
              "This context has already factored a matrix. Set the solver before any flow is made on it.");
  context->solver = (bfs_external_solver){factor, solve, release, data, share, shares};
  return BFSENS_OK;
}

double bfsens_context_statistic(const bfsens_context *context, bfsens_statistic statistic) {
  return context && (unsigned)statistic < BFS_STATISTICS ? context->statistics[statistic] : NAN;
}

void bfs_count(bfsens_context *context, bfsens_statistic statistic, double amount) {
  pthread_mutex_lock(&context->lock);
  context->statistics[statistic] = context->statistics[statistic] + amount; /* += would need libatomic */
  pthread_mutex_unlock(&context->lock);
}

double bfs_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
