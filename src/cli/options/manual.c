/* The man page and the bash completion script, written from the option table. */
#include "options/parts.h"

#include "files.h"

/* One line of running text, with nothing that roff would take as a request. */
static void put_roff(FILE *stream, const char *text) {
  put(stream, "\\&");
  for (; *text; text++) {
    const char plain[] = {*text, '\0'};
    put(stream, "%s", *text == '-' ? "\\-" : (*text == '^' ? "\\(ha" : (*text == '\\' ? "\\e" : plain)));
  }
  put(stream, "\n");
}

static void put_man_option(FILE *stream, option_id id) {
  SCRATCH(scratch);
  const option_spec *spec = &option_specs[id];
  if (spec->heading)
    put(stream, ".SS %s\n", spec->heading);
  put(stream, ".TP\n.B ");
  put_roff(stream, arena_format(&scratch, "--%s %s", spec->name, spec->argument ? spec->argument : ""));
  put_roff(stream, arena_format(&scratch, "%s.", option_description(&scratch, id)));
  if (spec->commands != option_specs[OPT_HELP].commands)
    put_roff(stream,
             arena_format(&scratch, "For %s.", word_list(&scratch, command_names(&scratch, spec->commands))));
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
  for (const command_spec *c = command_specs; c < command_specs + COMMAND_COUNT; c++) {
    put(stream, ".TP\n.B ");
    put_roff(stream, arena_format(&scratch, "%s %s", c->name, c->usage));
    put_roff(stream, c->description);
  }
  put(stream, ".SH OPTIONS\nA LIST is one number, several between commas, or FIRST:LAST:STEP.\n"
              "An option that would have no effect is an error.\n");
  for (option_id id = 0; id < OPTION_COUNT; id++)
    put_man_option(stream, id);
  put(stream, ".SH CASE FILES\n");
  put_roff(stream, "A case file has a line 'key = value' for each option, and 'key = yes' for a switch. "
                   "Paths count from its own folder. A section only groups keys, but those under [only "
                   "COMMAND ...] are for these commands alone.");
  put(stream, ".SH EXIT STATUS\n.TP\n.B 0\nDone.\n.TP\n.B 1\nThe computation failed or was interrupted.\n"
              ".TP\n.B 2\nBad usage or input.\n.SH EXAMPLES\n");
  for (int id = 0; id < COMMAND_COUNT; id++) {
    put(stream, ".PP\n");
    put_roff(stream, command_specs[id].example);
  }
  put(stream, ".SH SEE ALSO\nThe manual's page command.md describes the JSON keys and the files.\n");
}

/* What may follow an option, as arguments of compgen; NULL for a switch. */
static const char *completion_of(arena *memory, const option_spec *spec) {
  if (spec->syntax == SYNTAX_FLAG)
    return NULL;
  if (spec->syntax == SYNTAX_INPUT || spec->syntax == SYNTAX_OUTPUT)
    return spec == &option_specs[OPT_OUT] ? "-d" : "-f";
  const bool has_words = spec->syntax == SYNTAX_CHOICE || spec->syntax == SYNTAX_OBJECTIVE;
  return arena_format(memory, "-W '%s'",
                      has_words ? spec->choices : (spec->syntax == SYNTAX_BETA ? "best" : ""));
}

void write_bash_completion(FILE *stream) {
  SCRATCH(scratch);
  put(stream,
      "# shellcheck shell=bash\n# Bash completion for bfsens, written by 'bfsens help bash'.\n_bfsens() {\n"
      "  local word=${COMP_WORDS[COMP_CWORD]} source=()\n  case ${COMP_WORDS[COMP_CWORD - 1]} in\n");
  for (const option_spec *spec = option_specs; spec < option_specs + OPTION_COUNT; spec++)
    if (completion_of(&scratch, spec))
      put(stream, "    --%s) source=(%s) ;;\n", spec->name, completion_of(&scratch, spec));
  put(stream, "    mesh) [[ $word == -* ]] || source=(-f) ;;\n  esac\n"
              "  ((${#source[@]})) || case ${COMP_WORDS[1]} in\n");
  for (command_id command = 0; command < COMMAND_COUNT; command++) {
    put(stream, "    %s) ((COMP_CWORD == 1)) || source=(-W '", command_specs[command].name);
    for (option_id id = 0; id < OPTION_COUNT; id++)
      if (option_applies(id, command))
        put(stream, " --%s", option_specs[id].name);
    put(stream, "') ;;\n");
  }
  put(stream,
      "  esac\n  ((${#source[@]})) || source=(-W '%s help --help --version')\n"
      "  [[ ${source[0]} == -W ]] || compopt -o filenames 2>/dev/null\n"
      "  mapfile -t COMPREPLY < <(compgen \"${source[@]}\" -- \"$word\")\n}\ncomplete -F _bfsens bfsens\n",
      command_names(&scratch, ~0U));
}
