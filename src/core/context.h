/* The context, and how the library reports through it. */
#ifndef BFS_CORE_CONTEXT_H
#define BFS_CORE_CONTEXT_H

#include <bfsens/context.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#define BFS_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))
#define BFS_PI 3.14159265358979323846

enum { BFS_MESSAGE_SIZE = 1024, BFS_MAX_WARNINGS = 256, BFS_STATISTICS = 4 };

/* A solver that stands in for UMFPACK; `factor` is NULL if there is none. */
typedef struct bfs_external_solver {
  bfsens_factor_fn factor;
  bfsens_solve_fn solve;
  bfsens_release_fn release;
  void *data;
  int share, shares;
} bfs_external_solver;

struct bfsens_context {
  atomic_long references;
  pthread_mutex_t
      lock; /* for changing the warnings and the statistics, which a callback may read meanwhile */
  char message[BFS_MESSAGE_SIZE];
  char warnings[BFS_MAX_WARNINGS][BFS_MESSAGE_SIZE]; /* in place, so that warning cannot fail */
  atomic_int warning_count;
  int warnings_logged;
  _Atomic double statistics[BFS_STATISTICS];
  bfsens_log_fn log;
  void *log_data;
  bfsens_progress_fn progress;
  void *progress_data;
  int threads;
  double memory_budget;
  double newton_tolerance;
  double optimum_tolerance; /* 0 for the usual one of a bfs_pencil */
  bfsens_stability_check stability_check;
  bfs_external_solver solver;
};

/* Returns from the enclosing function if `call` fails. Scratch pools and BFS_AUTO handles clean up. */
#define BFS_TRY(call)                                                                                        \
  do {                                                                                                       \
    const bfsens_status bfs_tried = (call);                                                                  \
    if (bfs_tried != BFSENS_OK)                                                                              \
      return bfs_tried;                                                                                      \
  } while (0)

/* Leaves a message with the cause and the remedy, and yields `status`. The context may be NULL. */
#define BFS_FAIL(context, status, ...) (bfs_set_message(context, __VA_ARGS__), (status))

/* Refuses a bad argument. */
#define BFS_REQUIRE(context, condition, ...)                                                                 \
  do {                                                                                                       \
    if (!(condition))                                                                                        \
      return BFS_FAIL(context, BFSENS_ERROR_ARGUMENT, __VA_ARGS__);                                          \
  } while (0)

/* Refuses a NULL argument, by name. */
#define BFS_NOT_NULL(context, pointer)                                                                       \
  BFS_REQUIRE(context, (pointer) != NULL, "%s: %s is NULL. Pass a valid one.", __func__, #pointer)

/* Opens a function that makes a handle: refuses a NULL destination, and clears it. */
#define BFS_OUTPUT(context, destination)                                                                     \
  do {                                                                                                       \
    BFS_NOT_NULL(context, destination);                                                                      \
    *(destination) = NULL;                                                                                   \
  } while (0)

/* Refuses the public array `name` unless it is there and `name_length` is as expected. */
#define BFS_ARRAY(context, name, expected)                                                                   \
  BFS_REQUIRE(context, name##_length == (expected) && ((name) != NULL || name##_length == 0),                \
              "%s: %s must hold %lld values, but has %lld. Pass an array of that length.", __func__, #name,  \
              (long long)(expected), (name) != NULL ? (long long)name##_length : 0LL)

/* As BFS_ARRAY, for doubles that are read: also refuses NaN and infinity. */
#define BFS_FINITE_ARRAY(context, name, expected)                                                            \
  do {                                                                                                       \
    BFS_ARRAY(context, name, expected);                                                                      \
    BFS_TRY(bfs_check_finite(context, #name, name, name##_length));                                          \
  } while (0)

void bfs_set_message(bfsens_context *context, const char *format, ...) BFS_PRINTF(2);

/* The latest message as this thread sees it, to quote in a fuller one. */
const char *bfs_message(const bfsens_context *context);

/* Records a warning, unless the context already holds the same text, and logs it. */
void bfs_warn(bfsens_context *context, const char *format, ...) BFS_PRINTF(2);

/* Lines from worker threads are dropped; their warnings wait for bfs_flush_warnings(). */
void bfs_log(bfsens_context *context, bfsens_log_level level, const char *format, ...) BFS_PRINTF(3);
void bfs_flush_warnings(bfsens_context *context);

/* Reports progress, and returns BFSENS_ERROR_CANCELLED if the work should stop. */
bfsens_status bfs_progress(bfsens_context *context, const char *stage, double fraction);

bfsens_status bfs_check_finite(bfsens_context *context, const char *name, const double *values,
                               bfsens_index count);

void bfs_count(bfsens_context *context, bfsens_statistic statistic, double amount);
double bfs_seconds(void);

#endif
