/* A figure rests on a chain of solves, and each has its error weighed by an adjoint of its own:
 *
 *     figure        field                      its adjoint
 *     J0            the base flow q0           the adjoint base flow q+
 *     X2mean        q1                         q1+ = A(beta)^-T dX2mean/dq1
 *                   q+                         q2_mean
 *                   q0                         A(0)^-T dX2mean/dq0
 *     lambda        the mode                   the adjoint mode
 *                   q0                         A(0)^-T dlambda/dq0 */
#include "sensitivity/cell_errors.h"

#include "fem/assemble.h"

#include <math.h>

/* The errors of the cells as they add up, and the gradient of the figure with respect to the base flow. */
typedef struct tally {
  const bfsens_flow *flow;
  double *errors;
  double *flow_gradient;
} tally;

static bfsens_status open_tally(bfs_pool *pool, const bfsens_flow *flow, double *errors, tally *t) {
  t->flow = flow;
  t->errors = errors;
  t->flow_gradient = BFS_NEW(pool, double, flow->space->size);
  return bfs_pool_check(pool);
}

static bfsens_status add_products(const bfsens_flow *flow, bfs_dual_pair pair, double *errors) {
  return bfs_add_dual_errors(flow->space, flow->viscosity, flow->state, pair, errors);
}

/* A change dU of the base flow changes `-test . A field` by -test . ((dU . grad) field + (field . grad) dU).
 */
static void add_flow_gradient(const tally *t, double weight, const double *test, const double *field) {
  const bfsens_space *space = t->flow->space;
  bfs_add_convection(space, -weight, (bfs_convection){.test = test, .carried = field}, t->flow_gradient);
  bfs_add_convection(space, -weight, (bfs_convection){.test = test, .carrier = field, .planar = true},
                     t->flow_gradient);
}

/* Adds the errors of a disturbance, and its part of the gradient. Of a complex figure that is the real part.
 */
static bfsens_status add_disturbance(const tally *t, bfs_dual_pair pair) {
  const bfsens_index n = t->flow->space->size;
  add_flow_gradient(t, pair.weight, pair.adjoint, pair.field);
  if (pair.is_complex)
    add_flow_gradient(t, -pair.weight, pair.adjoint + n, pair.field + n);
  return add_products(t->flow, pair, t->errors);
}

/* The last step: the error of the base flow, weighed by all its effects. */
static bfsens_status add_base_flow(const tally *t) {
  BFS_TRY(bfs_flow_solve_planar(t->flow, true, t->flow_gradient));
  return add_products(
      t->flow, (bfs_dual_pair){.field = t->flow->state, .adjoint = t->flow_gradient, .weight = 1}, t->errors);
}

bfsens_status bfs_disturbance_cell_errors(const bfsens_flow *flow, bfs_dual_pair pair, double *errors) {
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  tally t;
  BFS_TRY(open_tally(&scratch, flow, errors, &t));
  BFS_TRY(add_disturbance(&t, pair));
  return add_base_flow(&t);
}

static bfs_dual_pair pair_of_mode(const bfs_mode *mode, double weight) {
  return (bfs_dual_pair){
      .field = mode->state, .adjoint = mode->adjoint, .is_complex = true, .weight = weight};
}

bfsens_status bfs_objective_cell_errors(const bfsens_objective *objective, double weight, double *errors) {
  const bfsens_flow *flow = objective->flow;
  for (const bfs_summand *s = objective->summands; s < objective->summands + objective->count; s++)
    if (s->functional->mode)
      BFS_TRY(add_products(flow, pair_of_mode(s->functional->mode, weight * s->weight), errors));
  return add_products(
      flow, (bfs_dual_pair){.field = flow->state, .adjoint = objective->adjoint, .weight = weight}, errors);
}

/* Every term of a zero's shift is divided by t0', so the figure X changes by about -X t'(dq0) / t0'. */
static void add_slope_gradient(const tally *t, const bfsens_objective *objective, double figure) {
  for (const bfs_summand *s = objective->summands; s < objective->summands + objective->count; s++) {
    const bfs_kernel *kernel = s->functional->kernel;
    if (kernel)
      bfs_kernel_spread(kernel,
                        (bfs_signal){.slope = -figure / objective->count /
                                              bfs_kernel_measure(kernel, t->flow->state).slope},
                        t->flow_gradient);
  }
}

/* A deformed wall moves at -eta du0/dn, which `reaction` weighs. That makes the figure as sensitive to the
 * wall shear of the base flow as a zero is. */
static bfsens_status add_shear_gradient(const tally *t, const bfs_wall *wall, const double *eta,
                                        const double *reaction, double weight) {
  BFS_SCRATCH(scratch, bfs_context_of(t->flow));
  bfs_wall_value *stress = BFS_NEW(&scratch, bfs_wall_value, wall->sample_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_wall_pull(wall, reaction, stress));
  for (bfsens_index k = 0; k < wall->sample_count; k++)
    bfs_wall_spread_shear(wall, k, -weight * eta[k] * stress[k].component[BFSENS_TANGENTIAL],
                          t->flow_gradient);
  return BFSENS_OK;
}

