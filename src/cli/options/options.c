/* The command line, laid over the case file and the defaults. */
#include "options/parts.h"

#include <math.h>
#include <string.h>

const char *option_text(const options *o, option_id id) {
  return o->values[id] ? o->values[id]->text : NULL;
}

double option_number(const options *o, option_id id) {
  return o->values[id] ? o->values[id]->numbers[0] : NAN;
}

int option_choice(const options *o, option_id id) {
  return o->values[id] ? o->values[id]->choice : 0;
}

int option_integer(const options *o, option_id id, int otherwise) {
  return o->values[id] ? (int)o->values[id]->numbers[0] : otherwise;
}

bool option_applies(option_id id, command_id command) {
  return option_specs[id].commands >> command & 1;
}

bool options_have_objective(const options *o, objective_kind first, objective_kind last) {
  for (const option_value *term = o->values[OPT_OBJECTIVE]; term; term = term->next)
    if (term->choice >= (int)first && term->choice <= (int)last)
      return true;
  return false;
}

bool options_have_eigenvalue(const options *o) {
  return options_have_objective(o, OBJECTIVE_GROWTH, OBJECTIVE_FREQUENCY);
}

bfsens_status option_append(arena *memory, option_value **list, option_id id, const char *text,
                            const char *origin) {
  const option_spec *spec = &option_specs[id];
  REQUIRE(!*list || spec->traits & TRAIT_REPEATS, "%s is given twice. Keep one%s.", origin,
          spec->syntax == SYNTAX_LIST || spec->syntax == SYNTAX_BETA || spec->syntax == SYNTAX_TEXT
              ? ", with commas between the values"
              : "");
  while (*list)
    list = &(*list)->next;
  option_value *value = *list = NEW(memory, option_value, 1);
  value->text = arena_format(memory, "%s", text);
  value->origin = origin;
  const bfsens_status status = value_parse(memory, spec, value);
  return status == BFSENS_OK ? status : FAIL(status, "%s %s: %s", origin, text, failure_message(NULL));
}

/* Reads the option at `*at`, and moves that on to its value if it has one. */
static bfsens_status read_option(options *o, int argc, char **argv, int *at) {
  const char *word = argv[*at];
  const size_t dashes = strspn(word, "-");
  const char *name = arena_format(&o->memory, "%.*s", (int)strcspn(word + dashes, "="), word + dashes);
  const char *names = option_names(&o->memory);
  const int id = word_index(names, name);
  REQUIRE(id >= 0 && dashes == 2, "There is no option '%s'.%s See 'bfsens COMMAND --help'.", word,
          word_suggestion(&o->memory, names, name, "--"));
  const option_spec *spec = &option_specs[id];
  const char *text = strchr(word, '=') ? strchr(word, '=') + 1 : "yes";
  if (!strchr(word, '=') && spec->syntax != SYNTAX_FLAG) {
    REQUIRE(*at + 1 < argc && strncmp(argv[*at + 1], "--", 2) != 0, "--%s needs a value. Write --%s %s.",
            spec->name, spec->name, spec->argument);
    text = argv[++*at];
  }
  return option_append(&o->memory, &o->values[id], (option_id)id, text,
                       arena_format(&o->memory, "--%s", spec->name));
}

static bfsens_status read_command_line(options *o, int argc, char **argv) {
  const char *commands = command_names(&o->memory, ~0U);
  int command = -1;
  for (int at = 1; at < argc; at++) {
    const char *word = argv[at];
    if (word[0] == '-' && word[1]) {
      TRY(read_option(o, argc, argv, &at));
    } else if (command < 0) {
      command = word_index(commands, word);
      REQUIRE(command >= 0, "There is no command '%s'.%s See 'bfsens --help'.", word,
              word_suggestion(&o->memory, commands, word, ""));
    } else {
      REQUIRE(command == COMMAND_MESH && !o->values[OPT_MESH],
              "'%s' belongs to no option. Write a list with commas and no spaces, or see 'bfsens %s --help'.",
              word, command_specs[command].name);
      TRY(option_append(&o->memory, &o->values[OPT_MESH], OPT_MESH, word, "mesh"));
    }
  }
  REQUIRE(command >= 0, "No command was given. Choose %s, or see 'bfsens --help'.",
          word_list(&o->memory, commands));
  o->command = (command_id)command;
  for (int id = 0; id < OPTION_COUNT; id++)
    REQUIRE(!o->values[id] || option_applies((option_id)id, o->command),
            "--%s has no meaning for '%s'. Remove it, or use %s.", option_specs[id].name,
            command_specs[command].name,
            word_list(&o->memory, command_names(&o->memory, option_specs[id].commands)));
  return BFSENS_OK;
}

static bfsens_status lay_over_case_file(options *o) {
  option_value *from_file[OPTION_COUNT] = {NULL};
  TRY(case_file_read(&o->memory, option_text(o, OPT_CASE), o->command, from_file));
  option_value **end = &from_file[OPT_BC]; /* conditions add up, since the later one holds */
  while (*end)
    end = &(*end)->next;
  *end = o->values[OPT_BC];
  for (int id = 0; id < OPTION_COUNT; id++)
    if (!o->values[id] || id == OPT_BC)
      o->values[id] = from_file[id];
  return BFSENS_OK;
}

bfsens_status options_parse(options *o, int argc, char **argv) {
  TRY(read_command_line(o, argc, argv));
  if (o->values[OPT_CASE])
    TRY(lay_over_case_file(o));
  for (int id = 0; id < OPTION_COUNT; id++) {
    const option_spec *spec = &option_specs[id];
    o->given[id] = o->values[id] && (spec->syntax != SYNTAX_FLAG || o->values[id]->choice);
    if (!o->values[id] && spec->fallback)
      TRY(option_append(&o->memory, &o->values[id], (option_id)id, spec->fallback, spec->name));
  }
  return options_check(o);
}
