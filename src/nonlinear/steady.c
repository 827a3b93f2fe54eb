/* The handle of a steady flow, and its start from another one. */
#include "nonlinear/steady.h"

#include <math.h>

enum { FIRST_HARMONICS = 2 };

/* The amplitude usually goes on rising, and the work with it. */
static const double foresight = 2;

/* A user who has fixed the harmonics is warned only at so many times the usual tail. */
static const double fixed_leeway = 10;

static void release_parts(void *resource) {
  bfsens_steady *steady = resource;
  bfs_release(steady->solution);
  bfs_release(steady->solver);
}

void bfs_steady_adopt(bfsens_steady *steady, const bfs_solution *solution) {
  bfs_solution *old = steady->solution;
  steady->solution = bfs_retain(solution);
  bfs_release(old);
}

bfsens_status bfs_steady_reset(bfsens_steady *steady) {
  BFS_AUTO bfs_solution *rest = NULL;
  bfs_coupled_solver *solver = NULL;
  BFS_TRY(bfs_solution_create(steady->forcing, NULL,
                              steady->fixed_harmonics ? steady->fixed_harmonics : FIRST_HARMONICS, &rest));
  BFS_TRY(
      bfs_coupled_solver_create(bfs_context_of(steady), (bfs_solver_plan){.foresight = foresight}, &solver));
  bfs_steady_adopt(steady, rest);
  bfs_release(steady->solver);
  steady->solver = solver;
  return BFSENS_OK;
}

