/* Adjoint modes, and the distance between eigenvalues, by inverse iteration. */
#include "operator/modes.h"

#include <math.h>

/* The shift lies beside the eigenvalue by this share of its scale, so each step gains about seven digits. */
static const double beside_share = 1e-7;
enum { INVERSE_STEPS = 5 };

double bfs_eigenvalue_scale(const bfsens_flow *flow, double complex value) {
  return fmax(cabs(value), flow->viscosity / (flow->domain->length * flow->domain->length));
}

static void weigh(const bfsens_space *space, const double *x, double *weighted) {
  bfs_clear(2 * space->size, weighted);
  bfs_space_add_mass(space, 1, x, weighted);
  bfs_space_add_mass(space, 1, x + space->size, weighted + space->size);
}

/* x <- (A + shift M)^-1 M x, or the same with the transpose, from a random start. With a mode q `removed`,
 * whose adjoint is b, each step ends with x <- x - (b^T M x) q. Gives the growth of |x| in the last step. */
static bfsens_status iterate(const bfs_solver *solver, bool transpose, const bfs_mode *removed, double *x,
                             double *growth) {
  const bfsens_space *space = solver->jacobian->domain->space;
  const bfsens_index n = space->size;
  BFS_SCRATCH(scratch, bfs_context_of(solver));
  double *work = BFS_NEW(&scratch, double, 2 * n);
  BFS_ALLOCATED(&scratch);

  bfs_random(2 * n, 1, x);
  for (int step = 0; step < INVERSE_STEPS; step++) {
    weigh(space, x, work);
    BFS_TRY(bfs_solver_solve_complex(solver, transpose, work));
    bfs_copy(2 * n, work, x);

    if (removed) {
      weigh(space, x, work);
      const double complex share = bfs_complex_dot(n, removed->adjoint, work);
      bfs_copy(2 * n, removed->state, work);
      bfs_complex_scale(n, share, work);
      bfs_axpy(2 * n, -1, work, x);
    }

    *growth = sqrt(bfs_space_energy(space, x) + bfs_space_energy(space, x + n));
    bfs_scale(2 * n, 1 / *growth, x);
  }
  return BFSENS_OK;
}

bfsens_status bfs_distance_to_spectrum(const bfs_solver *solver, const bfs_mode *known, double *distance) {
  BFS_SCRATCH(scratch, bfs_context_of(solver));
  double *x = BFS_NEW(&scratch, double, 2 * solver->system.size);
  BFS_ALLOCATED(&scratch);
  double growth = 0;
  BFS_TRY(iterate(solver, false, known, x, &growth));
  *distance = 1 / growth;
  return BFSENS_OK;
}

/* b^T (lambda M + A) = 0, scaled so that b^T M q = 1. */
bfsens_status bfs_modes_find_adjoint(bfsens_modes *modes, bfsens_index mode) {
  bfs_mode found = modes->items[mode];
  if (found.adjoint)
    return BFSENS_OK;
  const bfsens_space *space = modes->flow->space;
  const bfsens_index n = space->size;
  BFS_SCRATCH(scratch, bfs_context_of(modes));
  found.adjoint = BFS_NEW(&modes->base.pool, double, 2 * n);
  double *weighted = BFS_NEW(&scratch, double, 2 * n);
  BFS_ALLOCATED(&modes->base.pool);
  BFS_ALLOCATED(&scratch);

  bfs_harmonic beside = modes->harmonic;
  beside.shift = found.value + beside_share * bfs_eigenvalue_scale(modes->flow, found.value);
  BFS_AUTO bfs_solver *solver = NULL;
  double growth = 0;
  BFS_TRY(bfs_solver_create(modes->flow->jacobian, beside, &solver));
  BFS_TRY(iterate(solver, true, NULL, found.adjoint, &growth));

  weigh(space, found.state, weighted);
  bfs_complex_scale(n, 1 / bfs_complex_dot(n, found.adjoint, weighted), found.adjoint);
  BFS_TRY(bfs_distance_to_spectrum(solver, &found, &found.gap));
  modes->items[mode] = found;
  return BFSENS_OK;
}
