/* Arnoldi's method without restarts. */
#include "linalg/arnoldi.h"

#include <math.h>

bfsens_status bfs_eigenproblem_start(bfsens_context *context, const bfs_eigenproblem *problem,
                                     double *vector) {
  const bfsens_index length = problem->is_complex ? 2 * problem->size : problem->size;
  BFS_SCRATCH(scratch, context);
  double *random = BFS_NEW(&scratch, double, length);
  BFS_ALLOCATED(&scratch);
  bfs_random(length, 1, random);
  BFS_TRY(problem->apply(problem->data, problem->start ? problem->start : random, vector));
  const double norm = bfs_norm(length, vector);
  if (!isnormal(norm))
    return BFS_FAIL(context, BFSENS_ERROR_NOT_FOUND,
                    "The mesh leaves no velocity free, so there are no modes. Refine it.");
  bfs_scale(length, 1 / norm, vector);
  return BFSENS_OK;
}

bfsens_status bfs_arnoldi(bfs_pool *pool, const bfs_eigenproblem *problem, int steps, bool with_vectors,
                          bfs_eigenpairs *pairs) {
  const bfsens_index n = problem->size;
  BFS_SCRATCH(scratch, pool->context);
  double *start = BFS_NEW(&scratch, double, 2 * n);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_eigenproblem_start(pool->context, problem, start));

  bfs_eigenproblem started = *problem;
  started.start = start;
  bfs_krylov_basis basis;
  BFS_TRY(bfs_krylov_open(&scratch, &started, (bfs_subspace){0}, steps, &basis));
  while (basis.steps < steps && !basis.exhausted)
    BFS_TRY(bfs_krylov_step(pool->context, &basis));

  bfs_ritz_pairs ritz;
  BFS_TRY(bfs_krylov_ritz_pairs(pool, &basis, &ritz));
  *pairs = (bfs_eigenpairs){.count = ritz.count,
                            .values = ritz.values,
                            .residuals = ritz.residuals,
                            .vectors = with_vectors ? BFS_NEW(pool, double, 2 * n * ritz.count) : NULL};
  BFS_ALLOCATED(pool);
  for (int k = 0; k < ritz.count && with_vectors; k++)
    bfs_krylov_ritz_vector(&basis, &ritz, k, pairs->vectors + 2 * n * k);
  return BFSENS_OK;
}
