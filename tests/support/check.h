/* Assertions and shorthands for the tests of the numerical layers. They all use a sandbox named `box`, which
 * owns every handle and array until the test ends. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include "linalg/vector.h"
#include "support/sandbox.h"

#include <bfsens.h>
#include <math.h>

/* Defines a test for SANDBOX_TEST(). */
#define TEST(name)                                                                                           \
  static void name##_body(sandbox *box);                                                                     \
  static void name(void **state) {                                                                           \
    name##_body(*state);                                                                                     \
  }                                                                                                          \
  static void name##_body(__attribute__((unused)) sandbox *box)

/* Runs the tests whose names match the program's argument, such as "*optimum*", or all of them. */
#define RUN_TESTS(...)                                                                                       \
  int main(int argc, char **argv) {                                                                          \
    const struct CMUnitTest tests[] = {__VA_ARGS__};                                                         \
    check_start(argc > 1 ? argv[1] : "*");                                                                   \
    return cmocka_run_group_tests_name(__FILE__, tests, NULL, NULL);                                         \
  }

#define OK(call) SANDBOX_OK(box, call)
#define FAILS(call, status, words) SANDBOX_FAILS(box, call, BFSENS_ERROR_##status, words)

/* Declares `name`, a bfsens_`type` from a call whose last argument is the new handle. */
#define MAKE(type, name, function, ...)                                                                      \
  bfsens_##type *name = NULL;                                                                                \
  OK(function(__VA_ARGS__, &(name)));                                                                        \
  sandbox_own(box, name)

/* Such a call must fail, and must clear the handle. */
#define REFUSES(type, status, words, function, ...)                                                          \
  do {                                                                                                       \
    bfsens_##type *refused = (bfsens_##type *)box;                                                           \
    FAILS(function(__VA_ARGS__, &refused), status, words);                                                   \
    assert_null(refused);                                                                                    \
  } while (0)

/* Within an absolute tolerance, and within one relative to the expected value, which must not be 0. */
#define NEAR(value, expected, tolerance) SANDBOX_NEAR(value, expected, tolerance)
#define CLOSE(value, expected, tolerance)                                                                    \
  check_arrays(1, &(double){value}, &(double){expected}, tolerance, HERE)

/* Two arrays, within a tolerance relative to the largest expected value. */
#define ALL_CLOSE(n, values, expected, tolerance) check_arrays(n, values, expected, tolerance, HERE)

#define BELOW(value, bound) check_below(value, bound, HERE)
#define WARNED(words) check_warned(box, words, true, HERE)
#define NOT_WARNED(words) check_warned(box, words, false, HERE)
#define HERE __FILE__, __LINE__

void check_start(const char *pattern);
void check_arrays(bfsens_index n, const double *values, const double *expected, double tolerance,
                  const char *file, int line);
void check_below(double value, double bound, const char *file, int line);
void check_warned(const sandbox *box, const char *words, bool expected, const char *file, int line);

double *zeros(sandbox *box, bfsens_index n);
bfsens_index *indices(sandbox *box, bfsens_index n);
double *copy_of(sandbox *box, bfsens_index n, const double *values);

/* The next values of the sandbox's fixed sequence, in [-1, 1). */
double *randoms(sandbox *box, bfsens_index n);

#endif
