#include "nonlinear/bloch.h"

#include "operator/modes.h"

#include <math.h>

enum { MAX_EIGENVALUES = 200, RESTARTS = 20 };

/* Arnoldi's method takes about this many solves at a shift. */
static const double foresight = 40;

/* The residuals of a linear solve, and of an eigenpair, which must be the larger. */
static const double solve_tolerance = 1e-7;
static const double pair_tolerance = 1e-6;

/* The steady flow's own factors are freed if they hold more than this, to make room. */
static const double kept_bytes = 1e9;

bfsens_status bfs_bloch_check(const bfsens_steady *steady, bfsens_family family, bfsens_parity parity) {
  BFS_NOT_NULL(NULL, steady);
  bfsens_context *context = bfs_context_of(steady);
  BFS_REQUIRE(context, (unsigned)family <= BFSENS_SUBHARMONIC_SINUOUS,
              "There is no family %d. Give a bfsens_family.", (int)family);
  BFS_REQUIRE(context, family < BFSENS_SUBHARMONIC_VARICOSE || !bfs_forcing_alternates(steady->forcing),
              "Under an odd control, subharmonic disturbances have no parity. Mesh the whole domain.");
  return bfs_check_parity(context, parity);
}

static void release_solver(void *resource) {
  bfs_release(((bfs_bloch *)resource)->solver);
}

bfsens_status bfs_bloch_create(bfs_pool *pool, const bfsens_steady *steady, bfsens_family family,
                               bfsens_parity parity, bfs_bloch **bloch) {
  const bfs_solution *solution = steady->solution;
  const bfs_problem *problem = solution->problem;
  bfs_bloch *made = BFS_NEW(pool, bfs_bloch, 1);
  double *scales = BFS_NEW(pool, double, problem->space->size);
  double *work = BFS_NEW(pool, double, 2 * problem->size);
  bfs_hold(pool, solution);
  BFS_ALLOCATED(pool);
  *made = (bfs_bloch){.steady_solver = steady->solver,
                      .linear = {.amplitude = problem->amplitude, .flow = solution->state},
                      .scales = scales,
                      .work = work};
  BFS_TRY(bfs_pool_own(pool, made, release_solver));
  for (int c = BFS_U; c <= BFS_W; c++)
    bfs_space_node_scales(problem->space, scales + bfs_offset(problem->space, c));

  const bfs_fourier span =
      bfs_forcing_span(steady->forcing, family, parity, bfs_solution_harmonics(solution));
  bfs_fourier flow_span = problem->span;
  flow_span.planes = span.planes;
  *bloch = made;
  return bfs_planes_create(pool, steady->forcing, &flow_span, &span, &made->linear.planes);
}

bfsens_status bfs_bloch_set_shift(bfs_bloch *bloch, double complex shift) {
  if (bloch->steady_solver->bytes > kept_bytes)
    bfs_coupled_solver_rest(bloch->steady_solver);
  bfs_release(bloch->solver);
  bloch->solver = NULL;
  bloch->linear.shift = shift;
  bloch->linear.is_complex = cimag(shift) != 0;

  const bfs_solver_plan plan = {
      .shift = shift, .foresight = foresight, .bytes_in_use = bloch->steady_solver->bytes};
  return bfs_coupled_solver_create(bfs_context_of(bloch->steady_solver), plan, &bloch->solver);
}

bfsens_status bfs_bloch_solve(const bfs_bloch *bloch, bfs_linear_task task, double *x) {
  task.stage = "Bloch modes";
  const bfsens_status status = bfs_coupled_solve(bloch->solver, &task, x);
  if (status == BFSENS_ERROR_CONVERGENCE || (status == BFSENS_OK && !(task.residual <= 10 * task.tolerance)))
    return BFS_FAIL(
        bfs_context_of(bloch->solver), BFSENS_ERROR_CONVERGENCE,
        "The equations of a disturbance do not converge at an amplitude of %g. Allow more memory, or "
        "move the shift toward a larger growth rate.",
        bloch->linear.amplitude);
  return status;
}

