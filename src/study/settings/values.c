#include "study/settings/values.h"

#include "core/locale.h"
#include "study/settings/numbers.h"
#include "study/settings/words.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_SLOTS = 1000 };

static bfsens_status read_search(const bfs_value_reader *r, char *text) {
  const bool one_colon = !strchr(text, ',') && strchr(text, ':') && strchr(text, ':') == strrchr(text, ':');
  if (strncasecmp(text, "best", 4) == 0 && (text[4] == '\0' || text[4] == ':')) {
    r->value->choice = BFS_FORM_BEST;
    if (text[4])
      BFS_TRY(bfs_value_add_interval(r, text + 5, false));
  } else if (one_colon) {
    r->value->choice = BFS_FORM_RANGE;
    BFS_TRY(bfs_value_add_interval(r, text, false));
  } else {
    return bfs_value_read_list(r, text);
  }
  return bfs_value_check_bounds(r);
}

static bfsens_status read_window(const bfs_value_reader *r, char *text) {
  char all[] = ":";
  BFS_TRY(bfs_value_add_interval(r, bfs_value_cut(&text, ','), true));
  return bfs_value_add_interval(r, text ? text : all, true);
}

static bfsens_status read_filter(const bfs_value_reader *r, char *text) {
  char none[] = "0,0";
  BFS_TRY(bfs_value_add_all(r, strcasecmp(text, "none") == 0 ? none : text, ','));
  BFS_REQUIRE(r->context, r->value->count == 2, "A filter has two numbers. Write EDGE,STEEPNESS, or none.");
  return BFSENS_OK;
}

static bfsens_status read_slots(const bfs_value_reader *r, char *text) {
  double count = 0;
  if (bfs_value_is_number(r, text, &count)) {
    BFS_REQUIRE(r->context, count >= 1 && count <= MOST_SLOTS && count == floor(count),
                "There cannot be %g slots. Give 1 to %d.", count, MOST_SLOTS);
    return bfs_value_add(r, count);
  }
  while (text)
    BFS_TRY(bfs_value_add_interval(r, bfs_value_cut(&text, ','), false));
  return BFSENS_OK;
}

static bfsens_status read_formulas(const bfs_value_reader *r, char *text) {
  for (int i = 0; i < 2; i++) {
    r->value->formulas[i] = bfs_value_cut(&text, ',');
    BFS_REQUIRE(
        r->context, r->value->formulas[i] && *r->value->formulas[i] && (i == 0 || !text),
        "A vector has two components. Write two numbers or formulas with a comma between, such as 1-y^2,0.");
  }
  return BFSENS_OK;
}

static bfsens_status read_choice(const bfs_value_reader *r, const char *word) {
  const char *choices = r->spec->choices;
  r->value->choice = bfs_word_index(choices, word);
  BFS_REQUIRE(r->context, r->value->choice >= 0, "'%s' is not known.%s Choose %s.", word,
              bfs_word_suggestion(r->store, choices, word), bfs_word_list(r->store, choices));
  return BFSENS_OK;
}

static bfsens_status read_choices(const bfs_value_reader *r, char *text) {
  int chosen = 0;
  while (text) {
    BFS_TRY(read_choice(r, bfs_value_cut(&text, ',')));
    chosen |= 1 << r->value->choice;
  }
  r->value->choice = chosen;
  return BFSENS_OK;
}

static bfsens_status read_flag(const bfs_value_reader *r, const char *word) {
  const int index = bfs_word_index("no yes false true off on 0 1", word);
  BFS_REQUIRE(r->context, index >= 0 || r->spec->syntax == BFS_SYNTAX_FLAG_OR_TAGS,
              "'%s' is not an answer. Write yes or no.", word);
  r->value->choice = index < 0 || index % 2;
  r->value->tags = index < 0 ? word : NULL;
  return BFSENS_OK;
}

static bfsens_status read_path(const bfs_value_reader *r, const char *path) {
  r->value->file = r->folder && *path != '/' ? bfs_format(r->store, "%s/%s", r->folder, path) : path;
  return BFSENS_OK;
}

static bfsens_status read_condition(const bfs_value_reader *r, char *text) {
  static const char *const examples[] = {[BFS_BC_PARABOLIC] = "its peak. Write, say, parabolic:1",
                                         [BFS_BC_PLUG] = "its speed. Write, say, plug:1",
                                         [BFS_BC_TABLE] = "a file. Write, say, table:inflow.csv",
                                         [BFS_BC_PRESSURE] = "a value. Write, say, pressure:0",
                                         [BFS_BC_PERIODIC] =
                                             "the other boundary. Write, say, left=periodic:right"};
  char *equals = strchr(text, '=');
  BFS_REQUIRE(r->context, equals && equals != text,
              "A condition names its boundaries first. Write TAGS=KIND, such as inlet=parabolic:1.");
  *equals = '\0';
  r->value->tags = bfs_word_trim(text);

  char *rest = equals + 1;
  const char *name = bfs_value_cut(&rest, ':');
  BFS_TRY(read_choice(r, name));
  const int kind = r->value->choice;
  if (kind == BFS_BC_VELOCITY)
    return read_formulas(r, rest);
  if (!examples[kind]) {
    BFS_REQUIRE(r->context, !rest, "'%s' takes no value. Remove what follows it.", name);
    return BFSENS_OK;
  }

  rest = rest ? bfs_word_trim(rest) : NULL;
  BFS_REQUIRE(r->context, rest && *rest, "'%s' needs %s.", name, examples[kind]);
  if (kind == BFS_BC_PERIODIC) {
    r->value->other_tags = rest;
    return BFSENS_OK;
  }
  return kind == BFS_BC_TABLE ? read_path(r, rest) : bfs_value_read_single(r, rest);
}

