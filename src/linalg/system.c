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

/* Column k of A P is the sum of one slice for each term and each value that unknown k drives. */
static bfsens_index slice_count(const bfs_system *system, const bfs_layout *layout, bfsens_index unknown) {
  return system->term_count * (layout->starts[unknown + 1] - layout->starts[unknown]);
}

/* It is empty if the term's block does not reach that value. */
static slice slice_of(const bfs_system *system, const bfs_layout *layout, bfsens_index unknown,
                      bfsens_index which) {
  const bfs_term *term = &system->terms[which % system->term_count];
  const bfsens_index value = layout->values[layout->starts[unknown] + which / system->term_count];
  const bfsens_index column = value - term->column;
  if (column < 0 || column >= term->block->columns)
    return (slice){.count = 0};

  const bfsens_index start = term->block->starts[column];
  return (slice){.rows = term->block->indices + start,
                 .index = layout->index + term->row,
                 .values = term->block->values + start,
                 .weight = layout->weight + term->row,
                 .count = term->block->starts[column + 1] - start,
                 .coefficient = layout->weight[value] * term->coefficient};
}

/* Counts the rows of a column, and lists them if there is a place for that. */
static bfsens_index list_rows(const bfs_system *system, const bfs_layout *layout, bfsens_index unknown,
                              bfsens_index *seen, bfsens_index *rows) {
  const bfsens_index mark = rows ? -unknown - 1 : unknown + 1;
  bfsens_index count = 1;
  seen[unknown] = mark;
  if (rows)
    rows[0] = unknown;

  for (bfsens_index which = 0; which < slice_count(system, layout, unknown); which++) {
    const slice s = slice_of(system, layout, unknown, which);
    for (bfsens_index k = 0; k < s.count; k++) {
      const bfsens_index row = s.index[s.rows[k]];
      if (row < 0 || seen[row] == mark)
        continue;
      seen[row] = mark;
      if (rows)
        rows[count] = row;
      count++;
    }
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
    for (int part = 0; part < parts; part++) {
      for (bfsens_index which = 0; which < slice_count(system, layout, first + j); which++) {
        const slice s = slice_of(system, layout, first + j, which);
        add_slice(&s, part ? cimag(s.coefficient) : creal(s.coefficient), column);
      }
      for (bfsens_index k = matrix->starts[j]; k < matrix->starts[j + 1]; k++) {
        matrix->values[parts * k + part] = column[matrix->indices[k]];
        column[matrix->indices[k]] = 0;
      }
    }
  }
  return BFSENS_OK;
}

bfsens_status bfs_layout_finish(bfs_pool *pool, bfs_layout *layout) {
  layout->starts = BFS_NEW(pool, bfsens_index, layout->count + 1);
  layout->values = BFS_NEW(pool, bfsens_index, layout->size);
  BFS_ALLOCATED(pool);

  /* Each list is filled from its end, which leaves `starts` at its beginning. */
  for (bfsens_index i = 0; i < layout->size; i++)
    if (layout->index[i] >= 0)
      layout->starts[layout->index[i]]++;
  for (bfsens_index k = 0; k < layout->count; k++)
    layout->starts[k + 1] += layout->starts[k];
  for (bfsens_index i = layout->size - 1; i >= 0; i--)
    if (layout->index[i] >= 0)
      layout->values[--layout->starts[layout->index[i]]] = i;
  return BFSENS_OK;
}

void bfs_layout_gather(const bfs_layout *layout, const double *whole, double *unknowns) {
  bfs_clear(layout->count, unknowns);
  for (bfsens_index i = 0; i < layout->size; i++)
    if (layout->index[i] >= 0)
      unknowns[layout->index[i]] += layout->weight[i] * whole[i];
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
    const bfsens_index *first = layout->values + layout->starts[k];
    const bfsens_index *end = layout->values + layout->starts[k + 1];
    if (end - first == 1)
      continue;
    double unknown = 0;
    for (const bfsens_index *value = first; value < end; value++)
      unknown += layout->weight[*value] * whole[*value];
    for (const bfsens_index *value = first; value < end; value++)
      whole[*value] = layout->weight[*value] * unknown;
  }
}
