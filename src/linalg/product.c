/* The BLAS copies both factors before it multiplies them, which takes as long as a product of one cell's
 * matrices itself. So where the processor allows it, small products are made in place, tile by tile. */
#include "linalg/product.h"

#include <cblas.h>

static void multiply_by_blas(const bfs_product *p, double *result) {
  cblas_dgemm(CblasColMajor, CblasNoTrans, p->transposed_right ? CblasTrans : CblasNoTrans, p->rows,
              p->columns, p->inner, 1, p->left, p->rows, p->right,
              p->transposed_right ? p->columns : p->inner, p->adds ? 1 : 0, result, p->rows);
}

#if defined(__x86_64__)
#include <immintrin.h>

#define WITH_FMA __attribute__((target("avx2,fma")))
#define UNROLLED WITH_FMA __attribute__((always_inline)) static inline

/* A tile of the result fills 12 of the 16 registers. */
enum { LANES = 4, TILE_VECTORS = 3, TILE_ROWS = TILE_VECTORS * LANES, TILE_COLUMNS = 4 };

/* A left factor of more entries than this outgrows the nearer caches, and is worth the copy. */
enum { MOST_SMALL_ENTRIES = 16384 };

typedef struct tile {
  __m256i rows_at_the_end; /* which lanes of the last vector lie in the matrix */
  const double *left, *right;
  double *result;
  int rows, inner;  /* of the whole left factor */
  int down, across; /* the strides of the right factor */
  bool adds;
} tile;

UNROLLED __m256d load(const tile *t, const double *column, int vector, int vectors) {
  return vector + 1 < vectors ? _mm256_loadu_pd(column + LANES * vector)
                              : _mm256_maskload_pd(column + LANES * vector, t->rows_at_the_end);
}

/* Only the last vector of the last tile is stored in parts: a masked store is slow on some processors. */
UNROLLED void store(__m256d values, int count, double *to) {
  if (count >= LANES) {
    _mm256_storeu_pd(to, values);
    return;
  }

  to[0] = values[0];
  if (count > 1)
    to[1] = values[1];
  if (count > 2)
    to[2] = values[2];
}

UNROLLED void multiply_tile(const tile *t, int height, int vectors, int columns) {
  __m256d sums[TILE_COLUMNS][TILE_VECTORS];
#pragma GCC unroll 12
  for (int k = 0; k < columns * vectors; k++)
    sums[k / vectors][k % vectors] =
        t->adds ? load(t, t->result + k / vectors * t->rows, k % vectors, vectors) : _mm256_setzero_pd();

  for (int i = 0; i < t->inner; i++) {
#pragma GCC unroll 12
    for (int k = 0; k < columns * vectors; k++)
      sums[k / vectors][k % vectors] = _mm256_fmadd_pd(
          load(t, t->left + i * t->rows, k % vectors, vectors),
          _mm256_set1_pd(t->right[i * t->down + k / vectors * t->across]), sums[k / vectors][k % vectors]);
  }

#pragma GCC unroll 12
  for (int k = 0; k < columns * vectors; k++)
    store(sums[k / vectors][k % vectors], k % vectors + 1 < vectors ? LANES : height - LANES * (vectors - 1),
          t->result + k / vectors * t->rows + LANES * (k % vectors));
}

/* Each call names its sizes as constants, so that the sums stay in registers. */
UNROLLED void multiply_strip(tile t, int height, int vectors, int columns) {
  for (; columns >= TILE_COLUMNS; columns -= TILE_COLUMNS) {
    multiply_tile(&t, height, vectors, TILE_COLUMNS);
    t.right += TILE_COLUMNS * t.across;
    t.result += TILE_COLUMNS * t.rows;
  }

  if (columns == 3)
    multiply_tile(&t, height, vectors, 3);
  else if (columns == 2)
    multiply_tile(&t, height, vectors, 2);
  else if (columns == 1)
    multiply_tile(&t, height, vectors, 1);
}

WITH_FMA static void multiply_in_place(const bfs_product *p, double *result) {
  for (int row = 0, height = 0; row < p->rows; row += height) {
    /* A strip of one vector would wait for its own sums, so the last two strips share the rows. */
    const int left = p->rows - row;
    height = left <= TILE_ROWS ? left : (left <= TILE_ROWS + LANES ? 2 * LANES : TILE_ROWS);
    const int vectors = (height + LANES - 1) / LANES;
    tile t = {.left = p->left + row,
              .right = p->right,
              .rows = p->rows,
              .inner = p->inner,
              .down = p->transposed_right ? p->columns : 1,
              .across = p->transposed_right ? 1 : p->inner,
              .rows_at_the_end = _mm256_cmpgt_epi64(_mm256_set1_epi64x(height - LANES * (vectors - 1)),
                                                    _mm256_setr_epi64x(0, 1, 2, 3)),
              .adds = p->adds};
    t.result = result + row;

    if (vectors == 3)
      multiply_strip(t, height, 3, p->columns);
    else if (vectors == 2)
      multiply_strip(t, height, 2, p->columns);
    else
      multiply_strip(t, height, 1, p->columns);
  }
}
#endif

void bfs_matrix_product(bfs_product product, double *result) {
#if defined(__x86_64__)
  if (product.rows * product.inner <= MOST_SMALL_ENTRIES && __builtin_cpu_supports("avx2") &&
      __builtin_cpu_supports("fma")) {
    multiply_in_place(&product, result);
    return;
  }
#endif
  multiply_by_blas(&product, result);
}
