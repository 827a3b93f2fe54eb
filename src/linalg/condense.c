/* A group with the inner block D, the columns B below it and the rows C beside it keeps the factors of D, B
 * and X = D^-1 C, and takes B X from the rim. */
#include "linalg/condense.h"

#include <cblas.h>
#include <lapacke.h>

/* The values of one group, by columns. */
typedef struct front {
  int inner, rim;
  const bfsens_index *members;
  double *d, *b, *x;
  int *pivots;
} front;

static front front_of(const bfs_blocks *blocks, bfsens_index g) {
  const bfs_group *group = &blocks->plan->groups[g];
  const bfsens_index inner = group->inner;
  double *d = blocks->values + group->offset;
  return (front){group->inner,
                 group->rim,
                 group->members,
                 d,
                 d + inner * inner,
                 d + inner * (inner + group->rim),
                 blocks->pivots + BFS_MOST_INNER * g};
}

/* `local` is a workspace. */
static void gather_front(const bfs_condensation *plan, const bfs_sparse *a, const front *f, int *local) {
  const bfsens_index group = plan->place[f->members[0]];
  for (int i = 0; i < f->inner + f->rim; i++)
    local[f->members[i]] = i;
  for (bfsens_index j = 0; j < f->inner + f->rim; j++)
    for (bfsens_index k = a->starts[f->members[j]]; k < a->starts[f->members[j] + 1]; k++) {
      const bfsens_index row = a->indices[k];
      if (j < f->inner && local[row] < f->inner)
        f->d[j * f->inner + local[row]] = a->values[k];
      else if (j < f->inner)
        f->b[j * f->rim + local[row] - f->inner] = a->values[k];
      else if (row > f->members[f->inner - 1])
        break;
      else if (plan->place[row] == group)
        f->x[(j - f->inner) * f->inner + local[row]] = a->values[k];
    }
}

/* Adds to a column of the Schur complement at ascending rows, of which those in groups are left out. */
static void add_to_column(const bfs_condensation *plan, bfs_sparse *schur, bfsens_index column,
                          bfsens_index count, const bfsens_index *rows, const double *values) {
  bfsens_index at = schur->starts[plan->place[column]];
  for (bfsens_index k = 0; k < count; k++) {
    const bfsens_index row = plan->place[rows[k]];
    while (schur->indices[at] < row)
      at++;
    if (row >= 0)
      schur->values[at] += values[k];
  }
}

bfsens_status bfs_condense(bfs_pool *pool, const bfs_condensation *plan, const bfs_sparse *matrix,
                           bfs_blocks *blocks, bfs_pool *schur_pool, bfs_sparse *schur) {
  BFS_SCRATCH(scratch, pool->context);
  *blocks = (bfs_blocks){plan, BFS_NEW(pool, double, plan->value_count),
                         BFS_NEW(pool, int, BFS_MOST_INNER * plan->group_count)};
  *schur = bfs_sparse_like(schur_pool, &plan->schur);
  int *local = BFS_NEW(&scratch, int, plan->size);
  double *update = BFS_NEW(&scratch, double, (bfsens_index)BFS_MOST_RIM *BFS_MOST_RIM);
  BFS_ALLOCATED(pool);
  BFS_ALLOCATED(schur_pool);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index j = 0; j < plan->size; j++)
    if (plan->place[j] >= 0)
      add_to_column(plan, schur, j, matrix->starts[j + 1] - matrix->starts[j],
                    matrix->indices + matrix->starts[j], matrix->values + matrix->starts[j]);
  for (bfsens_index g = 0; g < plan->group_count; g++) {
    const front f = front_of(blocks, g);
    gather_front(plan, matrix, &f, local);
    if (LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, f.inner, f.inner, f.d, f.inner, f.pivots) != 0)
      return BFSENS_ERROR_SINGULAR;
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', f.inner, f.rim, f.d, f.inner, f.pivots, f.x, f.inner);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, f.rim, f.rim, f.inner, -1, f.b, f.rim, f.x,
                f.inner, 0, update, f.rim);
    for (bfsens_index j = 0; j < f.rim; j++)
      add_to_column(plan, schur, f.members[f.inner + j], f.rim, f.members + f.inner, update + j * f.rim);
  }
  return BFSENS_OK;
}

static void pick(const front *f, const double *whole, double *local) {
  for (int i = 0; i < f->inner + f->rim; i++)
    local[i] = whole[f->members[i]];
}

static void put_back(const front *f, const double *local, double *whole) {
  for (int i = 0; i < f->inner + f->rim; i++)
    whole[f->members[i]] = local[i];
}

static void solve_inner(const front *f, char job, double *local) {
  LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, job, f->inner, 1, f->d, f->inner, f->pivots, local, f->inner);
}

/* Takes a matrix, or its transpose, times x from y. */
static void subtract(const double *matrix, int rows, int columns, bool transpose, const double *x,
                     double *y) {
  cblas_dgemv(CblasColMajor, transpose ? CblasTrans : CblasNoTrans, rows, columns, -1, matrix, rows, x, 1, 1,
              y, 1);
}

void bfs_blocks_reduce(const bfs_blocks *blocks, bool transpose, double *whole, double *kept) {
  const bfs_condensation *plan = blocks->plan;
  for (bfsens_index g = 0; g < plan->group_count; g++) {
    const front f = front_of(blocks, g);
    double local[BFS_MOST_INNER + BFS_MOST_RIM];
    pick(&f, whole, local);
    if (transpose) {
      subtract(f.x, f.inner, f.rim, true, local, local + f.inner);
    } else {
      solve_inner(&f, 'N', local);
      subtract(f.b, f.rim, f.inner, false, local, local + f.inner);
    }
    put_back(&f, local, whole);
  }
  for (bfsens_index j = 0; j < plan->size; j++)
    if (plan->place[j] >= 0)
      kept[plan->place[j]] = whole[j];
}

void bfs_blocks_expand(const bfs_blocks *blocks, bool transpose, const double *kept, double *whole) {
  const bfs_condensation *plan = blocks->plan;
  for (bfsens_index j = 0; j < plan->size; j++)
    if (plan->place[j] >= 0)
      whole[j] = kept[plan->place[j]];
  for (bfsens_index g = 0; g < plan->group_count; g++) {
    const front f = front_of(blocks, g);
    double local[BFS_MOST_INNER + BFS_MOST_RIM];
    pick(&f, whole, local);
    if (transpose) {
      subtract(f.b, f.rim, f.inner, true, local + f.inner, local);
      solve_inner(&f, 'T', local);
    } else {
      subtract(f.x, f.inner, f.rim, false, local + f.inner, local);
    }
    put_back(&f, local, whole);
  }
}
