#include "flow/flow.h"

#include "flow/restore.h"
#include "linalg/gmres.h"

#include <math.h>

/* A flow that a Newton step would change by less than this is a solution to the digits that we print. */
static const double negligible_residual = 1e-6;

/* GMRES on the factors of a nearby state reaches round-off in a few steps, or else is not worth going on
 * with. Its result serves if it is near that. */
static const double planar_tolerance = 1e-12, acceptable_planar_residual = 1e-10;
enum { MOST_PLANAR_ITERATIONS = 25 };

static bfsens_status create(const bfs_domain *domain, const bfsens_conditions *conditions,
                            const double *state, double residual, const bfs_solver *factors, bool warn,
                            bfsens_flow **flow) {
  BFS_NEW_OBJECT(bfsens_flow, made, bfs_context_of(domain));
  bfs_pool *pool = &made->base.pool;
  BFS_AUTO bfsens_conditions *copy = NULL;
  BFS_AUTO bfs_jacobian *jacobian = NULL;
  BFS_TRY(bfs_conditions_copy(conditions, &copy));
  BFS_TRY(bfs_jacobian_create(domain, conditions->viscosity, state, &jacobian));

  made->space = domain->space;
  made->domain = domain;
  made->conditions = bfs_hold(pool, copy);
  made->jacobian = bfs_hold(pool, jacobian);
  if (factors)
    made->newton_factors = bfs_hold(pool, factors);
  made->viscosity = conditions->viscosity;
  made->residual = residual;
  made->state = BFS_COPY(pool, double, state, domain->space->size);
  made->reaction = BFS_NEW(pool, double, domain->space->size);
  BFS_ALLOCATED(pool);
  bfs_residual(domain, made->viscosity, state, made->reaction);
  BFS_TRY(bfs_flow_find_zeros(made, warn));

  if (warn)
    BFS_TRY(bfs_domain_warn(domain));
  if (warn && residual > negligible_residual)
    bfs_warn(
        pool->context,
        "The base flow is not a solution on this mesh: a Newton step would change it by %.2g of its largest "
        "speed. Results are for the flow as given; polish it to remove this error.",
        residual);
  *flow = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_flow_create(const bfs_domain *domain, const bfsens_conditions *conditions,
                              const double *state, double residual, const bfs_solver *factors,
                              bfsens_flow **flow) {
  return create(domain, conditions, state, residual, factors, true, flow);
}

bfsens_status bfs_flow_create_quietly(const bfs_domain *domain, const bfsens_conditions *conditions,
                                      const double *state, double residual, const bfs_solver *factors,
                                      bfsens_flow **flow) {
  return create(domain, conditions, state, residual, factors, false, flow);
}

bfsens_status bfs_flow_restore(const bfsens_space *space, const bfsens_conditions *conditions,
                               const double *state, double residual, bfsens_flow **flow) {
  BFS_AUTO bfs_domain *domain = NULL;
  BFS_TRY(bfs_domain_create(space, conditions, &domain));
  return bfs_flow_create(domain, conditions, state, residual, NULL, flow);
}

bfsens_status bfsens_flow_with_mirrors(const bfsens_flow *flow, const char *tags, bfsens_flow **mirrored) {
  bfsens_context *context = bfs_context_of(flow);
  BFS_OUTPUT(context, mirrored);
  BFS_NOT_NULL(NULL, flow);
  BFS_AUTO bfsens_conditions *conditions = NULL;
  BFS_AUTO bfs_domain *domain = NULL;
  BFS_TRY(bfs_conditions_copy(flow->conditions, &conditions));
  BFS_TRY(bfsens_conditions_set_mirrors(conditions, tags));
  BFS_TRY(bfs_domain_with_mirrors(flow->domain, tags, &domain));

  BFS_NEW_OBJECT(bfs_jacobian, jacobian, context);
  BFS_TRY(bfs_share_members(jacobian, flow->jacobian, sizeof *jacobian));
  jacobian->domain = bfs_hold(&jacobian->base.pool, domain);
  BFS_ALLOCATED(&jacobian->base.pool);

  BFS_NEW_OBJECT(bfsens_flow, made, context);
  BFS_TRY(bfs_share_members(made, flow, sizeof *made));
  made->domain = domain;
  made->examined = NULL; /* other mirrors have other odd modes */
  made->jacobian = bfs_hold(&made->base.pool, jacobian);
  made->conditions = bfs_hold(&made->base.pool, conditions);
  BFS_ALLOCATED(&made->base.pool);
  *mirrored = bfs_retain(made);
  return BFSENS_OK;
}

const double *bfs_flow_body_force(const bfsens_flow *flow) {
  return flow->domain->force;
}

typedef struct planar_problem {
  bfs_system system;
  const bfs_solver *factors;
  bool transpose;
} planar_problem;

static bfsens_status apply_preconditioned(void *data, const double *x, double *y) {
  const planar_problem *problem = data;
  bfs_clear(problem->system.size, y);
  bfs_system_apply(&problem->system, problem->transpose, 1, x, y);
  return bfs_solver_solve(problem->factors, problem->transpose, y, y);
}

bfsens_status bfs_flow_solve_planar(const bfsens_flow *flow, bool transpose, double *x) {
  bfsens_context *context = bfs_context_of(flow);
  if (flow->newton_factors) {
    planar_problem problem = {bfs_harmonic_system(flow->jacobian, (bfs_harmonic){0}), flow->newton_factors,
                              transpose};
    bfs_gmres gmres = {flow->space->size, apply_preconditioned, &problem, .tolerance = planar_tolerance,
                       .max_iterations = MOST_PLANAR_ITERATIONS};
    BFS_SCRATCH(scratch, context);
    double *attempt = BFS_NEW(&scratch, double, gmres.size);
    BFS_ALLOCATED(&scratch);
    BFS_TRY(bfs_solver_solve(problem.factors, transpose, x, attempt));
    BFS_TRY(bfs_gmres_solve(context, &gmres, attempt));
    if (gmres.residual <= acceptable_planar_residual) {
      bfs_copy(gmres.size, attempt, x);
      return BFSENS_OK;
    }
  }
  BFS_AUTO bfs_solver *solver = NULL;
  BFS_TRY(bfs_solver_create(flow->jacobian, (bfs_harmonic){0}, &solver));
  return bfs_solver_solve(solver, transpose, x, x);
}

void bfsens_flow_free(bfsens_flow *flow) {
  bfs_release(flow);
}

bfsens_status bfsens_flow_space(const bfsens_flow *flow, bfsens_space **space) {
  BFS_OUTPUT(bfs_context_of(flow), space);
  BFS_NOT_NULL(NULL, flow);
  *space = bfs_retain(flow->space);
  return BFSENS_OK;
}

bfsens_status bfsens_flow_conditions(const bfsens_flow *flow, bfsens_conditions **conditions) {
  BFS_OUTPUT(bfs_context_of(flow), conditions);
  BFS_NOT_NULL(NULL, flow);
  return bfs_conditions_copy(flow->conditions, conditions);
}

double bfsens_flow_viscosity(const bfsens_flow *flow) {
  return flow ? flow->viscosity : NAN;
}

double bfsens_flow_residual(const bfsens_flow *flow) {
  return flow ? flow->residual : NAN;
}

bfsens_status bfsens_flow_state(const bfsens_flow *flow, double *state, bfsens_index state_length) {
  BFS_NOT_NULL(NULL, flow);
  BFS_ARRAY(bfs_context_of(flow), state, flow->space->size);
  bfs_copy(state_length, flow->state, state);
  return BFSENS_OK;
}

/* 1 if every facet of a boundary is a wall, or with `any_solid`, solid; -1 if there is no such boundary. */
static int is_all(const bfsens_flow *flow, bfsens_index boundary, bool any_solid) {
  if (!flow || boundary < 0 || boundary >= flow->space->mesh->boundary_count)
    return -1;
  const bfs_boundary *chosen = &flow->space->mesh->boundaries[boundary];
  for (const bfsens_index *facet = chosen->facets; facet < chosen->facets + chosen->count; facet++)
    if (any_solid ? !flow->domain->solid[*facet] : flow->domain->facet_kinds[*facet] != BFS_WALL)
      return 0;
  return 1;
}

int bfsens_flow_is_wall(const bfsens_flow *flow, bfsens_index boundary) {
  return is_all(flow, boundary, false);
}

int bfsens_flow_is_solid(const bfsens_flow *flow, bfsens_index boundary) {
  return is_all(flow, boundary, true);
}
