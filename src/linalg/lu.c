/* UMFPACK's symmetric strategy on the order of the layout, with one analysis for every matrix of a pattern.
 * Its time goes into the many small fronts, so these are condensed first where that pays. A trial solve after
 * each factorisation decides whether solves need iterative refinement. */
#include "linalg/lu.h"

#include "linalg/blas.h"
#include "linalg/condense.h"

#include <cblas.h>
#include <math.h>
#include <umfpack.h>

/* What the sparse solver is given. */
typedef enum form { REAL, COMPLEX, CONDENSED, FORMS } form;

struct bfs_analysis {
  bfs_pool pool;
  pthread_mutex_t lock;
  const bfs_layout *layout;
  bfsens_index first; /* the first column of this process's share */
  bfs_sparse pattern;
  bfs_condensation plan;
  void *symbolic[FORMS];
  double entries[FORMS]; /* of L and U together */
};

struct bfs_lu {
  bfs_object base;
  bfs_system system;
  const bfs_layout *layout;
  bfs_blocks blocks; /* without a plan, unless it is condensed */
  void *factors;
  double bytes;
  int refinements;
};

bfsens_status bfsens_set_blas_threads(int threads) {
  if (threads < 1)
    return BFSENS_ERROR_ARGUMENT;
  openblas_set_num_threads(threads);
  return BFSENS_OK;
}

static void choose_settings(double control[UMFPACK_CONTROL]) {
  umfpack_dl_defaults(control);
  control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
  control[UMFPACK_ORDERING] = UMFPACK_ORDERING_NONE;
  control[UMFPACK_SINGLETONS] = 0;
  control[UMFPACK_IRSTEP] = 0;
  control[UMFPACK_SYM_PIVOT_TOLERANCE] = 1e-5; /* pivots off the diagonal would undo the ordering */
}

static bfsens_status explain(bfsens_context *context, bfsens_status status, bfsens_index unknowns) {
  if (status == BFSENS_ERROR_MEMORY)
    return BFS_FAIL(context, status,
                    "Out of memory in the sparse solver, at %lld unknowns. Use a coarser mesh, a lower order "
                    "or fewer threads.",
                    (long long)unknowns);
  if (status == BFSENS_ERROR_SINGULAR)
    return BFS_FAIL(
        context, status,
        "The matrix of %lld unknowns is singular. Move the wavenumber, the shift or the viscosity "
        "off the neutral mode, or refine a mesh whose triangles have all their nodes on walls.",
        (long long)unknowns);
  if (status != BFSENS_OK)
    return BFS_FAIL(context, status == BFSENS_ERROR_CANCELLED ? status : BFSENS_ERROR_CALLBACK,
                    "The solver given to bfsens_context_set_solver() returned %d. See its own report.",
                    (int)status);
  return BFSENS_OK;
}

static bfsens_status from_umfpack(bfsens_index code) {
  if (code == UMFPACK_OK)
    return BFSENS_OK;
  return code == UMFPACK_ERROR_out_of_memory || code == UMFPACK_ERROR_ordering_failed ? BFSENS_ERROR_MEMORY
                                                                                      : BFSENS_ERROR_SINGULAR;
}

static void release_analysis(void *resource) {
  bfs_analysis *analysis = resource;
  umfpack_dl_free_symbolic(&analysis->symbolic[REAL]);
  umfpack_zl_free_symbolic(&analysis->symbolic[COMPLEX]);
  umfpack_dl_free_symbolic(&analysis->symbolic[CONDENSED]);
  bfs_pool_release(&analysis->pool);
}

bfsens_status bfs_analysis_create(bfs_pool *pool, const bfs_layout *layout, struct bfs_entries *entries,
                                  bfs_analysis **analysis) {
  (void)entries;
  *analysis = BFS_NEW(pool, bfs_analysis, 1);
  BFS_ALLOCATED(pool);
  **analysis =
      (bfs_analysis){.pool.context = pool->context, .lock = PTHREAD_MUTEX_INITIALIZER, .layout = layout};
  return bfs_pool_own(pool, *analysis, release_analysis);
}

static const bfs_sparse *pattern_of(const bfs_analysis *analysis, form given) {
  return given == CONDENSED ? &analysis->plan.schur : &analysis->pattern;
}

