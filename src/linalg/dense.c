/* The _work routines are used because the others allocate for themselves, and print if that fails. LAPACK
 * also prints when it meets a NaN, so none is let through. */
#include "linalg/dense.h"

#include "linalg/blas.h"

#include <lapacke.h>
#include <math.h>

static bfsens_status check(bfsens_context *context, bool good) {
  return good ? BFSENS_OK
              : BFS_FAIL(context, BFSENS_ERROR_CONVERGENCE,
                         "An eigenproblem met numbers that are not finite. Check the scale of the inputs.");
}

bfsens_status bfs_dense_symmetric(bfsens_context *context, int n, double *matrix, double *values) {
  BFS_TRY(check(context, isfinite(bfs_largest((bfsens_index)n * n, matrix))));
  BFS_SCRATCH(scratch, context);
  double *work = BFS_NEW(&scratch, double, 34 * n);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_blas_reserve(&scratch));
  return check(context, !LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', n, matrix, n, values, work, 34 * n));
}

bfsens_status bfs_dense_tridiagonal(bfsens_context *context, int n, const double *diagonal,
                                    const double *beside, int first, int count, double *values,
                                    double *vectors) {
  BFS_TRY(check(context, isfinite(bfs_largest(n, diagonal) + bfs_largest(n, beside))));
  BFS_SCRATCH(scratch, context);
  double *d = BFS_COPY(&scratch, double, diagonal, n);
  double *e = BFS_COPY(&scratch, double, beside, n);
  double *work = BFS_NEW(&scratch, double, 6 * n);
  lapack_int *integers = BFS_NEW(&scratch, lapack_int, 6 * n);
  BFS_ALLOCATED(&scratch);
  lapack_int found = 0;
  const lapack_int info =
      LAPACKE_dstevx_work(LAPACK_COL_MAJOR, 'V', 'I', n, d, e, 0, 0, first + 1, first + count, 0, &found,
                          work, vectors, n, work + n, integers + n, integers);
  bfs_copy(count, work, values);
  return check(context, info == 0 && found == count);
}

bfsens_status bfs_dense_general(bfsens_context *context, int n, double complex *matrix,
                                double complex *values, double complex *vectors) {
  BFS_TRY(check(context, isfinite(bfs_largest((bfsens_index)2 * n * n, (const double *)matrix))));
  BFS_SCRATCH(scratch, context);
  double complex *work = BFS_NEW(&scratch, double complex, 34 * n);
  double *real_work = BFS_NEW(&scratch, double, 2 * n);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_blas_reserve(&scratch));
  return check(context, !LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'V', n, matrix, n, values, NULL, 1,
                                            vectors, n, work, 34 * n, real_work));
}

bfsens_status bfs_dense_solve_complex(bfsens_context *context, int n, double complex *matrix,
                                      double complex *x) {
  BFS_TRY(check(context, isfinite(bfs_largest((bfsens_index)2 * n * n, (const double *)matrix))));
  BFS_SCRATCH(scratch, context);
  lapack_int *pivots = BFS_NEW(&scratch, lapack_int, n);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_blas_reserve(&scratch));
  return check(context, !LAPACKE_zgesv_work(LAPACK_COL_MAJOR, n, 1, matrix, n, pivots, x, n));
}
