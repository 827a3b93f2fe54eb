#include "support/dense.h"

#include <lapacke.h>
#include <stdlib.h>

double *dense_product(sandbox *box, bfsens_index rows, bfsens_index columns, const double *matrix,
                      bool transpose, const double *x) {
  double *y = zeros(box, transpose ? columns : rows);
  for (bfsens_index j = 0; j < columns; j++)
    for (bfsens_index i = 0; i < rows; i++)
      y[transpose ? j : i] += matrix[j * rows + i] * x[transpose ? i : j];
  return y;
}

double *dense_pencil(sandbox *box, bfsens_index n, const double *t, const double *norm) {
  double *values = zeros(box, n);
  assert_int_equal(LAPACKE_dsygv(LAPACK_COL_MAJOR, 1, 'N', 'U', (int)n, copy_of(box, n * n, t), (int)n,
                                 copy_of(box, n * n, norm), (int)n, values),
                   0);
  return values;
}

static int least_stable_first(const void *first, const void *second) {
  const double complex a = *(const double complex *)first;
  const double complex b = *(const double complex *)second;
  const double lead = fabs(creal(a - b)) > 1e-9 * cabs(a) ? creal(a - b) : cimag(a - b);
  return (lead < 0) - (lead > 0);
}

bfsens_index dense_modes(sandbox *box, bfsens_index n, const double *a, const double *m,
                         double complex **values) {
  double *real = zeros(box, n);
  double *imaginary = zeros(box, n);
  double *divisor = zeros(box, n);
  assert_int_equal(LAPACKE_dggev(LAPACK_COL_MAJOR, 'N', 'N', (int)n, copy_of(box, n * n, a), (int)n,
                                 copy_of(box, n * n, m), (int)n, real, imaginary, divisor, NULL, 1, NULL, 1),
                   0);
  *values = (double complex *)zeros(box, 2 * n);
  bfsens_index count = 0;
  for (bfsens_index k = 0; k < n; k++)
    if (hypot(real[k], imaginary[k]) < 1e4 * fabs(divisor[k]))
      (*values)[count++] = -bfs_complex(real[k], imaginary[k]) / divisor[k];
  qsort(*values, (size_t)count, sizeof **values, least_stable_first);
  return count;
}

double *dense_export(sandbox *box, const bfsens_operator *op, bfsens_matrix matrix, bfsens_index rows) {
  const bfsens_index n = bfsens_operator_unknown_count(op);
  const bfsens_index count = bfsens_operator_entry_count(op, matrix);
  bfsens_index *starts = indices(box, n + 1);
  bfsens_index *places = indices(box, count);
  double *values = zeros(box, count);
  double *dense = zeros(box, rows * n);
  OK(bfsens_operator_matrix(op, matrix, starts, n + 1, places, count, values, count));
  assert_int_equal(starts[0], 0);
  assert_int_equal(starts[n], count);
  for (bfsens_index j = 0; j < n; j++)
    for (bfsens_index k = starts[j]; k < starts[j + 1]; k++) {
      assert_in_range(places[k], k > starts[j] ? places[k - 1] + 1 : 0, rows - 1);
      dense[j * rows + places[k]] = values[k];
    }
  return dense;
}

double *dense_tensor(sandbox *box, bfsens_tensor *tensor) {
  const bfsens_index m = bfsens_tensor_size(tensor);
  double *matrix = zeros(box, m * m);
  OK(bfsens_tensor_matrix(tensor, matrix, m * m));
  return matrix;
}

double *dense_norm(sandbox *box, const bfsens_control *control) {
  const bfsens_index m = bfsens_control_size(control);
  double *matrix = zeros(box, m * m);
  for (bfsens_index j = 0; j < m; j++) {
    matrix[j * m + j] = 1;
    OK(bfsens_control_apply_norm(control, matrix + j * m, m, matrix + j * m, m));
  }
  return matrix;
}
