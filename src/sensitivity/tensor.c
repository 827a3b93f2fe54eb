#include "sensitivity/tensor.h"

#include "core/parallel.h"
#include "fem/assemble.h"
#include "sensitivity/weak_shear.h"

static bfsens_status create(bfsens_operator *op, const bfsens_objective *objective,
                            const bfsens_control *control, bfsens_tensor **tensor) {
  bfsens_context *context = bfs_context_of(op);
  BFS_REQUIRE(context, objective->flow == op->flow,
              "The objective belongs to another flow. Make it from the flow of the operator.");
  BFS_TRY(bfs_control_check(control, op->flow));

  BFS_NEW_OBJECT(bfsens_tensor, made, context);
  bfs_pool *pool = &made->base.pool;
  made->flow = op->flow;
  made->op = bfs_hold(pool, op);
  made->objective = bfs_hold(pool, objective);
  made->actuation = bfs_hold(pool, control->actuation);
  made->prepared = BFS_NEW(pool, void *, objective->count);
  BFS_ALLOCATED(pool);

  for (int k = 0; k < objective->count; k++) {
    const bfs_functional *functional = objective->summands[k].functional;
    if (functional->kind->prepare)
      BFS_TRY(functional->kind->prepare(functional, op->harmonic, made->actuation, pool, &made->prepared[k]));
  }

  bfs_actuation_check_resolution(made->actuation, op->harmonic.beta);
  BFS_TRY(bfs_operator_factor(op));
  BFS_TRY(bfs_operator_check_stability(op));
  *tensor = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_check_wavy(bfsens_context *context, double beta) {
  BFS_REQUIRE(
      context, beta != 0,
      "At beta = 0 the first-order change does not average out, so the second order is not what matters. "
      "Ask for the optimal 2D control instead, or give a positive wavenumber.");
  return BFSENS_OK;
}

bfsens_status bfsens_tensor_create(bfsens_operator *op, const bfsens_objective *objective,
                                   const bfsens_control *control, bfsens_tensor **tensor) {
  BFS_OUTPUT(bfs_context_of(op), tensor);
  BFS_NOT_NULL(bfs_context_of(objective), op);
  BFS_NOT_NULL(bfs_context_of(op), objective);
  BFS_TRY(bfs_check_wavy(bfs_context_of(op), op->harmonic.beta));
  return create(op, objective, control, tensor);
}

bfsens_status bfsens_tensor_create_2d(const bfsens_objective *objective, const bfsens_control *control,
                                      bfsens_tensor **tensor) {
  BFS_OUTPUT(bfs_context_of(objective), tensor);
  BFS_NOT_NULL(bfs_context_of(control), objective);
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_TRY(bfsens_operator_create(objective->flow, 0, BFSENS_EVEN, &op));
  return create(op, objective, control, tensor);
}

void bfsens_tensor_free(bfsens_tensor *tensor) {
  bfs_release(tensor);
}

bfsens_status bfsens_tensor_control(const bfsens_tensor *tensor, bfsens_control **control) {
  BFS_OUTPUT(bfs_context_of(tensor), control);
  BFS_NOT_NULL(NULL, tensor);
  return bfs_control_wrap(tensor->actuation, control);
}

bfsens_index bfsens_tensor_size(const bfsens_tensor *tensor) {
  return tensor ? tensor->actuation->size : -1;
}

/* At beta = 0 the sine vanishes, and w with it. */
static void drop_spanwise(const bfs_solver *solver, double *state) {
  const bfsens_space *space = solver->jacobian->domain->space;
  for (bfsens_index at = 0; at < bfs_system_length(&solver->system) && solver->harmonic.beta == 0;
       at += space->size)
    bfs_clear(space->velocity.count, state + at + bfs_offset(space, BFS_W));
}

/* q = lift + A^-1 (load - A lift) */
bfsens_status bfs_solve_driven(const bfs_solver *solver, const bfs_drive *drive, double *state) {
  const bfsens_index length = bfs_system_length(&solver->system);
  bfs_copy(length, drive->load, state);
  bfs_system_apply(&solver->system, false, -1, drive->lift, state);
  BFS_TRY(bfs_solver_solve(solver, false, state, state));
  bfs_axpy(length, 1, drive->lift, state);
  drop_spanwise(solver, state);
  return BFSENS_OK;
}

bfsens_status bfs_solve_driven_planar(const bfsens_flow *flow, const bfs_drive *drive, double *state) {
  const bfs_system system = bfs_harmonic_system(flow->jacobian, (bfs_harmonic){0});
  bfs_copy(system.size, drive->load, state);
  bfs_system_apply(&system, false, -1, drive->lift, state);
  BFS_TRY(bfs_flow_solve_planar(flow, false, state));
  bfs_axpy(system.size, 1, drive->lift, state);
  return BFSENS_OK;
}

bfsens_status bfs_solve_driven_transpose(const bfs_solver *solver, bfs_drive *weights) {
  drop_spanwise(solver, weights->lift);
  BFS_TRY(bfs_solver_solve(solver, true, weights->lift, weights->load));
  bfs_solver_transposed_reaction(solver, weights->load, weights->lift);
  return BFSENS_OK;
}

/* The shear of q1 takes the residual A q1, so the term depends on q1 and on beta through that too. */
bfsens_status bfs_tensor_add_wall_term(const bfsens_tensor *tensor, bfs_pool *pool,
                                       bfs_expansion *expansion) {
  const bfs_wall *wall = tensor->actuation->wall;
  const bfs_system *system = &tensor->op->solver->system;
  const bfsens_index n = expansion->space->size;
  BFS_SCRATCH(scratch, pool->context);
  double *work = BFS_NEW(&scratch, double, n);
  BFS_ALLOCATED(&scratch);
  expansion->du1_dn = BFS_NEW(pool, double, wall->sample_count);
  expansion->residual_gradient = BFS_NEW(pool, double, n);
  BFS_ALLOCATED(pool);

  bfs_system_apply(system, false, 1, expansion->q1, work);
  BFS_TRY(bfs_weak_shear(wall, expansion->q1, work, expansion->du1_dn));
  BFS_TRY(bfs_add_wall_term((bfs_wall_term){.q0 = &tensor->actuation->q0,
                                            .du1_dn = expansion->du1_dn,
                                            .reaction = tensor->objective->reaction,
                                            .weight = 1,
                                            .q1_gradient = expansion->q1_gradient,
                                            .residual_gradient = expansion->residual_gradient},
                            expansion));
  if (!expansion->with_wall_term)
    return BFSENS_OK;

  bfs_system_apply(system, true, 1, expansion->residual_gradient, expansion->q1_gradient);
  bfs_clear(n, work);
  bfs_add_beta_derivative(tensor->flow, tensor->op->harmonic.beta, 1, expansion->q1, work);
  expansion->beta_slope += bfs_dot(n, expansion->residual_gradient, work);
  return BFSENS_OK;
}

/* X2mean = I + II + III + the wall term, and its gradient. */
static bfsens_status add_terms(const bfsens_tensor *tensor, bfs_pool *pool, bfs_expansion *expansion) {
  const bfsens_objective *objective = tensor->objective;
  bfs_add_term_I(objective->adjoint, tensor->op->harmonic.beta, expansion);

  if (expansion->eta)
    BFS_TRY(bfs_tensor_add_wall_term(tensor, pool, expansion));

  /* Terms II and III depend on the kind of objective. */
  for (int k = 0; k < objective->count; k++) {
    const bfs_summand *s = &objective->summands[k];
    if (s->functional->kind->form)
      BFS_TRY(s->functional->kind->form(s->functional, tensor->prepared[k], s->weight, expansion));
  }
  return BFSENS_OK;
}

/* q1 = A^-1 B c */
bfsens_status bfs_tensor_respond(const bfsens_tensor *tensor, bfs_pool *pool, const double *vector,
                                 bfs_drive *drive, double **q1, bfs_expansion *expansion) {
  const bfsens_space *space = tensor->flow->space;
  const bfs_actuation *actuation = tensor->actuation;
  BFS_TRY(bfs_drive_create(pool, actuation, drive));
  *q1 = BFS_NEW(pool, double, space->size);
  *expansion = (bfs_expansion){
      .space = space,
      .q1 = *q1,
      .eta = drive->shape,
      .span_mean = tensor->op->harmonic.beta > 0 ? 0.5 : 1,
      .with_wall_term = actuation->settings.smoothing > 0,
      .q1_gradient = BFS_NEW(pool, double, space->size),
      .eta_gradient = drive->shape ? BFS_NEW(pool, double, actuation->wall->sample_count) : NULL};
  BFS_ALLOCATED(pool);

  BFS_TRY(bfs_actuation_drive(actuation, vector, drive));
  BFS_TRY(bfs_solve_driven(tensor->op->solver, drive, *q1));
  return add_terms(tensor, pool, expansion);
}

/* T c = B^T A^-T S q1, where S q1 is half the gradient of the terms. */
bfsens_status bfs_tensor_apply(const bfsens_tensor *tensor, const double *vector, double *result) {
  BFS_SCRATCH(scratch, bfs_context_of(tensor));
  bfs_drive drive;
  bfs_expansion expansion;
  double *q1 = NULL;
  BFS_TRY(bfs_tensor_respond(tensor, &scratch, vector, &drive, &q1, &expansion));

  bfs_drive weights = {.lift = expansion.q1_gradient, .load = drive.load, .shape = expansion.eta_gradient};
  BFS_TRY(bfs_solve_driven_transpose(tensor->op->solver, &weights));
  BFS_TRY(bfs_actuation_transpose(tensor->actuation, &weights, result));
  bfs_scale(tensor->actuation->size, 0.5, result);
  return BFSENS_OK;
}

bfsens_status bfsens_tensor_apply(bfsens_tensor *tensor, const double *vector, bfsens_index vector_length,
                                  double *result, bfsens_index result_length) {
  BFS_NOT_NULL(NULL, tensor);
  BFS_FINITE_ARRAY(bfs_context_of(tensor), vector, tensor->actuation->size);
  BFS_ARRAY(bfs_context_of(tensor), result, vector_length);
  return bfs_tensor_apply(tensor, vector, result);
}

typedef struct dense {
  const bfsens_tensor *tensor;
  double *matrix;
} dense;

static bfsens_status fill_column(void *data, bfsens_index index) {
  const dense *d = data;
  const bfsens_index m = d->tensor->actuation->size;
  double *column = d->matrix + index * m;
  bfs_clear(m, column);
  column[index] = 1;
  return bfs_tensor_apply(d->tensor, column, column);
}

bfsens_status bfsens_tensor_matrix(bfsens_tensor *tensor, double *matrix, bfsens_index matrix_length) {
  BFS_NOT_NULL(NULL, tensor);
  const bfsens_index m = tensor->actuation->size;
  BFS_ARRAY(bfs_context_of(tensor), matrix, m * m);

  dense d = {.tensor = tensor, .matrix = matrix};
  BFS_TRY(bfs_parallel(bfs_context_of(tensor), &(bfs_loop){m, fill_column, &d, "dense tensor",
                                                           .max_threads = tensor->objective->calls_back}));

  for (bfsens_index j = 0; j < m; j++)
    for (bfsens_index i = 0; i < j; i++)
      matrix[j * m + i] = matrix[i * m + j] = (matrix[j * m + i] + matrix[i * m + j]) / 2;
  return BFSENS_OK;
}
