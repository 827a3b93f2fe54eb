#include "core/parallel.h"

#include "core/machine.h"
#include "core/memory.h"

#include <math.h>
#include <signal.h>
#include <string.h>
#include <time.h>

/* A waiting caller reports five times a second, so that Ctrl-C seems to act at once. */
enum { NANOSECONDS = 1000000000, REPORT_INTERVAL = NANOSECONDS / 5 };

typedef struct bfs_job {
  bfsens_context *context;
  const bfs_loop *loop;
  pthread_mutex_t lock;
  pthread_cond_t changed;
  bfsens_index started, ended, delivered, failed_task;
  bool *done;
  bfsens_status status;
  char message[BFS_MESSAGE_SIZE];
  atomic_bool cancelled;
  atomic_long done_count;
} bfs_job;

static _Thread_local bfs_worker *current;

bfs_worker *bfs_current_worker(const bfsens_context *context) {
  return current && current->job->context == context ? current : NULL;
}

bool bfs_worker_progress(const bfs_worker *worker, const char **stage, double *fraction) {
  bfs_job *job = worker->job;
  if (job->loop->stage) {
    *stage = job->loop->stage;
    *fraction = (double)atomic_load(&job->done_count) / (double)job->loop->count;
  }
  return atomic_load(&job->cancelled);
}

void bfs_worker_cancel(bfs_worker *worker) {
  atomic_store(&worker->job->cancelled, true);
}

static void note_failure(bfs_worker *worker, bfsens_index task, bfsens_status status) {
  bfs_job *job = worker->job;
  pthread_mutex_lock(&job->lock);
  if (status != BFSENS_OK && task < job->failed_task) {
    job->failed_task = task;
    job->status = status;
    memcpy(job->message, worker->message, sizeof job->message);
  }
  pthread_mutex_unlock(&job->lock);
}

static void deliver(bfs_worker *caller) {
  bfs_job *job = caller->job;
  const bfs_loop *loop = job->loop;
  bfs_flush_warnings(job->context);
  while (loop->finished) {
    pthread_mutex_lock(&job->lock);
    const bool ready = job->delivered < job->failed_task && job->done[job->delivered];
    pthread_mutex_unlock(&job->lock);
    if (!ready)
      return;
    const bfsens_status status = loop->finished(loop->data, job->delivered);
    note_failure(caller, job->delivered++, status);
    if (status != BFSENS_OK)
      bfs_worker_cancel(caller);
  }
}

static bfsens_index take_task(bfs_job *job) {
  pthread_mutex_lock(&job->lock);
  const bfsens_index task = job->status == BFSENS_OK && job->started < job->loop->count ? job->started++ : -1;
  pthread_mutex_unlock(&job->lock);
  return task;
}

static void *work(void *argument) {
  bfs_worker *worker = current = argument;
  bfs_job *job = worker->job;
  const bfs_loop *loop = job->loop;
  for (bfsens_index task = take_task(job); task >= 0; task = take_task(job)) {
    bfsens_status status = loop->stage ? bfs_progress(job->context, loop->stage, 0) : BFSENS_OK;
    if (status == BFSENS_OK)
      status = loop->task(loop->data, task);
    note_failure(worker, task, status);
    atomic_fetch_add(&job->done_count, 1);
    pthread_mutex_lock(&job->lock);
    job->done[task] = status == BFSENS_OK;
    job->ended++;
    pthread_cond_signal(&job->changed);
    pthread_mutex_unlock(&job->lock);
    if (worker->is_caller)
      deliver(worker);
  }
  return NULL;
}

/* Keeps reporting, and listening for a cancellation, while the other threads finish. */
static void wait_for_others(bfs_worker *caller) {
  bfs_job *job = caller->job;
  for (bool busy = true; busy;) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + REPORT_INTERVAL) / NANOSECONDS;
    until.tv_nsec = (until.tv_nsec + REPORT_INTERVAL) % NANOSECONDS;

    pthread_mutex_lock(&job->lock);
    if (job->ended < job->started)
      pthread_cond_timedwait(&job->changed, &job->lock, &until);
    busy = job->ended < job->started;
    pthread_mutex_unlock(&job->lock);
    deliver(caller);
    if (busy && job->loop->stage)
      note_failure(caller, job->loop->count - 1, bfs_progress(job->context, job->loop->stage, 0));
  }
}

