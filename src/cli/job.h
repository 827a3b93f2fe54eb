/* One run of the command: its study, its context, and what it prints on standard error. */
#ifndef BFSENS_CLI_JOB_H
#define BFSENS_CLI_JOB_H

#include "files.h"
#include "host.h"
#include "show/record.h"

typedef struct job {
  const cli_host *host; /* NULL on one process */
  bool speaks;          /* see cli_host */
  const char *command;
  bfsens_context *context;
  bfsens_study *study; /* holds every option */
  record *warnings;    /* all that were printed: the study's, and those that came of drawing */
  bool muted;          /* drops warnings */
} job;

/* Connects the study to the terminal, and to the other processes. */
bfsens_status job_begin(job *j);
void job_end(job *j);

/* An option, by its name. */
bool is_set(const job *j, const char *name);
double setting_number(const job *j, const char *name);

/* NULL without --out. */
const char *job_folder(const job *j);

/* Part of the study's document, which the caller gives up. See bfsens_study_json(). */
record *job_read(const job *j, const char *path, bool details);

/* Prints a line on standard error, whatever the options. */
void job_print_line(const char *kind, const char *text);

/* A warning is printed and kept for the document, once. A note is only printed. */
void job_warn(job *j, const char *text);
void job_note(const job *j, const char *format, ...) CLI_PRINTF(2);

/* Completes a document's warnings, writes it to the output folder, and prints it if --json was given. */
bfsens_status job_publish(const job *j, record *document);

/* Whether this process prints tables. */
bool job_prints_tables(const job *j);

#endif
