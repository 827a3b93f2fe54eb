#include "operator/operator.h"

#include <math.h>

bfsens_status bfs_check_beta(bfsens_context *context, double beta) {
  BFS_REQUIRE(context, beta >= 0 && isfinite(beta * beta),
              "The wavenumber is %g. Give a finite one that is not negative.", beta);
  return BFSENS_OK;
}

bfsens_status bfs_check_parity(bfsens_context *context, bfsens_parity parity) {
  BFS_REQUIRE(context, (unsigned)parity <= BFSENS_ODD, "The parity is %d. Give BFSENS_EVEN or BFSENS_ODD.",
              (int)parity);
  return BFSENS_OK;
}

bfsens_status bfsens_operator_create(const bfsens_flow *flow, double beta, bfsens_parity parity,
                                     bfsens_operator **op) {
  bfsens_context *context = bfs_context_of(flow);
  BFS_OUTPUT(context, op);
  BFS_NOT_NULL(NULL, flow);
  BFS_TRY(bfs_check_beta(context, beta));
  BFS_TRY(bfs_check_parity(context, parity));
  BFS_NEW_OBJECT(bfsens_operator, made, context);
  made->flow = bfs_hold(&made->base.pool, flow);
  made->harmonic = (bfs_harmonic){.beta = beta, .parity = parity};
  BFS_ALLOCATED(&made->base.pool);
  *op = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_operator_free(bfsens_operator *op) {
  bfs_release(op);
}

bfsens_status bfs_operator_factor(bfsens_operator *op) {
  if (op->solver)
    return BFSENS_OK;
  BFS_TRY(bfs_progress(bfs_context_of(op), "factoring", 0));
  BFS_AUTO bfs_solver *solver = NULL;
  BFS_TRY(bfs_solver_create(op->flow->jacobian, op->harmonic, &solver));
  op->solver = bfs_hold(&op->base.pool, solver);
  return bfs_pool_check(&op->base.pool);
}

bfsens_status bfs_operator_shifted(bfsens_operator *op, double complex shift, bfs_solver **solver) {
  bfs_harmonic shifted = op->harmonic;
  shifted.shift = shift;
  if (shift != 0)
    return bfs_solver_create(op->flow->jacobian, shifted, solver);
  BFS_TRY(bfs_operator_factor(op));
  *solver = bfs_retain(op->solver);
  return BFSENS_OK;
}

/* dA/dbeta (u, v, w, p) = 2 nu beta M (u, v, w), less p in the equation of w, and less w in that of mass. */
void bfs_add_beta_derivative(const bfsens_flow *flow, double beta, double factor, const double *state,
                             double *load) {
  const bfsens_space *space = flow->space;
  const bfsens_index w = bfs_offset(space, BFS_W);
  const bfsens_index p = bfs_offset(space, BFS_P);
  bfs_space_add_mass(space, 2 * factor * flow->viscosity * beta, state, load);
  bfs_sparse_apply(&space->gradient[BFS_W], false, -factor, state + p, load + w);
  bfs_sparse_apply(&space->divergence[BFS_W], false, -factor, state + w, load + p);
}

double bfsens_operator_beta(const bfsens_operator *op) {
  return op ? op->harmonic.beta : NAN;
}

bfsens_status bfs_check_side(bfsens_context *context, bfsens_side side) {
  BFS_REQUIRE(context, (unsigned)side <= BFSENS_ADJOINT,
              "The side is %d. Give BFSENS_DIRECT or BFSENS_ADJOINT.", (int)side);
  return BFSENS_OK;
}

bfsens_status bfsens_operator_apply(const bfsens_operator *op, bfsens_side side, const double *state,
                                    bfsens_index state_length, double *result, bfsens_index result_length) {
  BFS_NOT_NULL(NULL, op);
  bfsens_context *context = bfs_context_of(op);
  const bfs_system system = bfs_harmonic_system(op->flow->jacobian, op->harmonic);
  BFS_TRY(bfs_check_side(context, side));
  BFS_FINITE_ARRAY(context, state, system.size);
  BFS_ARRAY(context, result, system.size);
  BFS_SCRATCH(scratch, context);
  double *free_part = BFS_COPY(&scratch, double, state, system.size);
  BFS_ALLOCATED(&scratch);
  const bfs_layout *layout = NULL;
  BFS_TRY(bfs_harmonic_layout(op->flow->domain, op->harmonic, &layout));

  bfs_layout_project(layout, free_part);
  bfs_clear(system.size, result);
  bfs_system_apply(&system, side == BFSENS_ADJOINT, 1, free_part, result);
  bfs_layout_project(layout, result);
  return BFSENS_OK;
}

bfsens_status bfsens_operator_solve(bfsens_operator *op, bfsens_side side, const double *load,
                                    bfsens_index load_length, double *state, bfsens_index state_length) {
  BFS_NOT_NULL(NULL, op);
  bfsens_context *context = bfs_context_of(op);
  BFS_TRY(bfs_check_side(context, side));
  BFS_FINITE_ARRAY(context, load, op->flow->space->size);
  BFS_ARRAY(context, state, op->flow->space->size);
  BFS_TRY(bfs_operator_factor(op));
  return bfs_solver_solve(op->solver, side == BFSENS_ADJOINT, load, state);
}
