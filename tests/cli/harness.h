/* Runs the command as a user would: through a shell, in a temporary folder where meshes/ holds the example
 * meshes. */
#ifndef BFSENS_TESTS_CLI_HARNESS_H
#define BFSENS_TESTS_CLI_HARNESS_H

#include "show/record.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/types.h>

#include <cmocka.h>

/* A coarse step, for tests that compare two ways to one figure. Each group finds it saved as step.flow. */
#define COARSE "--re 100 --order 2 --refine 0.5 --outlet-length 20 "
#define SAVED "--load step.flow "
#define DFG                                                                                                  \
  "--mesh meshes/dfg.msh --order 2 --viscosity 0.001 --bc inlet=parabolic:0.3 --bc outlet=outflow --bc "     \
  "walls,cylinder=wall "
#define HALF_CYLINDER                                                                                        \
  "--mesh meshes/half_cylinder.msh --order 2 --bc inlet=velocity:1,0 --bc outlet,sides=outflow --bc "        \
  "cylinder=wall --bc axis=symmetry "

#define TEST(name) static void name(void **state __attribute__((unused)))

/* For cmocka_run_group_tests(). All that the functions below return lives until harness_end(). */
int harness_begin(void **state);
int harness_end(void **state);

typedef struct outcome {
  int status;
  const char *out, *err;
} outcome;

/* Starts the command with its standard error on a descriptor, or with -1 in a file. */
pid_t start(const char *arguments, int error_descriptor);
outcome finish(pid_t process);
outcome run(const char *arguments);

/* These fail the test unless the command succeeds. */
const char *run_text(const char *arguments);
const record *run_json(const char *arguments);

/* The command must end with this status, print no result, and give an error that holds these words. */
void expect_refusal(int status, const char *arguments, const char *words);

const char *text_of(const char *format, ...) CLI_PRINTF(1);
const record *parse(const char *text);

/* NULL if there is no such file. */
const char *read_file(const char *path);
void write_file(const char *path, const char *text);

/* Each of the names, between spaces, is a file of the folder that is not empty. */
void expect_files(const char *folder, const char *names);
int count_of(const char *text, const char *part);

/* A number of a CSV file, by its row and column from 0. NaN if it is not there. */
double csv_value(const char *text, int row, int column);

/* A figure of the first result. */
double first(const record *document, const char *key);

void check_close(double value, double expected, double tolerance, const char *what, const char *file,
                 int line);
void check_holds(const char *text, const char *part, const char *file, int line);

/* The tolerance is relative. */
#define expect_close(value, expected, tolerance)                                                             \
  check_close(value, expected, tolerance, #value, __FILE__, __LINE__)
#define expect_holds(text, part) check_holds(text, part, __FILE__, __LINE__)

#endif