bfsens_status bfs_bloch_weigh(const bfs_bloch *bloch, const double *x, double *y) {
  bfs_linearization mass = bloch->linear;
  mass.flow = NULL;
  mass.shift = 1;
  return bfs_linearization_apply(&mass, x, y);
}

bfsens_status bfs_bloch_invert(void *data, const double *x, double *y) {
  const bfs_bloch *b = data;
  const bfsens_index n = b->linear.planes->prisms.space->size;
  const bfsens_index length = bfs_linearization_length(&b->linear);
  for (bfsens_index at = 0; at < length; at += n)
    for (bfsens_index i = 0; i < n; i++)
      b->work[at + i] = b->scales[i] > 0 ? x[at + i] / b->scales[i] : 0;

  BFS_TRY(bfs_bloch_weigh(b, b->work, y));
  BFS_TRY(bfs_bloch_solve(b, (bfs_linear_task){.linear = b->linear, .tolerance = solve_tolerance}, y));

  for (bfsens_index at = 0; at < length; at += n)
    for (bfsens_index i = 0; i < n; i++)
      y[at + i] *= b->scales[i];
  return BFSENS_OK;
}

/* Leaves the `count` nearest to the shift in the list, least stable first. */
static bfsens_status find_eigenvalues(const bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                      double complex shift, int count, bfs_mode_list *list) {
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  bfs_bloch *b = NULL;
  BFS_TRY(bfs_bloch_create(&scratch, steady, family, parity, &b));
  BFS_TRY(bfs_bloch_set_shift(b, shift));
  const bfs_eigenproblem problem = {.size = b->linear.planes->size,
                                    .is_complex = b->linear.is_complex,
                                    .apply = bfs_bloch_invert,
                                    .data = b};
  bfs_eigenpairs pairs;
  BFS_TRY(bfs_arpack(&scratch, &problem, count, pair_tolerance, RESTARTS, &pairs));

  list->items = BFS_NEW(list->pool, bfs_mode, pairs.count);
  BFS_ALLOCATED(list->pool);
  for (list->count = 0; list->count < pairs.count; list->count++)
    list->items[list->count].value = shift - 1 / pairs.values[list->count];
  bfs_keep_nearest_modes(list, shift, count);
  if (list->count == 0)
    return BFS_FAIL(scratch.context, BFSENS_ERROR_CONVERGENCE,
                    "No Bloch mode converged: many are about as near to the shift. Move it closer to one.");
  return BFSENS_OK;
}

bfsens_status bfsens_steady_eigenvalues(bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                        double shift_real, double shift_imag, double *eigenvalues,
                                        bfsens_index eigenvalues_length) {
  BFS_TRY(bfs_bloch_check(steady, family, parity));
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  const int count = (int)fmin(fmax((double)eigenvalues_length / 2, 1), MAX_EIGENVALUES);
  BFS_ARRAY(scratch.context, eigenvalues, 2 * count);
  BFS_TRY(bfs_check_finite(scratch.context, "the shift", (const double[]){shift_real, shift_imag}, 2));

  bfs_mode_list list = {.pool = &scratch};
  BFS_TRY(find_eigenvalues(steady, family, parity, bfs_complex(shift_real, shift_imag), count, &list));
  for (int k = 0; k < count; k++) {
    eigenvalues[2 * k] = k < list.count ? creal(list.items[k].value) : NAN;
    eigenvalues[2 * k + 1] = k < list.count ? cimag(list.items[k].value) : NAN;
  }
  if (list.count < count)
    bfs_warn(scratch.context, "Only %d of %d Bloch modes converged. Give a shift near the others.",
             list.count, count);
  return BFSENS_OK;
}

bfsens_status bfs_bloch_leader(const bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                               double complex shift, int count, double complex *value) {
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  bfs_mode_list list = {.pool = &scratch};
  BFS_TRY(find_eigenvalues(steady, family, parity, shift, count, &list));
  *value = list.items[0].value;
  return BFSENS_OK;
}
