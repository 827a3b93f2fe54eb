#include "linalg/cholesky.h"

#include <cholmod.h>

struct bfs_cholesky {
  bfsens_context *context;
  cholmod_factor *factor;
};

/* Each call has its own settings and workspace. The simplicial code starts no OpenMP threads in the host. */
static void start(cholmod_common *common) {
  cholmod_l_start(common);
  common->print = 0;
  common->nmethods = 1;
  common->method[0].ordering = CHOLMOD_AMD;
  common->supernodal = CHOLMOD_SIMPLICIAL;
  common->final_ll = 1;
}

static bfsens_status finish(bfsens_context *context, cholmod_common *common) {
  const int status = common->status;
  cholmod_l_finish(common);
  if (status == CHOLMOD_NOT_POSDEF)
    return BFS_FAIL(context, BFSENS_ERROR_SINGULAR,
                    "A mass or norm matrix is not positive definite. Check the mesh for degenerate cells.");
  if (status < CHOLMOD_OK)
    return BFS_FAIL(context, BFSENS_ERROR_MEMORY,
                    "Out of memory in a mass or norm matrix. Use a coarser mesh or a lower order.");
  return BFSENS_OK;
}

static void release(void *resource) {
  cholmod_factor *factor = resource;
  cholmod_common common;
  start(&common);
  cholmod_l_free_factor(&factor, &common);
  cholmod_l_finish(&common);
}

bfsens_status bfs_cholesky_create(bfs_pool *pool, const bfs_sparse *matrix, const bfs_cholesky **cholesky) {
  bfs_cholesky *made = BFS_NEW(pool, bfs_cholesky, 1);
  BFS_ALLOCATED(pool);
  cholmod_sparse upper = {.nrow = (size_t)matrix->rows,
                          .ncol = (size_t)matrix->columns,
                          .nzmax = (size_t)matrix->starts[matrix->columns],
                          .p = matrix->starts,
                          .i = matrix->indices,
                          .x = matrix->values,
                          .stype = 1,
                          .itype = CHOLMOD_LONG,
                          .xtype = CHOLMOD_REAL,
                          .dtype = CHOLMOD_DOUBLE,
                          .sorted = 1,
                          .packed = 1};
  cholmod_common common;
  start(&common);
  *made = (bfs_cholesky){pool->context, cholmod_l_analyze(&upper, &common)};
  if (made->factor)
    cholmod_l_factorize(&upper, made->factor, &common);
  const bfsens_status status = finish(pool->context, &common);
  BFS_TRY(bfs_pool_own(pool, made->factor, release));
  *cholesky = made;
  return status;
}

bfsens_status bfs_cholesky_solve(const bfs_cholesky *cholesky, int count, double *x) {
  const size_t n = cholesky->factor->n;
  cholmod_dense load = {.nrow = n,
                        .ncol = (size_t)count,
                        .nzmax = n * (size_t)count,
                        .d = n,
                        .x = x,
                        .xtype = CHOLMOD_REAL,
                        .dtype = CHOLMOD_DOUBLE};
  cholmod_common common;
  start(&common);
  cholmod_dense *solution = cholmod_l_solve(CHOLMOD_A, cholesky->factor, &load, &common);
  if (solution) {
    bfs_copy((bfsens_index)load.nzmax, solution->x, x);
    cholmod_l_free_dense(&solution, &common);
  }
  return finish(cholesky->context, &common);
}
