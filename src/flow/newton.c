/* Factors are kept for as long as the steps that they give shrink quickly, since a solve costs a small part
 * of a factorisation. The size of the next step with the same factors also tells whether a step has helped
 * (Deuflhard, Newton Methods for Nonlinear Problems, 2004). */
#include "flow/newton.h"

#include <math.h>

static const double rough_tolerance = 2e-2;

static void release_factors(void *resource) {
  bfs_newton *newton = resource;
  bfs_release(newton->solver);
  newton->solver = NULL;
}

bfsens_status bfs_newton_create(const bfs_domain *domain, bfs_newton **newton) {
  BFS_NEW_OBJECT(bfs_newton, made, bfs_context_of(domain));
  bfs_pool *pool = &made->base.pool;
  made->domain = bfs_hold(pool, domain);
  made->state = BFS_NEW(pool, double, domain->space->size);
  made->step = BFS_NEW(pool, double, domain->space->size);
  made->viscosity = INFINITY;
  made->progress[1] = 1;
  BFS_ALLOCATED(pool);
  BFS_TRY(bfs_pool_own(pool, made, release_factors));
  *newton = bfs_retain(made);
  return BFSENS_OK;
}

static bfsens_status factor(bfs_newton *newton, double viscosity) {
  release_factors(newton);
  newton->factorizations++;
  BFS_AUTO bfs_jacobian *jacobian = NULL;
  BFS_TRY(bfs_jacobian_create(newton->domain, viscosity, newton->state, &jacobian));
  return bfs_solver_create(jacobian, (bfs_harmonic){0}, &newton->solver);
}

static bfsens_status impose(const bfs_domain *domain, double *state) {
  const bfs_layout *layout = NULL;
  BFS_TRY(bfs_harmonic_layout(domain, (bfs_harmonic){0}, &layout));
  bfs_layout_project(layout, state);
  bfs_axpy(layout->size, 1, domain->given, state);
  if (bfs_domain_is_closed(domain, BFSENS_EVEN))
    bfs_remove_mean_pressure(domain->space, state);
  return BFSENS_OK;
}

/* The speed that changes are measured against. A force that the pressure balances leaves only round-off. */
static double speed_of(const bfs_domain *domain, double viscosity, const double *state) {
  const bfsens_index n = 2 * domain->space->velocity.count;
  const double driven =
      domain->force ? bfs_largest(n, domain->force) * domain->length * domain->length / viscosity : 0;
  return fmax(bfs_largest(n, state), 1e-6 * driven);
}

/* Finds the next step with the present factors, and gives its norm. */
static bfsens_status find_step(bfs_newton *newton, double viscosity, double *norm) {
  const bfsens_index n = 2 * newton->domain->space->velocity.count;
  bfs_residual(newton->domain, viscosity, newton->state, newton->step);
  BFS_TRY(bfs_solver_solve(newton->solver, false, newton->step, newton->step));
  const double largest = bfs_largest(n, newton->step);
  newton->residual = largest == 0 ? 0 : largest / speed_of(newton->domain, viscosity, newton->state);
  *norm = bfs_norm(n, newton->step);
  return BFSENS_OK;
}

static bfsens_status iterate(bfs_newton *newton, double viscosity, double tolerance) {
  bfsens_context *context = bfs_context_of(newton);
  const double worth_keeping = tolerance < rough_tolerance ? 0.2 : 0.5;
  const int limit = newton->factorizations + 8;
  double previous = 0;
  bool fresh = false; /* the previous step was a true Newton step */
  for (int k = 0; k < 100; k++) {
    BFS_TRY(bfs_progress(context, "base flow", newton->progress[0]));
    double norm = 0;
    if (k > 0)
      BFS_TRY(find_step(newton, viscosity, &norm));
    const bool slow = k == 0 || !(norm < worth_keeping * previous);
    if (slow && fresh && newton->residual < 1e-7)
      return BFSENS_OK; /* round-off has been reached */
    if (slow && ((fresh && !(norm < 1.5 * previous)) || newton->factorizations == limit))
      break;
    if (slow) {
      BFS_TRY(factor(newton, viscosity));
      BFS_TRY(find_step(newton, viscosity, &norm));
    }
    bfs_log(context, BFSENS_LOG_DEBUG, "Newton at viscosity %.6g: step %.2e.", viscosity, newton->residual);
    bfs_axpy(newton->domain->space->size, -1, newton->step, newton->state);
    if (newton->residual <= tolerance)
      return BFSENS_OK;
    fresh = slow;
    previous = norm;
  }
  return BFSENS_ERROR_CONVERGENCE;
}

