#include "options/help.h"

#include "files.h"
#include "options/manual.h"
#include "options/names.h"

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

static void write_command_help(FILE *stream, bfsens_index command) {
  SCRATCH(scratch);
  put(stream, "Usage: bfsens %s %s\n\n", command_name(command),
      bfsens_kind_text(command, BFSENS_ABOUT_ARGUMENT));
  put_wrapped(stream, bfsens_kind_text(command, BFSENS_ABOUT_HELP), 0);
  put(stream, "\n  %s\n", bfsens_kind_text(command, BFSENS_ABOUT_EXAMPLE));

  const char *heading = "";
  for (bfsens_index option = 0; option < bfsens_setting_count(); option++) {
    if (*bfsens_setting_text(option, BFSENS_ABOUT_HEADING))
      heading = bfsens_setting_text(option, BFSENS_ABOUT_HEADING);
    if (!bfsens_kind_takes(command, option))
      continue;
    if (*heading)
      put(stream, "\n%s:\n", heading);
    heading = "";

    const char *argument = bfsens_setting_text(option, BFSENS_ABOUT_ARGUMENT);
    const char *form =
        arena_format(&scratch, "  --%s%s%s", option_name(option), *argument ? " " : "", argument);
    if (strlen(form) + 2 > HELP_COLUMN)
      put(stream, "%s\n%*s", form, HELP_COLUMN, "");
    else
      put(stream, "%-*s", HELP_COLUMN, form);
    put_wrapped(stream, option_description(&scratch, option), HELP_COLUMN);
  }
  if (bfsens_kind_takes(command, bfsens_setting_find("re", false)))
    put(stream, "\nA LIST is one number, several between commas, or FIRST:LAST:STEP.\nA number may be a "
                "formula, such as 1/300 or 2*pi/10.\n");
}

static void write_overview(FILE *stream) {
  put(stream,
      "Usage: bfsens COMMAND [OPTION]...\n\nQuadratic sensitivity analysis of separated flows: which "
      "spanwise-periodic control changes a 2D flow\nmost, and how far that prediction holds.\n\nCommands:\n");
  for (bfsens_index id = 0; id < bfsens_kind_count(); id++)
    put(stream, "  %-11s %s\n", command_name(id), bfsens_kind_text(id, BFSENS_ABOUT_SUMMARY));
  put(stream,
      "\nFor a start:\n  %s\n\n'bfsens COMMAND --help' lists the options of a command. 'bfsens help man' and "
      "'bfsens help bash'\nprint the man page and the completion script.\n\n"
      "Exit status: 0 done, 1 the computation failed or was interrupted, 2 bad usage or input.\n",
      bfsens_kind_text(bfsens_kind_find("optimize", false), BFSENS_ABOUT_EXAMPLE));
}

bool answer_help(int argc, char **argv, FILE *stream) {
  const bool has_topic = argc > 1 && strcmp(argv[1], "help") == 0;
  bool help = has_topic;
  bool version = false;
  bfsens_index command = -1;
  for (int i = argc - 1; i > 0; i--) {
    help |= strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0;
    version |= strcmp(argv[i], "--version") == 0;
    command = bfsens_kind_find(argv[i], false) >= 0 ? bfsens_kind_find(argv[i], false) : command;
  }
  if (!stream)
    return help || version;
  if (has_topic && argc == 3 && strcmp(argv[2], "man") == 0)
    write_man_page(stream);
  else if (has_topic && argc == 3 && strcmp(argv[2], "bash") == 0)
    write_bash_completion(stream);
  else if (help && command >= 0)
    write_command_help(stream, command);
  else if (help)
    write_overview(stream);
  else if (version)
    put(stream, "bfsens %s\n", bfsens_version());
  return help || version;
}
