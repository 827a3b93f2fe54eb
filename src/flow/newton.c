/* Factors are kept for as long as the steps that they give shrink quickly, since a solve costs a small part
 * of a factorisation, and Broyden's update mends them meanwhile. The size of the next step with the same
 * factors also tells whether a step has helped (Deuflhard, Newton Methods for Nonlinear Problems, 2004). */
#include "flow/newton.h"

#include <math.h>

enum { MOST_UPDATES = 16 };

/* Of the solution that continuation ends on, of those on its way, and of those after trouble. */
static const double rough_tolerance = 2e-2, passing_tolerance = 1e-1, careful_tolerance = 2e-3;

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

/* Finds the next step with the present factors. */
static bfsens_status find_step(bfs_newton *newton, double viscosity) {
  bfs_residual(newton->domain, viscosity, newton->state, newton->step);
  return bfs_solver_solve(newton->solver, false, newton->step, newton->step);
}

/* The steps that were taken with the present factors, and the squared norms of their velocities. */
typedef struct history {
  int count;
  double *steps[MOST_UPDATES], squares[MOST_UPDATES];
} history;

/* Turns a step of the factored Jacobian into one of its Broyden update, which knows the steps so far. Gives
 * its size relative to the last. */
static double update_step(const bfs_newton *newton, const history *h) {
  const bfsens_index size = newton->domain->space->size;
  const bfsens_index n = 2 * newton->domain->space->velocity.count;
  const int last = h->count - 1;
  for (int i = 0; i < last; i++)
    bfs_axpy(size, bfs_dot(n, newton->step, h->steps[i]) / h->squares[i], h->steps[i + 1], newton->step);
  const double contraction = bfs_norm(n, newton->step) / sqrt(h->squares[last]);
  bfs_scale(size, 1 / (1 - bfs_dot(n, newton->step, h->steps[last]) / h->squares[last]), newton->step);
  return contraction;
}

static bfsens_status take_step(bfs_newton *newton, double viscosity, bfs_pool *pool, history *h) {
  const bfsens_index size = newton->domain->space->size;
  const bfsens_index n = 2 * newton->domain->space->velocity.count;
  const double largest = bfs_largest(n, newton->step);
  newton->residual = largest == 0 ? 0 : largest / speed_of(newton->domain, viscosity, newton->state);
  bfs_log(pool->context, BFSENS_LOG_DEBUG, "Newton at viscosity %.6g: step %.2e.", viscosity,
          newton->residual);
  if (!h->steps[h->count])
    h->steps[h->count] = BFS_NEW(pool, double, size);
  BFS_ALLOCATED(pool);
  bfs_copy(size, newton->step, h->steps[h->count]);
  h->squares[h->count++] = bfs_dot(n, newton->step, newton->step);
  bfs_axpy(size, -1, newton->step, newton->state);
  return BFSENS_OK;
}

static bfsens_status iterate(bfs_newton *newton, double viscosity, double tolerance) {
  BFS_SCRATCH(scratch, bfs_context_of(newton));
  const double worth_keeping = tolerance < careful_tolerance ? 0.4 : 0.7;
  const int limit = newton->factorizations + 8;
  history h = {0};
  for (;;) {
    BFS_TRY(bfs_progress(scratch.context, "base flow", newton->progress[0]));
    double contraction = INFINITY;
    if (h.count > 0) {
      BFS_TRY(find_step(newton, viscosity));
      contraction = update_step(newton, &h);
    }
    if (!(contraction < worth_keeping) || h.count == MOST_UPDATES) {
      if (h.count == 1 && newton->residual < 1e-7)
        return BFSENS_OK; /* round-off has been reached */
      if ((h.count == 1 && !(contraction < 1.5)) || newton->factorizations == limit)
        return BFSENS_ERROR_CONVERGENCE;
      h.count = 0;
      BFS_TRY(factor(newton, viscosity));
      BFS_TRY(find_step(newton, viscosity));
    }
    BFS_TRY(take_step(newton, viscosity, &scratch, &h));
    /* A large step says little until a smaller one has followed it. */
    if (newton->residual <= (h.count > 1 ? tolerance : fmin(tolerance, 1e-3)))
      return BFSENS_OK;
  }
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
    bfs_clear(domain->space->size, newton->state);
    status =
        bfs_newton_converge(newton, viscosity, viscosity == target ? rough_tolerance : passing_tolerance);
    viscosity *= 5;
  }
  return status;
}

