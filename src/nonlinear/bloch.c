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

bfsens_status bfs_bloch_create(bfs_pool *pool, bfs_disturbances which, bfs_bloch **bloch) {
  const bfs_solution *solution = which.steady->solution;
  const bfs_problem *problem = solution->problem;
  const bfs_domain *domain = which.domain ? which.domain : problem->planes->domain;
  const bfsens_space *space = domain->space;
  const bfsens_index size = problem->span.count * space->size;
  bfs_bloch *made = BFS_NEW(pool, bfs_bloch, 1);
  double *flow = BFS_NEW(pool, double, size);
  double *scales = BFS_NEW(pool, double, space->size);
  double *work = BFS_NEW(pool, double, 2 * size);
  BFS_ALLOCATED(pool);
  *made = (bfs_bloch){.steady_solver = which.steady->solver,
                      .linear = {.amplitude = problem->amplitude, .flow = flow},
                      .scales = scales,
                      .work = work};
  BFS_TRY(bfs_pool_own(pool, made, release_solver));

  for (int j = 0; j < problem->span.count; j++)
    bfs_space_interpolate(problem->space, solution->state + j * problem->space->size, space,
                          flow + j * space->size);
  for (int c = BFS_U; c <= BFS_W; c++)
    bfs_space_node_scales(space, scales + bfs_offset(space, c));

  const bfs_fourier span =
      bfs_forcing_span(problem->forcing, which.family, which.parity, bfs_solution_harmonics(solution));
  bfs_fourier flow_span = problem->span;
  flow_span.planes = span.planes;
  *bloch = made;
  return bfs_planes_create(pool, problem->forcing, domain, &flow_span, &span, &made->linear.planes);
}

bfsens_status bfs_bloch_set_shift(bfs_bloch *bloch, double complex shift) {
  if (bloch->steady_solver->bytes > kept_bytes)
    bfs_coupled_solver_rest(bloch->steady_solver);
  const int width = bloch->solver ? (int)bloch->solver->ledger.width : 0;
  bfs_release(bloch->solver);
  bloch->solver = NULL;
  bloch->linear.shift = shift;
  bloch->linear.is_complex = cimag(shift) != 0;

  const bfs_solver_plan plan = {
      .shift = shift, .foresight = foresight, .width = width, .bytes_in_use = bloch->steady_solver->bytes};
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
  const bfs_prisms *prisms = &bloch->linear.planes->prisms;
  if (!prisms->displacement) { /* then the waves are apart */
    bfs_clear(bfs_linearization_length(&bloch->linear), y);
    for (bfsens_index at = 0; at < bfs_linearization_length(&bloch->linear); at += prisms->space->size)
      bfs_space_add_mass(prisms->space, 1, x + at, y + at);
    return BFSENS_OK;
  }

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

bfsens_status bfs_bloch_nearest(bfs_disturbances which, double complex shift, int count,
                                bfs_mode_list *list) {
  BFS_SCRATCH(scratch, bfs_context_of(which.steady));
  bfs_bloch *b = NULL;
  BFS_TRY(bfs_bloch_create(&scratch, which, &b));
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
  BFS_TRY(bfs_bloch_nearest((bfs_disturbances){.steady = steady, .family = family, .parity = parity},
                            bfs_complex(shift_real, shift_imag), count, &list));
  for (int k = 0; k < count; k++) {
    eigenvalues[2 * k] = k < list.count ? creal(list.items[k].value) : NAN;
    eigenvalues[2 * k + 1] = k < list.count ? cimag(list.items[k].value) : NAN;
  }
  if (list.count < count)
    bfs_warn(scratch.context, "Only %d of %d Bloch modes converged. Give a shift near the others.",
             list.count, count);
  return BFSENS_OK;
}
