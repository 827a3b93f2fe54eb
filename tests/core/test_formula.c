#include "core/formula.h"
#include "support/sandbox.h"

#include <math.h>
#include <string.h>

static double value_of(sandbox *box, const char *text, double x, double y) {
  const bfs_formula *formula = NULL;
  SANDBOX_OK(box, bfs_formula_compile(&box->pool, text, &formula));
  return bfs_formula_value(formula, x, y);
}

static void operators_bind_as_in_mathematics(void **state) {
  static const struct {
    const char *text;
    double value;
  } cases[] = {{"1 + x*y", 7},    {"(1 + x)*y", 9},         {"10 - x - y", 5},  {"12/x/y", 2},
               {"-x^2", -4},      {"x^y^2", 512},           {"x^-1", 0.5},      {"x**y*2", 16},
               {"x*-y", -6},      {"--x + +y", 5},          {"1/x^2", 0.25},    {"-x^-2", -0.25},
               {" .5e1+1.\t", 6}, {"24*y*(0.5 - y)", -180}, {"1e+1-1E-1*10", 9}};
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    SANDBOX_NEAR(value_of(*state, cases[i].text, 2, 3), cases[i].value, 0);
}

static void functions_obey_their_identities(void **state) {
  static const char *const zeros[] = {"sin(x)^2 + cos(x)^2 - 1",
                                      "tan(x) - sin(x)/cos(x)",
                                      "asin(sin(x)) - x",
                                      "acos(x) + asin(x) - pi/2",
                                      "atan(y/x) - atan2(y, x)",
                                      "cosh(x) + sinh(x) - exp(x)",
                                      "tanh(x) - sinh(x)/cosh(x)",
                                      "log10(x) - log(x)/log(10)",
                                      "hypot(x, y) - sqrt(x*x + y*y)",
                                      "max(x, y) - min(x, y) - abs(x - y)",
                                      "sign(x - y)*abs(x - y) - x + y",
                                      "pow(x, y) - exp(y*log(x))",
                                      "sin(pi/6) - 0.5",
                                      "erf(x) + erf(-x) + erf(9) - 1"};
  sandbox *box = *state;
  for (size_t i = 0; i < 20 * COUNT_OF(zeros); i++) {
    const double x = 0.1 + 0.8 * sandbox_random(box);
    SANDBOX_NEAR(value_of(box, zeros[i % COUNT_OF(zeros)], x, sandbox_random(box)), 0, 1e-14);
  }
  assert_true(isnan(value_of(box, "max(sqrt(x), 0)", -1, 0)));
  assert_true(isnan(value_of(box, "min(0, sqrt(x))", -1, 0)));
}

static void mistakes_are_named_with_their_column(void **state) {
  static const char *const cases[][2] = {{"", "column 1: expected a number"},
                                         {"2x", "column 2: expected one of"},
                                         {"1 + z", "column 5: this name is unknown"},
                                         {"(1 + x", "column 7: expected an operator or a closing"},
                                         {"x)", "column 2: this parenthesis"},
                                         {"0,5", "column 2: a comma"},
                                         {"sin x", "column 5: a function needs"},
                                         {"min(x)", "column 6: expected a comma"},
                                         {"sin(x, y)", "column 6: expected an operator"},
                                         {"1e999", "column 1: this is not a finite"},
                                         {"0x10", "column 1: this is not a finite"},
                                         {"nan", "this name is unknown"},
                                         {"x *", "column 4"},
                                         {".", "column 1"}};
  sandbox *box = *state;
  const bfs_formula *formula = NULL;
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    SANDBOX_FAILS(box, bfs_formula_compile(&box->pool, cases[i][0], &formula), BFSENS_ERROR_FORMAT,
                  cases[i][1]);
}

static const char *nest(sandbox *box, const char *open, const char *close, int depth) {
  char *text = BFS_NEW(&box->pool, char, depth *(bfsens_index)(strlen(open) + strlen(close)) + 2);
  char *end = text;
  for (int i = 0; i <= 2 * depth; i++)
    end = stpcpy(end, i < depth ? open : (i == depth ? "x" : close));
  return text;
}

static void depth_is_bounded_but_length_is_not(void **state) {
  sandbox *box = *state;
  const bfs_formula *formula = NULL;
  SANDBOX_NEAR(value_of(box, nest(box, "1+1*max(0,", ")", 63), 2, 0), 65, 0); /* the fullest stack */
  SANDBOX_NEAR(value_of(box, nest(box, "1+", "", 100000), 2, 0), 100002, 0);
  static const char *const deep[][2] = {{"(", ")"}, {"-", ""}, {"2^", ""}, {"sin(", ")"}};
  for (size_t i = 0; i < COUNT_OF(deep); i++)
    SANDBOX_FAILS(box, bfs_formula_compile(&box->pool, nest(box, deep[i][0], deep[i][1], 100000), &formula),
                  BFSENS_ERROR_FORMAT, "64 levels");
}

static void a_message_is_printable_wherever_it_is_cut(void **state) {
  sandbox *box = *state;
  const bfs_formula *formula = NULL;
  SANDBOX_FAILS(box, bfs_formula_compile(&box->pool, nest(box, "\xc3\xa9 + 1 *", "", 20), &formula),
                BFSENS_ERROR_FORMAT, "*\xc3\xa9 + 1 *...");
  SANDBOX_FAILS(box, bfs_formula_compile(&box->pool, nest(box, "\xe2\x88\x92 2 *", "", 20), &formula),
                BFSENS_ERROR_FORMAT, "2 *?...");
  SANDBOX_FAILS(box, bfs_formula_compile(&box->pool, "1\n\x1b[2J", &formula), BFSENS_ERROR_FORMAT,
                "\"1 ?[2J\"");
}

static void the_locale_of_the_host_has_no_effect(void **state) {
  sandbox_decimal_comma(true);
  SANDBOX_NEAR(value_of(*state, "1.5e-3 + min(1,5)", 0, 0), 1.5e-3 + 1, 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {SANDBOX_TEST(operators_bind_as_in_mathematics),
                                     SANDBOX_TEST(functions_obey_their_identities),
                                     SANDBOX_TEST(mistakes_are_named_with_their_column),
                                     SANDBOX_TEST(depth_is_bounded_but_length_is_not),
                                     SANDBOX_TEST(a_message_is_printable_wherever_it_is_cut),
                                     SANDBOX_TEST(the_locale_of_the_host_has_no_effect)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
