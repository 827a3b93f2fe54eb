/* Sparse matrices in compressed columns, with ascending rows. Several may share one pattern. */
#ifndef BFS_LINALG_SPARSE_H
#define BFS_LINALG_SPARSE_H

#include "linalg/vector.h"

typedef struct bfs_sparse {
  bfsens_index rows, columns;
  bfsens_index *starts, *indices;
  double *values;
} bfs_sparse;

/* The unknowns of a list of elements: `width` for each, out of `count`. A negative one is left out. */
typedef struct bfs_incidence {
  const bfsens_index *unknowns;
  int width;
  bfsens_index count;
} bfs_incidence;

/* A zero matrix with room for the couplings within each element. */
bfsens_status bfs_sparse_create(bfs_pool *pool, bfsens_index elements, bfs_incidence rows,
                                bfs_incidence columns, bfs_sparse *matrix);

/* A zero matrix on the pattern of another. A failure is noted in the pool. */
bfs_sparse bfs_sparse_like(bfs_pool *pool, const bfs_sparse *pattern);

/* Transposes `count` matrices of one pattern. The results share a pattern too. */
bfsens_status bfs_sparse_transpose(bfs_pool *pool, int count, const bfs_sparse *matrices,
                                   bfs_sparse *transposes);

/* Where an entry of the pattern is stored. */
bfsens_index bfs_sparse_find(const bfs_sparse *matrix, bfsens_index row, bfsens_index column);

/* Adds `weight` times v v^T on the rows and columns `places`, of which negative ones are left out. */
void bfs_sparse_add_outer(bfs_sparse *matrix, int count, const bfsens_index *places, double weight,
                          const double *v);

double bfs_sparse_column_dot(const bfs_sparse *matrix, bfsens_index column, const double *x);

/* Adds `factor` times the matrix, or its transpose, times x to y. */
void bfs_sparse_apply(const bfs_sparse *matrix, bool transpose, double factor, const double *x, double *y);

/* Lists the columns of a symmetric pattern in an order of elimination that makes little fill, and gives its
 * operations. Columns of a lower stage come first. */
bfsens_status bfs_sparse_order(bfsens_context *context, const bfs_sparse *pattern, const bfsens_index *stages,
                               bfsens_index *order, double *work);

void bfs_sort_indices(bfsens_index count, bfsens_index *indices);

#endif
