#include "support/check.h"

#include <malloc.h>
#include <string.h>

/* The tests make many small factorisations, and would spend their time on fresh pages. */
void check_start(const char *pattern) {
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_MMAP_THRESHOLD, 1 << 25);
  bfsens_set_blas_threads(1);
  cmocka_set_test_filter(pattern);
}

void check_arrays(bfsens_index n, const double *values, const double *expected, double tolerance,
                  const char *file, int line) {
  const double scale = bfs_largest(n, expected);
  bfsens_index worst = 0;
  for (bfsens_index i = 0; i < n && !isnan(values[worst]); i++)
    if (!(fabs(values[i] - expected[i]) <= fabs(values[worst] - expected[worst])))
      worst = i;
  const double error = fabs(values[worst] - expected[worst]) / scale;
  if (error <= tolerance)
    return;
  print_error("Value %lld of %lld is %.15g, not %.15g: off by %.2g of %g, where %g is allowed\n",
              (long long)worst, (long long)n, values[worst], expected[worst], error, scale, tolerance);
  _fail(file, line);
}

void check_below(double value, double bound, const char *file, int line) {
  if (value < bound)
    return;
  print_error("%.15g is not below %.15g\n", value, bound);
  _fail(file, line);
}

void check_warned(const sandbox *box, const char *words, bool expected, const char *file, int line) {
  const bfsens_index count = bfsens_context_warning_count(box->context);
  bool found = false;
  for (bfsens_index i = 0; i < count; i++)
    found |= strstr(bfsens_context_warning(box->context, i), words) != NULL;
  if (found == expected)
    return;
  print_error("Expected %s warning with \"%s\", and got %lld:\n", expected ? "a" : "no", words,
              (long long)count);
  for (bfsens_index i = 0; i < count; i++)
    print_error("  %s\n", bfsens_context_warning(box->context, i));
  _fail(file, line);
}

double *zeros(sandbox *box, bfsens_index n) {
  double *values = BFS_NEW(&box->pool, double, n);
  assert_non_null(values);
  return values;
}

bfsens_index *indices(sandbox *box, bfsens_index n) {
  bfsens_index *values = BFS_NEW(&box->pool, bfsens_index, n);
  assert_non_null(values);
  return values;
}

double *copy_of(sandbox *box, bfsens_index n, const double *values) {
  double *copy = zeros(box, n);
  bfs_copy(n, values, copy);
  return copy;
}

double *randoms(sandbox *box, bfsens_index n) {
  double *values = zeros(box, n);
  for (bfsens_index i = 0; i < n; i++)
    values[i] = 2 * sandbox_random(box) - 1;
  return values;
}
