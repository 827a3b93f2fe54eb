/* The host's own solver in place of UMFPACK: here LAPACK's dense one. */
#include "support/flows.h"
#include "support/job.h"

#include <lapacke.h>
#include <stdlib.h>

typedef struct solver {
  pthread_t thread;
  int made, released, complex_count, factor_code, solve_code;
  bool called_elsewhere;
  bfsens_index size, first, columns;
  double *latest; /* if given, the real columns are added to this */
} solver;

typedef struct factors {
  int n;
  bool is_complex;
  int *pivots;
  double values[];
} factors;

static int factor(void *data, bfsens_index size, bfsens_index first, bfsens_index columns,
                  const bfsens_index *starts, const bfsens_index *rows, const double *values, int is_complex,
                  void **made) {
  solver *s = data;
  const int parts = is_complex ? 2 : 1, n = (int)size;
  s->called_elsewhere |= !pthread_equal(s->thread, pthread_self());
  s->size = size;
  s->first = first;
  s->columns = columns;
  factors *f = calloc(1, sizeof *f + (size_t)(parts * size * size + size) * sizeof(double));
  if (!f)
    return BFSENS_ERROR_MEMORY;
  *f = (factors){n, is_complex, (int *)(f->values + parts * size * size)};
  for (bfsens_index j = 0; j < columns; j++)
    for (bfsens_index k = starts[j]; k < starts[j + 1]; k++)
      bfs_copy(parts, values + parts * k, f->values + parts * ((first + j) * size + rows[k]));
  if (s->latest)
    bfs_axpy(size * size, 1, f->values, s->latest);
  if (s->factor_code) {
    free(f);
    return s->factor_code;
  }
  s->made++;
  s->complex_count += is_complex;
  *made = f;
  return is_complex ? LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, (double complex *)f->values, n, f->pivots)
                    : LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, f->values, n, f->pivots);
}

static int solve(void *data, void *made, int transpose, double *x) {
  solver *s = data;
  factors *f = made;
  const char side = transpose ? 'T' : 'N';
  s->called_elsewhere |= !pthread_equal(s->thread, pthread_self());
  if (f->is_complex)
    LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, side, f->n, 1, (double complex *)f->values, f->n, f->pivots,
                        (double complex *)x, f->n);
  else
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, side, f->n, 1, f->values, f->n, f->pivots, x, f->n);
  return s->solve_code;
}

static void release(void *data, void *made) {
  ((solver *)data)->released++;
  free(made);
}

static job job_with(sandbox *box, solver *s, int share, int shares) {
  job j = {0};
  s->thread = pthread_self();
  OK(bfsens_context_create(&j.context));
  OK(bfsens_context_set_threads(j.context, 2));
  OK(bfsens_context_set_solver(j.context, factor, solve, release, s, share, shares));
  OK(job_run(&j, 0, 3));
  return j;
}

TEST(another_solver_gives_the_same_study) {
  solver s = {0};
  job own = job_with(box, &s, 0, 1), plain = {0};
  OK(bfsens_context_create(&plain.context));
  OK(job_run(&plain, 0, JOB_STAGES));
  OK(job_run(&own, 3, JOB_STAGES));
  for (int stage = 0; stage < JOB_STAGES; stage++)
    CLOSE(own.figures[stage], plain.figures[stage], 1e-5);
  NEAR(bfsens_context_statistic(own.context, BFSENS_STATISTIC_FACTORIZATIONS), s.made, 0);
  job_free(&own);
  job_free(&plain);
  assert_int_equal(s.released, s.made);
  assert_in_range(s.complex_count, 1, s.made - 1);
  assert_false(s.called_elsewhere);
}

TEST(the_shares_make_up_the_whole_matrix) {
  enum { MOST = 400 * 400 };
  double *whole = zeros(box, MOST), *sum = zeros(box, MOST);
  bfsens_index next = 0;
  for (int share = -1; share < 3; share++) {
    solver s = {.factor_code = BFSENS_ERROR_CANCELLED, .latest = share < 0 ? whole : sum};
    job j = job_with(box, &s, share < 0 ? 0 : share, share < 0 ? 1 : 3);
    assert_int_equal(job_stage(&j, 3), BFSENS_ERROR_CANCELLED);
    assert_int_equal(s.first, next);
    next = (s.first + s.columns) % s.size;
    job_free(&j);
  }
  assert_int_equal(next, 0);
  ALL_CLOSE(MOST, sum, whole, 0);
}

TEST(its_failures_are_passed_on_and_its_factors_released) {
  const int codes[][3] = {{BFSENS_ERROR_MEMORY, 0, BFSENS_ERROR_MEMORY},
                          {BFSENS_ERROR_SINGULAR, 0, BFSENS_ERROR_SINGULAR},
                          {-9, 0, BFSENS_ERROR_CALLBACK},
                          {0, 77, BFSENS_ERROR_CALLBACK}};
  for (size_t k = 0; k < COUNT_OF(codes); k++) {
    solver s = {.factor_code = codes[k][0], .solve_code = codes[k][1]};
    job j = job_with(box, &s, 0, 1);
    assert_int_equal(job_stage(&j, 3), codes[k][2]);
    s.factor_code = s.solve_code = 0;
    OK(job_stage(&j, 3));
    job_free(&j);
    assert_int_equal(s.released, s.made);
  }
}

/* The factors that a flow holds would otherwise be handed to a solver that did not make them. */
TEST(a_solver_is_refused_once_there_is_a_flow) {
  solver s = {0};
  FAILS(bfsens_context_set_solver(box->context, factor, NULL, release, &s, 0, 1), ARGUMENT, "solve is NULL");
  FAILS(bfsens_context_set_solver(box->context, factor, solve, release, &s, 1, 1), ARGUMENT,
        "no share 1 of 1");
  poiseuille_flow(box, 1);
  FAILS(bfsens_context_set_solver(box->context, factor, solve, release, &s, 0, 1), ARGUMENT,
        "before any flow");
}

RUN_TESTS(SANDBOX_TEST(another_solver_gives_the_same_study),
          SANDBOX_TEST(the_shares_make_up_the_whole_matrix),
          SANDBOX_TEST(its_failures_are_passed_on_and_its_factors_released),
          SANDBOX_TEST(a_solver_is_refused_once_there_is_a_flow))
