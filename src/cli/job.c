#include "job.h"

#include "progress.h"
#include "show/table.h"

#include <stdarg.h>
#include <string.h>

enum { LINE_SIZE = 2048 };

/* Seconds between lines of progress in a log: a short run prints none, and one of a day under 3,000. */
static const double progress_interval = 30;

bool is_set(const job *j, const char *name) {
  return bfsens_study_is_set(j->study, name);
}

double setting_number(const job *j, const char *name) {
  return bfsens_study_setting_number(j->study, name, 0);
}

const char *job_folder(const job *j) {
  return is_set(j, "out") ? bfsens_study_setting(j->study, "out") : NULL;
}

record *job_read(const job *j, const char *path, bool details) {
  const char *text = bfsens_study_json(j->study, path, details);
  record *r = json_tokener_parse(text);
  if (!r && strcmp(text, "null") != 0)
    out_of_memory();
  return r;
}

void job_print_line(const char *kind, const char *text) {
  SCRATCH(scratch);
  progress_erase();
  put(stderr, "bfsens: %s%s\n", kind, printable(&scratch, text));
}

static bool is_talkative(const job *j) {
  return j->speaks && !is_set(j, "quiet");
}

void job_warn(job *j, const char *text) {
  RECORD(warning) = text_new(text);
  if (j->muted || list_has_text(j->warnings, json_object_get_string(warning)))
    return;
  list_add(j->warnings, json_object_get(warning));
  if (is_talkative(j))
    job_print_line("warning: ", text);
}

void job_note(const job *j, const char *format, ...) {
  char line[LINE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  if (is_talkative(j))
    job_print_line("", line);
}

static void take_log(void *data, bfsens_log_level level, const char *message) {
  job *j = data;
  if (level == BFSENS_LOG_WARNING)
    job_warn(j, message);
  else if (level == BFSENS_LOG_INFO && is_set(j, "verbose"))
    job_note(j, "%s", message);
}

static int share(void *data, int root, double *values, bfsens_index length) {
  const job *j = data;
  j->host->share(j->host->data, root, values, length);
  return 0;
}

bfsens_status job_begin(job *j) {
  j->warnings = list_new();
  progress_begin(is_talkative(j), progress_interval);
  TRY(bfsens_set_blas_threads(1));
  TRY(bfsens_context_set_log(j->context, take_log, j));
  TRY(bfsens_context_set_progress(j->context, progress_report, NULL));
  TRY(bfsens_context_set_threads(j->context, is_set(j, "threads") ? (int)setting_number(j, "threads") : 0));
  if (is_set(j, "memory"))
    TRY(bfsens_context_set_memory_budget(j->context, 1e9 * setting_number(j, "memory")));

  /* A table shows the second harmonic only on request, since it doubles the cost. */
  const bool may_have =
      bfsens_kind_takes(bfsens_kind_find(j->command, false), bfsens_setting_find("second-harmonic", false));
  if (may_have && !is_set(j, "json") && !is_set(j, "second-harmonic"))
    TRY(bfsens_study_set(j->study, "second-harmonic", "no"));
  if (!j->host)
    return BFSENS_OK;

  bool spread = false;
  TRY(j->host->set_up(j->host->data, j->context, bfsens_study_point_count(j->study), &spread));
  return bfsens_study_set_group(j->study, j->host->rank, j->host->size, spread, share, j);
}

void job_end(job *j) {
  if (j->warnings)
    progress_end();
  bfsens_study_free(j->study);
  bfsens_context_free(j->context);
  json_object_put(j->warnings);
}

bool job_prints_tables(const job *j) {
  progress_erase();
  return j->speaks && !is_set(j, "json");
}

static void add_statistics(const job *j, record *document) {
  static const char *const keys[] = {"factorizations", "solves", "factor_seconds", "solve_seconds"};
  record *statistics = record_set(document, "statistics", record_new());
  for (int i = 0; i < COUNT_OF(keys); i++)
    record_number(statistics, keys[i], bfsens_context_statistic(j->context, (bfsens_statistic)i));
  job_note(j, "%.0f factorisations in %.3g s, and %.0f solves in %.3g s.", record_value(statistics, keys[0]),
           record_value(statistics, keys[2]), record_value(statistics, keys[1]),
           record_value(statistics, keys[3]));
}

bfsens_status job_publish(const job *j, record *document) {
  if (!j->speaks)
    return BFSENS_OK;
  SCRATCH(scratch);
  record *warnings = record_list(document, "warnings");
  for (bfsens_index i = 0; i < list_length(j->warnings); i++)
    if (!list_has_text(warnings, json_object_get_string(list_at(j->warnings, i))))
      list_add(warnings, json_object_get(list_at(j->warnings, i)));
  if (is_set(j, "verbose"))
    add_statistics(j, document);

  const char *text = arena_format(&scratch, "%s\n", record_json(document, true));
  progress_erase();
  if (is_set(j, "json"))
    put(stdout, "%s", text);
  const char *folder = job_folder(j);
  return folder ? file_write(arena_format(&scratch, "%s/results.json", folder), text, strlen(text))
                : BFSENS_OK;
}
