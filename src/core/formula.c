/* A formula is parsed by recursive descent into a postfix program, which runs on a small stack.
 *
 *   sum     = product {("+" | "-") product}
 *   product = signed {("*" | "/") signed}
 *   signed  = ("+" | "-") signed | atom [("^" | "**") signed]
 *   atom    = number | "x" | "y" | "pi" | name "(" sum ["," sum] ")" | "(" sum ")"
 */
#include "core/formula.h"
#include "core/locale.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each level of nesting keeps at most three operands waiting: of a sum, a product, and a power or a call. */
enum { MAX_DEPTH = 64, STACK_SIZE = 3 * MAX_DEPTH + 4, QUOTED = 120 };

typedef struct instruction {
  enum { PUSH_NUMBER, PUSH_X, PUSH_Y, UNARY, BINARY } kind;
  double number;
  double (*unary)(double);
  double (*binary)(double, double);
} instruction;

struct bfs_formula {
  instruction *program;
  size_t length;
};

typedef struct parser {
  bfsens_context *context;
  const char *text, *at;
  bfs_formula *formula;
  int depth;
} parser;

static double add(double a, double b) {
  return a + b;
}

static double subtract(double a, double b) {
  return a - b;
}

static double multiply(double a, double b) {
  return a * b;
}

static double divide(double a, double b) {
  return a / b;
}

static double negate(double a) {
  return -a;
}

/* Unlike fmin and fmax, these and `sign` pass a NaN on, so that a formula's failure is not hidden. */
static double smaller(double a, double b) {
  return a < b || isnan(a) ? a : b;
}

static double larger(double a, double b) {
  return a > b || isnan(a) ? a : b;
}

static double sign(double a) {
  return a == 0 || isnan(a) ? a : copysign(1, a);
}

static const struct word {
  const char *name;
  instruction meaning;
} words[] = {
    {"x", {.kind = PUSH_X}},
    {"y", {.kind = PUSH_Y}},
    {"pi", {PUSH_NUMBER, .number = BFS_PI}},
    {"sin", {UNARY, .unary = sin}},
    {"cos", {UNARY, .unary = cos}},
    {"tan", {UNARY, .unary = tan}},
    {"asin", {UNARY, .unary = asin}},
    {"acos", {UNARY, .unary = acos}},
    {"atan", {UNARY, .unary = atan}},
    {"sinh", {UNARY, .unary = sinh}},
    {"cosh", {UNARY, .unary = cosh}},
    {"tanh", {UNARY, .unary = tanh}},
    {"exp", {UNARY, .unary = exp}},
    {"log", {UNARY, .unary = log}},
    {"log10", {UNARY, .unary = log10}},
    {"sqrt", {UNARY, .unary = sqrt}},
    {"erf", {UNARY, .unary = erf}},
    {"abs", {UNARY, .unary = fabs}},
    {"sign", {UNARY, .unary = sign}},
    {"min", {BINARY, .binary = smaller}},
    {"max", {BINARY, .binary = larger}},
    {"pow", {BINARY, .binary = pow}},
    {"atan2", {BINARY, .binary = atan2}},
    {"hypot", {BINARY, .binary = hypot}},
};

static bfsens_status refuse(const parser *p, const char *problem) {
  return BFS_FAIL(p->context, BFSENS_ERROR_FORMAT, "In the formula \"%.*s%s\", at column %td: %s", QUOTED,
                  p->text, strlen(p->text) > QUOTED ? "..." : "", p->at - p->text + 1, problem);
}

static void emit(parser *p, instruction step) {
  p->formula->program[p->formula->length++] = step;
}

/* Passes blanks, and `symbol` if that comes next. */
static bool accept(parser *p, const char *symbol) {
  p->at += strspn(p->at, " \t\r\n");
  const bool found = strncmp(p->at, symbol, strlen(symbol)) == 0;
  p->at += found ? strlen(symbol) : 0;
  return found;
}

static bfsens_status expect(parser *p, const char *symbol, const char *problem) {
  return accept(p, symbol) ? BFSENS_OK : refuse(p, problem);
}

static bfsens_status parse_sum(parser *p);

static bfsens_status parse_number(parser *p) {
  char *end = NULL;
  const double number = strtod(p->at, &end);
  if (end == p->at || (size_t)(end - p->at) > strspn(p->at, "0123456789.eE+-") || !isfinite(number))
    return refuse(p, "this is not a finite decimal number. Write it like 0.5 or 1e-3.");
  p->at = end;
  emit(p, (instruction){PUSH_NUMBER, .number = number});
  return BFSENS_OK;
}

