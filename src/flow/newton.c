/* Factors are kept for as long as the steps that they give shrink quickly, since a solve costs a small part
 * of a factorisation, and Broyden's update mends them meanwhile. The size of the next step with the same
 * factors also tells whether a step has helped (Deuflhard, Newton Methods for Nonlinear Problems, 2004). */
#include "flow/newton.h"

#include <math.h>

enum {
  MOST_UPDATES = 16,      /* of one set of factors; each keeps a vector */
  MOST_FACTORIZATIONS = 8 /* Newton's method needs fewer wherever it converges at all */
};

/* Factors are kept while each step is at most this part of the last. A rough solution needs few more steps,
 * so it can bear slower ones. */
static const double worth_keeping = 0.4, worth_keeping_roughly = 0.7;
static const double roughness = 2e-3; /* the least tolerance of a rough solution */

static const double diverging = 1.5;  /* the step after a full Newton step, relative to it */
static const double round_off = 1e-7; /* a full Newton step this small can be followed by nothing but noise */
static const double small_step = 1e-3; /* a larger one says little until a smaller one has followed it */

/* Of the speed that a force would drive against viscosity: what round-off leaves if pressure balances it. */
static const double balanced_speed = 1e-6;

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

/* Gives a state its boundary values. */
bfsens_status bfs_newton_impose(const bfs_domain *domain, double *state) {
  const bfs_layout *layout = NULL;
  BFS_TRY(bfs_harmonic_layout(domain, (bfs_harmonic){0}, &layout));
  bfs_layout_project(layout, state);
  bfs_axpy(layout->size, 1, domain->given, state);
  if (bfs_domain_is_closed(domain, BFSENS_EVEN))
    bfs_remove_mean_pressure(domain->space, state);
  return BFSENS_OK;
}

/* The speed that changes are measured against. */
static double speed_of(const bfs_domain *domain, double viscosity, const double *state) {
  const bfsens_index n = 2 * domain->space->velocity.count;
  const double driven = domain->drive * domain->length * domain->length / viscosity;
  return fmax(bfs_largest(n, state), balanced_speed * driven);
}

/* s = J^-1 R(q), with the present factors. */
static bfsens_status find_step(bfs_newton *newton, double viscosity) {
  bfs_residual(newton->domain, viscosity, newton->state, newton->step);
  return bfs_solver_solve(newton->solver, false, newton->step, newton->step);
}

/* The steps that were taken with the present factors, and the squared norms of their velocities. */
typedef struct history {
  int count;
  double *steps[MOST_UPDATES], squares[MOST_UPDATES];
} history;

/* Turns a step s of the factored Jacobian into one of its Broyden update, which knows the steps s_0 to s_k:
 *
 *     s += s_i+1 (s . s_i) / (s_i . s_i)  for each i < k,     then     s /= 1 - (s . s_k) / (s_k . s_k).
 *
 * Gives the contraction |s| / |s_k| before that division. The update learns from a slow step, so as long as
 * the steps shrink at all, their mean contraction counts if that is better. */
static double update_step(const bfs_newton *newton, const history *h) {
  const bfsens_index size = newton->domain->space->size;
  const bfsens_index n = 2 * newton->domain->space->velocity.count;
  const int last = h->count - 1;
  for (int i = 0; i < last; i++)
    bfs_axpy(size, bfs_dot(n, newton->step, h->steps[i]) / h->squares[i], h->steps[i + 1], newton->step);

  const double norm = bfs_norm(n, newton->step);
  const double contraction = norm / sqrt(h->squares[last]);
  const double mean = pow(norm / sqrt(h->squares[0]), 1.0 / h->count);
  bfs_scale(size, 1 / (1 - bfs_dot(n, newton->step, h->steps[last]) / h->squares[last]), newton->step);
  return contraction < 1 ? fmin(contraction, mean) : contraction;
}

/* q -= s */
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
  const double slowest = tolerance < roughness ? worth_keeping : worth_keeping_roughly;
  const int limit = newton->factorizations + MOST_FACTORIZATIONS;
  history h = {0};
  for (;;) {
    BFS_TRY(bfs_progress(scratch.context, "base flow", newton->progress[0]));
    double contraction = INFINITY;
    if (h.count > 0) {
      BFS_TRY(find_step(newton, viscosity));
      contraction = update_step(newton, &h);
    }

    if (!(contraction < slowest) || h.count == MOST_UPDATES) {
      if (h.count == 1 && newton->residual < round_off)
        return BFSENS_OK;
      if ((h.count == 1 && !(contraction < diverging)) || newton->factorizations == limit)
        return BFSENS_ERROR_CONVERGENCE;
      h.count = 0;
      BFS_TRY(factor(newton, viscosity));
      BFS_TRY(find_step(newton, viscosity));
    }

    BFS_TRY(take_step(newton, viscosity, &scratch, &h));
    if (newton->residual <= (h.count > 1 ? tolerance : fmin(tolerance, small_step)))
      return BFSENS_OK;
  }
}

bfsens_status bfs_newton_converge(bfs_newton *newton, double viscosity, double tolerance) {
  BFS_TRY(bfs_newton_impose(newton->domain, newton->state));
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

bfsens_status bfs_newton_assess(bfs_newton *newton, double viscosity) {
  const bfs_domain *domain = newton->domain;
  const bfsens_index n = 2 * domain->space->velocity.count;
  BFS_SCRATCH(scratch, bfs_context_of(newton));
  const double *velocity = BFS_COPY(&scratch, double, newton->state, n);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfs_newton_impose(domain, newton->state));
  BFS_TRY(factor(newton, viscosity));
  BFS_TRY(find_step(newton, viscosity));
  bfs_axpy(domain->space->size, -1, newton->step, newton->state);

  bfs_axpy(n, -1, velocity, newton->state);
  const double change = bfs_largest(n, newton->state);
  newton->residual = change == 0 ? 0 : change / fmax(change, speed_of(domain, viscosity, velocity));
  bfs_copy(n, velocity, newton->state);
  return BFSENS_OK;
}
