/* From the command line to the exit status. */
#include "cli.h"

#include "options/command_line.h"
#include "options/help.h"
#include "reproduce/reproduce.h"
#include "show/show.h"

#include <errno.h>
#include <string.h>

static bfsens_status run(job *j, int argc, char **argv) {
  if (answer_help(argc, argv, j->speaks ? stdout : NULL))
    return BFSENS_OK;
  if (bfsens_context_create(&j->context) != BFSENS_OK)
    out_of_memory();
  TRY(command_line_read(j->context, argc, argv, &j->command, &j->study));
  TRY(job_begin(j));
  return strcmp(j->command, "reproduce") == 0 ? reproduce_command(j) : show_study(j);
}

static int exit_status_of(bfsens_status status) {
  const bool bad_input =
      status == BFSENS_ERROR_ARGUMENT || status == BFSENS_ERROR_FILE || status == BFSENS_ERROR_FORMAT;
  return status == BFSENS_OK ? 0 : (bad_input ? 2 : 1);
}

int cli_main(int argc, char **argv, const cli_host *host) {
  job j = {.host = host, .speaks = !host || host->speaks};
  failure_clear();
  bfsens_status status = run(&j, argc, argv);
  if (status == BFSENS_OK && j.speaks && (fflush(stdout) != 0 || ferror(stdout)))
    status = FAIL(BFSENS_ERROR_FILE, "Cannot write to standard output: %s.", strerror(errno));
  if (status == BFSENS_OK && is_set(&j, "out"))
    job_note(&j, "The tables, figures and fields are in '%s'.", job_folder(&j));
  if (status != BFSENS_OK) {
    const char *message = failure_message(j.context);
    (void)fflush(stdout);
    if (j.speaks)
      job_print_line("error: ", message);
    if (host)
      host->fail(host->data, exit_status_of(status), message);
  }
  job_end(&j);
  return exit_status_of(status);
}
