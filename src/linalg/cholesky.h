/* CHOLMOD's factors of a positive definite matrix: a mass, norm or Laplace matrix. */
#ifndef BFS_LINALG_CHOLESKY_H
#define BFS_LINALG_CHOLESKY_H

#include "linalg/sparse.h"

typedef struct bfs_cholesky bfs_cholesky;

/* The factors live as long as the pool. A matrix that is not positive definite is BFSENS_ERROR_SINGULAR. */
bfsens_status bfs_cholesky_create(bfs_pool *pool, const bfs_sparse *matrix, const bfs_cholesky **cholesky);

/* Overwrites `count` consecutive vectors with their solutions. Solves may run in parallel. */
bfsens_status bfs_cholesky_solve(const bfs_cholesky *cholesky, int count, double *x);

#endif
