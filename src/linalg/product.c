#include "linalg/product.h"

#include <cblas.h>

void bfs_matrix_product(bfs_product product, double *result) {
  cblas_dgemm(CblasColMajor, CblasNoTrans, product.transposed_right ? CblasTrans : CblasNoTrans, product.rows,
              product.columns, product.inner, 1, product.left, product.rows, product.right,
              product.transposed_right ? product.columns : product.inner, product.adds ? 1 : 0, result,
              product.rows);
}
