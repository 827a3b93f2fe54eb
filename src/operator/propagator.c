/* A time step is a rational function with one pole (Norsett 1974), so one factorisation serves them all. With
 * sigma = 1 / (gamma dt), the map W = sigma (A + sigma M)^-1 M has the eigenvalue w = 1 / (1 - gamma lambda
 * dt) for a mode exp(lambda t), and the generating function of Laguerre's polynomials L_k gives
 *
 *     exp(lambda dt) = w (L_0 + L_1 (1 - w) + L_2 (1 - w)^2 + ...),     with each L_k taken at 1 / gamma.
 *
 * Each term costs one solve. The sum of s terms is what an SDIRK method of s stages and order s - 1 does to a
 * linear problem. It is a polynomial in W, so its exact adjoint is the same sum with transposed solves. */
#include "operator/propagator.h"

enum { TERMS = BFS_PROPAGATOR_ORDER + 1 };

/* Eight terms are L-stable for gamma from 0.1567 to 0.2344 (Hairer and Wanner, Solving Ordinary Differential
 * Equations II, section IV.6), and most accurate at the lower end. */
static const double pole_gamma = 0.16;

bfsens_status bfs_propagator_create(const bfsens_operator *op, double time, int steps,
                                    bfs_propagator **propagator) {
  bfs_harmonic shifted = op->harmonic;
  shifted.shift = steps / (pole_gamma * time);
  BFS_AUTO bfs_solver *solver = NULL;
  BFS_TRY(bfs_solver_create(op->flow->jacobian, shifted, &solver));

  BFS_NEW_OBJECT(bfs_propagator, made, bfs_context_of(op));
  bfs_pool *pool = &made->base.pool;
  made->space = op->flow->space;
  made->solver = bfs_hold(pool, solver);
  made->steps = steps;
  made->power = BFS_NEW(pool, double, made->space->size);
  made->image = BFS_NEW(pool, double, made->space->size);
  BFS_ALLOCATED(pool);
  *propagator = bfs_retain(made);
  return BFSENS_OK;
}

/* q becomes the sum of L_k W (1 - W)^k q, where (k + 1) L_k+1 = (2 k + 1 - 1 / gamma) L_k - k L_k-1. */
bfsens_status bfs_propagator_step(bfs_propagator *propagator, bfsens_side side, double *state) {
  const bfsens_index n = propagator->space->size;
  const double sigma = creal(propagator->solver->harmonic.shift);
  double *power = propagator->power; /* (1 - W)^k q */
  double *image = propagator->image; /* W times that */
  bfs_copy(n, state, power);
  bfs_clear(n, state);

  double laguerre = 1;
  double previous = 0;
  for (int k = 0; k < TERMS; k++) {
    bfs_clear(n, image);
    bfs_space_add_mass(propagator->space, sigma, power, image);
    BFS_TRY(bfs_solver_solve(propagator->solver, side == BFSENS_ADJOINT, image, image));
    bfs_axpy(n, laguerre, image, state);
    bfs_axpy(n, -1, image, power);

    const double next = ((2 * k + 1 - 1 / pole_gamma) * laguerre - k * previous) / (k + 1);
    previous = laguerre;
    laguerre = next;
  }
  return BFSENS_OK;
}

bfsens_status bfs_propagator_apply(bfs_propagator *propagator, bfsens_side side, double *state) {
  for (int step = 0; step < propagator->steps; step++) {
    BFS_TRY(bfs_progress(bfs_context_of(propagator), "time steps", (double)step / propagator->steps));
    BFS_TRY(bfs_propagator_step(propagator, side, state));
  }
  return BFSENS_OK;
}
