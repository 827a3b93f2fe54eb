#include "linalg/sparse.h"

#include <camd.h>

/* Shell's sort: columns are short, and a call to qsort costs more than sorting one. */
void bfs_sort_indices(bfsens_index count, bfsens_index *indices) {
  for (bfsens_index gap = count / 5 + 1; gap > 0; gap = gap > 1 ? (gap + 1) / 3 : 0)
    for (bfsens_index i = gap; i < count; i++) {
      const bfsens_index value = indices[i];
      bfsens_index at = i;
      for (; at >= gap && indices[at - gap] > value; at -= gap)
        indices[at] = indices[at - gap];
      indices[at] = value;
    }
}

bfsens_status bfs_sparse_create(bfs_pool *pool, bfsens_index elements, bfs_incidence rows,
                                bfs_incidence columns, bfs_sparse *matrix) {
  BFS_SCRATCH(scratch, pool->context);
  bfsens_index *latest = BFS_NEW(&scratch, bfsens_index, columns.count); /* lists of places, from 1 */
  bfsens_index *earlier = BFS_NEW(&scratch, bfsens_index, elements * columns.width);
  bfsens_index *seen = BFS_NEW(&scratch, bfsens_index, rows.count);
  bfsens_index *found = BFS_NEW(&scratch, bfsens_index, elements * columns.width * rows.width);
  bfsens_index *starts = BFS_NEW(pool, bfsens_index, columns.count + 1);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);
  for (bfsens_index place = 0; place < elements * columns.width; place++)
    if (columns.unknowns[place] >= 0) {
      earlier[place] = latest[columns.unknowns[place]];
      latest[columns.unknowns[place]] = place + 1;
    }
  bfsens_index used = 0;
  for (bfsens_index j = 0; j < columns.count; j++) {
    for (bfsens_index place = latest[j] - 1; place >= 0; place = earlier[place] - 1)
      for (int i = 0; i < rows.width; i++) {
        const bfsens_index row = rows.unknowns[place / columns.width * rows.width + i];
        if (row >= 0 && seen[row] != j + 1) {
          seen[row] = j + 1;
          found[used++] = row;
        }
      }
    bfs_sort_indices(used - starts[j], found + starts[j]);
    starts[j + 1] = used;
  }
  *matrix = (bfs_sparse){rows.count, columns.count, starts, BFS_COPY(pool, bfsens_index, found, used),
                         BFS_NEW(pool, double, used)};
  return bfs_pool_check(pool);
}

bfs_sparse bfs_sparse_like(bfs_pool *pool, const bfs_sparse *pattern) {
  bfs_sparse matrix = *pattern;
  matrix.values = BFS_NEW(pool, double, pattern->starts[pattern->columns]);
  return matrix;
}

bfsens_status bfs_sparse_transpose(bfs_pool *pool, int count, const bfs_sparse *matrices,
                                   bfs_sparse *transposes) {
  const bfs_sparse *pattern = matrices;
  const bfsens_index entries = pattern->starts[pattern->columns];
  bfsens_index *starts = BFS_NEW(pool, bfsens_index, pattern->rows + 2);
  bfsens_index *indices = BFS_NEW(pool, bfsens_index, entries);
  for (int m = 0; m < count; m++)
    transposes[m] = (bfs_sparse){.rows = pattern->columns,
                                 .columns = pattern->rows,
                                 .starts = starts,
                                 .indices = indices,
                                 .values = BFS_NEW(pool, double, entries)};
  BFS_ALLOCATED(pool);

  for (bfsens_index k = 0; k < entries; k++)
    starts[pattern->indices[k] + 2]++;
  for (bfsens_index i = 0; i < pattern->rows; i++)
    starts[i + 2] += starts[i + 1];

  for (bfsens_index j = 0; j < pattern->columns; j++)
    for (bfsens_index k = pattern->starts[j]; k < pattern->starts[j + 1]; k++) {
      const bfsens_index at = starts[pattern->indices[k] + 1]++;
      indices[at] = j;
      for (int m = 0; m < count; m++)
        transposes[m].values[at] = matrices[m].values[k];
    }
  return BFSENS_OK;
}

bfsens_index bfs_sparse_find(const bfs_sparse *matrix, bfsens_index row, bfsens_index column) {
  bfsens_index at = matrix->starts[column];
  for (bfsens_index span = matrix->starts[column + 1] - at; span > 1; span -= span / 2)
    at += matrix->indices[at + span / 2] <= row ? span / 2 : 0;
  return at;
}

void bfs_sparse_add_outer(bfs_sparse *matrix, int count, const bfsens_index *places, double weight,
                          const double *v) {
  for (int j = 0; j < count; j++)
    for (int i = 0; i < count && places[j] >= 0; i++)
      if (places[i] >= 0)
        matrix->values[bfs_sparse_find(matrix, places[i], places[j])] += weight * v[i] * v[j];
}

/* Two sums, so that an addition need not wait for the one before. */
double bfs_sparse_column_dot(const bfs_sparse *matrix, bfsens_index column, const double *x) {
  const bfsens_index end = matrix->starts[column + 1];
  double sums[2] = {0, 0};
  bfsens_index k = matrix->starts[column];
  for (; k + 1 < end; k += 2) {
    sums[0] += matrix->values[k] * x[matrix->indices[k]];
    sums[1] += matrix->values[k + 1] * x[matrix->indices[k + 1]];
  }
  return sums[0] + sums[1] + (k < end ? matrix->values[k] * x[matrix->indices[k]] : 0);
}

void bfs_sparse_apply(const bfs_sparse *matrix, bool transpose, double factor, const double *x, double *y) {
  const bfsens_index *indices = matrix->indices;
  const double *values = matrix->values;
  for (bfsens_index j = 0; j < matrix->columns && factor != 0; j++) {
    if (transpose) {
      y[j] += factor * bfs_sparse_column_dot(matrix, j, x);
    } else if (x[j] != 0) { /* wall data are 0 almost everywhere */
      const double scaled = factor * x[j];
      const bfsens_index end = matrix->starts[j + 1];
      for (bfsens_index k = matrix->starts[j]; k < end; k++)
        y[indices[k]] += values[k] * scaled;
    }
  }
}

bfsens_status bfs_sparse_order(bfsens_context *context, const bfs_sparse *pattern, const bfsens_index *stages,
                               bfsens_index *order, double *work) {
  const bfsens_index n = pattern->columns;
  double info[CAMD_INFO];
  if (camd_l_order(n, pattern->starts, pattern->indices, order, NULL, info, stages) < CAMD_OK)
    return BFS_FAIL(context, BFSENS_ERROR_MEMORY,
                    "Out of memory while ordering %lld nodes. Use a coarser mesh or a lower order.",
                    (long long)n);
  *work = info[CAMD_NMULTSUBS_LU];
  return BFSENS_OK;
}
