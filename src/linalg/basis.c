#include "linalg/basis.h"

#include "linalg/blas.h"
#include "linalg/dense.h"

#include <cblas.h>
#include <limits.h>
#include <math.h>

/* A pass of Gram and Schmidt's method that leaves less of a vector than this is repeated (Daniel, Gragg,
 * Kaufman and Stewart 1976). */
static const double heavy_cancellation = 0.3;

/* What is left of a vector below this is round-off. */
static const double nothing_left = 1e-13;

/* Parts a repeated eigenvalue from its locked twin, by about the error of a converged pair. */
static const double twin_offset = 1e-9;

static bfsens_index length_of(const bfs_krylov_basis *basis) {
  return basis->problem.is_complex ? 2 * basis->problem.size : basis->problem.size;
}

static double *vector_at(const bfs_krylov_basis *basis, int index) {
  return basis->vectors + index * length_of(basis);
}

static double complex *column_at(const bfs_krylov_basis *basis, int index) {
  return basis->matrix + index * (basis->locked + basis->capacity + 1);
}

/* Takes from w its shares of the vectors `first` to `end - 1`, and adds them to a column. */
static void take_shares(const bfs_krylov_basis *basis, int first, int end, double *w,
                        double complex *column) {
  const int n = (int)basis->problem.size;
  const int count = end - first;
  const double *v = vector_at(basis, first);
  double *real_shares = (double *)basis->shares;
  if (count == 0)
    return;

  if (basis->problem.is_complex) {
    static const double complex one = 1, minus_one = -1, zero = 0;
    cblas_zgemv(CblasColMajor, CblasConjTrans, n, count, &one, v, n, w, 1, &zero, basis->shares, 1);
    cblas_zgemv(CblasColMajor, CblasNoTrans, n, count, &minus_one, v, n, basis->shares, 1, &one, w, 1);
  } else {
    cblas_dgemv(CblasColMajor, CblasTrans, n, count, 1, v, n, w, 1, 0, real_shares, 1);
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, count, -1, v, n, real_shares, 1, 1, w, 1);
  }
  for (int i = 0; i < count; i++)
    column[first + i] += basis->problem.is_complex ? basis->shares[i] : real_shares[i];
}

/* Makes vector `index` orthogonal to those before it and of unit norm, and fills a column with its shares.
 * The largest shares are of the last few vectors. Once they are gone, one pass over all mostly suffices. */
static void orthonormalize(bfs_krylov_basis *basis, int index, double complex *column) {
  enum { LAST_FEW = 2, MOST_PASSES = 3 };
  const bfsens_index length = length_of(basis);
  double *w = vector_at(basis, index);
  const double whole = bfs_norm(length, w);

  take_shares(basis, index > LAST_FEW ? index - LAST_FEW : 0, index, w, column);
  double left = bfs_norm(length, w);
  for (int pass = 0; pass < MOST_PASSES; pass++) {
    const double before = left;
    take_shares(basis, 0, index, w, column);
    left = bfs_norm(length, w);
    if (left >= heavy_cancellation * before)
      break;
  }

  basis->exhausted = !(left > nothing_left * whole);
  column[index] = left;
  bfs_scale(length, left > 0 ? 1 / left : 0, w);
}

static void store(const bfs_krylov_basis *basis, const double *vector, double *stored) {
  if (basis->problem.is_complex)
    bfs_interleave(basis->problem.size, vector, stored);
  else
    bfs_copy(basis->problem.size, vector, stored);
}

static void fetch(const bfs_krylov_basis *basis, int index, double *vector) {
  if (basis->problem.is_complex)
    bfs_split(basis->problem.size, vector_at(basis, index), vector);
  else
    bfs_copy(basis->problem.size, vector_at(basis, index), vector);
}

bfsens_status bfs_krylov_open(bfs_pool *pool, const bfs_eigenproblem *problem, bfs_subspace locked,
                              int capacity, bfs_krylov_basis *basis) {
  const bfsens_index n = problem->size;
  const bfsens_index most = locked.count + capacity + 1;
  BFS_REQUIRE(pool->context, n < INT_MAX / 2, "The BLAS cannot index %lld unknowns. Use a coarser mesh.",
              (long long)n);
  *basis = (bfs_krylov_basis){.problem = *problem, .locked = locked.count, .capacity = capacity};
  basis->vectors = BFS_NEW(pool, double, most *length_of(basis));
  basis->work = BFS_NEW(pool, double, 2 * length_of(basis));
  basis->matrix = BFS_NEW(pool, double complex, most *most);
  basis->shares = BFS_NEW(pool, double complex, most);
  BFS_ALLOCATED(pool);
  BFS_TRY(bfs_blas_reserve(pool));

  for (int k = 0; k < locked.count; k++) {
    bfs_copy(n, locked.vectors + k * n, basis->work);
    store(basis, basis->work, vector_at(basis, k));
  }
  store(basis, problem->start, vector_at(basis, locked.count));
  orthonormalize(basis, locked.count, column_at(basis, (int)most - 1)); /* a column that no step fills */
  return BFSENS_OK;
}

