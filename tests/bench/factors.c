/* Usage: factors own | mumps-given | mumps-own
 *
 * Times the factorisation of A(0.6) on the default step, real and at the frequency 0.5, and the solves of an
 * optimal gain with it, on one thread. It keeps to the API of release 1.0, so the same program times that
 * library. Sequential MUMPS gets the same matrices, in our order of elimination or in one of its own choice.
 */
#include "heap.h"

#include <bfsens.h>
#include <cblas.h>
#include <dmumps_c.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <zmumps_c.h>

enum { REPEATS = 5, PRODUCT_SIZE = 1500, WHOLE_WORLD = -987654 };

static double gigaflops;         /* of the latest real factorisation, where the library logs them */
static double numerical_seconds; /* of MUMPS's latest factorisation, without its analysis */

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void *allocate(bfsens_index count, size_t size) {
  void *memory = calloc((size_t)count, size);
  if (!memory)
    abort();
  return memory;
}

static double product_rate(void) {
  const int n = PRODUCT_SIZE;
  double *a = allocate(2LL * n * n, sizeof *a);
  for (int i = 0; i < n * n; i++)
    a[i] = 1.0 / (1 + i % 7);
  double best = INFINITY;
  for (int k = 0; k < REPEATS; k++) {
    const double start = now();
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a, n, a, n, 1, a + n * n, n);
    best = fmin(best, now() - start);
  }
  free(a);
  return 2e-9 * pow(n, 3) / best;
}

typedef struct mumps {
  int is_complex;
  DMUMPS_STRUC_C d;
  ZMUMPS_STRUC_C z;
} mumps;

#define SET(m, field, value) ((m)->d.field = (m)->z.field = (value))
#define SET_NUMBERS(m, field, value) ((m)->d.field = (value), (m)->z.field = (ZMUMPS_COMPLEX *)(value))

static int run(mumps *m, int job) {
  SET(m, job, job);
  if (m->is_complex)
    zmumps_c(&m->z);
  else
    dmumps_c(&m->d);
  return (m->is_complex ? m->z.infog[0] : m->d.infog[0]) < 0 ? BFSENS_ERROR_CALLBACK : BFSENS_OK;
}

static int factor(void *keeps_order, bfsens_index size, bfsens_index first, bfsens_index columns,
                  const bfsens_index *starts, const bfsens_index *rows, const double *values, int is_complex,
                  void **factors) {
  (void)first;
  mumps *m = *factors = allocate(1, sizeof *m);
  m->is_complex = is_complex;
  SET(m, par, 1);
  SET(m, comm_fortran, WHOLE_WORLD);
  run(m, -1);

  const bfsens_index entries = starts[columns];
  MUMPS_INT *indices = allocate(2 * entries + size, sizeof *indices);
  double *numbers = allocate(2 * entries, sizeof *numbers);
  memcpy(numbers, values, (size_t)((1 + is_complex) * entries) * sizeof *numbers);
  for (bfsens_index j = 0; j < columns; j++) {
    indices[2 * entries + j] = (MUMPS_INT)j + 1;
    for (bfsens_index k = starts[j]; k < starts[j + 1]; k++) {
      indices[k] = (MUMPS_INT)rows[k] + 1;
      indices[entries + k] = (MUMPS_INT)j + 1;
    }
  }

  SET(m, n, (MUMPS_INT)size);
  SET(m, nnz, entries);
  SET(m, irn, indices);
  SET(m, jcn, indices + entries);
  SET(m, perm_in, indices + 2 * entries);
  SET_NUMBERS(m, a, numbers);
  for (int k = 0; k < 4; k++)
    SET(m, icntl[k], 0);                 /* print nothing */
  SET(m, icntl[6], keeps_order ? 1 : 7); /* the order is given, or is its choice */
  SET(m, icntl[13], 100);                /* per cent of room for delayed pivots */

  int status = run(m, 1);
  const double start = now();
  status = status ? status : run(m, 2);
  numerical_seconds = now() - start;
  free(indices);
  free(numbers);
  return status;
}

static int solve(void *data, void *factors, int transpose, double *x) {
  (void)data;
  mumps *m = factors;
  SET(m, icntl[8], !transpose);
  SET_NUMBERS(m, rhs, x);
  return run(m, 3);
}

static void release(void *data, void *factors) {
  (void)data;
  run(factors, -2);
  free(factors);
}

static void read_operations(void *data, bfsens_log_level level, const char *message) {
  (void)data;
  (void)level;
  if (strncmp(message, "Fronts:", strlen("Fronts:")) == 0)
    gigaflops = strtod(strrchr(message, ';') + 1, NULL);
}

static void check(const bfsens_context *context, bfsens_status status) {
  if (status != BFSENS_OK) {
    (void)fprintf(stderr, "%s\n", bfsens_context_message(context));
    exit(1);
  }
}

static void time_gain(bfsens_context *context, const bfsens_flow *flow, const bfsens_control *control,
                      double omega) {
  double best[2] = {INFINITY, INFINITY};
  double used[4];
  double value = 0;
  for (int repeat = 0; repeat < REPEATS; repeat++) {
    for (int k = 0; k < 4; k++)
      used[k] = -bfsens_context_statistic(context, (bfsens_statistic)k);
    bfsens_operator *op = NULL;
    bfsens_gain *gain = NULL;
    check(context, bfsens_operator_create(flow, 0.6, BFSENS_EVEN, &op));
    check(context, bfsens_gain_compute(op, control, omega, &gain));
    value = bfsens_gain_value(gain);
    bfsens_gain_free(gain);
    bfsens_operator_free(op);

    for (int k = 0; k < 4; k++)
      used[k] += bfsens_context_statistic(context, (bfsens_statistic)k);
    best[0] =
        fmin(best[0], numerical_seconds > 0 ? numerical_seconds : used[BFSENS_STATISTIC_FACTOR_SECONDS]);
    best[1] = fmin(best[1], used[BFSENS_STATISTIC_SOLVE_SECONDS]);
  }
  printf("\"%s\": {\"factor\": %g, \"solving\": %g, \"solves\": %g, \"gain\": %.12g},\n",
         omega == 0 ? "real" : "complex", best[0], best[1], used[BFSENS_STATISTIC_SOLVES], value);
}

int main(int argc, char **argv) {
  heap_prepare();
  bfsens_context *context = NULL;
  if (argc != 2 || bfsens_context_create(&context) != BFSENS_OK)
    return 2;
  check(context, bfsens_set_blas_threads(1));
  check(context, bfsens_context_set_stability_check(context, BFSENS_STABILITY_NONE));
  check(context, bfsens_context_set_log(context, read_operations, NULL));
  if (strcmp(argv[1], "own") != 0)
    check(context, bfsens_context_set_solver(context, factor, solve, release,
                                             strcmp(argv[1], "mumps-given") == 0 ? argv : NULL, 0, 1));

  bfsens_flow *flow = NULL;
  bfsens_control *control = NULL;
  check(context, bfsens_flow_solve_step(context, 500, &flow));
  check(context, bfsens_control_create(flow, BFSENS_NORMAL, "upper", &control));
  printf("{\"version\": \"%s\",\n", bfsens_version());
  time_gain(context, flow, control, 0);
  time_gain(context, flow, control, 0.5);
  printf("\"gigaflops\": %g, \"dgemm\": %g}\n", gigaflops, product_rate());

  bfsens_control_free(control);
  bfsens_flow_free(flow);
  bfsens_context_free(context);
  return 0;
}
