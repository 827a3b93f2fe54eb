/* The ways to a base flow. Continuation runs where it is cheap, at order 2 and on a coarser mesh, and each
 * finer space only polishes the result of the one before. */
#include "flow/solve.h"

#include "flow/fit.h"
#include "flow/flow.h"
#include "flow/ramp.h"
#include "mesh/coarsen.h"

#include <math.h>

enum { LEAST_TO_COARSEN = 5000 }; /* cells */

/* Of a solution that only starts a finer space, from which it differs by more than this anyway. */
static const double tolerance_of_guess = 1e-3;

/* In the logarithm of the viscosity: a guess this close is better than any cheaper space's solution. */
static const double close_viscosity = 0.1;

/* Times its order: the factor by which a space may raise the Reynolds number that the next cheaper one
 * attains. */
static const double reach_of_order = 1.5;

/* Larger factors would crowd out those of the wavenumbers, and are made again when the adjoint needs them. */
static const double most_bytes_kept = 256e6;

bfsens_status bfs_solve_start(const bfsens_space *space, const bfsens_conditions *conditions,
                              bfs_newton **newton) {
  BFS_NOT_NULL(NULL, space);
  bfsens_context *context = bfs_context_of(space);
  BFS_NOT_NULL(context, conditions);
  BFS_REQUIRE(context, bfs_context_of(conditions) == context,
              "The space and the conditions belong to different contexts. Make both from one.");
  BFS_AUTO bfs_domain *domain = NULL;
  BFS_TRY(bfs_domain_create(space, conditions, &domain));
  BFS_TRY(bfs_domain_check_balance(domain));
  return bfs_newton_create(domain, newton);
}

bfsens_status bfs_solve_finish(bfs_newton *newton, const bfsens_conditions *conditions, bfsens_flow **flow) {
  bfs_log(bfs_context_of(newton), BFSENS_LOG_INFO, "Base flow: viscosity %g, %lld unknowns, residual %.1e.",
          conditions->viscosity, (long long)newton->domain->space->size, newton->residual);
  BFS_TRY(bfs_progress(bfs_context_of(newton), "base flow", 1));
  if (bfs_lu_bytes(newton->solver->lu) > most_bytes_kept) { /* first, so that the flow can take their place */
    bfs_release(newton->solver);
    newton->solver = NULL;
  }
  return bfs_flow_create(newton->domain, conditions, newton->state, newton->residual, newton->solver, flow);
}

/* What all the spaces of one solve share. */
typedef struct attempt {
  const bfsens_conditions *conditions;
  const bfsens_flow *guess;    /* NULL to start from rest */
  bfs_ramp_symmetry *symmetry; /* NULL to leave the flow free */
  bool exact;                  /* see bfs_ramp() */
  bool arrived;                /* a ramp reached the viscosity */
  bool hopeless; /* a cheaper space stopped so far short that the finest would not arrive either */
} attempt;

static bfsens_status solve_directly(bfs_newton *newton, attempt *a, double accuracy) {
  newton->viscosity = INFINITY;
  if (a->guess) {
    bfs_space_interpolate(a->guess->space, a->guess->state, newton->domain->space, newton->state);
    newton->viscosity = a->guess->viscosity;
  }
  BFS_TRY(bfs_ramp(newton, a->conditions->viscosity, a->symmetry, a->exact));
  a->arrived = true;
  return accuracy < tolerance_of_guess ? bfs_newton_converge(newton, a->conditions->viscosity, accuracy)
                                       : BFSENS_OK;
}

/* Gives NULL if there is none. A guess keeps to its mesh, since a coarser one has none of its symmetry, and
 * could lead to another branch. A coarser mesh would also lose its periodic pairs. */
static bfsens_status find_cheaper(const bfsens_space *space, const attempt *a, bfsens_space **cheaper) {
  if (space->velocity.element.order > 2)
    return bfsens_space_create(space->mesh, 2, cheaper);
  if (a->guess || bfs_conditions_are_periodic(a->conditions) || space->mesh->cell_count < LEAST_TO_COARSEN)
    return BFSENS_OK;
  BFS_AUTO bfsens_mesh *mesh = NULL;
  const bfsens_status status = bfs_mesh_coarsen(space->mesh, &mesh);
  if (status != BFSENS_OK) /* short of memory, or a curved side crosses its larger cell */
    return status == BFSENS_ERROR_MEMORY ? status : BFSENS_OK;
  return 2 * mesh->cell_count > space->mesh->cell_count ? BFSENS_OK : bfsens_space_create(mesh, 2, cheaper);
}

static bfsens_status climb(bfs_newton *newton, attempt *a, double accuracy, double reach);

/* Takes the state from a cheaper space. It reports BFSENS_ERROR_CONVERGENCE if there is none. */
static bfsens_status borrow(bfs_newton *newton, attempt *a, double reach) { /* NOLINT(misc-no-recursion) */
  const bfsens_space *space = newton->domain->space;
  BFS_AUTO bfsens_space *cheaper = NULL;
  BFS_AUTO bfs_domain *domain = NULL;
  BFS_AUTO bfs_newton *cheap = NULL;
  BFS_TRY(find_cheaper(space, a, &cheaper));
  if (!cheaper)
    return BFSENS_ERROR_CONVERGENCE;
  BFS_TRY(bfs_domain_create(cheaper, a->conditions, &domain));
  BFS_TRY(bfs_newton_create(domain, &cheap));

  cheap->progress[1] = newton->progress[0] = newton->progress[1] / 2;
  BFS_TRY(climb(cheap, a, tolerance_of_guess, reach * reach_of_order * space->velocity.element.order));
  bfs_ramp_symmetrize(cheap, a->symmetry);
  bfs_space_interpolate(cheaper, cheap->state, space, newton->state);
  return BFSENS_OK;
}

