/* A system is condensed, unless the context has a solver of its own. A trial solve after each factorisation
 * decides how many steps of iterative refinement its solves need. If a few are not enough, some patch lacked
 * a pivot, and UMFPACK factors the whole matrix instead. */
#include "linalg/lu.h"

#include "linalg/assembled.h"
#include "linalg/fronts.h"

#include <math.h>

/* The residual of a trial solve, relative to its load. Sound factors reach 1e-15 to 1e-13. */
static const double largest_residual = 1e-11;

/* Factors that need more steps than this gain under three digits in each, and are not to be trusted. */
enum { MOST_REFINEMENTS = 3 };

struct bfs_symbolic {
  bfs_pool pool;
  pthread_mutex_t lock;
  const bfs_layout *layout;
  const bfs_entries *entries;
  const bfs_tree *tree;
  bfs_assembled_pattern pattern;
};

struct bfs_lu {
  bfs_object base;
  bfs_system system;
  const bfs_layout *layout;
  const bfs_fronts *fronts; /* one of these two is NULL */
  const bfs_assembled *assembled;
  int refinements;
};

static void release_symbolic(void *resource) {
  bfs_pool_release(&((bfs_symbolic *)resource)->pool);
}

bfsens_status bfs_symbolic_create(bfs_pool *pool, const bfs_layout *layout, const bfs_entries *entries,
                                  bfs_symbolic **symbolic) {
  *symbolic = BFS_NEW(pool, bfs_symbolic, 1);
  BFS_ALLOCATED(pool);
  **symbolic = (bfs_symbolic){
      .pool.context = pool->context, .lock = PTHREAD_MUTEX_INITIALIZER, .layout = layout, .entries = entries};
  return bfs_pool_own(pool, *symbolic, release_symbolic);
}

static bool may_condense(const bfs_symbolic *symbolic) {
  return symbolic->entries && !symbolic->pool.context->solver.factor;
}

static bfsens_status prepare_tree(bfs_symbolic *a) {
  pthread_mutex_lock(&a->lock);
  const bfsens_status status =
      a->tree ? BFSENS_OK : bfs_tree_create(&a->pool, &a->entries->cells, a->layout, &a->tree);
  pthread_mutex_unlock(&a->lock);
  return status;
}

static bfsens_status prepare_pattern(bfs_symbolic *a, const bfs_system *system) {
  pthread_mutex_lock(&a->lock);
  const bfsens_status status =
      a->pattern.layout ? BFSENS_OK : bfs_assembled_pattern_create(&a->pool, system, a->layout, &a->pattern);
  pthread_mutex_unlock(&a->lock);
  return status;
}

bfsens_status bfs_symbolic_bytes(bfs_symbolic *symbolic, const bfs_system *system, double *bytes) {
  *bytes = 0; /* a solver of the context's own runs on one thread, whatever it takes */
  if (!may_condense(symbolic))
    return BFSENS_OK;
  BFS_TRY(prepare_tree(symbolic));
  *bytes = bfs_tree_peak_bytes(symbolic->tree, system->is_complex, BFS_DOUBLE, 1);
  return BFSENS_OK;
}

static bfsens_status condense(bfs_symbolic *symbolic, bfs_lu *lu) {
  BFS_SCRATCH(scratch, bfs_context_of(lu));
  bfs_cell_matrices matrices;
  BFS_TRY(bfs_entries_cut(&scratch, symbolic->entries, &lu->system, &matrices));
  if (!matrices.fill)
    return BFSENS_ERROR_SINGULAR;

  BFS_TRY(prepare_tree(symbolic));
  bfs_log(scratch.context, BFSENS_LOG_DEBUG, "Fronts: %lld, the widest of %d rows, in %d stages; %.3g Gflop.",
          (long long)symbolic->tree->front_count, symbolic->tree->widest, symbolic->tree->stage_count,
          1e-9 * bfs_tree_flops(symbolic->tree));
  return bfs_fronts_create(&lu->base.pool, symbolic->tree, &matrices, BFS_DOUBLE, &lu->fronts);
}

static bfsens_status factor_whole(bfs_symbolic *symbolic, bfs_lu *lu) {
  BFS_TRY(prepare_pattern(symbolic, &lu->system));
  return bfs_assembled_create(&lu->base.pool, &symbolic->pattern, &lu->system, &lu->assembled);
}

static bfsens_status substitute(const bfs_lu *lu, bool transpose, int count, double *x) {
  const double start = bfs_seconds();
  if (lu->fronts)
    BFS_TRY(bfs_fronts_solve(lu->fronts, transpose, count, x));
  for (int k = 0; k < count && lu->assembled; k++)
    BFS_TRY(bfs_assembled_solve(lu->assembled, transpose, x + k * bfs_system_length(&lu->system)));

  bfs_count(bfs_context_of(lu), BFSENS_STATISTIC_SOLVE_SECONDS, bfs_seconds() - start);
  bfs_count(bfs_context_of(lu), BFSENS_STATISTIC_SOLVES, count);
  return BFSENS_OK;
}

