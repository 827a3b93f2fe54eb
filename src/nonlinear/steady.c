/* Continuation in the amplitude, with harmonics added as the flow needs them. */
#include "nonlinear/steady.h"

#include <math.h>

enum { FIRST_HARMONICS = 2, MOST_AUTOMATIC_HARMONICS = 16 };
static const double largest_tail = 1e-3;

static void release_branch(void *resource) {
  bfs_release(((bfsens_steady *)resource)->branch);
}

/* A copy of a branch with another number of harmonics; or the base flow, if there is none to copy. */
static bfsens_status create_branch(const bfs_forcing *forcing, const bfs_branch *old, int harmonics,
                                   bfs_branch **branch) {
  const bfsens_space *space = forcing->flow->space;
  const bfs_fourier span = bfs_forcing_span(forcing, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_EVEN, harmonics);
  BFS_NEW_OBJECT(bfs_branch, made, bfs_context_of(forcing));
  BFS_AUTO bfs_blocks *blocks = NULL;
  BFS_AUTO bfs_problem *problem = NULL;
  if (old)
    BFS_TRY(bfs_blocks_create(forcing->flow->jacobian, &span, 0, old->problem->blocks, &blocks));
  BFS_TRY(bfs_problem_create(forcing, &span, blocks, &problem));
  made->problem = bfs_hold(&made->base.pool, problem);
  made->state = BFS_NEW(&made->base.pool, double, problem->size);
  made->slope = BFS_NEW(&made->base.pool, double, problem->size);
  BFS_ALLOCATED(&made->base.pool);
  if (old) {
    bfs_series_transfer(space, &old->problem->span, old->state, &span, made->state);
    bfs_series_transfer(space, &old->problem->span, old->slope, &span, made->slope);
    BFS_TRY(bfs_problem_set_amplitude(problem, old->problem->amplitude));
  } else {
    bfs_copy(space->size, forcing->flow->state, made->state);
    bfs_copy(space->size, forcing->tangent, made->slope + space->size);
  }
  *branch = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfsens_steady_create(bfsens_tensor *tensor, const double *vector, bfsens_index vector_length,
                                   bfsens_steady **steady) {
  BFS_OUTPUT(bfs_context_of(tensor), steady);
  BFS_NOT_NULL(NULL, tensor);
  BFS_NEW_OBJECT(bfsens_steady, made, bfs_context_of(tensor));
  BFS_AUTO bfs_forcing *forcing = NULL;
  BFS_TRY(bfs_forcing_create(tensor, vector, vector_length, &forcing));
  made->forcing = forcing;
  BFS_TRY(bfs_pool_own(&made->base.pool, made, release_branch));
  BFS_TRY(create_branch(forcing, NULL, FIRST_HARMONICS, &made->branch));
  *steady = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_steady_free(bfsens_steady *steady) {
  bfs_release(steady);
}

bfsens_status bfsens_steady_set_harmonics(bfsens_steady *steady, int harmonics) {
  BFS_NOT_NULL(NULL, steady);
  BFS_REQUIRE(bfs_context_of(steady), harmonics >= 0 && harmonics <= BFS_MAX_HARMONICS,
              "%d harmonics were asked for. Give 1 to %d, or 0 to have them chosen.", harmonics,
              BFS_MAX_HARMONICS);
  if (harmonics != steady->fixed_harmonics)
    steady->change_count = 0;
  steady->fixed_harmonics = harmonics;
  return BFSENS_OK;
}

static double tail_of(const bfs_branch *branch) {
  double total = 0;
  double last = 0;
  for (int j = 0; j < branch->problem->span.count; j++)
    total += last = bfs_problem_energy(branch->problem, branch->state, j);
  return total > 0 ? last / total : 0;
}

/* The mean change is of second order, so the tolerance goes with the square of the amplitude. */
static bfs_tolerance tolerance_for(const bfs_problem *problem, bool final) {
  const double size = fabs(problem->amplitude) / problem->forcing->reach;
  return (bfs_tolerance){
      bfs_problem_speed(problem) * (final ? 1e-13 + 1e-8 * fmin(size * size, 1) : 1e-4 * fmin(size, 1)), 0};
}

/* Solves at one amplitude on a copy of the branch, which replaces it only if that succeeds. */
static bfsens_status try_step(bfsens_steady *steady, double amplitude, bool final, double fraction) {
  const bfs_branch *old = steady->branch;
  const double change = amplitude - old->problem->amplitude;
  BFS_AUTO bfs_branch *branch = NULL;
  BFS_TRY(create_branch(steady->forcing, old,
                        steady->fixed_harmonics ? steady->fixed_harmonics : old->problem->span.count - 1,
                        &branch));
  BFS_TRY(bfs_problem_set_amplitude(branch->problem, amplitude));
  bfs_axpy(branch->problem->size, change, branch->slope, branch->state);
  int iterations = 0;
  for (bool enough = false; !enough;) {
    BFS_TRY(bfs_problem_solve(branch->problem, tolerance_for(branch->problem, false), "3D flow", fraction,
                              branch->state));
    iterations += branch->problem->iterations;
    const int harmonics = branch->problem->span.count - 1;
    const double tail = tail_of(branch);
    enough = steady->fixed_harmonics || tail < largest_tail || harmonics >= MOST_AUTOMATIC_HARMONICS;
    if (!enough) {
      BFS_AUTO bfs_branch *fewer = branch;
      branch = NULL;
      BFS_TRY(create_branch(steady->forcing, fewer, harmonics + (tail > 3 * largest_tail ? 2 : 1), &branch));
    }
  }
  if (final)
    BFS_TRY(bfs_problem_solve(branch->problem, tolerance_for(branch->problem, true), "3D flow", fraction,
                              branch->state));
  if (change != 0) {
    bfs_clear(branch->problem->size, branch->slope);
    bfs_series_transfer(old->problem->space, &old->problem->span, old->state, &branch->problem->span,
                        branch->slope);
    bfs_axpy(branch->problem->size, -1, branch->state, branch->slope);
    bfs_scale(branch->problem->size, -1 / change, branch->slope);
  }
  bfs_log(bfs_context_of(steady), BFSENS_LOG_INFO, "3D flow at amplitude %g: %d harmonics, %d GMRES steps.",
          amplitude, branch->problem->span.count - 1, iterations + (final ? branch->problem->iterations : 0));
  steady->tail = tail_of(branch);
  bfs_release(steady->branch);
  steady->branch = bfs_retain(branch);
  return BFSENS_OK;
}

static bfsens_status return_to_rest(bfsens_steady *steady) {
  bfs_branch *rest = NULL;
  BFS_TRY(create_branch(steady->forcing, NULL,
                        steady->fixed_harmonics ? steady->fixed_harmonics : FIRST_HARMONICS, &rest));
  bfs_release(steady->branch);
  steady->branch = rest;
  steady->tail = 0;
  return BFSENS_OK;
}

bfsens_status bfsens_steady_solve(bfsens_steady *steady, double amplitude) {
  BFS_NOT_NULL(NULL, steady);
  bfsens_context *context = bfs_context_of(steady);
  BFS_TRY(bfs_forcing_check_amplitude(steady->forcing, amplitude));
  if (amplitude == 0 || isinf(steady->forcing->reach)) {
    BFS_TRY(return_to_rest(steady));
    return bfs_problem_set_amplitude(steady->branch->problem, amplitude);
  }
  const double start = bfsens_steady_amplitude(steady);
  double stride = fmax(steady->forcing->reach, fabs(start) / 2);
  for (int failures = 0, steps = 0; failures < 5 && steps < 60; steps++) {
    const double at = bfsens_steady_amplitude(steady);
    const double left = fabs(amplitude - at);
    const bool final = left <= 1.2 * stride;
    const bfsens_status status =
        try_step(steady, final ? amplitude : at + copysign(fmin(stride, left / 2), amplitude - at), final,
                 left > 0 ? 1 - left / fabs(amplitude - start) : 0);
    if (status == BFSENS_ERROR_CONVERGENCE) {
      stride = fmin(stride, left) / 2.5;
      failures++;
      continue;
    }
    BFS_TRY(status);
    stride *= failures > 0 ? 1.2 : 1.6;
    if (final && steady->tail > (steady->fixed_harmonics ? 10 : 1) * largest_tail)
      bfs_warn(context,
               "At an amplitude of %g, harmonic %d still holds %.2g of the energy of the change. Ask for "
               "more harmonics.",
               amplitude, bfsens_steady_harmonics(steady), steady->tail);
    if (final)
      return BFSENS_OK;
  }
  return BFS_FAIL(
      context, BFSENS_ERROR_CONVERGENCE,
      "Newton's method stalls at an amplitude of %.4g, short of %g: the steady flow may end there. Lower "
      "the amplitude, or simulate the flow in time.",
      bfsens_steady_amplitude(steady), amplitude);
}

bfsens_status bfsens_steady_space(const bfsens_steady *steady, bfsens_space **space) {
  return bfsens_flow_space(steady ? steady->forcing->flow : NULL, space);
}

double bfsens_steady_beta(const bfsens_steady *steady) {
  return steady ? steady->forcing->beta : NAN;
}

double bfsens_steady_amplitude(const bfsens_steady *steady) {
  return steady ? steady->branch->problem->amplitude : NAN;
}

int bfsens_steady_harmonics(const bfsens_steady *steady) {
  return steady ? steady->branch->problem->span.count - 1 : -1;
}

double bfsens_steady_tail(const bfsens_steady *steady) {
  return steady ? steady->tail : NAN;
}

bfsens_status bfsens_steady_plane(const bfsens_steady *steady, double z, double *state,
                                  bfsens_index state_length) {
  BFS_NOT_NULL(NULL, steady);
  return bfs_problem_plane(steady->branch->problem, steady->branch->state, z, state, state_length);
}

bfsens_status bfsens_steady_nodes(const bfsens_steady *steady, double z, double *xy, bfsens_index xy_length) {
  BFS_NOT_NULL(NULL, steady);
  return bfs_problem_nodes(steady->branch->problem, z, xy, xy_length);
}