/* The finest space might attain `reach` times the Reynolds number that this one does. */
static bfsens_status climb(bfs_newton *newton, attempt *a, double accuracy, /* NOLINT(misc-no-recursion) */
                           double reach) {
  const double viscosity = a->conditions->viscosity;
  bfsens_status status = borrow(newton, a, reach);
  if (status == BFSENS_OK)
    status = bfs_newton_converge(newton, viscosity, accuracy);
  if (!bfs_went_astray(status) || a->hopeless)
    return status;

  status = solve_directly(newton, a, accuracy);
  a->hopeless = isfinite(newton->viscosity) && newton->viscosity > reach * viscosity;
  return status;
}

static bfsens_status make_attempt(bfs_newton *newton, attempt *a) {
  const double tolerance = bfs_context_of(newton)->newton_tolerance;
  const bool is_close =
      a->guess && fabs(log(a->guess->viscosity / a->conditions->viscosity)) < close_viscosity;
  return is_close ? solve_directly(newton, a, tolerance) : climb(newton, a, tolerance, 1);
}

/* Near an imperfect pitchfork, the rough flow and the symmetric one have no solution beside them. The second
 * attempt then follows the branch itself. */
static bfsens_status solve_from(bfs_newton *newton, const bfsens_conditions *conditions,
                                const bfsens_flow *guess) {
  bfs_ramp_symmetry symmetry = {0};
  attempt quick = {.conditions = conditions, .guess = guess, .symmetry = &symmetry};
  const bfsens_status status = make_attempt(newton, &quick);
  if (!bfs_went_astray(status) || !(quick.arrived || symmetry.found))
    return status;
  return make_attempt(newton, &(attempt){.conditions = conditions, .guess = guess, .exact = true});
}

static bfsens_status solve_from_guess(bfs_newton *newton, const bfsens_conditions *conditions,
                                      const bfsens_flow *guess) {
  bfsens_context *context = bfs_context_of(newton);
  const bfsens_status status = solve_from(newton, conditions, guess);
  if (!bfs_went_astray(status))
    return status;

  BFS_TRY(solve_from(newton, conditions, NULL));
  bfs_warn(
      context,
      "Newton's method did not converge from the first guess, whose viscosity is %g, so the flow at %g was "
      "found from rest and may lie on another branch. Give a closer guess, or follow the branch by "
      "continuation.",
      guess->viscosity, conditions->viscosity);
  return BFSENS_OK;
}

bfsens_status bfsens_flow_solve(const bfsens_space *space, const bfsens_conditions *conditions,
                                const bfsens_flow *guess, bfsens_flow **flow) {
  BFS_OUTPUT(bfs_context_of(space), flow);
  BFS_AUTO bfs_newton *newton = NULL;
  BFS_TRY(bfs_solve_start(space, conditions, &newton));
  BFS_TRY(guess ? solve_from_guess(newton, conditions, guess) : solve_from(newton, conditions, NULL));
  return bfs_solve_finish(newton, conditions, flow);
}

static bfsens_status adopt(bfs_newton *newton, const bfsens_conditions *conditions, int polish,
                           bfsens_flow **flow) {
  bfs_fit fit;
  BFS_TRY(bfs_fit_viscosity(newton, conditions->viscosity, &fit));
  BFS_TRY(polish
              ? bfs_newton_converge(newton, conditions->viscosity, bfs_context_of(newton)->newton_tolerance)
              : bfs_newton_assess(newton, conditions->viscosity));
  return bfs_solve_finish(newton, conditions, flow);
}

bfsens_status bfsens_flow_adopt(const bfsens_space *space, const bfsens_conditions *conditions,
                                const double *velocity, bfsens_index velocity_length, int polish,
                                bfsens_flow **flow) {
  BFS_OUTPUT(bfs_context_of(space), flow);
  BFS_AUTO bfs_newton *newton = NULL;
  BFS_TRY(bfs_solve_start(space, conditions, &newton));
  BFS_FINITE_ARRAY(bfs_context_of(space), velocity, 2 * space->velocity.count);
  bfs_copy(velocity_length, velocity, newton->state);
  return adopt(newton, conditions, polish, flow);
}

bfsens_status bfsens_flow_adopt_callback(const bfsens_space *space, const bfsens_conditions *conditions,
                                         bfsens_vector_fn velocity, void *data, int polish,
                                         bfsens_flow **flow) {
  BFS_OUTPUT(bfs_context_of(space), flow);
  BFS_AUTO bfs_newton *newton = NULL;
  BFS_AUTO bfs_source *source = NULL;
  BFS_TRY(bfs_solve_start(space, conditions, &newton));
  BFS_TRY(bfs_source_from_callback(bfs_context_of(space), velocity, data, &source));
  BFS_TRY(bfs_source_sample(source, space, newton->state));
  return adopt(newton, conditions, polish, flow);
}

bfsens_status bfsens_flow_refine(const bfsens_flow *flow, bfsens_flow **finer) {
  BFS_OUTPUT(bfs_context_of(flow), finer);
  BFS_NOT_NULL(NULL, flow);
  const int order = flow->space->velocity.element.order;
  BFS_REQUIRE(bfs_context_of(flow), order < BFS_MAX_ORDER,
              "Order %d is the highest, so this flow cannot be refined. Estimate the error from order %d or "
              "less, or on a finer mesh.",
              order, BFS_MAX_ORDER - 2);
  BFS_AUTO bfsens_space *space = NULL;
  BFS_TRY(bfsens_space_create(flow->space->mesh, order + 1, &space));
  return bfsens_flow_solve(space, flow->conditions, flow, finer);
}