static bfsens_status analyse_in_umfpack(bfs_analysis *a, form given) {
  double control[UMFPACK_CONTROL];
  double info[UMFPACK_INFO];
  choose_settings(control);
  const bfs_sparse *p = pattern_of(a, given);
  void **symbolic = &a->symbolic[given];
  const bfsens_index n = p->rows;
  const bfsens_index code =
      given == COMPLEX ? umfpack_zl_symbolic(n, n, p->starts, p->indices, NULL, NULL, symbolic, control, info)
                       : umfpack_dl_symbolic(n, n, p->starts, p->indices, NULL, symbolic, control, info);
  a->entries[given] = info[UMFPACK_SYMMETRIC_LUNZ];
  return explain(a->pool.context, from_umfpack(code), a->layout->count);
}

static bfsens_status analyse_locked(bfs_analysis *a, const bfs_system *system, bool may_condense,
                                    form *given) {
  bfsens_context *context = a->pool.context;
  const bfs_external_solver *external = &context->solver;
  const bfsens_index n = a->layout->count;
  if (!a->pattern.starts) {
    a->first = external->factor ? n * external->share / external->shares : 0;
    const bfsens_index end = external->factor ? n * (external->share + 1) / external->shares : n;
    BFS_TRY(bfs_system_pattern(&a->pool, system, a->layout, a->first, end - a->first, &a->pattern));
  }
  *given = system->is_complex ? COMPLEX : REAL;
  if (external->factor)
    return BFSENS_OK;
  const double start = bfs_seconds();
  if (*given == REAL && a->plan.size != n)
    BFS_TRY(bfs_condensation_create(&a->pool, &a->pattern, &a->plan));
  if (*given == REAL && may_condense && a->plan.group_count > 0)
    *given = CONDENSED;
  if (!a->symbolic[*given])
    BFS_TRY(analyse_in_umfpack(a, *given));
  bfs_count(context, BFSENS_STATISTIC_FACTOR_SECONDS, bfs_seconds() - start);
  return BFSENS_OK;
}

static bfsens_status analyse(bfs_analysis *analysis, const bfs_system *system, bool may_condense,
                             form *given) {
  pthread_mutex_lock(&analysis->lock);
  const bfsens_status status = analyse_locked(analysis, system, may_condense, given);
  pthread_mutex_unlock(&analysis->lock);
  return status;
}

/* UMFPACK's workspace, in its units of 16 bytes: its copy of the matrix, and the factors. With less, it
 * reallocates and collects garbage in every factorisation, and touches no less memory in the end. */
static double working_units(const bfs_analysis *analysis, form given) {
  const bfs_sparse *a = pattern_of(analysis, given);
  return (given == COMPLEX ? 2.8 : 2.3) * (double)a->starts[a->columns] + 20 * (double)a->rows +
         (given == COMPLEX ? 1.2 : 0.62) * analysis->entries[given];
}

bfsens_status bfs_analysis_bytes(bfs_analysis *analysis, const bfs_system *system, double *bytes) {
  form given = REAL;
  BFS_TRY(analyse(analysis, system, true, &given));
  const bfsens_index values =
      (given == COMPLEX ? 2 : 1) * analysis->pattern.starts[analysis->pattern.columns] +
      (given == CONDENSED ? analysis->plan.value_count : 0);
  *bytes = 16 * working_units(analysis, given) + 8 * (double)values;
  return BFSENS_OK;
}

static void release_factors(void *resource) {
  bfs_lu *lu = resource;
  const bfs_external_solver *external = &bfs_context_of(lu)->solver;
  if (external->factor)
    external->release(external->data, lu->factors);
  else if (lu->system.is_complex)
    umfpack_zl_free_numeric(&lu->factors);
  else
    umfpack_dl_free_numeric(&lu->factors);
}

