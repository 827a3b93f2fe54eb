/* LU factors by static condensation on many levels, with no global matrix. The front of a patch is
 *
 *     [ D  C ]   inner unknowns
 *     [ B  E ]   the rim,
 *
 * the sum of the matrices of its own cells and of what its children pass on. It keeps D^-1, B and X = D^-1 C,
 * and passes the Schur complement S = E - B X to its parent. With the inverse itself, every step is a
 * product, which on blocks this small is twice as quick as a triangular solve. */
#ifndef BFS_LINALG_FRONTS_H
#define BFS_LINALG_FRONTS_H

#include "linalg/arithmetic.h"
#include "linalg/tree.h"

/* The factors of one matrix. Solves may run in parallel. */
typedef struct bfs_fronts {
  bfsens_context *context;
  const bfs_tree *tree;
  const bfs_arithmetic *arithmetic;
  bool is_complex;
  char *entries; /* D^-1 and B of each front, then each X, so that each half of a solve reads one stream */
} bfs_fronts;

/* The factors of one front. */
typedef struct bfs_front_factors {
  bfs_block_view inverse, b, x;
} bfs_front_factors;

static inline bfs_front_factors bfs_factors_of(const bfs_fronts *fronts, const bfs_front *front) {
  const int inner = front->patch.inner;
  const int rim = front->patch.rim;
  const size_t size = fronts->arithmetic->size;
  char *inverse = fronts->entries + (size_t)front->lower * size;
  char *b = inverse + (size_t)inner * (size_t)inner * size;
  char *x = fronts->entries + (size_t)front->upper * size;
  return (bfs_front_factors){
      .inverse = {.numbers = inverse, .rows = inner, .columns = inner, .stride = inner},
      .b = {.numbers = b, .rows = rim, .columns = inner, .stride = rim},
      .x = {.numbers = x, .rows = inner, .columns = rim, .stride = inner}};
}

/* The memory that factors hold, and the most that making them takes. */
double bfs_tree_factor_bytes(const bfs_tree *tree, bool is_complex, bfs_precision precision);
double bfs_tree_peak_bytes(const bfs_tree *tree, bool is_complex, bfs_precision precision, int threads);

/* Factors P^T A P on the context's threads. Pivots are sought within each patch only, so the caller judges
 * the residual. A pivot of 0 gives BFSENS_ERROR_SINGULAR without a message. */
bfsens_status bfs_fronts_create(bfs_pool *pool, const bfs_tree *tree, const bfs_cell_matrices *matrices,
                                bfs_precision precision, const bfs_fronts **fronts);

/* Solves in place for `count` whole vectors, one after another, which are complex if the matrix is. Fixed
 * rows of a load are ignored, and fixed values of a solution are 0. The transpose is not conjugated. */
bfsens_status bfs_fronts_solve(const bfs_fronts *fronts, bool transpose, int count, double *x);

#endif
