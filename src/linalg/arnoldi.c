/* Arnoldi's method without restarts. */
#include "linalg/arnoldi.h"

#include "linalg/dense.h"

#include <math.h>

bfsens_status bfs_eigenproblem_start(bfsens_context *context, const bfs_eigenproblem *problem,
                                     double *vector) {
  const bfsens_index length = problem->is_complex ? 2 * problem->size : problem->size;
  BFS_SCRATCH(scratch, context);
  double *random = BFS_NEW(&scratch, double, length);
  BFS_ALLOCATED(&scratch);
  bfs_random(length, 1, random);
  BFS_TRY(problem->apply(problem->data, problem->start ? problem->start : random, vector));
  const double norm = bfs_norm(length, vector);
  if (!isnormal(norm))
    return BFS_FAIL(context, BFSENS_ERROR_NOT_FOUND,
                    "The mesh leaves no velocity free, so there are no modes. Refine it.");
  bfs_scale(length, 1 / norm, vector);
  return BFSENS_OK;
}

/* Adds a times x to the complex vector y; x is real unless the problem is complex. */
static void add_multiple(const bfs_eigenproblem *p, double complex a, const double *x, double *y) {
  bfs_add_multiple(p->is_complex ? 2 * p->size : p->size, p->is_complex, a, x, y);
  if (!p->is_complex)
    bfs_axpy(p->size, cimag(a), x, y + p->size);
}

/* Orthogonalises vector j + 1 against those before it, and fills column j of the Hessenberg matrix. */
static double orthonormalize(const bfs_eigenproblem *p, double *basis, int j, double complex *column) {
  const bfsens_index n = p->size;
  const bfsens_index length = p->is_complex ? 2 * n : n;
  double *w = basis + (j + 1) * length;
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i <= j; i++) {
      const double *v = basis + i * length;
      const double complex h = bfs_inner(length, p->is_complex, v, w);
      bfs_add_multiple(length, p->is_complex, -h, v, w);
      column[i] += h;
    }
  const double norm = bfs_norm(length, w);
  bfs_scale(length, norm > 0 ? 1 / norm : 0, w);
  return norm;
}

bfsens_status bfs_arnoldi(bfs_pool *pool, const bfs_eigenproblem *problem, int steps, bool with_vectors,
                          bfs_eigenpairs *pairs) {
  const bfsens_index n = problem->size;
  const bfsens_index length = problem->is_complex ? 2 * n : n;
  BFS_SCRATCH(scratch, pool->context);
  double *basis = BFS_NEW(&scratch, double, (steps + 1) * length);
  double complex *h = BFS_NEW(&scratch, double complex, (steps + 1) * steps);
  double complex *weights = BFS_NEW(&scratch, double complex, steps *steps);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_eigenproblem_start(pool->context, problem, basis));
  int m = 0;
  double rest = INFINITY;
  for (; m < steps && rest > 1e-12 * cabs(h[0]); m++) {
    BFS_TRY(problem->apply(problem->data, basis + m * length, basis + (m + 1) * length));
    h[m * (steps + 1) + m + 1] = rest = orthonormalize(problem, basis, m, h + m * (steps + 1));
  }
  for (int k = 0; k < m * m; k++)
    h[k] = h[k / m * (steps + 1) + k % m];

  *pairs = (bfs_eigenpairs){m, BFS_NEW(pool, double complex, m), BFS_NEW(pool, double, m),
                            with_vectors ? BFS_NEW(pool, double, 2 * n * m) : NULL};
  BFS_ALLOCATED(pool);
  BFS_TRY(bfs_dense_general(pool->context, m, h, pairs->values, weights));
  for (int k = 0; k < m; k++) {
    pairs->residuals[k] = rest * cabs(weights[k * m + m - 1]) / cabs(pairs->values[k]);
    for (int j = 0; j < m && with_vectors; j++)
      add_multiple(problem, weights[k * m + j], basis + j * length, pairs->vectors + 2 * n * k);
  }
  return BFSENS_OK;
}
