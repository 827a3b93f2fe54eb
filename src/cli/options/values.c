/* The syntax of each kind of value. A message here gives the cause and the remedy; the caller adds the place.
 */
#include "options/parts.h"

#include "files.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_LIST = 100000 };

typedef struct reader {
  arena *memory;
  const option_spec *spec;
  option_value *value;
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
  return part ? trim(part) : NULL;
}

static bool is_number(const char *text, double *number) {
  char *end = NULL;
  *number = strtod(text, &end);
  return end != text && *end == '\0' && isfinite(*number) && !strpbrk(text, "xX");
}

static bfsens_status read_number(const char *text, double *number) {
  REQUIRE(is_number(text, number), "'%s' is not a finite number. Write one like 0.5 or 1e-3.", text);
  return BFSENS_OK;
}

static void add_number(const reader *r, double number) {
  option_value *value = r->value;
  value->numbers = arena_grow(r->memory, value->numbers, value->count, sizeof number);
  value->numbers[value->count++] = number;
}

static bfsens_status add_numbers(const reader *r, char *text, char separator) {
  while (text) {
    double number = 0;
    TRY(read_number(cut(&text, separator), &number));
    add_number(r, number);
  }
  return BFSENS_OK;
}

static bfsens_status check_bounds(const reader *r) {
  const option_spec *spec = r->spec;
  for (bfsens_index i = 0; i < r->value->count; i++) {
    const double number = r->value->numbers[i];
    REQUIRE(number > 0 || !(spec->traits & TRAIT_POSITIVE), "%g is not positive. Give a value above 0.",
            number);
    if (spec->low == spec->high || (number >= spec->low && number <= spec->high))
      continue;
    REQUIRE(spec->high < 1e300, "%g is out of range. Give %g or more.", number, spec->low);
    REQUIRE(false, "%g is out of range. Give a value from %g to %g.", number, spec->low, spec->high);
  }
  return BFSENS_OK;
}

static bfsens_status read_single(const reader *r, const char *text) {
  double number = 0;
  TRY(read_number(text, &number));
  REQUIRE(r->spec->syntax != SYNTAX_INTEGER || number == floor(number), "%s is not a whole number. Give one.",
          text);
  add_number(r, number);
  return check_bounds(r);
}

/* FIRST:LAST:STEP, rounded so that 0.1:1:0.1 holds the same 0.3 as a user would type. */
static bfsens_status add_progression(const reader *r, char *text) {
  double parts[3] = {0};
  for (int i = 0; i < 3; i++) {
    REQUIRE(text, "A range needs a step. Write FIRST:LAST:STEP, such as 0.1:2:0.1.");
    TRY(read_number(i < 2 ? cut(&text, ':') : trim(text), &parts[i]));
  }
  const double steps = (parts[1] - parts[0]) / parts[2];
  REQUIRE(parts[2] != 0 && steps >= 0, "Steps of %g do not lead from %g to %g. Write FIRST:LAST:STEP.",
          parts[2], parts[0], parts[1]);
  REQUIRE(steps + (double)r->value->count < LONGEST_LIST, "This makes over %d values. Take a longer step.",
          LONGEST_LIST);
  for (int i = 0; i <= (int)(steps + 1e-9); i++) {
    const double number = parts[0] + i * parts[2];
    char rounded[NUMBER_SIZE];
    (void)snprintf(rounded, sizeof rounded, "%.13g",
                   fabs(number) < 1e-9 * fabs(parts[2]) && i > 0 ? 0 : number);
    add_number(r, strtod(rounded, NULL));
  }
  return BFSENS_OK;
}

static bfsens_status read_list(const reader *r, char *text) {
  while (text) {
    char *item = cut(&text, ',');
    TRY(strchr(item, ':') ? add_progression(r, item) : add_numbers(r, item, ','));
  }
  return check_bounds(r);
}

static bfsens_status read_tuple(const reader *r, char *text) {
  TRY(add_numbers(r, text, ','));
  const double count = (double)r->value->count;
  REQUIRE(count >= r->spec->low && count <= r->spec->high, "The count of numbers is wrong. Write %s.",
          r->spec->argument);
  return BFSENS_OK;
}