/* The adjoint of q1 in X2mean, and its stress on the walls. The tensor leaves the wall term out of the
 * gradient under the L2 norm. What weighs the residual of q1 on the wall gives the adjoint its wall values.
 */
static bfsens_status find_q1_adjoint(const bfsens_response *response, bfs_pool *pool, bfs_drive *dual) {
  const bfsens_tensor *tensor = response->tensor;
  bfs_expansion expansion = response->expansion;
  const bfsens_index n = expansion.space->size;
  bfs_copy(n, expansion.q1_gradient, dual->lift);
  if (expansion.eta && !expansion.with_wall_term) {
    expansion.with_wall_term = true;
    expansion.q1_gradient = dual->lift;
    expansion.eta_gradient = BFS_NEW(pool, double, tensor->actuation->wall->sample_count);
    BFS_ALLOCATED(pool);
    BFS_TRY(bfs_tensor_add_wall_term(tensor, pool, &expansion));
  }

  BFS_TRY(bfs_solve_driven_transpose(tensor->op->solver, dual));
  if (expansion.eta)
    bfs_axpy(n, -1, expansion.residual_gradient, dual->load);
  return BFSENS_OK;
}

/* The effect of a control on an eigenvalue has the relative error of the mode, at least. */
static bfsens_status add_modes(const tally *t, const bfsens_objective *objective, double figure) {
  for (const bfs_summand *s = objective->summands; s < objective->summands + objective->count; s++)
    if (s->functional->mode)
      BFS_TRY(
          add_products(t->flow, pair_of_mode(s->functional->mode, figure / s->functional->scale), t->errors));
  return BFSENS_OK;
}

bfsens_status bfs_response_cell_errors(bfsens_response *response, double weight, double *errors) {
  const bfsens_tensor *tensor = response->tensor;
  const bfsens_objective *objective = tensor->objective;
  const bfsens_index n = tensor->flow->space->size;
  const double figure = weight * (response->values[BFSENS_MEAN_SHIFT] + response->values[BFSENS_TERM_WALL]);
  BFS_SCRATCH(scratch, bfs_context_of(response));
  tally t;
  bfs_drive dual; /* the stress of q1+ on the walls, and q1+ */
  double *q2_mean = BFS_NEW(&scratch, double, n);
  BFS_TRY(bfs_drive_create(&scratch, tensor->actuation, &dual));
  BFS_TRY(open_tally(&scratch, tensor->flow, errors, &t));

  BFS_TRY(find_q1_adjoint(response, &scratch, &dual));
  BFS_TRY(add_disturbance(
      &t, (bfs_dual_pair){.field = response->expansion.q1, .adjoint = dual.load, .weight = weight}));
  if (response->expansion.eta)
    BFS_TRY(add_shear_gradient(&t, tensor->actuation->wall, response->expansion.eta, dual.lift, weight));

  BFS_TRY(bfsens_response_field(response, BFSENS_Q2_MEAN, q2_mean, n));
  BFS_TRY(add_disturbance(
      &t, (bfs_dual_pair){.field = q2_mean, .adjoint = objective->adjoint, .weight = weight}));

  BFS_TRY(add_modes(&t, objective, figure));
  add_slope_gradient(&t, objective, figure);
  return add_base_flow(&t);
}

/* The figure is g . q1, where A(0) q1 = B c. Its adjoint is q+. */
bfsens_status bfs_slope_cell_errors(const bfsens_objective *objective, const bfs_actuation *actuation,
                                    const double *vector, double weight, double *errors) {
  const bfsens_flow *flow = objective->flow;
  const bfsens_index n = flow->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(objective));
  tally t;
  bfs_drive drive;
  double *q1 = BFS_NEW(&scratch, double, n);
  BFS_TRY(bfs_drive_create(&scratch, actuation, &drive));
  BFS_TRY(open_tally(&scratch, flow, errors, &t));

  BFS_TRY(bfs_actuation_drive(actuation, vector, &drive));
  BFS_TRY(bfs_solve_driven_planar(flow, &drive, q1));
  const double figure =
      weight * (bfs_dot(n, objective->reaction, drive.lift) + bfs_dot(n, objective->adjoint, drive.load));
  BFS_TRY(add_disturbance(&t, (bfs_dual_pair){.field = q1, .adjoint = objective->adjoint, .weight = weight}));
  if (drive.shape)
    BFS_TRY(add_shear_gradient(&t, actuation->wall, drive.shape, objective->reaction, weight));

  BFS_TRY(add_modes(&t, objective, figure));
  add_slope_gradient(&t, objective, figure);
  return add_base_flow(&t);
}
