/* In a closed domain the first pressure is pinned. At beta = 0 the level is then set by its mean. At beta > 0
 * the level is an unknown again, but acts only through beta, so the matrix turns singular as beta tends to 0.
 * Writing the level as pi / beta gives a bordered system that stays regular:
 *
 *     A x + c pi = b,     c . x = (the sum of b's pressure rows) / beta,     c = A (p = 1) / beta. */
#include "flow/solver.h"

static double sum(bfsens_index n, const double *x) {
  double total = 0;
  for (bfsens_index i = 0; i < n; i++)
    total += x[i];
  return total;
}

static void raise_pressure(const bfsens_space *space, double amount, double *state) {
  for (bfsens_index i = bfs_offset(space, BFS_P); i < space->size; i++)
    state[i] += amount;
}

void bfs_remove_mean_pressure(const bfsens_space *space, double *state) {
  const bfsens_index n = space->pressure.count;
  const double *weights = space->pressure_weights;
  raise_pressure(space, -bfs_dot(n, weights, state + bfs_offset(space, BFS_P)) / sum(n, weights), state);
}

void bfs_remove_net_source(const bfsens_space *space, double *load) {
  const bfsens_index n = space->pressure.count;
  double *sources = load + bfs_offset(space, BFS_P);
  bfs_axpy(n, -sum(n, sources) / sum(n, space->pressure_weights), space->pressure_weights, sources);
}

static bool is_closed(const bfs_jacobian *jacobian, bfs_harmonic harmonic) {
  return !harmonic.spanwise_only && bfs_domain_is_closed(jacobian->domain, harmonic.parity);
}

static bfsens_status symbolic_of(const bfs_jacobian *jacobian, bfs_harmonic harmonic,
                                 bfs_symbolic **symbolic) {
  const bfs_unknowns *unknowns = NULL;
  BFS_TRY(bfs_domain_unknowns(jacobian->domain, bfs_harmonic_components(harmonic), harmonic.parity,
                              is_closed(jacobian, harmonic), &unknowns));
  *symbolic = unknowns->symbolic;
  return BFSENS_OK;
}

static bfsens_status add_border(bfs_solver *solver) {
  const bfsens_space *space = solver->jacobian->domain->space;
  bfs_pool *pool = &solver->base.pool;
  solver->border = BFS_NEW(pool, double, 2 * space->size);
  solver->bordered[0] = BFS_NEW(pool, double, 2 * space->size);
  solver->bordered[1] = BFS_NEW(pool, double, 2 * space->size);
  BFS_ALLOCATED(pool);
  raise_pressure(space, 1, solver->bordered[0]);
  bfs_sparse_apply(&space->gradient[BFS_W], false, -1, solver->bordered[0] + bfs_offset(space, BFS_P),
                   solver->border + bfs_offset(space, BFS_W));
  BFS_TRY(bfs_lu_solve(solver->lu, false, solver->border, solver->bordered[0]));
  return bfs_lu_solve(solver->lu, true, solver->border, solver->bordered[1]);
}

