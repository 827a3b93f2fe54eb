/* Messages, warnings, the log and progress. Callbacks only ever run on the thread that called the library. */
#include "core/context.h"
#include "core/locale.h"
#include "core/parallel.h"
#include "core/utf8.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void __attribute__((format(printf, 2, 0)))
format_line(char line[BFS_MESSAGE_SIZE], const char *format, va_list arguments) {
  BFS_C_LOCALE;
  (void)vsnprintf(line, BFS_MESSAGE_SIZE, format, arguments);
  bfs_mend_text(line); /* it may quote a user's text, cut short in the middle of a character */
}

#define FORMAT_LINE(line, format)                                                                            \
  char line[BFS_MESSAGE_SIZE];                                                                               \
  va_list arguments;                                                                                         \
  va_start(arguments, format);                                                                               \
  format_line(line, format, arguments);                                                                      \
  va_end(arguments)

static bool on_calling_thread(const bfsens_context *context) {
  const bfs_worker *worker = bfs_current_worker(context);
  return !worker || worker->is_caller;
}

void bfs_set_message(bfsens_context *context, const char *format, ...) {
  if (!context)
    return;
  FORMAT_LINE(line, format); /* through a copy, since an argument may be the old message */
  bfs_worker *worker = bfs_current_worker(context);
  if (worker)
    memcpy(worker->message, line, strlen(line) + 1);
  if (on_calling_thread(context)) /* also within a loop, for a callback that calls the library */
    memcpy(context->message, line, strlen(line) + 1);
}

const char *bfs_message(const bfsens_context *context) {
  const bfs_worker *worker = bfs_current_worker(context);
  return worker ? worker->message : context->message;
}

const char *bfsens_context_message(const bfsens_context *context) {
  return context ? context->message : "";
}

void bfs_warn(bfsens_context *context, const char *format, ...) {
  FORMAT_LINE(line, format);
  pthread_mutex_lock(&context->lock);
  int at = 0;
  while (at < context->warning_count && strcmp(context->warnings[at], line) != 0)
    at++;
  if (at == context->warning_count && at < BFS_MAX_WARNINGS) {
    memcpy(context->warnings[at], line, strlen(line) + 1);
    context->warning_count++;
  }
  pthread_mutex_unlock(&context->lock);
  if (at == BFS_MAX_WARNINGS)
    bfs_log(context, BFSENS_LOG_WARNING, "%s", line);
  bfs_flush_warnings(context);
}

/* Each warning is copied and counted before it is logged, since the callback may add to them or clear them.
 */
void bfs_flush_warnings(bfsens_context *context) {
  while (on_calling_thread(context) && context->warnings_logged < bfsens_context_warning_count(context)) {
    char line[BFS_MESSAGE_SIZE];
    memcpy(line, context->warnings[context->warnings_logged++], sizeof line);
    if (context->log)
      context->log(context->log_data, BFSENS_LOG_WARNING, line);
  }
}

bfsens_index bfsens_context_warning_count(const bfsens_context *context) {
  return context ? context->warning_count : -1;
}

const char *bfsens_context_warning(const bfsens_context *context, bfsens_index index) {
  return index >= 0 && index < bfsens_context_warning_count(context) ? context->warnings[index] : "";
}

bfsens_status bfsens_context_clear_warnings(bfsens_context *context) {
  BFS_NOT_NULL(NULL, context);
  pthread_mutex_lock(&context->lock);
  context->warning_count = context->warnings_logged = 0;
  pthread_mutex_unlock(&context->lock);
  return BFSENS_OK;
}

void bfs_log(bfsens_context *context, bfsens_log_level level, const char *format, ...) {
  if (!context->log || !on_calling_thread(context))
    return;
  FORMAT_LINE(line, format);
  context->log(context->log_data, level, line);
}

bfsens_status bfs_progress(bfsens_context *context, const char *stage, double fraction) {
  bfs_worker *worker = bfs_current_worker(context);
  bool stop = worker && bfs_worker_progress(worker, &stage, &fraction);
  if (!stop && context->progress && on_calling_thread(context)) {
    stop = context->progress(context->progress_data, stage, fmin(fmax(fraction, 0), 1)) != 0;
    if (stop && worker)
      bfs_worker_cancel(worker);
  }
  return stop ? BFS_FAIL(context, BFSENS_ERROR_CANCELLED, "Cancelled during: %s.", stage) : BFSENS_OK;
}

bfsens_status bfs_check_finite(bfsens_context *context, const char *name, const double *values,
                               bfsens_index count) {
  for (bfsens_index i = 0; i < count; i++)
    BFS_REQUIRE(context, isfinite(values[i]), "Value %lld of %s is %g. Give finite numbers only.",
                (long long)i, name, values[i]);
  return BFSENS_OK;
}
