/* Products of small matrices, against the sums that define them. */
#include "linalg/product.h"
#include "support/dense.h"

static double entry_of(const bfs_product *p, int row, int column) {
  double sum = 0;
  for (int k = 0; k < p->inner; k++)
    sum += p->left[row + p->rows * k] *
           p->right[p->transposed_right ? column + p->columns * k : k + p->inner * column];
  return sum;
}

/* The value after the result must stay as it is. */
static void check_product(sandbox *box, bfs_product p) {
  const int size = p.rows * p.columns;
  p.left = randoms(box, p.rows * p.inner);
  p.right = randoms(box, p.inner * p.columns);
  const double *before = randoms(box, size + 1);
  double *result = randoms(box, size + 1);
  bfs_copy(size + 1, before, result);

  bfs_matrix_product(p, result);
  for (int i = 0; i < size; i++)
    NEAR(result[i], entry_of(&p, i % p.rows, i / p.rows) + (p.adds ? before[i] : 0), 1e-12);
  assert_true(result[size] == before[size]);
}

TEST(every_shape_of_tile_is_right) {
  for (int rows = 1; rows <= 30; rows++)
    for (int columns = 1; columns <= 9; columns++)
      for (int kind = 0; kind < 4; kind++)
        check_product(box, (bfs_product){.rows = rows,
                                         .inner = 1 + (rows + columns) % 7,
                                         .columns = columns,
                                         .transposed_right = kind % 2,
                                         .adds = kind / 2});
}

TEST(large_products_are_right) {
  for (int kind = 0; kind < 4; kind++)
    check_product(
        box, (bfs_product){
                 .rows = 301, .inner = 70, .columns = 5, .transposed_right = kind % 2, .adds = kind / 2});
}

RUN_TESTS(SANDBOX_TEST(every_shape_of_tile_is_right), SANDBOX_TEST(large_products_are_right))