static bfsens_status explain(bfsens_context *context, const bfs_layout *layout, bfsens_status status) {
  if (status != BFSENS_ERROR_SINGULAR)
    return status;
  return BFS_FAIL(context, status,
                  "The matrix of %lld unknowns is singular. Move the wavenumber, the shift or the viscosity "
                  "off the neutral mode, or refine a mesh whose triangles have all their nodes on walls.",
                  (long long)layout->count);
}

/* x += LU^-1 (b - A x), from x = 0. */
static bfsens_status solve_with_refinement(const bfs_lu *lu, bool transpose, int count, double *x) {
  const bfsens_index length = bfs_system_length(&lu->system);
  BFS_SCRATCH(scratch, bfs_context_of(lu));
  double *residual = BFS_COPY(&scratch, double, x, count *length);
  double *step = BFS_NEW(&scratch, double, count *length);
  BFS_ALLOCATED(&scratch);

  bfs_clear(count * length, x);
  for (int pass = 0; pass <= lu->refinements; pass++) {
    bfs_copy(count * length, residual, step);
    BFS_TRY(substitute(lu, transpose, count, step));
    bfs_axpy(count * length, 1, step, x);
    for (int k = 0; k < count && pass < lu->refinements; k++)
      bfs_system_apply(&lu->system, transpose, -1, step + k * length, residual + k * length);
  }
  return BFSENS_OK;
}

bfsens_status bfs_lu_solve_many(const bfs_lu *lu, bool transpose, int count, double *x) {
  return explain(bfs_context_of(lu), lu->layout,
                 (lu->refinements > 0 ? solve_with_refinement : substitute)(lu, transpose, count, x));
}

bfsens_status bfs_lu_solve(const bfs_lu *lu, bool transpose, const double *load, double *x) {
  bfs_copy(bfs_system_length(&lu->system), load, x);
  return bfs_lu_solve_many(lu, transpose, 1, x);
}

static void project(const bfs_lu *lu, double *x) {
  for (bfsens_index at = 0; at < bfs_system_length(&lu->system); at += lu->layout->size)
    bfs_layout_project(lu->layout, x + at);
}

/* Solves for a known vector, with more refinement until the residual is small. */
static bfsens_status try_out(bfs_lu *lu) {
  const bfsens_index length = bfs_system_length(&lu->system);
  BFS_SCRATCH(scratch, bfs_context_of(lu));
  double *x = BFS_NEW(&scratch, double, length);
  double *residual = BFS_NEW(&scratch, double, length);
  BFS_ALLOCATED(&scratch);

  bfs_random(length, 1, x);
  project(lu, x);
  bfs_system_apply(&lu->system, false, 1, x, residual);
  const double load = bfs_norm(length, residual);

  for (lu->refinements = 0; lu->refinements <= MOST_REFINEMENTS; lu->refinements++) {
    bfs_copy(length, residual, x);
    BFS_TRY(substitute(lu, false, 1, x));
    bfs_system_apply(&lu->system, false, -1, x, residual);
    project(lu, residual);

    const double left = bfs_norm(length, residual);
    bfs_log(scratch.context, BFSENS_LOG_DEBUG, "Factored %lld unknowns by %s: %.0f MB, residual %.1e.",
            (long long)lu->layout->count, lu->fronts ? "condensation" : "the sparse solver",
            1e-6 * bfs_lu_bytes(lu), left / load);
    if (left <= largest_residual * load)
      return BFSENS_OK;
  }
  return BFSENS_ERROR_SINGULAR;
}

static bfsens_status create(bfs_symbolic *symbolic, const bfs_system *system, bool is_condensed,
                            bfs_lu **lu) {
  bfsens_context *context = symbolic->pool.context;
  BFS_NEW_OBJECT(bfs_lu, made, context);
  made->system = *system;
  made->layout = symbolic->layout;

  const double start = bfs_seconds();
  const bfsens_status status = (is_condensed ? condense : factor_whole)(symbolic, made);
  bfs_count(context, BFSENS_STATISTIC_FACTOR_SECONDS, bfs_seconds() - start);
  bfs_count(context, BFSENS_STATISTIC_FACTORIZATIONS, 1);
  BFS_TRY(status);

  BFS_TRY(try_out(made));
  *lu = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_lu_create(bfs_symbolic *symbolic, const bfs_system *system, bfs_lu **lu) {
  bfsens_status status = BFSENS_ERROR_SINGULAR;
  if (may_condense(symbolic))
    status = create(symbolic, system, true, lu);
  if (status == BFSENS_ERROR_SINGULAR)
    status = create(symbolic, system, false, lu);
  return explain(symbolic->pool.context, symbolic->layout, status);
}

double bfs_lu_bytes(const bfs_lu *lu) {
  return lu->fronts ? bfs_tree_factor_bytes(lu->fronts->tree, lu->system.is_complex, BFS_DOUBLE)
                    : lu->assembled->bytes;
}

bool bfs_lu_is_condensed(const bfs_lu *lu) {
  return lu->fronts != NULL;
}
