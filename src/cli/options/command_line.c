#include "options/command_line.h"

#include "options/names.h"

#include <string.h>

typedef struct typed_option {
  bfsens_index option;
  const char *text;
} typed_option;

typedef struct command_line {
  arena *memory;
  int argc, at;
  char **argv;
  bfsens_index command;
  typed_option *options; /* with room for one to each word */
  int count;
} command_line;

static bool has_option(const command_line *line, bfsens_index option) {
  for (int i = 0; i < line->count; i++)
    if (line->options[i].option == option)
      return true;
  return false;
}

static bfsens_status add_option(command_line *line, bfsens_index option, const char *text) {
  REQUIRE(!has_option(line, option) || bfsens_setting_has(option, BFSENS_TRAIT_REPEATS),
          "--%s is given twice. Keep one%s.", option_name(option),
          bfsens_setting_has(option, BFSENS_TRAIT_LIST) ? ", with commas between the values" : "");
  line->options[line->count++] = (typed_option){.option = option, .text = text};
  return BFSENS_OK;
}

/* The word after a switch is its value, if it can take one and the word cannot be the command. */
static const char *switch_value(command_line *line, bfsens_index option) {
  const char *next = line->at + 1 < line->argc ? line->argv[line->at + 1] : "--";
  const bool is_command = line->command < 0 && bfsens_kind_find(next, false) >= 0;
  if (!*bfsens_setting_text(option, BFSENS_ABOUT_ARGUMENT) || strncmp(next, "--", 2) == 0 || is_command)
    return "yes";
  line->at++;
  return strcmp(next, "1") == 0 ? "1,1" : next; /* the tag, since 1 alone says yes */
}

/* Reads the present option, and moves on to its value if it has one. */
static bfsens_status read_option(command_line *line) {
  arena *memory = line->memory;
  const char *word = line->argv[line->at];
  const size_t dashes = strspn(word, "-");
  const char *name = arena_format(memory, "%.*s", (int)strcspn(word + dashes, "="), word + dashes);
  const bfsens_index option = bfsens_setting_find(name, false);
  REQUIRE(option >= 0 && dashes == 2, "There is no option '%s'.%s See 'bfsens COMMAND --help'.", word,
          suggestion(memory, "--", option_name(bfsens_setting_find(name, true))));

  const char *text = strchr(word, '=') ? strchr(word, '=') + 1 : NULL;
  name = option_name(option);
  if (!text && bfsens_setting_has(option, BFSENS_TRAIT_SWITCH)) {
    text = switch_value(line, option);
  } else if (!text) {
    REQUIRE(line->at + 1 < line->argc && strncmp(line->argv[line->at + 1], "--", 2) != 0,
            "--%s needs a value. Write --%s %s.", name, name,
            bfsens_setting_text(option, BFSENS_ABOUT_ARGUMENT));
    text = line->argv[++line->at];
  }
  return add_option(line, option, text);
}

static bfsens_status read_words(command_line *line) {
  arena *memory = line->memory;
  const bfsens_index mesh = bfsens_setting_find("mesh", false);
  for (line->at = 1; line->at < line->argc; line->at++) {
    const char *word = line->argv[line->at];
    if (word[0] == '-' && word[1]) {
      TRY(read_option(line));
    } else if (line->command < 0) {
      line->command = bfsens_kind_find(word, false);
      REQUIRE(line->command >= 0, "There is no command '%s'.%s See 'bfsens --help'.", word,
              suggestion(memory, "", command_name(bfsens_kind_find(word, true))));
    } else {
      REQUIRE(line->command == bfsens_kind_find("mesh", false) && !has_option(line, mesh),
              "'%s' belongs to no option. Write a list with commas and no spaces, or see 'bfsens %s --help'.",
              word, command_name(line->command));
      TRY(add_option(line, mesh, word));
    }
  }

  REQUIRE(line->command >= 0, "No command was given. Choose %s, or see 'bfsens --help'.",
          command_list(memory, -1, ", ", " or "));
  for (int i = 0; i < line->count; i++) {
    const bfsens_index option = line->options[i].option;
    REQUIRE(bfsens_kind_takes(line->command, option), "--%s has no meaning for '%s'. Remove it, or use %s.",
            option_name(option), command_name(line->command), command_list(memory, option, ", ", " or "));
  }
  return BFSENS_OK;
}

bfsens_status command_line_read(bfsens_context *context, int argc, char **argv, const char **command,
                                bfsens_study **study) {
  SCRATCH(scratch);
  command_line line = {.memory = &scratch,
                       .argc = argc,
                       .argv = argv,
                       .command = -1,
                       .options = NEW(&scratch, typed_option, argc)};
  TRY(read_words(&line));
  *command = command_name(line.command);
  TRY(bfsens_study_create(context, *command, study));

  /* The case file comes last, so that what the command line replaces is never read. */
  for (int last = 0; last < 2; last++)
    for (const typed_option *typed = line.options; typed < line.options + line.count; typed++)
      if ((typed->option == bfsens_setting_find("case", false)) == last)
        TRY(bfsens_study_set(*study, option_name(typed->option), typed->text));
  return BFSENS_OK;
}
