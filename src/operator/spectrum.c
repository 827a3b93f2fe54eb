/* Eigenpairs near one shift. The Krylov vectors hold only velocities, weighed so that their Euclidean norm is
 * close to the energy. One more solve then restores the pressure, and the true residual rejects what is
 * spurious. */
#include "operator/modes.h"

#include <math.h>

typedef struct inverse {
  const bfs_solver *solver;
  const bfsens_space *space;
  double *scales, *velocity, *state;
  bfs_eigenproblem problem;
} inverse;

/* Leaves (A + shift M)^-1 M x in the state, for one or two parts of x. */
static bfsens_status solve(const inverse *inv, int parts, const double *x) {
  const bfsens_index nodes = inv->space->velocity.count;
  bfs_clear(parts * inv->space->size, inv->state);
  for (int part = 0; part < parts; part++) {
    for (bfsens_index i = 0; i < inv->problem.size; i++)
      inv->velocity[i] = x[part * inv->problem.size + i] / inv->scales[i % nodes];
    bfs_space_add_mass(inv->space, 1, inv->velocity, inv->state + part * inv->space->size);
  }
  return parts == 2 ? bfs_solver_solve_complex(inv->solver, false, inv->state)
                    : bfs_solver_solve(inv->solver, false, inv->state, inv->state);
}

static bfsens_status apply(void *data, const double *x, double *y) {
  const inverse *inv = data;
  const int parts = inv->problem.is_complex ? 2 : 1;
  BFS_TRY(bfs_progress(bfs_context_of(inv->solver), "modes", 0));
  BFS_TRY(solve(inv, parts, x));
  for (int part = 0; part < parts; part++)
    for (bfsens_index i = 0; i < inv->problem.size; i++)
      *y++ = inv->state[part * inv->space->size + i] * inv->scales[i % inv->space->velocity.count];
  return BFSENS_OK;
}

static bfsens_status prepare(bfs_pool *pool, const bfs_solver *solver, inverse *inv) {
  const bfsens_space *space = solver->jacobian->domain->space;
  *inv = (inverse){solver,
                   space,
                   BFS_NEW(pool, double, space->velocity.count),
                   BFS_NEW(pool, double, space->size),
                   BFS_NEW(pool, double, 2 * space->size),
                   {bfs_offset(space, solver->harmonic.beta > 0 ? BFS_P : BFS_W), solver->system.is_complex,
                    apply, inv, NULL}};
  BFS_ALLOCATED(pool);
  bfs_space_node_scales(space, inv->scales);
  return BFSENS_OK;
}

/* Gives a mode unit energy, and makes its largest velocity real and positive. */
static void normalize(const bfsens_space *space, double *state) {
  const bfsens_index n = space->size;
  double complex peak = 0;
  double largest = 0;
  for (bfsens_index i = 0; i < bfs_offset(space, BFS_P); i++)
    if (state[i] * state[i] + state[n + i] * state[n + i] > largest) {
      largest = state[i] * state[i] + state[n + i] * state[n + i];
      peak = bfs_complex(state[i], state[n + i]);
    }
  const double energy = bfs_space_energy(space, state) + bfs_space_energy(space, state + n);
  bfs_complex_scale(n, conj(peak) / sqrt(largest * energy), state);
}

static bfsens_status measure_residual(const inverse *inv, bfs_mode *mode) {
  const bfs_jacobian *jacobian = inv->solver->jacobian;
  const bfsens_index n = inv->space->size;
  bfs_harmonic harmonic = inv->solver->harmonic;
  harmonic.shift = mode->value;
  bfs_system system = bfs_harmonic_system(jacobian, harmonic);
  system.is_complex = true;
  const bfs_layout *layout = NULL;
  BFS_TRY(bfs_harmonic_layout(jacobian->domain, harmonic, &layout));
  double *sum = inv->state;
  double norms[2]; /* of the viscous and transport terms of each component, and of all the terms */
  for (int whole = 0; whole < 2; whole++) {
    bfs_clear(2 * n, sum);
    if (whole)
      bfs_system_apply(&system, false, 1, mode->state, sum);
    for (bfsens_index part = 0; part < 2 * n; part += n) {
      for (bfsens_index at = part; !whole && at < part + inv->problem.size; at += inv->space->velocity.count)
        bfs_sparse_apply(&jacobian->transport, false, 1, mode->state + at, sum + at);
      if (!whole)
        bfs_space_add_mass(inv->space, jacobian->viscosity * harmonic.beta * harmonic.beta,
                           mode->state + part, sum + part);
      bfs_layout_project(layout, sum + part);
    }
    norms[whole] = bfs_norm(2 * n, sum);
  }
  mode->residual = norms[1] / norms[0];
  return BFSENS_OK;
}

static double complex eigenvalue_of(const bfs_solver *solver, double complex inverted) {
  const double complex value = solver->harmonic.shift - 1 / inverted;
  return fabs(cimag(value)) * cabs(inverted) < 1e-7 ? creal(value) : value;
}

bfsens_status bfs_find_modes(const bfs_solver *solver, int count, int restarts, bfs_mode_list *list) {
  BFS_SCRATCH(scratch, bfs_context_of(solver));
  inverse inv;
  bfs_eigenpairs pairs;
  BFS_TRY(prepare(&scratch, solver, &inv));
  BFS_TRY(bfs_arpack(&scratch, &inv.problem, count, 1e-9, restarts, &pairs));
  bfs_mode *items = BFS_NEW(list->pool, bfs_mode, list->count + pairs.count);
  BFS_ALLOCATED(list->pool);
  for (int k = 0; k < list->count; k++)
    items[k] = list->items[k];
  list->items = items;
  for (int k = 0; k < pairs.count; k++) {
    BFS_TRY(solve(&inv, 2, pairs.vectors + 2 * inv.problem.size * k));
    bfs_mode mode = {.value = eigenvalue_of(solver, pairs.values[k]),
                     .state = BFS_COPY(list->pool, double, inv.state, 2 * inv.space->size)};
    BFS_ALLOCATED(list->pool);
    normalize(inv.space, mode.state);
    BFS_TRY(measure_residual(&inv, &mode));
    if (mode.residual < 1e-6)
      items[list->count++] = mode;
  }
  return BFSENS_OK;
}

bfsens_status bfs_glimpse_modes(bfs_pool *pool, const bfs_solver *solver, int steps,
                                bfs_eigenpairs *estimates) {
  BFS_SCRATCH(scratch, pool->context);
  inverse inv;
  BFS_TRY(prepare(&scratch, solver, &inv));
  BFS_TRY(bfs_arnoldi(pool, &inv.problem, steps, false, estimates));
  for (int k = 0; k < estimates->count; k++)
    estimates->values[k] = eigenvalue_of(solver, estimates->values[k]);
  return BFSENS_OK;
}
