#include "study/settings/numbers.h"

#include "core/formula.h"
#include "study/settings/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_LIST = 100000 };

/* The share of a step by which round-off may miss the end of a progression, or its zero. */
static const double step_round_off = 1e-9;

char *bfs_value_cut(char **rest, char separator) {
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

bool bfs_value_is_number(const bfs_value_reader *r, const char *text, double *number) {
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

bfsens_status bfs_value_number(const bfs_value_reader *r, const char *text, double *number) {
  BFS_REQUIRE(r->context, bfs_value_is_number(r, text, number),
              "'%s' is not a finite number. Write one like 0.5, 1e-3 or 1/300.", text);
  return BFSENS_OK;
}

bfsens_status bfs_value_add(const bfs_value_reader *r, double number) {
  bfs_option_value *value = r->value;
  value->numbers = bfs_store_grow(r->store, value->numbers, value->count, sizeof number);
  if (!value->numbers)
    return BFSENS_ERROR_MEMORY;
  value->numbers[value->count++] = number;
  return BFSENS_OK;
}

bfsens_status bfs_value_add_all(const bfs_value_reader *r, char *text, char separator) {
  while (text) {
    double number = 0;
    BFS_TRY(bfs_value_number(r, bfs_value_cut(&text, separator), &number));
    BFS_TRY(bfs_value_add(r, number));
  }
  return BFSENS_OK;
}

bfsens_status bfs_value_check_bounds(const bfs_value_reader *r) {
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

bfsens_status bfs_value_read_single(const bfs_value_reader *r, const char *text) {
  double number = 0;
  BFS_TRY(bfs_value_number(r, text, &number));
  BFS_REQUIRE(r->context, r->spec->syntax != BFS_SYNTAX_INTEGER || number == floor(number),
              "%s is not a whole number. Give one.", text);
  BFS_TRY(bfs_value_add(r, number));
  return bfs_value_check_bounds(r);
}

/* FIRST:LAST:STEP, rounded so that 0.1:1:0.1 holds the same 0.3 as a user would type. */
static bfsens_status add_progression(const bfs_value_reader *r, char *text) {
  double parts[3] = {0};
  for (int i = 0; i < 3; i++) {
    BFS_REQUIRE(r->context, text, "A range needs a step. Write FIRST:LAST:STEP, such as 0.1:2:0.1.");
    BFS_TRY(bfs_value_number(r, i < 2 ? bfs_value_cut(&text, ':') : bfs_word_trim(text), &parts[i]));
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
    BFS_TRY(bfs_value_add(r, strtod(rounded, NULL)));
  }
  return BFSENS_OK;
}

/* A text such as 0,6 or 1,5 is a list, but may have been meant as one number with a decimal comma. */
static void note_comma(const bfs_value_reader *r, const char *text) {
  static const char digits[] = "0123456789";
  if (strspn(text, digits) == 1 && text[1] == ',' && text[2] && !text[2 + strspn(text + 2, digits)])
    r->value->reading =
        bfs_format(r->store, "It is read as two values, %c and %g. For one number, write %c.%s.", *text,
                   strtod(text + 2, NULL), *text, text + 2);
}

bfsens_status bfs_value_read_list(const bfs_value_reader *r, char *text) {
  note_comma(r, text);
  while (text) {
    char *item = bfs_value_cut(&text, ',');
    BFS_TRY(strchr(item, ':') ? add_progression(r, item) : bfs_value_add_all(r, item, ','));
  }
  return bfs_value_check_bounds(r);
}

bfsens_status bfs_value_read_tuple(const bfs_value_reader *r, char *text) {
  BFS_TRY(bfs_value_add_all(r, text, ','));
  const double count = (double)r->value->count;
  BFS_REQUIRE(r->context, count >= r->spec->low && count <= r->spec->high,
              "The count of numbers is wrong. Write %s.", r->spec->argument);
  return BFSENS_OK;
}

bfsens_status bfs_value_add_interval(const bfs_value_reader *r, char *text, bool open) {
  BFS_REQUIRE(r->context, strchr(text, ':'),
              "'%s' is not an interval. Write its two ends with a colon, such as 2:6.", text);
  double ends[2] = {-INFINITY, INFINITY};
  for (int i = 0; i < 2; i++) {
    const char *end = i == 0 ? bfs_value_cut(&text, ':') : (text ? bfs_word_trim(text) : "");
    if (!open || (*end && strcasecmp(end, i == 0 ? "-inf" : "inf") != 0))
      BFS_TRY(bfs_value_number(r, end, &ends[i]));
    BFS_TRY(bfs_value_add(r, ends[i]));
  }
  BFS_REQUIRE(r->context, ends[0] < ends[1],
              "The interval from %g to %g is empty. Give the smaller end first.", ends[0], ends[1]);
  return BFSENS_OK;
}
