#include "study/job.h"

#include "progress.h"
#include "study/table.h"

#include <stdarg.h>
#include <string.h>

enum { LINE_SIZE = 2048 };

void job_print_line(const char *kind, const char *text) {
  SCRATCH(scratch);
  progress_erase();
  put(stderr, "bfsens: %s%s\n", kind, printable(&scratch, text));
}

static bool is_talkative(const job *j) {
  return j->speaks && !j->options.given[OPT_QUIET];
}

void job_keep_warning(job *j, const char *text) {
  RECORD(warning) = text_new(text);
  if (j->muted || list_has_text(j->warnings, json_object_get_string(warning)))
    return;
  list_add(j->warnings, json_object_get(warning));
  if (is_talkative(j))
    job_print_line("warning: ", text);
}

#define FORMAT_LINE(line, format)                                                                            \
  char line[LINE_SIZE];                                                                                      \
  va_list arguments;                                                                                         \
  va_start(arguments, format);                                                                               \
  (void)vsnprintf(line, sizeof(line), format, arguments);                                                    \
  va_end(arguments)

void job_warn(job *j, const char *format, ...) {
  SCRATCH(scratch);
  FORMAT_LINE(line, format);
  job_keep_warning(j, arena_format(&scratch, "%s%s", j->warning_prefix ? j->warning_prefix : "", line));
}

void job_note(const job *j, const char *format, ...) {
  FORMAT_LINE(line, format);
  if (is_talkative(j))
    job_print_line("", line);
}

static void take_log(void *data, bfsens_log_level level, const char *message) {
  job *j = data;
  if (level == BFSENS_LOG_WARNING)
    job_warn(j, "%s", message);
  else if (level == BFSENS_LOG_INFO && j->options.given[OPT_VERBOSE])
    job_note(j, "%s", message);
}

bfsens_status job_begin(job *j, bfsens_index points) {
  const options *o = &j->options;
  if (j->speaks && o->given[OPT_OUT])
    TRY(folder_prepare(option_text(o, OPT_OUT)));
  if (j->speaks && o->given[OPT_SAVE])
    TRY(file_check_writable(option_text(o, OPT_SAVE)));
  j->warnings = list_new();
  TRY(bfsens_set_blas_threads(1));
  if (bfsens_context_create(&j->context) != BFSENS_OK)
    out_of_memory();
  progress_begin(is_talkative(j));
  TRY(bfsens_context_set_log(j->context, take_log, j));
  TRY(bfsens_context_set_progress(j->context, progress_report, NULL));
  TRY(bfsens_context_set_threads(j->context, option_integer(o, OPT_THREADS, 0)));
  if (o->given[OPT_MEMORY])
    TRY(bfsens_context_set_memory_budget(j->context, 1e9 * option_number(o, OPT_MEMORY)));
  return j->host ? j->host->set_up(j->host->data, j->context, points, &j->spread) : BFSENS_OK;
}

void job_end(job *j) {
  if (j->context)
    progress_end();
  bfsens_context_free(j->context);
  json_object_put(j->warnings);
  arena_release(&j->options.memory);
}

bool job_prints_tables(const job *j) {
  progress_erase();
  return j->speaks && !j->options.given[OPT_JSON];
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
  record_set(document, "warnings", json_object_get(j->warnings));
  if (j->options.given[OPT_VERBOSE])
    add_statistics(j, document);
  const char *text = arena_format(&scratch, "%s\n", record_json(document, true));
  progress_erase();
  if (j->options.given[OPT_JSON])
    put(stdout, "%s", text);
  const char *folder = option_text(&j->options, OPT_OUT);
  return folder ? file_write(arena_format(&scratch, "%s/results.json", folder), text, strlen(text))
                : BFSENS_OK;
}

void job_share(const job *j, int root, record **r) {
  if (!j->host || j->host->size == 1)
    return;
  SCRATCH(scratch);
  const bool sends = j->host->rank == root;
  const char *sent = sends ? record_json(*r, false) : "";
  double length = (double)strlen(sent);
  j->host->share(j->host->data, root, &length, 1);
  const bfsens_index count = (bfsens_index)length;
  double *codes = NEW(&scratch, double, count); /* one for each byte of the text */
  for (bfsens_index i = 0; sends && i < count; i++)
    codes[i] = (unsigned char)sent[i];
  j->host->share(j->host->data, root, codes, count);
  if (sends)
    return;
  unsigned char *received = NEW(&scratch, unsigned char, count + 1);
  for (bfsens_index i = 0; i < count; i++)
    received[i] = (unsigned char)codes[i];
  json_object_put(*r);
  *r = json_tokener_parse((const char *)received);
}