static bfsens_status factor_in_umfpack(const bfs_analysis *analysis, form given, const bfs_sparse *a,
                                       bfs_lu *lu) {
  double control[UMFPACK_CONTROL];
  double info[UMFPACK_INFO];
  choose_settings(control);
  control[UMFPACK_ALLOC_INIT] = -working_units(analysis, given);
  void *symbolic = analysis->symbolic[given];
  const bfsens_index code =
      given == COMPLEX
          ? umfpack_zl_numeric(a->starts, a->indices, a->values, NULL, symbolic, &lu->factors, control, info)
          : umfpack_dl_numeric(a->starts, a->indices, a->values, symbolic, &lu->factors, control, info);
  lu->bytes = info[UMFPACK_NUMERIC_SIZE] * info[UMFPACK_SIZE_OF_UNIT] +
              (given == CONDENSED ? 8 * (double)analysis->plan.value_count : 0);
  bfs_log(
      bfs_context_of(lu), BFSENS_LOG_DEBUG,
      "Factored %lld unknowns, %lld of them condensed: %.3g Gflop, %.0f MB, %.0f pivots off the diagonal.",
      (long long)lu->layout->count, (long long)(lu->layout->count - a->rows), 1e-9 * info[UMFPACK_FLOPS],
      1e-6 * lu->bytes, info[UMFPACK_NOFF_DIAG]);
  return from_umfpack(code);
}

/* Gives the matrix for the sparse solver, and the time at which its assembly had ended. */
static bfsens_status assemble(const bfs_analysis *analysis, form given, bfs_lu *lu, bfs_pool *pool,
                              bfs_sparse *a, double *start) {
  BFS_SCRATCH(scratch, pool->context);
  bfs_sparse whole = analysis->pattern;
  BFS_TRY(bfs_system_fill(given == CONDENSED ? &scratch : pool, &lu->system, lu->layout, analysis->first,
                          &whole));
  *start = bfs_seconds();
  *a = whole;
  return given == CONDENSED ? bfs_condense(&lu->base.pool, &analysis->plan, &whole, &lu->blocks, pool, a)
                            : BFSENS_OK;
}

static bfsens_status factor(const bfs_analysis *analysis, form given, bfs_lu *lu) {
  bfsens_context *context = bfs_context_of(lu);
  const bfs_external_solver *external = &context->solver;
  BFS_SCRATCH(scratch, context);
  BFS_TRY(bfs_blas_reserve(&scratch));
  bfs_sparse a;
  double start = 0;
  BFS_TRY(assemble(analysis, given, lu, &scratch, &a, &start));
  const bfsens_status status =
      external->factor
          ? (bfsens_status)external->factor(external->data, a.rows, analysis->first, a.columns, a.starts,
                                            a.indices, a.values, given == COMPLEX, &lu->factors)
          : factor_in_umfpack(analysis, given, &a, lu);
  bfs_count(context, BFSENS_STATISTIC_FACTOR_SECONDS, bfs_seconds() - start);
  bfs_count(context, BFSENS_STATISTIC_FACTORIZATIONS, 1);
  if (status == BFSENS_OK || !external->factor) /* UMFPACK returns factors for a singular matrix too */
    BFS_TRY(bfs_pool_own(&lu->base.pool, lu, release_factors));
  return explain(context, status, lu->layout->count);
}

/* Both of these overwrite a load on the free unknowns with the solution, and use `work` of twice their
 * number. */
static bfsens_status solve_externally(const bfs_lu *lu, bool transpose, double *x, double *work) {
  const bfs_external_solver *external = &bfs_context_of(lu)->solver;
  if (!lu->system.is_complex)
    return (bfsens_status)external->solve(external->data, lu->factors, transpose, x);
  bfs_interleave(lu->layout->count, x, work);
  const int status = external->solve(external->data, lu->factors, transpose, work);
  bfs_split(lu->layout->count, work, x);
  return (bfsens_status)status;
}

static bfsens_status solve_in_umfpack(const bfs_lu *lu, bool transpose, double *x, double *work) {
  const bfsens_index n = lu->layout->count;
  const int job = transpose ? UMFPACK_Aat : UMFPACK_A;
  double control[UMFPACK_CONTROL];
  choose_settings(control);
  if (lu->blocks.plan) {
    double *kept = work + n;
    bfs_blocks_reduce(&lu->blocks, transpose, x, work);
    BFS_TRY(from_umfpack(umfpack_dl_solve(job, NULL, NULL, NULL, kept, work, lu->factors, control, NULL)));
    bfs_blocks_expand(&lu->blocks, transpose, kept, x);
    return BFSENS_OK;
  }
  bfs_copy(lu->system.is_complex ? 2 * n : n, x, work);
  return from_umfpack(lu->system.is_complex
                          ? umfpack_zl_solve(job, NULL, NULL, NULL, NULL, x, x + n, work, work + n,
                                             lu->factors, control, NULL)
                          : umfpack_dl_solve(job, NULL, NULL, NULL, x, work, lu->factors, control, NULL));
}