static bfsens_status parse_word(parser *p, size_t length) {
  const struct word *word = words, *end = words + sizeof words / sizeof *words;
  while (word < end && (strlen(word->name) != length || strncmp(word->name, p->at, length) != 0))
    word++;
  if (word == end)
    return refuse(p, "this name is unknown. Use x, y, pi, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, "
                     "exp, log, log10, sqrt, erf, abs, sign, min, max, pow, atan2 or hypot.");
  p->at += length;
  if (word->meaning.kind == UNARY || word->meaning.kind == BINARY) {
    BFS_TRY(expect(p, "(", "a function needs its argument in parentheses, as in sin(x)."));
    BFS_TRY(parse_sum(p));
    if (word->meaning.kind == BINARY) {
      BFS_TRY(expect(p, ",", "expected a comma, since this function takes two arguments."));
      BFS_TRY(parse_sum(p));
    }
    BFS_TRY(expect(p, ")", "expected an operator, or the ) that ends the function's arguments."));
  }
  emit(p, word->meaning);
  return BFSENS_OK;
}

static bfsens_status parse_atom(parser *p) {
  if (accept(p, "(")) {
    BFS_TRY(parse_sum(p));
    return expect(p, ")", "expected an operator or a closing parenthesis.");
  }
  if (*p->at && strchr("0123456789.", *p->at))
    return parse_number(p);
  const size_t length = strspn(p->at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789");
  if (length > 0)
    return parse_word(p, length);
  return refuse(p, "expected a number, x, y, pi, a function or an opening parenthesis.");
}

/* Every recursion passes through here, so this is where its depth is bounded. */
static bfsens_status parse_signed(parser *p) {
  if (++p->depth > MAX_DEPTH)
    return refuse(p, "it nests more than 64 levels deep. Simplify it, or use a callback.");
  if (accept(p, "-")) {
    BFS_TRY(parse_signed(p));
    emit(p, (instruction){UNARY, .unary = negate});
  } else if (accept(p, "+")) {
    BFS_TRY(parse_signed(p));
  } else {
    BFS_TRY(parse_atom(p));
    if (accept(p, "^") || accept(p, "**")) {
      BFS_TRY(parse_signed(p));
      emit(p, (instruction){BINARY, .binary = pow});
    }
  }
  p->depth--;
  return BFSENS_OK;
}

static bfsens_status parse_product(parser *p) {
  BFS_TRY(parse_signed(p));
  while (accept(p, "*") || accept(p, "/")) {
    const instruction step = {BINARY, .binary = p->at[-1] == '*' ? multiply : divide};
    BFS_TRY(parse_signed(p));
    emit(p, step);
  }
  return BFSENS_OK;
}

static bfsens_status parse_sum(parser *p) {
  BFS_TRY(parse_product(p));
  while (accept(p, "+") || accept(p, "-")) {
    const instruction step = {BINARY, .binary = p->at[-1] == '+' ? add : subtract};
    BFS_TRY(parse_product(p));
    emit(p, step);
  }
  return BFSENS_OK;
}

bfsens_status bfs_formula_compile(bfs_pool *pool, const char *text, const bfs_formula **formula) {
  BFS_C_LOCALE;
  bfs_formula *compiled = BFS_NEW(pool, bfs_formula, 1);
  instruction *program = BFS_NEW(pool, instruction, (bfsens_index)strlen(text)); /* one a character at most */
  BFS_ALLOCATED(pool);
  compiled->program = program;
  parser p = {pool->context, text, text, compiled, 0};
  BFS_TRY(parse_sum(&p));
  if (*p.at == ',')
    return refuse(&p, "a comma cannot stand here. Write decimals with a point, as in 0.5.");
  if (*p.at == ')')
    return refuse(&p, "this parenthesis was never opened.");
  if (*p.at)
    return refuse(&p, "expected one of + - * / ^. Write a product with a star, as in 2*x.");
  *formula = compiled;
  return BFSENS_OK;
}

double bfs_formula_value(const bfs_formula *formula, double x, double y) {
  double waiting[STACK_SIZE], top = 0;
  int count = 0;
  for (const instruction *step = formula->program; step < formula->program + formula->length; step++)
    if (step->kind == UNARY) {
      top = step->unary(top);
    } else if (step->kind == BINARY && count > 0) {
      top = step->binary(waiting[--count], top);
    } else {
      waiting[count++] = top;
      top = step->kind == PUSH_X ? x : step->kind == PUSH_Y ? y : step->number;
    }
  return top;
}