/* The latest two points of a continuation. */
typedef struct path {
  double *states[2], viscosities[2];
  double stride, tolerance;
  int failures; /* in a row */
} path;

static void advance(path *p, const bfs_newton *newton) {
  double *spare = p->states[1];
  bfs_copy(newton->domain->space->size, newton->state, spare);
  p->states[1] = p->states[0];
  p->states[0] = spare;
  p->viscosities[1] = p->viscosities[0];
  p->viscosities[0] = newton->viscosity;
  p->failures = 0;
}

/* Two failures in a row cast doubt on the point that they started from, so the path goes on from the one
 * before it, with more care. */
static void retreat(path *p, bfs_newton *newton) {
  const bfsens_index n = newton->domain->space->size;
  if (++p->failures == 2 && p->tolerance > careful_tolerance) {
    bfs_copy(n, p->states[1], p->states[0]);
    p->viscosities[0] = p->viscosities[1];
    p->tolerance = careful_tolerance;
  }
  bfs_copy(n, p->states[0], newton->state);
  newton->viscosity = p->viscosities[0];
}

/* Steps are in the logarithm of the viscosity. Each starts from the last solution: bubbles move along the
 * walls, so a secant or a tangent overshoots, and saves nothing. */
bfsens_status bfs_newton_continue(bfs_newton *newton, double viscosity) {
  const bfsens_index n = newton->domain->space->size;
  if (isinf(newton->viscosity))
    BFS_TRY(leave_rest(newton, viscosity));
  BFS_SCRATCH(scratch, bfs_context_of(newton));
  path p = {{BFS_COPY(&scratch, double, newton->state, n), BFS_COPY(&scratch, double, newton->state, n)},
            {newton->viscosity, newton->viscosity},
            .stride = 0.7,
            .tolerance = passing_tolerance};
  BFS_ALLOCATED(&scratch);
  const int limit = newton->factorizations + 150;
  while (newton->viscosity != viscosity) {
    const double left = log(viscosity / newton->viscosity);
    if (p.stride < 1e-3 || fmin(fabs(left), 2) > 100 * p.stride || newton->factorizations > limit)
      return BFS_FAIL(scratch.context, BFSENS_ERROR_CONVERGENCE,
                      "Continuation stopped at a viscosity of %.4g (1/viscosity = %.4g), short of %.4g. The "
                      "mesh is too coarse, an outlet cuts through a bubble, or the steady flow ends there. "
                      "Refine or lengthen the mesh, or lower the Reynolds number.",
                      newton->viscosity, 1 / newton->viscosity, viscosity);
    const double steps = ceil(fabs(left) / p.stride - 0.1);
    const double change = steps > 1 ? left / steps : left;
    const int before = newton->factorizations;
    const bfsens_status status =
        steps > 1 ? bfs_newton_converge(newton, newton->viscosity * exp(change), p.tolerance)
                  : bfs_newton_converge(newton, viscosity, fmin(p.tolerance, rough_tolerance));
    if (status == BFSENS_ERROR_CONVERGENCE || status == BFSENS_ERROR_SINGULAR) {
      retreat(&p, newton);
      p.stride = fabs(change) / 2;
      continue;
    }
    BFS_TRY(status);
    advance(&p, newton);
    newton->progress[0] += (newton->progress[1] - newton->progress[0]) * change / left;
    p.stride = fabs(change) * 1.2 * pow(1.3, 1 - (newton->factorizations - before));
  }
  return BFSENS_OK;
}

bfsens_status bfs_newton_assess(bfs_newton *newton, double viscosity) {
  const bfs_domain *domain = newton->domain;
  const bfsens_index n = 2 * domain->space->velocity.count;
  BFS_SCRATCH(scratch, bfs_context_of(newton));
  const double *velocity = BFS_COPY(&scratch, double, newton->state, n);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(impose(domain, newton->state));
  BFS_TRY(factor(newton, viscosity));
  BFS_TRY(find_step(newton, viscosity));
  bfs_axpy(domain->space->size, -1, newton->step, newton->state);
  bfs_axpy(n, -1, velocity, newton->state);
  const double change = bfs_largest(n, newton->state);
  newton->residual = change == 0 ? 0 : change / fmax(change, speed_of(domain, viscosity, velocity));
  bfs_copy(n, velocity, newton->state);
  return BFSENS_OK;
}
