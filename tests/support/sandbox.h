/* A context, a pool and a temporary folder for each test that handles files. */
#ifndef TESTS_SANDBOX_H
#define TESTS_SANDBOX_H

#include "io/file.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

typedef struct sandbox {
  bfsens_context *context;
  bfs_pool pool; /* ends with the test */
  char folder[256];
  uint64_t seed;
} sandbox;

#define SANDBOX_TEST(test) cmocka_unit_test_setup_teardown(test, sandbox_open, sandbox_close)
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#define SANDBOX_OK(box, call) sandbox_expect(box, call, BFSENS_OK, "", __FILE__, __LINE__)
#define SANDBOX_FAILS(box, call, status, words) sandbox_expect(box, call, status, words, __FILE__, __LINE__)
#define SANDBOX_NEAR(value, expected, tolerance) sandbox_near(value, expected, tolerance, __FILE__, __LINE__)

int sandbox_open(void **state);
int sandbox_close(void **state);

/* Fails the test unless the status is as expected, and the message holds `words`. */
void sandbox_expect(const sandbox *box, bfsens_status status, bfsens_status expected, const char *words,
                    const char *file, int line);
void sandbox_near(double value, double expected, double tolerance, const char *file, int line);

/* Gives up a handle when the test ends. */
void sandbox_own(sandbox *box, void *handle);

const char *sandbox_path(sandbox *box, const char *name);

/* These write one file, over and over, and return its path. */
const char *sandbox_bytes(sandbox *box, const void *bytes, size_t length);
const char *sandbox_text(sandbox *box, const char *text);

bfs_span sandbox_read(sandbox *box, const char *path);
int sandbox_file_count(const sandbox *box);

/* The next of a fixed sequence of numbers in [0, 1). */
double sandbox_random(sandbox *box);

/* Sets the process's locale to one with a decimal comma, or back. */
void sandbox_decimal_comma(bool on);

/* Lets no file grow past this size, as on a full disk; 0 lifts the limit. */
void sandbox_limit_files(size_t bytes);

#endif