static bfsens_status create_at_rest(const bfs_forcing *forcing, bfsens_steady **steady) {
  BFS_NEW_OBJECT(bfsens_steady, made, bfs_context_of(forcing));
  made->forcing = bfs_hold(&made->base.pool, forcing);
  BFS_ALLOCATED(&made->base.pool);
  BFS_TRY(bfs_pool_own(&made->base.pool, made, release_parts));
  BFS_TRY(bfs_steady_reset(made));
  *steady = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfsens_steady_create(bfsens_tensor *tensor, const double *vector, bfsens_index vector_length,
                                   bfsens_steady **steady) {
  BFS_OUTPUT(bfs_context_of(tensor), steady);
  BFS_NOT_NULL(NULL, tensor);
  BFS_AUTO bfs_forcing *forcing = NULL;
  BFS_TRY(bfs_forcing_create(tensor, vector, vector_length, &forcing));
  return create_at_rest(forcing, steady);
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

bfs_convergence_goal bfs_steady_accuracy(const bfsens_steady *steady) {
  return (bfs_convergence_goal){.is_final = true, .tail = steady->fixed_harmonics ? 0 : BFS_LARGEST_TAIL};
}

void bfs_steady_check_tail(const bfsens_steady *steady) {
  if (steady->solution->tail > (steady->fixed_harmonics ? fixed_leeway : 1) * BFS_LARGEST_TAIL)
    bfs_warn(bfs_context_of(steady),
             "At an amplitude of %g, harmonic %d still holds %.2g of the energy of the change. Ask for "
             "more harmonics.",
             bfsens_steady_amplitude(steady), bfsens_steady_harmonics(steady), steady->solution->tail);
}

/* Converges a guess that came from another flow, at its amplitude. */
static bfsens_status settle(bfsens_steady *steady, bfs_solution **guess) {
  const bfs_problem *problem = (*guess)->problem;
  const double amplitude = problem->amplitude;
  const bfsens_index n = problem->space->size;
  bfs_heading *heading = &(*guess)->heading;
  bfs_clear(problem->size, heading->state);
  bfs_copy(steady->forcing->harmonics * n, steady->forcing->lift, heading->state + n);
  heading->amplitude = 1;
  (*guess)->behind_amplitude = NAN;

  bfs_newton_task task = {.solver = steady->solver, .stage = "3D flow"};
  bfsens_status status = BFSENS_OK;
  if (fabs(amplitude) >= steady->forcing->fold)
    return BFS_FAIL(bfs_context_of(steady), BFSENS_ERROR_CONVERGENCE,
                    "At an amplitude of %g this shape folds the mesh. Take one that is nearer to the last.",
                    amplitude);
  if (amplitude != 0)
    status = bfs_solution_converge(guess, &task, bfs_steady_accuracy(steady), false);
  if (status == BFSENS_ERROR_CONVERGENCE)
    return BFS_FAIL(
        bfs_context_of(steady), status,
        "Newton's method does not converge from the given flow, at an amplitude of %g. Start from "
        "a nearer one, or continue from an amplitude of 0.",
        amplitude);
  BFS_TRY(status);

  bfs_log(bfs_context_of(steady), BFSENS_LOG_DEBUG, "3D flow from another: %d Newton and %d GMRES steps.",
          task.newton_steps, task.gmres_steps);
  bfs_steady_adopt(steady, *guess);
  return BFSENS_OK;
}

bfsens_status bfsens_steady_vary(bfsens_steady *steady, double beta, const double *vector,
                                 bfsens_index vector_length, bfsens_steady **varied) {
  bfsens_context *context = bfs_context_of(steady);
  BFS_OUTPUT(context, varied);
  BFS_NOT_NULL(NULL, steady);
  const bfs_forcing *model = steady->forcing;
  const bfsens_index size = model->actuation->size;
  const int harmonics = (int)fmin(fmax(floor((double)vector_length / (double)size), 1), BFS_MAX_HARMONICS);
  BFS_FINITE_ARRAY(context, vector, harmonics * size);
  BFS_REQUIRE(context, beta > 0 && isfinite(beta), "The wavenumber is %g. Give a positive one.", beta);
  BFS_REQUIRE(context, harmonics == 1 || !bfs_forcing_alternates(model),
              "The even harmonics of an odd control have the other parity. Mesh the whole domain, or keep to "
              "one harmonic.");

  BFS_AUTO bfs_forcing *forcing = NULL;
  BFS_AUTO bfsens_steady *made = NULL;
  BFS_AUTO bfs_solution *guess = NULL;
  BFS_TRY(bfs_forcing_vary(
      model, (bfs_variation){.beta = beta, .harmonics = harmonics, .vector = vector, .map = model->map},
      &forcing));
  BFS_TRY(create_at_rest(forcing, &made));
  made->fixed_harmonics = steady->fixed_harmonics;
  bfs_release(made->solver);
  made->solver = bfs_retain(steady->solver);

  BFS_TRY(bfs_solution_create(forcing, steady->solution,
                              made->fixed_harmonics ? made->fixed_harmonics : bfsens_steady_harmonics(steady),
                              &guess));
  BFS_TRY(settle(made, &guess));
  *varied = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfsens_steady_solve_from(bfsens_steady *steady, const bfsens_steady *guess) {
  BFS_NOT_NULL(NULL, steady);
  BFS_NOT_NULL(bfs_context_of(steady), guess);
  const bfsens_flow *from = guess->forcing->flow;
  const bfsens_flow *to = steady->forcing->flow;
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  BFS_AUTO bfs_solution *carried = NULL;
  BFS_TRY(bfs_solution_create(
      steady->forcing, NULL,
      steady->fixed_harmonics ? steady->fixed_harmonics : bfsens_steady_harmonics(guess), &carried));
  BFS_TRY(bfs_problem_set_amplitude(carried->problem, bfsens_steady_amplitude(guess)));

  /* What is carried over is the change from the base flow. */
  double *change = BFS_COPY(&scratch, double, guess->solution->state, guess->solution->problem->size);
  BFS_ALLOCATED(&scratch);
  bfs_axpy(from->space->size, -1, from->state, change);
  for (int k = 0; k <= bfsens_steady_harmonics(guess) && k <= bfs_solution_harmonics(carried); k++)
    bfs_space_interpolate(from->space, change + k * from->space->size, to->space,
                          carried->state + k * to->space->size);
  bfs_axpy(to->space->size, 1, to->state, carried->state);

  BFS_TRY(settle(steady, &carried));
  bfs_steady_check_tail(steady);
  return BFSENS_OK;
}

int bfsens_steady_fold_count(const bfsens_steady *steady) {
  return steady ? steady->fold_count : -1;
}

double bfsens_steady_fold(const bfsens_steady *steady, int fold) {
  return steady && fold >= 0 && fold < steady->fold_count ? steady->folds[fold] : NAN;
}

double bfsens_steady_linear_amplitude(const bfsens_steady *steady) {
  return steady ? steady->forcing->reach : NAN;
}

double bfsens_steady_largest_amplitude(const bfsens_steady *steady) {
  return steady ? steady->forcing->fold : NAN;
}

bfsens_status bfsens_steady_space(const bfsens_steady *steady, bfsens_space **space) {
  return bfsens_flow_space(steady ? steady->forcing->flow : NULL, space);
}

double bfsens_steady_beta(const bfsens_steady *steady) {
  return steady ? steady->forcing->beta : NAN;
}

double bfsens_steady_amplitude(const bfsens_steady *steady) {
  return steady ? steady->solution->problem->amplitude : NAN;
}

int bfsens_steady_harmonics(const bfsens_steady *steady) {
  return steady ? steady->solution->problem->span.count - 1 : -1;
}

double bfsens_steady_tail(const bfsens_steady *steady) {
  return steady ? steady->solution->tail : NAN;
}

bfsens_status bfsens_steady_plane(const bfsens_steady *steady, double z, double *state,
                                  bfsens_index state_length) {
  BFS_NOT_NULL(NULL, steady);
  return bfs_problem_plane(steady->solution->problem, steady->solution->state, z, state, state_length);
}

bfsens_status bfsens_steady_nodes(const bfsens_steady *steady, double z, double *xy, bfsens_index xy_length) {
  BFS_NOT_NULL(NULL, steady);
  return bfs_problem_nodes(steady->solution->problem, z, xy, xy_length);
}
