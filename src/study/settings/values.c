#include "study/settings/values.h"

#include "core/formula.h"
#include "core/locale.h"
#include "study/settings/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_LIST = 100000, MOST_SLOTS = 1000 };

/* The share of a step by which round-off may miss the end of a progression, or its zero. */
static const double step_round_off = 1e-9;

typedef struct reader {
  bfsens_context *context;
  bfs_store *store;
  const bfs_option_spec *spec;
  const char *folder;
  bfs_option_value *value;
} reader;

/* Takes from `*rest` the part before the first separator outside parentheses. `*rest` is NULL after the last.
 */
static char *cut(char **rest, char separator) {
  char *part = *rest;
  *rest = NULL;
  int depth = 0;
  for (char *at = part; at && *at && !*rest; at++) {
    depth += (*at == '(') - (*at == ')');
    if (*at == separator && depth <= 0) {
      *at = '\0';
      *rest = at + 1;
    }
  }
  return part ? bfs_word_trim(part) : NULL;
}

/* A number may be a formula, such as 1/300 or 2*pi/10. One that needs x or y is not finite. */
static bool is_number(const reader *r, const char *text, double *number) {
  char *end = NULL;
  *number = strtod(text, &end);
  if (end != text && *end == '\0')
    return isfinite(*number) && !strpbrk(text, "xX");

  BFS_SCRATCH(scratch, r->context);
  const bfs_formula *formula = NULL;
  const bfsens_status status = bfs_formula_compile(&scratch, text, &formula);
  if (status == BFSENS_ERROR_MEMORY)
    r->store->failed = true;
  *number = status == BFSENS_OK ? bfs_formula_value(formula, NAN, NAN) : NAN;
  return isfinite(*number);
}

static bfsens_status read_number(const reader *r, const char *text, double *number) {
  BFS_REQUIRE(r->context, is_number(r, text, number),
              "'%s' is not a finite number. Write one like 0.5, 1e-3 or 1/300.", text);
  return BFSENS_OK;
}

static bfsens_status add_number(const reader *r, double number) {
  bfs_option_value *value = r->value;
  value->numbers = bfs_store_grow(r->store, value->numbers, value->count, sizeof number);
  if (!value->numbers)
    return BFSENS_ERROR_MEMORY;
  value->numbers[value->count++] = number;
  return BFSENS_OK;
}

static bfsens_status add_numbers(const reader *r, char *text, char separator) {
  while (text) {
    double number = 0;
    BFS_TRY(read_number(r, cut(&text, separator), &number));
    BFS_TRY(add_number(r, number));
  }
  return BFSENS_OK;
}

static bfsens_status check_bounds(const reader *r) {
  const bfs_option_spec *spec = r->spec;
  for (bfsens_index i = 0; i < r->value->count; i++) {
    const double number = r->value->numbers[i];
    BFS_REQUIRE(r->context, number > 0 || !(spec->traits & BFS_TRAIT_POSITIVE),
                "%g is not positive. Give a value above 0.", number);
    if (spec->low == spec->high || (number >= spec->low && number <= spec->high))
      continue;
    BFS_REQUIRE(r->context, spec->high < BFS_UNBOUNDED, "%g is out of range. Give %g or more.", number,
                spec->low);
    BFS_REQUIRE(r->context, false, "%g is out of range. Give a value from %g to %g.", number, spec->low,
                spec->high);
  }
  return BFSENS_OK;
}

static bfsens_status read_single(const reader *r, const char *text) {
  double number = 0;
  BFS_TRY(read_number(r, text, &number));
  BFS_REQUIRE(r->context, r->spec->syntax != BFS_SYNTAX_INTEGER || number == floor(number),
              "%s is not a whole number. Give one.", text);
  BFS_TRY(add_number(r, number));
  return check_bounds(r);
}

/* FIRST:LAST:STEP, rounded so that 0.1:1:0.1 holds the same 0.3 as a user would type. */
static bfsens_status add_progression(const reader *r, char *text) {
  double parts[3] = {0};
  for (int i = 0; i < 3; i++) {
    BFS_REQUIRE(r->context, text, "A range needs a step. Write FIRST:LAST:STEP, such as 0.1:2:0.1.");
    BFS_TRY(read_number(r, i < 2 ? cut(&text, ':') : bfs_word_trim(text), &parts[i]));
  }
  const double steps = (parts[1] - parts[0]) / parts[2];
  BFS_REQUIRE(r->context, parts[2] != 0 && steps >= 0,
              "Steps of %g do not lead from %g to %g. Write FIRST:LAST:STEP.", parts[2], parts[0], parts[1]);
  BFS_REQUIRE(r->context, steps + (double)r->value->count < LONGEST_LIST,
              "This makes over %d values. Take a longer step.", LONGEST_LIST);
  for (int i = 0; i <= (int)(steps + step_round_off); i++) {
    const double number = parts[0] + i * parts[2];
    const char *rounded =
        bfs_format(r->store, "%.13g", fabs(number) < step_round_off * fabs(parts[2]) && i > 0 ? 0 : number);
    BFS_TRY(add_number(r, strtod(rounded, NULL)));
  }
  return BFSENS_OK;
}