bfsens_status bfs_newton_converge(bfs_newton *newton, double viscosity, double tolerance) {
  BFS_TRY(impose(newton->domain, newton->state));
  const bfsens_status status = iterate(newton, viscosity, tolerance);
  if (status == BFSENS_OK)
    newton->viscosity = viscosity;
  if (status != BFSENS_ERROR_CONVERGENCE)
    return status;
  return BFS_FAIL(bfs_context_of(newton), status,
                  "Newton's method does not converge at a viscosity of %g: its last step was %.2g of the "
                  "largest speed. Refine the mesh, or start closer to the solution.",
                  viscosity, newton->residual);
}

/* Solves from rest, at a viscosity that is high enough for that. */
static bfsens_status leave_rest(bfs_newton *newton, double target) {
  const bfs_domain *domain = newton->domain;
  const bfsens_index n = 2 * domain->space->velocity.count;
  const double force = domain->force ? bfs_largest(n, domain->force) : 0;
  const double speed = fmax(bfs_largest(n, domain->given), sqrt(force * domain->length));
  double viscosity = fmax(target, speed * domain->length / 100);
  bfsens_status status = BFSENS_ERROR_CONVERGENCE;
  for (int attempt = 0; attempt < 6 && status == BFSENS_ERROR_CONVERGENCE; attempt++) {
    bfs_zero(domain->space->size, newton->state);
    status = bfs_newton_converge(newton, viscosity, rough_tolerance);
    viscosity *= 5;
  }
  return status;
}

/* Steps are in the logarithm of the viscosity, from a secant through the last two solutions. */
bfsens_status bfs_newton_continue(bfs_newton *newton, double viscosity) {
  const bfsens_index n = newton->domain->space->size;
  if (isinf(newton->viscosity))
    BFS_TRY(leave_rest(newton, viscosity));
  BFS_SCRATCH(scratch, bfs_context_of(newton));
  double *solution = BFS_COPY(&scratch, double, newton->state, n);
  double *slope = BFS_NEW(&scratch, double, n);
  BFS_ALLOCATED(&scratch);
  const int limit = newton->factorizations + 150;
  for (double stride = 0.9; newton->viscosity != viscosity;) {
    const double left = log(viscosity / newton->viscosity);
    if (stride < 1e-3 || fabs(left) > 100 * stride || newton->factorizations > limit)
      return BFS_FAIL(scratch.context, BFSENS_ERROR_CONVERGENCE,
                      "Continuation stopped at a viscosity of %.4g (1/viscosity = %.4g), short of %.4g. The "
                      "mesh is too coarse for the flow, or the steady flow ends there. Refine the mesh, or "
                      "lower the Reynolds number.",
                      newton->viscosity, 1 / newton->viscosity, viscosity);
    const double steps = ceil(fabs(left) / stride - 0.1);
    const double change = steps > 1 ? left / steps : left;
    const int before = newton->factorizations;
    bfs_axpy(n, change, slope, newton->state);
    const bfsens_status status =
        bfs_newton_converge(newton, steps > 1 ? newton->viscosity * exp(change) : viscosity, rough_tolerance);
    if (status == BFSENS_ERROR_CONVERGENCE || status == BFSENS_ERROR_SINGULAR) {
      bfs_copy(n, solution, newton->state);
      stride = fabs(change) / 2;
      continue;
    }
    BFS_TRY(status);
    for (bfsens_index i = 0; i < n; i++)
      slope[i] = (newton->state[i] - solution[i]) / change;
    bfs_copy(n, newton->state, solution);
    newton->progress[0] += (newton->progress[1] - newton->progress[0]) * change / left;
    stride = fabs(change) * fmin(1.6, pow(1.4, 2 - (newton->factorizations - before)));
  }
  return BFSENS_OK;
}

bfsens_status bfs_newton_assess(bfs_newton *newton, double viscosity) {
  const bfs_domain *domain = newton->domain;
  const bfsens_index n = 2 * domain->space->velocity.count;
  BFS_SCRATCH(scratch, bfs_context_of(newton));
  const double *velocity = BFS_COPY(&scratch, double, newton->state, n);
  BFS_ALLOCATED(&scratch);
  double norm = 0;
  BFS_TRY(impose(domain, newton->state));
  BFS_TRY(factor(newton, viscosity));
  BFS_TRY(find_step(newton, viscosity, &norm));
  bfs_axpy(domain->space->size, -1, newton->step, newton->state);
  bfs_axpy(n, -1, velocity, newton->state);
  const double change = bfs_largest(n, newton->state);
  newton->residual = change == 0 ? 0 : change / fmax(change, speed_of(domain, viscosity, velocity));
  bfs_copy(n, velocity, newton->state);
  return BFSENS_OK;
}
