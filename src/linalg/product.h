/* Products of small dense matrices. Call bfs_blas_reserve() first. */
#ifndef BFS_LINALG_PRODUCT_H
#define BFS_LINALG_PRODUCT_H

#include "linalg/blas.h"

/* left is `rows` by `inner`, and right is `inner` by `columns`. All are stored by columns, without gaps. */
typedef struct bfs_product {
  int rows, inner, columns;
  const double *left, *right;
  bool transposed_right; /* then what is stored is `columns` by `inner` */
  bool adds;             /* to the result, rather than setting it */
} bfs_product;

void bfs_matrix_product(bfs_product product, double *result);

#endif
