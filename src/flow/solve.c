/* The ways to a base flow. Continuation runs at order 2, where it is cheap, and the order that was asked for
 * only polishes its result. */
#include "flow/flow.h"
#include "flow/newton.h"

#include <math.h>

static const double tolerance = 1e-10;

static bool went_astray(bfsens_status status) {
  return status == BFSENS_ERROR_CONVERGENCE || status == BFSENS_ERROR_SINGULAR;
}

static bfsens_status start(const bfsens_space *space, const bfsens_conditions *conditions,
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

static bfsens_status finish(const bfs_newton *newton, const bfsens_conditions *conditions,
                            bfsens_flow **flow) {
  bfs_log(bfs_context_of(newton), BFSENS_LOG_INFO, "Base flow: viscosity %g, %lld unknowns, residual %.1e.",
          conditions->viscosity, (long long)newton->domain->space->size, newton->residual);
  BFS_TRY(bfs_progress(bfs_context_of(newton), "base flow", 1));
  return bfs_flow_create(newton->domain, conditions, newton->state, newton->residual, newton->solver, flow);
}

/* Reaches a rough solution from a guess, or from rest. */
static bfsens_status approach(bfs_newton *newton, double viscosity, const bfsens_flow *guess) {
  const bfsens_space *space = newton->domain->space;
  newton->viscosity = INFINITY;
  if (guess) {
    bfs_space_interpolate(guess->space, guess->state, space, newton->state);
    newton->viscosity = guess->viscosity;
  }
  return bfs_newton_continue(newton, viscosity);
}

/* `hopeless` tells that order 2 stopped so far short that no higher order would arrive. */
static bfsens_status solve_through_order_2(bfs_newton *newton, const bfsens_conditions *conditions,
                                           const bfsens_flow *guess, bool *hopeless) {
  const bfsens_space *space = newton->domain->space;
  {
    BFS_AUTO bfsens_space *cheap_space = NULL;
    BFS_AUTO bfs_newton *cheap = NULL;
    BFS_TRY(bfsens_space_create(space->mesh, 2, &cheap_space));
    BFS_TRY(start(cheap_space, conditions, &cheap));
    cheap->progress[1] = newton->progress[0] = 0.5;
    const bfsens_status status = approach(cheap, conditions->viscosity, guess);
    *hopeless = !guess && isfinite(cheap->viscosity) &&
                cheap->viscosity > 1.5 * space->velocity.element.order * conditions->viscosity;
    BFS_TRY(status);
    bfs_space_interpolate(cheap_space, cheap->state, space, newton->state);
  }
  return bfs_newton_converge(newton, conditions->viscosity, tolerance);
}

static bfsens_status solve_directly(bfs_newton *newton, double viscosity, const bfsens_flow *guess) {
  BFS_TRY(approach(newton, viscosity, guess));
  return bfs_newton_converge(newton, viscosity, tolerance);
}

bfsens_status bfsens_flow_solve(const bfsens_space *space, const bfsens_conditions *conditions,
                                const bfsens_flow *guess, bfsens_flow **flow) {
  BFS_OUTPUT(bfs_context_of(space), flow);
  BFS_AUTO bfs_newton *newton = NULL;
  BFS_TRY(start(space, conditions, &newton));
  const double viscosity = conditions->viscosity;
  const bool is_near = guess && fabs(log(guess->viscosity / viscosity)) < 0.1;
  bfsens_status status = BFSENS_ERROR_CONVERGENCE;
  bool hopeless = false;
  if (is_near)
    status = solve_directly(newton, viscosity, guess);
  if (went_astray(status) && space->velocity.element.order > 2)
    status = solve_through_order_2(newton, conditions, is_near ? NULL : guess, &hopeless);
  if (went_astray(status) && guess && !is_near)
    status = solve_directly(newton, viscosity, guess);
  if (went_astray(status) && !hopeless)
    status = solve_directly(newton, viscosity, NULL);
  BFS_TRY(status);
  return finish(newton, conditions, flow);
}

static bfsens_status adopt(bfs_newton *newton, const bfsens_conditions *conditions, int polish,
                           bfsens_flow **flow) {
  BFS_TRY(polish ? bfs_newton_converge(newton, conditions->viscosity, tolerance)
                 : bfs_newton_assess(newton, conditions->viscosity));
  return finish(newton, conditions, flow);
}

bfsens_status bfsens_flow_adopt(const bfsens_space *space, const bfsens_conditions *conditions,
                                const double *velocity, bfsens_index velocity_length, int polish,
                                bfsens_flow **flow) {
  BFS_OUTPUT(bfs_context_of(space), flow);
  BFS_AUTO bfs_newton *newton = NULL;
  BFS_TRY(start(space, conditions, &newton));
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
  BFS_TRY(start(space, conditions, &newton));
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