/* A text such as 0,6 or 1,5 is a list, but may have been meant as one number with a decimal comma. */
static void note_comma(const reader *r, const char *text) {
  static const char digits[] = "0123456789";
  if (strspn(text, digits) == 1 && text[1] == ',' && text[2] && !text[2 + strspn(text + 2, digits)])
    r->value->reading =
        bfs_format(r->store, "It is read as two values, %c and %g. For one number, write %c.%s.", *text,
                   strtod(text + 2, NULL), *text, text + 2);
}

static bfsens_status read_list(const reader *r, char *text) {
  note_comma(r, text);
  while (text) {
    char *item = cut(&text, ',');
    BFS_TRY(strchr(item, ':') ? add_progression(r, item) : add_numbers(r, item, ','));
  }
  return check_bounds(r);
}

static bfsens_status read_tuple(const reader *r, char *text) {
  BFS_TRY(add_numbers(r, text, ','));
  const double count = (double)r->value->count;
  BFS_REQUIRE(r->context, count >= r->spec->low && count <= r->spec->high,
              "The count of numbers is wrong. Write %s.", r->spec->argument);
  return BFSENS_OK;
}

/* LOW:HIGH. Where ends may be `open`, one that is left out or is inf stands for infinity. */
static bfsens_status add_interval(const reader *r, char *text, bool open) {
  BFS_REQUIRE(r->context, strchr(text, ':'),
              "'%s' is not an interval. Write its two ends with a colon, such as 2:6.", text);
  double ends[2] = {-INFINITY, INFINITY};
  for (int i = 0; i < 2; i++) {
    const char *end = i == 0 ? cut(&text, ':') : (text ? bfs_word_trim(text) : "");
    if (!open || (*end && strcasecmp(end, i == 0 ? "-inf" : "inf") != 0))
      BFS_TRY(read_number(r, end, &ends[i]));
    BFS_TRY(add_number(r, ends[i]));
  }
  BFS_REQUIRE(r->context, ends[0] < ends[1],
              "The interval from %g to %g is empty. Give the smaller end first.", ends[0], ends[1]);
  return BFSENS_OK;
}

static bfsens_status read_search(const reader *r, char *text) {
  const bool one_colon = !strchr(text, ',') && strchr(text, ':') && strchr(text, ':') == strrchr(text, ':');
  if (strncasecmp(text, "best", 4) == 0 && (text[4] == '\0' || text[4] == ':')) {
    r->value->choice = BFS_FORM_BEST;
    if (text[4])
      BFS_TRY(add_interval(r, text + 5, false));
  } else if (one_colon) {
    r->value->choice = BFS_FORM_RANGE;
    BFS_TRY(add_interval(r, text, false));
  } else {
    return read_list(r, text);
  }
  return check_bounds(r);
}

static bfsens_status read_window(const reader *r, char *text) {
  char all[] = ":";
  BFS_TRY(add_interval(r, cut(&text, ','), true));
  return add_interval(r, text ? text : all, true);
}

static bfsens_status read_filter(const reader *r, char *text) {
  char none[] = "0,0";
  BFS_TRY(add_numbers(r, strcasecmp(text, "none") == 0 ? none : text, ','));
  BFS_REQUIRE(r->context, r->value->count == 2, "A filter has two numbers. Write EDGE,STEEPNESS, or none.");
  return BFSENS_OK;
}

static bfsens_status read_slots(const reader *r, char *text) {
  double count = 0;
  if (is_number(r, text, &count)) {
    BFS_REQUIRE(r->context, count >= 1 && count <= MOST_SLOTS && count == floor(count),
                "There cannot be %g slots. Give 1 to %d.", count, MOST_SLOTS);
    return add_number(r, count);
  }
  while (text)
    BFS_TRY(add_interval(r, cut(&text, ','), false));
  return BFSENS_OK;
}

