#include "study/run.h"

#include "core/locale.h"
#include "core/parallel.h"
#include "study/json.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void pass_on(const bfs_run *run, bfsens_log_level level, const char *message) {
  if (run->host.log)
    run->host.log(run->host.log_data, level, message);
}

void bfs_run_keep_warning(bfs_run *run, const char *text) {
  if (run->muted || bfs_record_has_text(run->warnings, text))
    return;
  bfs_record_set_text(run->warnings, NULL, text);
  pass_on(run, BFSENS_LOG_WARNING, text);
}

/* What an observer's own calls warn of is not the study's. */
static void take_log(void *data, bfsens_log_level level, const char *message) {
  bfs_run *run = data;
  if (level != BFSENS_LOG_WARNING) {
    pass_on(run, level, message);
    return;
  }
  const char *text = bfs_format(&run->store, "%s%s", run->warning_prefix ? run->warning_prefix : "", message);
  if (run->observing && !bfs_current_worker(run->context))
    pass_on(run, level, text);
  else
    bfs_run_keep_warning(run, text);
}

/* A part may hold several stages, so it counts as half done until the next begins. */
static int take_progress(void *data, const char *stage, double fraction) {
  bfs_run *run = data;
  if (run->part[0]) {
    stage = run->part;
    fraction = run->part_from = fraction > 0 ? run->part_middle : run->part_from;
  }
  return run->host.progress ? run->host.progress(run->host.progress_data, stage, fraction) : 0;
}

void bfs_run_enter(bfs_run *run) {
  bfsens_context *context = run->context;
  const bfs_settings *o = run->settings;
  run->host = (bfs_host){.log = context->log,
                         .progress = context->progress,
                         .log_data = context->log_data,
                         .progress_data = context->progress_data,
                         .threads = context->threads,
                         .memory_budget = context->memory_budget,
                         .newton_tolerance = context->newton_tolerance,
                         .optimum_tolerance = context->optimum_tolerance,
                         .stability_check = context->stability_check};
  run->active = true;
  run->part[0] = '\0';

  (void)bfsens_context_set_log(context, take_log, run);
  (void)bfsens_context_set_progress(context, take_progress, run);
  if (o->given[BFS_OPT_THREADS])
    (void)bfsens_context_set_threads(context, bfs_setting_integer(o, BFS_OPT_THREADS, 0));
  if (o->given[BFS_OPT_MEMORY])
    (void)bfsens_context_set_memory_budget(context, 1e9 * bfs_setting_number(o, BFS_OPT_MEMORY));
  if (o->given[BFS_OPT_NEWTON_TOLERANCE])
    context->newton_tolerance = bfs_setting_number(o, BFS_OPT_NEWTON_TOLERANCE);
  if (o->given[BFS_OPT_OPTIMUM_TOLERANCE])
    context->optimum_tolerance = bfs_setting_number(o, BFS_OPT_OPTIMUM_TOLERANCE);
}

void bfs_run_leave(bfs_run *run) {
  bfsens_context *context = run->context;
  (void)bfsens_context_set_log(context, NULL, NULL); /* it has heard each warning already */
  (void)bfsens_context_clear_warnings(context);
  for (bfsens_index i = 0; i < bfs_record_length(run->warnings); i++)
    if (bfs_record_item(run->warnings, i))
      bfs_warn(context, "%s", bfs_record_item(run->warnings, i)->text);

  (void)bfsens_context_set_log(context, run->host.log, run->host.log_data);
  (void)bfsens_context_set_progress(context, run->host.progress, run->host.progress_data);
  context->threads = run->host.threads;
  context->memory_budget = run->host.memory_budget;
  context->newton_tolerance = run->host.newton_tolerance;
  context->optimum_tolerance = run->host.optimum_tolerance;
  context->stability_check = run->host.stability_check;
  run->active = false;
}

/* The context gives each warning once, so it must forget those that the run did not keep. */
static void forget_warnings(const bfs_run *run) {
  if (!bfs_current_worker(run->context))
    (void)bfsens_context_clear_warnings(run->context);
}

void bfs_run_mute(bfs_run *run, bool muted) {
  run->muted += muted ? 1 : -1;
  forget_warnings(run);
}

/* The message of an earlier failure is kept, unless the observer fails too. */
bfsens_status bfs_run_tell(bfs_run *run, bfsens_event event) {
  BFS_TRY(bfs_store_check(&run->store, BFSENS_OK));
  if (!run->observer || run->muted || run->observing)
    return BFSENS_OK;
  char earlier[BFS_MESSAGE_SIZE];
  (void)snprintf(earlier, sizeof earlier, "%s", bfs_message(run->context));
  bfs_set_message(run->context, "The observer of the study ended the run.");

  run->observing = true;
  const int answer = run->observer(run->observer_data, event);
  run->observing = false;
  forget_warnings(run);

  if (answer == 0)
    bfs_set_message(run->context, "%s", earlier);
  return answer >= 0 && answer <= BFSENS_ERROR_CALLBACK ? (bfsens_status)answer : BFSENS_ERROR_CALLBACK;
}

#define FORMAT_INTO(line, format)                                                                            \
  do {                                                                                                       \
    BFS_C_LOCALE;                                                                                            \
    va_list arguments;                                                                                       \
    va_start(arguments, format);                                                                             \
    (void)vsnprintf(line, sizeof(line), format, arguments);                                                  \
    va_end(arguments);                                                                                       \
  } while (0)

void bfs_run_note(bfs_run *run, const char *format, ...) {
  if (bfs_current_worker(run->context))
    return;
  char line[BFS_MESSAGE_SIZE];
  FORMAT_INTO(line, format);
  bfs_record_set_text(run->document, "_note", line);
  (void)bfs_run_tell(run, BFSENS_EVENT_NOTE);
}

bfsens_status bfs_run_part(bfs_run *run, double from, double to, const char *format, ...) {
  FORMAT_INTO(run->part, format);
  run->part_from = from;
  run->part_middle = (from + to) / 2;
  return bfs_progress(run->context, run->part, 0);
}

void bfs_run_end_parts(bfs_run *run) {
  run->part[0] = '\0';
}

static bfsens_status share(const bfs_run *run, int root, double *values, bfsens_index count) {
  return run->group.share(run->group.data, root, values, count) == 0
             ? BFSENS_OK
             : BFS_FAIL(run->context, BFSENS_ERROR_CALLBACK,
                        "The processes could not share a result. Check that all of them run the same study.");
}

/* The record travels as JSON, with a number for each byte. */
bfsens_status bfs_run_share(bfs_run *run, int root, bfs_record **r) {
  if (run->group.size == 1)
    return BFSENS_OK;
  BFS_SCRATCH(scratch, run->context);
  const bool sends = run->group.rank == root;
  const char *sent = "";
  if (sends)
    BFS_TRY(bfs_json_write(&scratch, *r, true, &sent));
  double length = (double)strlen(sent);
  BFS_TRY(share(run, root, &length, 1));

  const bfsens_index count = (bfsens_index)length;
  double *codes = BFS_NEW(&scratch, double, count);
  unsigned char *received = BFS_NEW(&scratch, unsigned char, count + 1);
  BFS_ALLOCATED(&scratch);

  for (bfsens_index i = 0; sends && i < count; i++)
    codes[i] = (unsigned char)sent[i];
  BFS_TRY(share(run, root, codes, count));
  for (bfsens_index i = 0; i < count; i++)
    received[i] = (unsigned char)codes[i];
  if (!sends)
    *r = bfs_json_read(&run->store, (const char *)received);
  return bfs_store_check(&run->store, BFSENS_OK);
}