static bfsens_status run_serially(bfsens_context *context, const bfs_loop *loop) {
  for (bfsens_index task = 0; task < loop->count; task++) {
    if (loop->stage)
      BFS_TRY(bfs_progress(context, loop->stage, (double)task / (double)loop->count));
    BFS_TRY(loop->task(loop->data, task));
    if (loop->finished)
      BFS_TRY(loop->finished(loop->data, task));
  }
  return BFSENS_OK;
}

/* Starts as many helpers as the system grants, with all signals blocked, which stay the host's to handle. */
static int start_helpers(bfs_worker *workers, int count) {
  sigset_t all;
  sigset_t host;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &host);
  int running = 1;
  while (running < count && pthread_create(&workers[running].thread, NULL, work, &workers[running]) == 0)
    running++;
  pthread_sigmask(SIG_SETMASK, &host, NULL);
  return running;
}

bool bfs_may_use_threads(const bfsens_context *context) {
  return context->threads > 1 && !context->solver.factor && !bfs_current_worker(context);
}

/* `done` has a flag for each task, and `workers` a place for each thread; both are cleared. */
static bfsens_status run_on_threads(bfsens_context *context, const bfs_loop *loop, bool *done,
                                    bfs_worker *workers, int threads) {
  bfs_job job = {.context = context,
                 .loop = loop,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .changed = PTHREAD_COND_INITIALIZER,
                 .failed_task = loop->count};
  job.done = done;
  for (int i = 0; i < threads; i++)
    workers[i].job = &job;
  workers[0].is_caller = true;

  bfs_worker *outer = current;
  const int running = start_helpers(workers, threads);
  work(&workers[0]);
  wait_for_others(&workers[0]);
  for (int i = 1; i < running; i++)
    pthread_join(workers[i].thread, NULL);
  current = outer;
  for (int i = 0; i < threads; i++)
    workers[i].job = NULL;
  return job.status == BFSENS_OK ? BFSENS_OK : BFS_FAIL(context, job.status, "%s", job.message);
}

bfsens_status bfs_parallel(bfsens_context *context, const bfs_loop *loop) {
  int threads = context->solver.factor ? 1 : context->threads;
  if (loop->max_threads > 0 && loop->max_threads < threads)
    threads = loop->max_threads;
  if (loop->count < threads)
    threads = (int)loop->count;
  /* A lone task leaves the threads to the loops inside it. */
  if (bfs_current_worker(context) || loop->count <= 1 || (threads == 1 && !loop->stage))
    return run_serially(context, loop);

  BFS_SCRATCH(scratch, context);
  bool *done = BFS_NEW(&scratch, bool, loop->count);
  bfs_worker *workers = BFS_NEW(&scratch, bfs_worker, threads);
  BFS_ALLOCATED(&scratch);
  return run_on_threads(context, loop, done, workers, threads);
}

enum { RANGES = 8 };

static bfsens_status run_range(void *data, bfsens_index index) {
  const bfs_range_loop *loop = data;
  loop->task(loop->data, loop->count * index / RANGES, loop->count * (index + 1) / RANGES);
  return BFSENS_OK;
}

void bfs_parallel_ranges(bfsens_context *context, bfs_range_loop loop) {
  if (loop.count < loop.least_for_threads || !bfs_may_use_threads(context)) {
    loop.task(loop.data, 0, loop.count);
    return;
  }

  bool done[RANGES] = {0};
  bfs_worker workers[RANGES] = {0};
  (void)run_on_threads(context, &(bfs_loop){.count = RANGES, .task = run_range, .data = &loop}, done, workers,
                       context->threads < RANGES ? context->threads : RANGES);
}

double bfs_memory_budget(const bfsens_context *context) {
  return context->memory_budget > 0 ? context->memory_budget : bfs_machine_memory() / 2;
}

int bfs_threads_within_budget(const bfsens_context *context, double bytes) {
  if (!bfs_may_use_threads(context))
    return 1;
  return (int)fmax(1, fmin(context->threads, floor(bfs_memory_budget(context) / bytes)));
}