/* LOW:HIGH. Where ends may be `open`, one that is left out or is inf stands for infinity. */
static bfsens_status add_interval(const reader *r, char *text, bool open) {
  REQUIRE(strchr(text, ':'), "'%s' is not an interval. Write its two ends with a colon, such as 2:6.", text);
  double ends[2] = {-INFINITY, INFINITY};
  for (int i = 0; i < 2; i++) {
    const char *end = i == 0 ? cut(&text, ':') : (text ? trim(text) : "");
    if (!open || (*end && strcasecmp(end, i == 0 ? "-inf" : "inf") != 0))
      TRY(read_number(end, &ends[i]));
    add_number(r, ends[i]);
  }
  REQUIRE(ends[0] < ends[1], "The interval from %g to %g is empty. Give the smaller end first.", ends[0],
          ends[1]);
  return BFSENS_OK;
}

static bfsens_status read_beta(const reader *r, char *text) {
  const bool one_colon = !strchr(text, ',') && strchr(text, ':') && strchr(text, ':') == strrchr(text, ':');
  if (strncasecmp(text, "best", 4) == 0 && (text[4] == '\0' || text[4] == ':')) {
    r->value->choice = BETA_BEST;
    if (text[4])
      TRY(add_interval(r, text + 5, false));
  } else if (one_colon) {
    r->value->choice = BETA_RANGE;
    TRY(add_interval(r, text, false));
  } else {
    return read_list(r, text);
  }
  return check_bounds(r);
}

static bfsens_status read_window(const reader *r, char *text) {
  char all[] = ":";
  TRY(add_interval(r, cut(&text, ','), true));
  return add_interval(r, text ? text : all, true);
}

static bfsens_status read_filter(const reader *r, char *text) {
  char none[] = "0,0";
  TRY(add_numbers(r, strcasecmp(text, "none") == 0 ? none : text, ','));
  REQUIRE(r->value->count == 2, "A filter has two numbers. Write EDGE,STEEPNESS, or none.");
  return BFSENS_OK;
}

static bfsens_status read_slots(const reader *r, char *text) {
  double count = 0;
  if (is_number(text, &count)) {
    REQUIRE(count >= 1 && count <= 1000 && count == floor(count), "There cannot be %g slots. Give 1 to 1000.",
            count);
    add_number(r, count);
    return BFSENS_OK;
  }
  while (text)
    TRY(add_interval(r, cut(&text, ','), false));
  return BFSENS_OK;
}

static bfsens_status read_formulas(const reader *r, char *text) {
  for (int i = 0; i < 2; i++) {
    r->value->formulas[i] = cut(&text, ',');
    REQUIRE(
        r->value->formulas[i] && *r->value->formulas[i] && (i == 0 || !text),
        "A vector has two components. Write two numbers or formulas with a comma between, such as 1-y^2,0.");
  }
  return BFSENS_OK;
}

static bfsens_status read_choice(const reader *r, const char *word) {
  const char *choices = r->spec->choices;
  r->value->choice = word_index(choices, word);
  REQUIRE(r->value->choice >= 0, "'%s' is not known.%s Choose %s.", word,
          word_suggestion(r->memory, choices, word, ""), word_list(r->memory, choices));
  return BFSENS_OK;
}

static bfsens_status read_flag(const reader *r, const char *word) {
  const int index = word_index("no yes false true off on 0 1", word);
  REQUIRE(index >= 0, "'%s' is not an answer. Write yes or no.", word);
  r->value->choice = index % 2;
  return BFSENS_OK;
}

static bfsens_status read_condition(const reader *r, char *text) {
  char *equals = strchr(text, '=');
  REQUIRE(equals && equals != text,
          "A condition names its boundaries first. Write TAGS=KIND, such as inlet=parabolic:1.");
  *equals = '\0';
  r->value->tags = trim(text);
  char *rest = equals + 1;
  const char *kind = cut(&rest, ':');
  TRY(read_choice(r, kind));
  if (r->value->choice == CONDITION_VELOCITY)
    return read_formulas(r, rest);
  if (r->value->choice == CONDITION_PARABOLIC) {
    REQUIRE(rest, "A parabolic inflow needs its peak. Write, say, parabolic:1.");
    return read_single(r, trim(rest));
  }
  REQUIRE(!rest, "'%s' takes no value. Remove what follows it.", kind);
  return BFSENS_OK;
}