/* Leaves T times a vector in `image`. */
static bfsens_status map(bfsens_context *context, const bfs_krylov_basis *basis, int index, double *image) {
  double *result = basis->work + length_of(basis);
  fetch(basis, index, basis->work);
  BFS_TRY(basis->problem.apply(basis->problem.data, basis->work, result));
  if (!isfinite(bfs_norm(length_of(basis), result)))
    return BFS_FAIL(context, BFSENS_ERROR_SINGULAR, "The shift lies on an eigenvalue. Move it a little.");
  store(basis, result, image);
  return BFSENS_OK;
}

bfsens_status bfs_krylov_step(bfsens_context *context, bfs_krylov_basis *basis) {
  const int newest = basis->locked + basis->steps;
  BFS_TRY(map(context, basis, newest, vector_at(basis, newest + 1)));
  orthonormalize(basis, newest + 1, column_at(basis, newest));
  basis->steps++;
  return BFSENS_OK;
}

const double complex *bfs_krylov_column(const bfs_krylov_basis *basis, int j) {
  return column_at(basis, basis->locked + j) + basis->locked;
}

void bfs_krylov_newest(const bfs_krylov_basis *basis, double *vector) {
  fetch(basis, basis->locked + basis->steps, vector);
}

/* With h s = theta s, the residual of V s is h_(m+1,m) times the last entry of s. */
bfsens_status bfs_krylov_ritz_pairs(bfs_pool *pool, const bfs_krylov_basis *basis, bfs_ritz_pairs *pairs) {
  const int m = basis->steps;
  BFS_SCRATCH(scratch, pool->context);
  double complex *h = BFS_NEW(&scratch, double complex, m *m);
  *pairs = (bfs_ritz_pairs){.count = m,
                            .values = BFS_NEW(pool, double complex, m),
                            .weights = BFS_NEW(pool, double complex, m *m),
                            .residuals = BFS_NEW(pool, double, m)};
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);
  if (m == 0)
    return BFSENS_OK;

  for (int k = 0; k < m * m; k++)
    h[k] = bfs_krylov_column(basis, k / m)[k % m];
  BFS_TRY(bfs_dense_general(pool->context, m, h, pairs->values, pairs->weights));

  const double rest = cabs(bfs_krylov_column(basis, m - 1)[m]);
  for (int k = 0; k < m; k++)
    pairs->residuals[k] = rest * cabs(pairs->weights[k * m + m - 1]) / cabs(pairs->values[k]);
  return BFSENS_OK;
}

/* Adds a combination of `count` vectors from `first` on to a complex vector. */
static void combine(const bfs_krylov_basis *basis, int first, int count, const double complex *weights,
                    double *vector) {
  const bfsens_index n = basis->problem.size;
  for (int j = 0; j < count; j++) {
    fetch(basis, first + j, basis->work);
    bfs_add_multiple(length_of(basis), basis->problem.is_complex, weights[j], basis->work, vector);
    if (!basis->problem.is_complex)
      bfs_axpy(n, cimag(weights[j]), basis->work, vector + n);
  }
}

void bfs_krylov_ritz_vector(const bfs_krylov_basis *basis, const bfs_ritz_pairs *pairs, int k,
                            double *vector) {
  bfs_clear(2 * basis->problem.size, vector);
  combine(basis, basis->locked, pairs->count, pairs->weights + k * pairs->count, vector);
}

/* With Q the locked vectors, the eigenvector is V s + Q c, where (theta - Q^H T Q) c = Q^H T V s. */
bfsens_status bfs_krylov_eigenvector(bfsens_context *context, bfs_krylov_basis *basis,
                                     const bfs_ritz_pairs *pairs, int k, double *vector) {
  const int locked = basis->locked;
  BFS_SCRATCH(scratch, context);
  double complex *matrix = BFS_NEW(&scratch, double complex, locked *locked);
  double complex *c = BFS_NEW(&scratch, double complex, locked);
  BFS_ALLOCATED(&scratch);
  for (; basis->locked_images < locked; basis->locked_images++) {
    BFS_TRY(map(context, basis, basis->locked_images, vector));
    take_shares(basis, 0, locked, vector, column_at(basis, basis->locked_images));
  }

  for (int i = 0; i < locked; i++) {
    for (int j = 0; j < locked; j++)
      matrix[j * locked + i] = (i == j ? (1 + twin_offset) * pairs->values[k] : 0) - column_at(basis, j)[i];
    for (int j = 0; j < pairs->count; j++)
      c[i] += column_at(basis, locked + j)[i] * pairs->weights[k * pairs->count + j];
  }
  if (locked > 0)
    BFS_TRY(bfs_dense_solve_complex(context, locked, matrix, c));

  bfs_krylov_ritz_vector(basis, pairs, k, vector);
  combine(basis, 0, locked, c, vector);
  return BFSENS_OK;
}

double bfs_subspace_remove(bfs_subspace subspace, bfsens_index size, double *vector) {
  for (int k = 0; k < 2 * subspace.count; k++) { /* twice is enough */
    const double *q = subspace.vectors + k % subspace.count * size;
    bfs_axpy(size, -bfs_dot(size, q, vector), q, vector);
  }
  const double left = bfs_norm(size, vector);
  bfs_scale(size, left > 0 ? 1 / left : 0, vector);
  return left;
}
