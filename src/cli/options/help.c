#include "options/parts.h"

#include "files.h"

#include <string.h>

enum { WIDTH = 100, HELP_COLUMN = 28 };

/* Prints text that starts at `indent`, with the same indent on each further line. */
static void put_wrapped(FILE *stream, const char *text, int indent) {
  for (int column = indent; *text;) {
    const int length = (int)strcspn(text, " ");
    if (column > indent && column + 1 + length > WIDTH) {
      put(stream, "\n%*s", indent, "");
      column = indent;
    }
    put(stream, "%s%.*s", column > indent ? " " : "", length, text);
    column += length + (column > indent);
    text += length;
    text += strspn(text, " ");
  }
  put(stream, "\n");
}

const char *option_description(arena *memory, option_id id) {
  const option_spec *spec = &option_specs[id];
  return spec->fallback ? arena_format(memory, "%s (default: %s)", spec->help, spec->fallback) : spec->help;
}

static void write_command_help(FILE *stream, command_id command) {
  SCRATCH(scratch);
  const command_spec *c = &command_specs[command];
  put(stream, "Usage: bfsens %s %s\n\n", c->name, c->usage);
  put_wrapped(stream, c->description, 0);
  put(stream, "\n  %s\n", c->example);
  const char *heading = NULL;
  for (option_id id = 0; id < OPTION_COUNT; id++) {
    const option_spec *spec = &option_specs[id];
    heading = spec->heading ? spec->heading : heading;
    if (!option_applies(id, command))
      continue;
    if (heading)
      put(stream, "\n%s:\n", heading);
    heading = NULL;
    const char *form = arena_format(&scratch, "  --%s%s%s", spec->name, spec->argument ? " " : "",
                                    spec->argument ? spec->argument : "");
    if (strlen(form) + 2 > HELP_COLUMN)
      put(stream, "%s\n%*s", form, HELP_COLUMN, "");
    else
      put(stream, "%-*s", HELP_COLUMN, form);
    put_wrapped(stream, option_description(&scratch, id), HELP_COLUMN);
  }
  if (option_applies(OPT_RE, command))
    put(stream, "\nA LIST is one number, several between commas, or FIRST:LAST:STEP.\n");
}

static void write_overview(FILE *stream) {
  put(stream,
      "Usage: bfsens COMMAND [OPTION]...\n\nQuadratic sensitivity analysis of separated flows: which "
      "spanwise-periodic control changes a 2D flow\nmost, and how far that prediction holds.\n\nCommands:\n");
  for (int id = 0; id < COMMAND_COUNT; id++)
    put(stream, "  %-11s %s\n", command_specs[id].name, command_specs[id].summary);
  put(stream,
      "\nFor a start:\n  %s\n\n'bfsens COMMAND --help' lists the options of a command. 'bfsens help man' and "
      "'bfsens help bash'\nprint the man page and the completion script.\n\n"
      "Exit status: 0 done, 1 the computation failed or was interrupted, 2 bad usage or input.\n",
      command_specs[COMMAND_OPTIMIZE].example);
}

bool options_answer_help(int argc, char **argv, FILE *stream) {
  SCRATCH(scratch);
  const char *commands = command_names(&scratch, ~0U);
  const bool has_topic = argc > 1 && strcmp(argv[1], "help") == 0;
  bool help = has_topic;
  bool version = false;
  int command = -1;
  for (int i = argc - 1; i > 0; i--) {
    help |= strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0;
    version |= strcmp(argv[i], "--version") == 0;
    command = word_index(commands, argv[i]) >= 0 ? word_index(commands, argv[i]) : command;
  }
  if (!stream)
    return help || version;
  if (has_topic && argc == 3 && strcmp(argv[2], "man") == 0)
    write_man_page(stream);
  else if (has_topic && argc == 3 && strcmp(argv[2], "bash") == 0)
    write_bash_completion(stream);
  else if (help && command >= 0)
    write_command_help(stream, (command_id)command);
  else if (help)
    write_overview(stream);
  else if (version)
    put(stream, "bfsens %s\n", bfsens_version());
  return help || version;
}