static bfsens_status substitute(const bfs_lu *lu, bool transpose, const double *load, double *x) {
  bfsens_context *context = bfs_context_of(lu);
  const bfsens_index n = lu->layout->count;
  const int parts = lu->system.is_complex ? 2 : 1;
  BFS_SCRATCH(scratch, context);
  if (lu->blocks.plan)
    BFS_TRY(bfs_blas_reserve(&scratch));
  double *y = BFS_NEW(&scratch, double, parts *n);
  double *work = BFS_NEW(&scratch, double, 2 * n);
  BFS_ALLOCATED(&scratch);
  for (int part = 0; part < parts; part++)
    bfs_layout_gather(lu->layout, load + part * lu->layout->size, y + part * n);
  const double start = bfs_seconds();
  const bfsens_status status =
      (context->solver.factor ? solve_externally : solve_in_umfpack)(lu, transpose, y, work);
  bfs_count(context, BFSENS_STATISTIC_SOLVE_SECONDS, bfs_seconds() - start);
  bfs_count(context, BFSENS_STATISTIC_SOLVES, 1);
  for (int part = 0; part < parts; part++)
    bfs_layout_scatter(lu->layout, y + part * n, x + part * lu->layout->size);
  return explain(context, status, n);
}

bfsens_status bfs_lu_solve(const bfs_lu *lu, bool transpose, const double *load, double *x) {
  if (lu->refinements == 0)
    return substitute(lu, transpose, load, x);
  const bfsens_index length = bfs_system_length(&lu->system);
  BFS_SCRATCH(scratch, bfs_context_of(lu));
  double *rest = BFS_COPY(&scratch, double, load, length);
  double *step = BFS_NEW(&scratch, double, length);
  BFS_ALLOCATED(&scratch);
  bfs_clear(length, x);
  for (int pass = 0; pass <= lu->refinements; pass++) {
    BFS_TRY(substitute(lu, transpose, rest, step));
    bfs_axpy(length, 1, step, x);
    if (pass < lu->refinements)
      bfs_system_apply(&lu->system, transpose, -1, step, rest);
  }
  return BFSENS_OK;
}

/* Solves for a known vector, with more refinement until the residual is small. */
static bfsens_status try_out(bfs_lu *lu) {
  const bfsens_index length = bfs_system_length(&lu->system);
  BFS_SCRATCH(scratch, bfs_context_of(lu));
  double *x = BFS_NEW(&scratch, double, length);
  double *rest = BFS_NEW(&scratch, double, length);
  BFS_ALLOCATED(&scratch);
  bfs_random(length, 1, x);
  for (bfsens_index at = 0; at < length; at += lu->layout->size)
    bfs_layout_project(lu->layout, x + at);
  bfs_system_apply(&lu->system, false, 1, x, rest);
  const double size = bfs_norm(length, rest);
  for (lu->refinements = 0; lu->refinements <= 3; lu->refinements++) {
    BFS_TRY(substitute(lu, false, rest, x));
    bfs_system_apply(&lu->system, false, -1, x, rest);
    for (bfsens_index at = 0; at < length; at += lu->layout->size)
      bfs_layout_project(lu->layout, rest + at);
    if (bfs_norm(length, rest) <= 1e-11 * size)
      return BFSENS_OK;
  }
  return explain(scratch.context, BFSENS_ERROR_SINGULAR, lu->layout->count);
}

static bfsens_status create(const bfs_analysis *analysis, const bfs_system *system, form given, bfs_lu **lu) {
  BFS_NEW_OBJECT(bfs_lu, made, analysis->pool.context);
  made->system = *system;
  made->layout = analysis->layout;
  BFS_TRY(factor(analysis, given, made));
  BFS_TRY(try_out(made));
  *lu = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_lu_create(bfs_analysis *analysis, const bfs_system *system, bfs_lu **lu) {
  form given = REAL;
  BFS_TRY(analyse(analysis, system, true, &given));
  const bfsens_status status = create(analysis, system, given, lu);
  if (status != BFSENS_ERROR_SINGULAR || given != CONDENSED)
    return status;
  BFS_TRY(analyse(analysis, system, false, &given)); /* a group may need a pivot from outside */
  return create(analysis, system, given, lu);
}

double bfs_lu_bytes(const bfs_lu *lu) {
  return lu->bytes;
}
