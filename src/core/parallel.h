/* Independent tasks on threads. The calling thread works too, and a loop inside a task runs serially. */
#ifndef BFS_CORE_PARALLEL_H
#define BFS_CORE_PARALLEL_H

#include "core/context.h"

typedef bfsens_status (*bfs_task_fn)(void *data, bfsens_index index);

typedef struct bfs_loop {
  bfsens_index count;
  bfs_task_fn task;
  void *data;
  const char *stage;    /* if given, progress is that of the loop, whatever the tasks report */
  int max_threads;      /* 0 for as many as the context allows */
  bfs_task_fn finished; /* if given, called on the calling thread for each finished task, in order */
} bfs_loop;

/* Runs the tasks, starting them in order. Returns the failure of the earliest task that had one. */
bfsens_status bfs_parallel(bfsens_context *context, const bfs_loop *loop);

/* A loop over items that are independent and cannot fail. A task does those from `begin` to `end - 1`. */
typedef struct bfs_range_loop {
  bfsens_index count;
  bfsens_index least_for_threads; /* fewer items do not pay for starting them */
  void (*task)(void *data, bfsens_index begin, bfsens_index end);
  void *data;
} bfs_range_loop;

/* It allocates nothing, so it cannot fail either. */
void bfs_parallel_ranges(bfsens_context *context, bfs_range_loop loop);

/* Whether a loop that starts here would have more than one thread. */
bool bfs_may_use_threads(const bfsens_context *context);

/* The bytes that the user allows, or else half of what the machine grants. */
double bfs_memory_budget(const bfsens_context *context);

/* How many threads may each hold `bytes` at once. */
int bfs_threads_within_budget(const bfsens_context *context, double bytes);

/* What report.c needs to know of the thread that it runs on. */
typedef struct bfs_worker {
  struct bfs_job *job;
  bool is_caller;
  pthread_t thread;
  char message[BFS_MESSAGE_SIZE];
} bfs_worker;

/* NULL outside a loop of this context. */
bfs_worker *bfs_current_worker(const bfsens_context *context);

/* Substitutes the loop's own progress, if it has any. True if the loop was cancelled. */
bool bfs_worker_progress(const bfs_worker *worker, const char **stage, double *fraction);
void bfs_worker_cancel(bfs_worker *worker);

#endif