static bfsens_status read_formulas(const reader *r, char *text) {
  for (int i = 0; i < 2; i++) {
    r->value->formulas[i] = cut(&text, ',');
    BFS_REQUIRE(
        r->context, r->value->formulas[i] && *r->value->formulas[i] && (i == 0 || !text),
        "A vector has two components. Write two numbers or formulas with a comma between, such as 1-y^2,0.");
  }
  return BFSENS_OK;
}

static bfsens_status read_choice(const reader *r, const char *word) {
  const char *choices = r->spec->choices;
  r->value->choice = bfs_word_index(choices, word);
  BFS_REQUIRE(r->context, r->value->choice >= 0, "'%s' is not known.%s Choose %s.", word,
              bfs_word_suggestion(r->store, choices, word), bfs_word_list(r->store, choices));
  return BFSENS_OK;
}

static bfsens_status read_choices(const reader *r, char *text) {
  int chosen = 0;
  while (text) {
    BFS_TRY(read_choice(r, cut(&text, ',')));
    chosen |= 1 << r->value->choice;
  }
  r->value->choice = chosen;
  return BFSENS_OK;
}

static bfsens_status read_flag(const reader *r, const char *word) {
  const int index = bfs_word_index("no yes false true off on 0 1", word);
  BFS_REQUIRE(r->context, index >= 0 || r->spec->syntax == BFS_SYNTAX_FLAG_OR_TAGS,
              "'%s' is not an answer. Write yes or no.", word);
  r->value->choice = index < 0 || index % 2;
  r->value->tags = index < 0 ? word : NULL;
  return BFSENS_OK;
}

static bfsens_status read_path(const reader *r, const char *path) {
  r->value->file = r->folder && *path != '/' ? bfs_format(r->store, "%s/%s", r->folder, path) : path;
  return BFSENS_OK;
}

static bfsens_status read_condition(const reader *r, char *text) {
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
  const char *name = cut(&rest, ':');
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
  return kind == BFS_BC_TABLE ? read_path(r, rest) : read_single(r, rest);
}

/* Takes @X or @X0:X1 off the end of a term. An @ that no number follows belongs to a name. */
static void cut_hints(const reader *r, char *text, double *numbers) {
  char *at = strrchr(text, '@');
  if (!at)
    return;
  char *rest = bfs_format(r->store, "%s", at + 1);
  double hints[2] = {NAN, NAN};
  if (!is_number(r, cut(&rest, ':'), &hints[0]) || (rest && !is_number(r, bfs_word_trim(rest), &hints[1])))
    return;
  *at = '\0';
  numbers[BFS_OBJECTIVE_NEAR] = hints[0];
  numbers[BFS_OBJECTIVE_SECOND_NEAR] = hints[1];
}

/* [WEIGHT*]KIND[:WHERE][@X[:X]] */
static bfsens_status read_objective(const reader *r, char *text) {
  for (int i = 0; i < BFS_OBJECTIVE_NUMBERS; i++)
    BFS_TRY(add_number(r, i == BFS_OBJECTIVE_WEIGHT ? 1 : NAN));
  double *numbers = r->value->numbers;
  char *star = NULL; /* the last before the place, since the weight may be a product */
  for (char *at = text; *at && *at != ':' && *at != '@'; at++)
    star = *at == '*' ? at : star;
  if (star) {
    *star = '\0';
    BFS_TRY(read_number(r, bfs_word_trim(text), &numbers[BFS_OBJECTIVE_WEIGHT]));
    BFS_REQUIRE(r->context, numbers[BFS_OBJECTIVE_WEIGHT] != 0,
                "A weight of 0 has no effect. Remove the term.");
    text = star + 1;
  }
  cut_hints(r, text, numbers);
  const char *name = cut(&text, ':');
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
    BFS_TRY(read_number(r, where, &numbers[BFS_OBJECTIVE_HEIGHT]));
  } else {
    BFS_REQUIRE(r->context, where ? *where : kind <= BFS_OBJECTIVE_SEPARATION,
                "'%s' needs a wall. Write %s:WALL.", name, name);
    r->value->tags = where;
  }
  return BFSENS_OK;
}

static bfsens_status read_value(const reader *r, char *text) {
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
    return read_single(r, text);
  case BFS_SYNTAX_LIST:
    return read_list(r, text);
  case BFS_SYNTAX_TUPLE:
    return read_tuple(r, text);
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
  const reader r = {
      .context = store->pool.context, .store = store, .spec = spec, .folder = folder, .value = value};
  return bfs_store_check(store, read_value(&r, bfs_word_trim(bfs_format(store, "%s", value->text))));
}