/* Takes @X or @X0:X1 off the end of a term. An @ that no number follows belongs to a name. */
static void cut_hints(const reader *r, char *text, double *numbers) {
  char *at = strrchr(text, '@');
  if (!at)
    return;
  char *rest = arena_format(r->memory, "%s", at + 1);
  double hints[2] = {NAN, NAN};
  if (!is_number(cut(&rest, ':'), &hints[0]) || (rest && !is_number(trim(rest), &hints[1])))
    return;
  *at = '\0';
  numbers[TERM_NEAR] = hints[0];
  numbers[TERM_SECOND_NEAR] = hints[1];
}

/* [WEIGHT*]KIND[:WHERE][@X[:X]] */
static bfsens_status read_objective(const reader *r, char *text) {
  for (int i = 0; i < TERM_NUMBERS; i++)
    add_number(r, i == TERM_WEIGHT ? 1 : NAN);
  double *numbers = r->value->numbers;
  if (text[strcspn(text, "*:")] == '*') {
    TRY(read_number(cut(&text, '*'), &numbers[TERM_WEIGHT]));
    REQUIRE(text && numbers[TERM_WEIGHT] != 0, "A weight of 0 has no effect. Remove the term.");
  }
  cut_hints(r, text, numbers);
  const char *name = cut(&text, ':');
  TRY(read_choice(r, name));
  const int kind = r->value->choice;
  const char *where = text ? trim(text) : NULL;
  REQUIRE(kind <= OBJECTIVE_BUBBLE || isnan(numbers[TERM_NEAR]), "'%s' is not at a point. Remove the @.",
          name);
  REQUIRE(kind == OBJECTIVE_LENGTH || isnan(numbers[TERM_SECOND_NEAR]),
          "Only a length has two ends. Write @X.");
  if (kind >= OBJECTIVE_GROWTH) {
    REQUIRE(!where, "'%s' takes no place. Choose its mode with --mode or --shift.", name);
  } else if (kind == OBJECTIVE_BUBBLE) {
    REQUIRE(where, "A bubble ends on a line y = Y. Write, say, bubble:0.");
    TRY(read_number(where, &numbers[TERM_HEIGHT]));
  } else {
    REQUIRE(where ? *where : kind <= OBJECTIVE_SEPARATION, "'%s' needs a wall. Write %s:WALL.", name, name);
    r->value->tags = where;
  }
  return BFSENS_OK;
}

static bfsens_status check_readable(const char *path) {
  struct stat status;
  if (stat(path, &status) != 0 || access(path, R_OK) != 0)
    return FAIL(BFSENS_ERROR_FILE, "Cannot read '%s': %s. Check the path.", path, strerror(errno));
  return S_ISDIR(status.st_mode) ? FAIL(BFSENS_ERROR_FILE, "'%s' is a folder. Give a file.", path)
                                 : BFSENS_OK;
}

bfsens_status value_parse(arena *memory, const option_spec *spec, option_value *value) {
  const reader r = {memory, spec, value};
  char *text = trim(arena_format(memory, "%s", value->text));
  REQUIRE(*text, "The value is empty. Give %s.", spec->argument ? spec->argument : "yes or no");
  switch (spec->syntax) {
  case SYNTAX_FLAG:
    return read_flag(&r, text);
  case SYNTAX_INPUT:
    return check_readable(value->text);
  case SYNTAX_CHOICE:
    return read_choice(&r, text);
  case SYNTAX_INTEGER:
  case SYNTAX_NUMBER:
    return read_single(&r, text);
  case SYNTAX_LIST:
    return read_list(&r, text);
  case SYNTAX_TUPLE:
    return read_tuple(&r, text);
  case SYNTAX_BETA:
    return read_beta(&r, text);
  case SYNTAX_WINDOW:
    return read_window(&r, text);
  case SYNTAX_FILTER:
    return read_filter(&r, text);
  case SYNTAX_SLOTS:
    return read_slots(&r, text);
  case SYNTAX_FORMULAS:
    return read_formulas(&r, text);
  case SYNTAX_CONDITION:
    return read_condition(&r, text);
  case SYNTAX_OBJECTIVE:
    return read_objective(&r, text);
  default:
    return BFSENS_OK;
  }
}
