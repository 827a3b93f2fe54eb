#include "linalg/system.h"

void bfs_system_add(bfs_system *system, bfsens_index row, bfsens_index column, double complex coefficient,
                    const bfs_sparse *block) {
  system->terms[system->term_count++] = (bfs_term){row, column, coefficient, block};
  system->is_complex |= cimag(coefficient) != 0;
}

void bfs_system_apply(const bfs_system *system, bool transpose, double factor, const double *x, double *y) {
  const bfsens_index n = system->size;
  for (const bfs_term *term = system->terms; term < system->terms + system->term_count; term++) {
    const double *from = x + (transpose ? term->row : term->column);
    double *to = y + (transpose ? term->column : term->row);
    const double complex a = factor * term->coefficient;
    bfs_sparse_apply(term->block, transpose, creal(a), from, to);
    if (system->is_complex) {
      bfs_sparse_apply(term->block, transpose, creal(a), from + n, to + n);
      bfs_sparse_apply(term->block, transpose, cimag(a), from, to + n);
      bfs_sparse_apply(term->block, transpose, -cimag(a), from + n, to);
    }
  }
}

/* One column of one block, as it enters a column of P^T A P. */
typedef struct slice {
  const bfsens_index *rows, *index;
  const double *values, *weight;
  bfsens_index count;
  double complex coefficient;
} slice;

static int slices_of(const bfs_system *system, const bfs_layout *layout, bfsens_index unknown,
                     slice slices[2 * BFS_MAX_TERMS]) {
  int count = 0;
  for (int k = 0; k < 2; k++) {
    const bfsens_index value = layout->values[2 * unknown + k];
    for (const bfs_term *term = system->terms; term < system->terms + system->term_count; term++) {
      const bfsens_index j = value - term->column;
      if (j < 0 || j >= term->block->columns)
        continue;
      const bfsens_index start = term->block->starts[j];
      slices[count++] =
          (slice){term->block->indices + start,       layout->index + term->row,
                  term->block->values + start,        layout->weight + term->row,
                  term->block->starts[j + 1] - start, layout->weight[value] * term->coefficient};
    }
  }
  return count;
}

/* Counts the rows of a column, and lists them if there is a place for that. */
static bfsens_index list_rows(const bfs_system *system, const bfs_layout *layout, bfsens_index unknown,
                              bfsens_index *seen, bfsens_index *rows) {
  slice slices[2 * BFS_MAX_TERMS];
  const int slice_count = slices_of(system, layout, unknown, slices);
  const bfsens_index mark = rows ? -unknown - 1 : unknown + 1;
  bfsens_index count = 1;
  seen[unknown] = mark;
  if (rows)
    rows[0] = unknown;
  for (const slice *s = slices; s < slices + slice_count; s++)
    for (bfsens_index k = 0; k < s->count; k++) {
      const bfsens_index row = s->index[s->rows[k]];
      if (row < 0 || seen[row] == mark)
        continue;
      seen[row] = mark;
      if (rows)
        rows[count] = row;
      count++;
    }
  return count;
}

bfsens_status bfs_system_pattern(bfs_pool *pool, const bfs_system *system, const bfs_layout *layout,
                                 bfsens_index first, bfsens_index count, bfs_sparse *pattern) {
  BFS_SCRATCH(scratch, pool->context);
  bfsens_index *seen = BFS_NEW(&scratch, bfsens_index, layout->count);
  bfsens_index *starts = BFS_NEW(pool, bfsens_index, count + 1);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);
  for (bfsens_index j = 0; j < count; j++)
    starts[j + 1] = starts[j] + list_rows(system, layout, first + j, seen, NULL);
  bfsens_index *rows = BFS_NEW(pool, bfsens_index, starts[count]);
  BFS_ALLOCATED(pool);
  for (bfsens_index j = 0; j < count; j++)
    bfs_sort_indices(list_rows(system, layout, first + j, seen, rows + starts[j]), rows + starts[j]);
  *pattern = (bfs_sparse){layout->count, count, starts, rows, NULL};
  return BFSENS_OK;
}

static void add_slice(const slice *s, double coefficient, double *column) {
  for (bfsens_index k = 0; k < s->count && coefficient != 0; k++)
    column[s->index[s->rows[k]]] += coefficient * s->weight[s->rows[k]] * s->values[k];
}

bfsens_status bfs_system_fill(bfs_pool *pool, const bfs_system *system, const bfs_layout *layout,
                              bfsens_index first, bfs_sparse *matrix) {
  BFS_SCRATCH(scratch, pool->context);
  const int parts = system->is_complex ? 2 : 1;
  double *work = BFS_NEW(&scratch, double, layout->count + 1);
  matrix->values = BFS_NEW(pool, double, parts * matrix->starts[matrix->columns]);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);
  double *column = work + 1; /* fixed rows fall into the place before it */
  for (bfsens_index j = 0; j < matrix->columns; j++) {
    slice slices[2 * BFS_MAX_TERMS];
    const int slice_count = slices_of(system, layout, first + j, slices);
    for (int part = 0; part < parts; part++) {
      for (const slice *s = slices; s < slices + slice_count; s++)
        add_slice(s, part ? cimag(s->coefficient) : creal(s->coefficient), column);
      for (bfsens_index k = matrix->starts[j]; k < matrix->starts[j + 1]; k++) {
        matrix->values[parts * k + part] = column[matrix->indices[k]];
        column[matrix->indices[k]] = 0;
      }
    }
  }
  return BFSENS_OK;
}

static double gather_one(const bfs_layout *layout, const double *whole, bfsens_index unknown) {
  const bfsens_index *at = layout->values + 2 * unknown;
  return layout->weight[at[0]] * whole[at[0]] + (at[1] < 0 ? 0 : layout->weight[at[1]] * whole[at[1]]);
}

void bfs_layout_gather(const bfs_layout *layout, const double *whole, double *unknowns) {
  for (bfsens_index k = 0; k < layout->count; k++)
    unknowns[k] = gather_one(layout, whole, k);
}

void bfs_layout_scatter(const bfs_layout *layout, const double *unknowns, double *whole) {
  for (bfsens_index i = 0; i < layout->size; i++)
    whole[i] = layout->index[i] < 0 ? 0 : layout->weight[i] * unknowns[layout->index[i]];
}

void bfs_layout_project(const bfs_layout *layout, double *whole) {
  for (bfsens_index i = 0; i < layout->size; i++)
    if (layout->index[i] < 0)
      whole[i] = 0;
  for (bfsens_index k = 0; k < layout->count; k++) {
    const bfsens_index *at = layout->values + 2 * k;
    const double along = at[1] < 0 ? 0 : gather_one(layout, whole, k);
    for (int i = 0; i < 2 && at[1] >= 0; i++)
      whole[at[i]] = layout->weight[at[i]] * along;
  }
}