/* Takes @X or @X0:X1 off the end of a term. An @ that no number follows belongs to a name. */
static void cut_hints(const bfs_value_reader *r, char *text, double *numbers) {
  char *at = strrchr(text, '@');
  if (!at)
    return;
  char *rest = bfs_format(r->store, "%s", at + 1);
  double hints[2] = {NAN, NAN};
  if (!bfs_value_is_number(r, bfs_value_cut(&rest, ':'), &hints[0]) ||
      (rest && !bfs_value_is_number(r, bfs_word_trim(rest), &hints[1])))
    return;
  *at = '\0';
  numbers[BFS_OBJECTIVE_NEAR] = hints[0];
  numbers[BFS_OBJECTIVE_SECOND_NEAR] = hints[1];
}

/* [WEIGHT*]KIND[:WHERE][@X[:X]] */
static bfsens_status read_objective(const bfs_value_reader *r, char *text) {
  for (int i = 0; i < BFS_OBJECTIVE_NUMBERS; i++)
    BFS_TRY(bfs_value_add(r, i == BFS_OBJECTIVE_WEIGHT ? 1 : NAN));
  double *numbers = r->value->numbers;
  char *star = NULL; /* the last before the place, since the weight may be a product */
  for (char *at = text; *at && *at != ':' && *at != '@'; at++)
    star = *at == '*' ? at : star;
  if (star) {
    *star = '\0';
    BFS_TRY(bfs_value_number(r, bfs_word_trim(text), &numbers[BFS_OBJECTIVE_WEIGHT]));
    BFS_REQUIRE(r->context, numbers[BFS_OBJECTIVE_WEIGHT] != 0,
                "A weight of 0 has no effect. Remove the term.");
    text = star + 1;
  }
  cut_hints(r, text, numbers);
  const char *name = bfs_value_cut(&text, ':');
  BFS_TRY(read_choice(r, name));
  const int kind = r->value->choice;
  const char *where = text ? bfs_word_trim(text) : NULL;
  BFS_REQUIRE(r->context, kind <= BFS_OBJECTIVE_BUBBLE || isnan(numbers[BFS_OBJECTIVE_NEAR]),
              "'%s' is not at a point. Remove the @.", name);
  BFS_REQUIRE(r->context, kind == BFS_OBJECTIVE_LENGTH || isnan(numbers[BFS_OBJECTIVE_SECOND_NEAR]),
              "Only a length has two ends. Write @X.");
  if (kind >= BFS_OBJECTIVE_GROWTH) {
    BFS_REQUIRE(r->context, !where, "'%s' takes no place. Choose its mode with --mode or --shift.", name);
  } else if (kind == BFS_OBJECTIVE_BUBBLE) {
    BFS_REQUIRE(r->context, where, "A bubble ends on a line y = Y. Write, say, bubble:0.");
    BFS_TRY(bfs_value_number(r, where, &numbers[BFS_OBJECTIVE_HEIGHT]));
  } else {
    BFS_REQUIRE(r->context, where ? *where : kind <= BFS_OBJECTIVE_SEPARATION,
                "'%s' needs a wall. Write %s:WALL.", name, name);
    r->value->tags = where;
  }
  return BFSENS_OK;
}

static bfsens_status read_value(const bfs_value_reader *r, char *text) {
  BFS_REQUIRE(r->context, *text, "The value is empty. Give %s.",
              r->spec->argument ? r->spec->argument : "yes or no");
  switch (r->spec->syntax) {
  case BFS_SYNTAX_FLAG:
  case BFS_SYNTAX_FLAG_OR_TAGS:
    return read_flag(r, text);
  case BFS_SYNTAX_INPUT:
  case BFS_SYNTAX_OUTPUT:
    return read_path(r, r->value->text);
  case BFS_SYNTAX_CHOICE:
    return read_choice(r, text);
  case BFS_SYNTAX_CHOICES:
    return read_choices(r, text);
  case BFS_SYNTAX_INTEGER:
  case BFS_SYNTAX_NUMBER:
    return bfs_value_read_single(r, text);
  case BFS_SYNTAX_LIST:
    return bfs_value_read_list(r, text);
  case BFS_SYNTAX_TUPLE:
    return bfs_value_read_tuple(r, text);
  case BFS_SYNTAX_SEARCH:
    return read_search(r, text);
  case BFS_SYNTAX_WINDOW:
    return read_window(r, text);
  case BFS_SYNTAX_FILTER:
    return read_filter(r, text);
  case BFS_SYNTAX_SLOTS:
    return read_slots(r, text);
  case BFS_SYNTAX_FORMULAS:
    return read_formulas(r, text);
  case BFS_SYNTAX_CONDITION:
    return read_condition(r, text);
  case BFS_SYNTAX_OBJECTIVE:
    return read_objective(r, text);
  default:
    return BFSENS_OK;
  }
}

bfsens_status bfs_value_parse(bfs_store *store, const bfs_option_spec *spec, const char *folder,
                              bfs_option_value *value) {
  BFS_C_LOCALE;
  const bfs_value_reader r = {
      .context = store->pool.context, .store = store, .spec = spec, .folder = folder, .value = value};
  return bfs_store_check(store, read_value(&r, bfs_word_trim(bfs_format(store, "%s", value->text))));
}