bfsens_status bfs_solver_create(const bfs_jacobian *jacobian, bfs_harmonic harmonic, bfs_solver **solver) {
  BFS_NEW_OBJECT(bfs_solver, made, bfs_context_of(jacobian));
  made->jacobian = bfs_hold(&made->base.pool, jacobian);
  BFS_ALLOCATED(&made->base.pool);
  made->harmonic = harmonic;
  made->system = bfs_harmonic_system(jacobian, harmonic);
  made->closed = is_closed(jacobian, harmonic);
  bfs_symbolic *symbolic = NULL;
  BFS_AUTO bfs_lu *lu = NULL;
  BFS_TRY(symbolic_of(jacobian, harmonic, &symbolic));
  BFS_TRY(bfs_lu_create(symbolic, &made->system, &lu));
  made->lu = bfs_hold(&made->base.pool, lu);
  BFS_ALLOCATED(&made->base.pool);
  if (made->closed && harmonic.beta > 0)
    BFS_TRY(add_border(made));
  *solver = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_solver_bytes(const bfs_jacobian *jacobian, bfs_harmonic harmonic, double *bytes) {
  const bfs_system system = bfs_harmonic_system(jacobian, harmonic);
  bfs_symbolic *symbolic = NULL;
  BFS_TRY(symbolic_of(jacobian, harmonic, &symbolic));
  return bfs_symbolic_bytes(symbolic, &system, bytes);
}

static bfsens_status solve_bordered(const bfs_solver *solver, bool transpose, double *x) {
  const bfsens_space *space = solver->jacobian->domain->space;
  const bfsens_index n = space->size;
  const bool is_complex = solver->system.is_complex;
  const double beta = solver->harmonic.beta;
  const double *z = solver->bordered[transpose];
  const double *sources = x + bfs_offset(space, BFS_P);
  const double complex source = bfs_complex(sum(space->pressure.count, sources),
                                            is_complex ? sum(space->pressure.count, sources + n) : 0);
  BFS_TRY(bfs_lu_solve(solver->lu, transpose, x, x));
  const double complex flux =
      bfs_complex(bfs_dot(n, solver->border, x), is_complex ? bfs_dot(n, solver->border, x + n) : 0);
  const double complex pi = (flux - source / beta) / bfs_complex_dot(n, solver->border, z);
  bfs_add_multiple(bfs_system_length(&solver->system), is_complex, -pi, z, x);
  raise_pressure(space, creal(pi) / beta, x);
  if (is_complex)
    raise_pressure(space, cimag(pi) / beta, x + n);
  return BFSENS_OK;
}

bfsens_status bfs_solver_solve(const bfs_solver *solver, bool transpose, const double *load, double *x) {
  if (!solver->closed)
    return bfs_lu_solve(solver->lu, transpose, load, x);
  const bfsens_space *space = solver->jacobian->domain->space;
  const bfsens_index length = bfs_system_length(&solver->system);
  bfs_copy(length, load, x);
  if (solver->border)
    return solve_bordered(solver, transpose, x);
  for (bfsens_index at = 0; at < length; at += space->size)
    bfs_remove_net_source(space, x + at);
  BFS_TRY(bfs_lu_solve(solver->lu, transpose, x, x));
  for (bfsens_index at = 0; at < length; at += space->size)
    bfs_remove_mean_pressure(space, x + at);
  return BFSENS_OK;
}

bfsens_status bfs_solver_solve_complex(const bfs_solver *solver, bool transpose, double *x) {
  if (!solver->closed)
    return bfs_lu_solve_many(solver->lu, transpose, solver->system.is_complex ? 1 : 2, x);

  double *imaginary = x + solver->system.size;
  BFS_TRY(bfs_solver_solve(solver, transpose, x, x));
  return solver->system.is_complex ? BFSENS_OK : bfs_solver_solve(solver, transpose, imaginary, imaginary);
}

/* Row j of A^T x, for a velocity, and for one part of x. */
static double complex transposed_row(const bfs_system *system, bfsens_index j, const double *x) {
  double complex sum = 0;
  for (const bfs_term *term = system->terms; term < system->terms + system->term_count; term++)
    if (j >= term->column && j < term->column + term->block->columns)
      sum += term->coefficient * bfs_sparse_column_dot(term->block, j - term->column, x + term->row);
  return sum;
}

void bfs_solver_transposed_reaction(const bfs_solver *solver, const double *x, double *load) {
  const bfs_domain *domain = solver->jacobian->domain;
  const bfs_system *system = &solver->system;
  const bfsens_index n = system->size;
  for (int c = BFS_U; c <= BFS_P; c++)
    for (bfsens_index node = 0; node < bfs_field_of(domain->space, c)->count; node++) {
      const bfsens_index j = bfs_offset(domain->space, c) + node;
      double complex reaction = 0;
      if (c != BFS_P && domain->node_kinds[node] != BFS_FREE_NODE) {
        reaction = load[j] - transposed_row(system, j, x);
        if (system->is_complex)
          reaction += bfs_complex(0, 1) * (load[n + j] - transposed_row(system, j, x + n));
      }

      load[j] = creal(reaction);
      if (system->is_complex)
        load[n + j] = cimag(reaction);
    }
}
