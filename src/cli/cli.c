/* From the command line to the exit status. */
#include "cli.h"

#include "commands/commands.h"
#include "progress.h"

#include <errno.h>
#include <string.h>

static const analysis *analysis_for(const options *o) {
  static const analysis *const analyses[COMMAND_COUNT] = {
      [COMMAND_FLOW] = &flow_analysis,         [COMMAND_OPTIMIZE] = &optimize_analysis,
      [COMMAND_EVALUATE] = &evaluate_analysis, [COMMAND_MODES] = &modes_analysis,
      [COMMAND_GAIN] = &gain_analysis,         [COMMAND_VALIDATE] = &validate_analysis,
      [COMMAND_SIMULATE] = &simulate_analysis};
  return o->command == COMMAND_MODES && o->given[OPT_ONSET] ? &onset_analysis : analyses[o->command];
}

static bfsens_status run(job *j, int argc, char **argv) {
  if (options_answer_help(argc, argv, j->speaks ? stdout : NULL))
    return BFSENS_OK;
  TRY(options_parse(&j->options, argc, argv));
  const analysis *a = analysis_for(&j->options);
  TRY(job_begin(j, a ? study_point_count(&j->options, a) : 1));
  if (a)
    return study_run(j, a);
  return j->options.command == COMMAND_MESH ? mesh_command(j) : reproduce_command(j);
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
  if (status == BFSENS_OK && j.options.given[OPT_OUT])
    job_note(&j, "The tables, figures and fields are in '%s'.", option_text(&j.options, OPT_OUT));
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
