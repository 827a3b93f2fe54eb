#include "linalg/assembled.h"

#include "linalg/blas.h"

#include <umfpack.h>

/* A pivot on the diagonal is taken unless it is smaller than this, since one off it would undo the ordering.
 */
static const double smallest_diagonal_pivot = 1e-5;

/* UMFPACK's symmetric strategy, on the order of the layout. Refinement is the caller's. */
static void choose_settings(double control[UMFPACK_CONTROL]) {
  umfpack_dl_defaults(control);
  control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
  control[UMFPACK_ORDERING] = UMFPACK_ORDERING_NONE;
  control[UMFPACK_SINGLETONS] = 0;
  control[UMFPACK_IRSTEP] = 0;
  control[UMFPACK_SYM_PIVOT_TOLERANCE] = smallest_diagonal_pivot;
}

static bfsens_status from_umfpack(bfsens_index code) {
  if (code == UMFPACK_OK)
    return BFSENS_OK;
  return code == UMFPACK_ERROR_out_of_memory || code == UMFPACK_ERROR_ordering_failed ? BFSENS_ERROR_MEMORY
                                                                                      : BFSENS_ERROR_SINGULAR;
}

static bfsens_status explain(const bfs_assembled *assembled, bfsens_status status) {
  if (status == BFSENS_OK || status == BFSENS_ERROR_SINGULAR)
    return status;
  if (status == BFSENS_ERROR_MEMORY)
    return BFS_FAIL(assembled->context, status,
                    "Out of memory in the sparse solver, at %lld unknowns. Use a coarser mesh, a lower order "
                    "or fewer threads.",
                    (long long)assembled->layout->count);
  return BFS_FAIL(assembled->context, status == BFSENS_ERROR_CANCELLED ? status : BFSENS_ERROR_CALLBACK,
                  "The solver given to bfsens_context_set_solver() returned %d. See its own report.",
                  (int)status);
}

bfsens_status bfs_assembled_pattern_create(bfs_pool *pool, const bfs_system *system, const bfs_layout *layout,
                                           bfs_assembled_pattern *pattern) {
  const bfs_external_solver *external = &pool->context->solver;
  const bfsens_index n = layout->count;
  bfs_assembled_pattern made = {.layout = layout,
                                .first = external->factor ? n * external->share / external->shares : 0};
  const bfsens_index end = external->factor ? n * (external->share + 1) / external->shares : n;

  BFS_TRY(bfs_system_pattern(pool, system, layout, made.first, end - made.first, &made.columns));
  *pattern = made;
  return BFSENS_OK;
}

static void release_factors(void *resource) {
  bfs_assembled *assembled = resource;
  const bfs_external_solver *external = &assembled->context->solver;
  if (external->factor)
    external->release(external->data, assembled->factors);
  else if (assembled->is_complex)
    umfpack_zl_free_numeric(&assembled->factors);
  else
    umfpack_dl_free_numeric(&assembled->factors);
}

static bfsens_status factor_in_umfpack(bfs_assembled *assembled, const bfs_sparse *a) {
  double control[UMFPACK_CONTROL];
  double info[UMFPACK_INFO];
  void *symbolic = NULL;
  bfsens_index code = UMFPACK_OK;
  const bfsens_index n = a->rows;
  choose_settings(control);

  if (assembled->is_complex) {
    code = umfpack_zl_symbolic(n, n, a->starts, a->indices, NULL, NULL, &symbolic, control, info);
    if (code == UMFPACK_OK)
      code = umfpack_zl_numeric(a->starts, a->indices, a->values, NULL, symbolic, &assembled->factors,
                                control, info);
    umfpack_zl_free_symbolic(&symbolic);
  } else {
    code = umfpack_dl_symbolic(n, n, a->starts, a->indices, NULL, &symbolic, control, info);
    if (code == UMFPACK_OK)
      code =
          umfpack_dl_numeric(a->starts, a->indices, a->values, symbolic, &assembled->factors, control, info);
    umfpack_dl_free_symbolic(&symbolic);
  }

  assembled->bytes = info[UMFPACK_NUMERIC_SIZE] * info[UMFPACK_SIZE_OF_UNIT];
  return from_umfpack(code);
}

bfsens_status bfs_assembled_create(bfs_pool *pool, const bfs_assembled_pattern *pattern,
                                   const bfs_system *system, const bfs_assembled **assembled) {
  const bfs_external_solver *external = &pool->context->solver;
  BFS_SCRATCH(scratch, pool->context);
  BFS_TRY(bfs_blas_reserve(&scratch));
  bfs_assembled *made = BFS_NEW(pool, bfs_assembled, 1);
  BFS_ALLOCATED(pool);
  *made =
      (bfs_assembled){.context = pool->context, .layout = pattern->layout, .is_complex = system->is_complex};
  *assembled = made;

  bfs_sparse a = pattern->columns;
  BFS_TRY(bfs_system_fill(&scratch, system, pattern->layout, pattern->first, &a));
  const bfsens_status status =
      external->factor
          ? (bfsens_status)external->factor(external->data, a.rows, pattern->first, a.columns, a.starts,
                                            a.indices, a.values, made->is_complex, &made->factors)
          : factor_in_umfpack(made, &a);

  if (status == BFSENS_OK || !external->factor) /* UMFPACK returns factors for a singular matrix too */
    BFS_TRY(bfs_pool_own(pool, made, release_factors));
  return explain(made, status);
}

/* Both of these overwrite a load on the free unknowns with the solution, and use `work` of the same length.
 */
static bfsens_status solve_externally(const bfs_assembled *assembled, bool transpose, double *x,
                                      double *work) {
  const bfs_external_solver *external = &assembled->context->solver;
  if (!assembled->is_complex)
    return (bfsens_status)external->solve(external->data, assembled->factors, transpose, x);

  bfs_interleave(assembled->layout->count, x, work);
  const int status = external->solve(external->data, assembled->factors, transpose, work);
  bfs_split(assembled->layout->count, work, x);
  return (bfsens_status)status;
}

static bfsens_status solve_in_umfpack(const bfs_assembled *assembled, bool transpose, double *x,
                                      double *work) {
  const bfsens_index n = assembled->layout->count;
  const int job = transpose ? UMFPACK_Aat : UMFPACK_A;
  double control[UMFPACK_CONTROL];
  choose_settings(control);

  bfs_copy(assembled->is_complex ? 2 * n : n, x, work);
  return from_umfpack(assembled->is_complex ? umfpack_zl_solve(job, NULL, NULL, NULL, NULL, x, x + n, work,
                                                               work + n, assembled->factors, control, NULL)
                                            : umfpack_dl_solve(job, NULL, NULL, NULL, x, work,
                                                               assembled->factors, control, NULL));
}

bfsens_status bfs_assembled_solve(const bfs_assembled *assembled, bool transpose, double *x) {
  const bfs_layout *layout = assembled->layout;
  const int parts = assembled->is_complex ? 2 : 1;
  BFS_SCRATCH(scratch, assembled->context);
  double *unknowns = BFS_NEW(&scratch, double, parts * layout->count);
  double *work = BFS_NEW(&scratch, double, parts * layout->count);
  BFS_ALLOCATED(&scratch);

  for (int part = 0; part < parts; part++)
    bfs_layout_gather(layout, x + part * layout->size, unknowns + part * layout->count);
  const bfsens_status status = (assembled->context->solver.factor ? solve_externally : solve_in_umfpack)(
      assembled, transpose, unknowns, work);
  for (int part = 0; part < parts; part++)
    bfs_layout_scatter(layout, unknowns + part * layout->count, x + part * layout->size);
  return explain(assembled, status);
}
