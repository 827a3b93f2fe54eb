#include "options/manual.h"

#include "files.h"
#include "options/names.h"

#include <string.h>

/* One line of running text, with nothing that roff would take as a request. */
static void put_roff(FILE *stream, const char *text) {
  put(stream, "\\&");
  for (; *text; text++) {
    const char plain[] = {*text, '\0'};
    put(stream, "%s", *text == '-' ? "\\-" : (*text == '^' ? "\\(ha" : (*text == '\\' ? "\\e" : plain)));
  }
  put(stream, "\n");
}

static void put_man_option(FILE *stream, bfsens_index option) {
  SCRATCH(scratch);
  if (*bfsens_setting_text(option, BFSENS_ABOUT_HEADING))
    put(stream, ".SS %s\n", bfsens_setting_text(option, BFSENS_ABOUT_HEADING));
  put(stream, ".TP\n.B ");
  put_roff(stream, arena_format(&scratch, "--%s %s", option_name(option),
                                bfsens_setting_text(option, BFSENS_ABOUT_ARGUMENT)));
  put_roff(stream, arena_format(&scratch, "%s.", option_description(&scratch, option)));
  const char *commands = command_list(&scratch, option, ", ", " or ");
  if (strcmp(commands, command_list(&scratch, -1, ", ", " or ")) != 0)
    put_roff(stream, arena_format(&scratch, "For %s.", commands));
}

void write_man_page(FILE *stream) {
  SCRATCH(scratch);
  put(stream,
      ".TH BFSENS 1 \"\" \"bfsens %s\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\n"
      "bfsens \\- quadratic sensitivity analysis of separated flows\n.SH SYNOPSIS\n.B bfsens\n"
      ".I COMMAND\n.RI [ OPTION ]...\n.SH DESCRIPTION\n",
      BFSENS_VERSION);
  put_roff(stream,
           "bfsens finds the spanwise-periodic control that changes a steady 2D flow most, and checks that "
           "prediction in nonlinear 3D. The flow is the built-in backward-facing step, or one on your own "
           "mesh. Results go to standard output, and progress and warnings to standard error.");
  put(stream, ".SH COMMANDS\n");
  for (bfsens_index command = 0; command < bfsens_kind_count(); command++) {
    put(stream, ".TP\n.B ");
    put_roff(stream, arena_format(&scratch, "%s %s", command_name(command),
                                  bfsens_kind_text(command, BFSENS_ABOUT_ARGUMENT)));
    put_roff(stream, bfsens_kind_text(command, BFSENS_ABOUT_HELP));
  }
  put(stream, ".SH OPTIONS\nA LIST is one number, several between commas, or FIRST:LAST:STEP.\nA number may "
              "be a formula, such as 1/300 or 2*pi/10.\n"
              "An option that would have no effect is an error.\n");
  for (bfsens_index id = 0; id < bfsens_setting_count(); id++)
    put_man_option(stream, id);
  put(stream, ".SH CASE FILES\n");
  put_roff(stream, "A case file has a line 'key = value' for each option, and 'key = yes' for a switch. "
                   "Paths count from its own folder. A section only groups keys, but those under [only "
                   "COMMAND ...] are for these commands alone.");
  put(stream, ".SH EXIT STATUS\n.TP\n.B 0\nDone.\n.TP\n.B 1\nThe computation failed or was interrupted.\n"
              ".TP\n.B 2\nBad usage or input.\n.SH EXAMPLES\n");
  for (bfsens_index id = 0; id < bfsens_kind_count(); id++) {
    put(stream, ".PP\n");
    put_roff(stream, bfsens_kind_text(id, BFSENS_ABOUT_EXAMPLE));
  }
  put(stream, ".SH SEE ALSO\nThe manual's page command.md describes the JSON keys and the files.\n");
}

/* What may follow an option, as arguments of compgen; NULL for a switch. A condition begins with its tags. */
static const char *completion_of(arena *memory, bfsens_index option) {
  if (bfsens_setting_has(option, BFSENS_TRAIT_SWITCH))
    return NULL;
  if (bfsens_setting_has(option, BFSENS_TRAIT_FILE) || bfsens_setting_has(option, BFSENS_TRAIT_FOLDER))
    return bfsens_setting_has(option, BFSENS_TRAIT_FOLDER) ? "-d" : "-f";
  return arena_format(
      memory, "-W '%s'",
      option == bfsens_setting_find("bc", false) ? "" : bfsens_setting_text(option, BFSENS_ABOUT_CHOICES));
}

void write_bash_completion(FILE *stream) {
  SCRATCH(scratch);
  put(stream,
      "# shellcheck shell=bash\n# Bash completion for bfsens, written by 'bfsens help bash'.\n_bfsens() {\n"
      "  local word=${COMP_WORDS[COMP_CWORD]} source=()\n  case ${COMP_WORDS[COMP_CWORD - 1]} in\n");
  for (bfsens_index id = 0; id < bfsens_setting_count(); id++)
    if (completion_of(&scratch, id))
      put(stream, "    --%s) source=(%s) ;;\n", option_name(id), completion_of(&scratch, id));
  put(stream, "    mesh) [[ $word == -* ]] || source=(-f) ;;\n  esac\n"
              "  ((${#source[@]})) || case ${COMP_WORDS[1]} in\n");
  for (bfsens_index command = 0; command < bfsens_kind_count(); command++) {
    put(stream, "    %s) ((COMP_CWORD == 1)) || source=(-W '", command_name(command));
    for (bfsens_index id = 0; id < bfsens_setting_count(); id++)
      if (bfsens_kind_takes(command, id))
        put(stream, " --%s", option_name(id));
    put(stream, "') ;;\n");
  }
  put(stream,
      "  esac\n  ((${#source[@]})) || source=(-W '%s help --help --version')\n"
      "  [[ ${source[0]} == -W ]] || compopt -o filenames 2>/dev/null\n"
      "  mapfile -t COMPREPLY < <(compgen \"${source[@]}\" -- \"$word\")\n}\ncomplete -F _bfsens bfsens\n",
      command_list(&scratch, -1, " ", " "));
}
