/* One run of the command: its options, its context, its warnings and its document. */
#ifndef BFSENS_CLI_JOB_H
#define BFSENS_CLI_JOB_H

#include "cli.h"
#include "files.h"
#include "options/options.h"
#include "study/record.h"

typedef struct job {
  options options;
  const cli_host *host; /* NULL on one process */
  bool speaks;          /* see cli_host */
  bool spread;          /* the processes take different points */
  bfsens_context *context;
  record *warnings;
  const char *warning_prefix; /* names the flow, where there are several */
  bool has_saved;             /* work that a later run can take up */
  bool muted;                 /* drops the warnings of work that only repeats earlier work */
} job;

/* Refuses output that could not be written, and makes the context. The job has `points` independent points.
 */
bfsens_status job_begin(job *j, bfsens_index points);
void job_end(job *j);

/* Prints a line on standard error, whatever the options. */
void job_print_line(const char *kind, const char *text);

/* A warning is printed and kept for the document, once. A note is only printed. */
void job_warn(job *j, const char *format, ...) CLI_PRINTF(2);
void job_note(const job *j, const char *format, ...) CLI_PRINTF(2);

/* Keeps a warning as it is, without the prefix. */
void job_keep_warning(job *j, const char *text);

/* Adds the warnings to a document, writes it to the output folder, and prints it if --json was given. */
bfsens_status job_publish(const job *j, record *document);

/* Whether this process prints tables. */
bool job_prints_tables(const job *j);

/* Gives every process the record of the process `root`, which may be NULL. */
void job_share(const job *j, int root, record **r);

#endif
