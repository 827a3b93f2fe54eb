/* The effect of one control, term by term. What costs a further solve is found when it is asked for. */
#include "fem/assemble.h"
#include "sensitivity/tensor.h"

#include <math.h>

/* A wall counts as moved where it is displaced by this share of its largest displacement. The tail of a bump
 * below that changes no figure. */
static const double moved_share = 1e-4;

/* The net flux that a 2D control may have in a closed domain, as a share of its gross flux. A balanced
 * profile keeps about that much from its projection onto a coarse wall. */
static const double balanced = 1e-2;

/* The expansion takes the wall to be at rest where a zero is measured. */
static bfsens_status check_shape(const bfsens_response *response) {
  const bfs_wall *wall = response->tensor->actuation->wall;
  const double *shape = response->drive.shape;
  BFS_SCRATCH(scratch, bfs_context_of(response));
  bool *moved = BFS_NEW(&scratch, bool, wall->flow->space->mesh->cell_count);
  BFS_ALLOCATED(&scratch);

  const double largest = bfs_largest(wall->sample_count, shape);
  for (bfsens_index k = 0; k < wall->sample_count; k++)
    moved[wall->samples[k].point.cell] |= fabs(shape[k]) > moved_share * largest;
  const bfs_kernel *kernel = bfs_objective_overlap(response->tensor->objective, moved);
  if (!kernel)
    return BFSENS_OK;

  double range[2];
  bfs_kernel_extent(kernel, range);
  return BFS_FAIL(
      scratch.context, BFSENS_ERROR_ARGUMENT,
      "The wall is deformed where the objective is measured. Keep the shape at 0 from x = %.4g to %.4g.",
      range[0], range[1]);
}

static bfsens_status check_net_flux(const bfsens_response *response) {
  const bfsens_space *space = response->tensor->flow->space;
  double net = 0;
  double gross = 0;
  for (int d = 0; d < 2; d++)
    for (bfsens_index node = 0; node < space->velocity.count; node++) {
      const bfs_sparse *divergence = &space->divergence[d];
      double through = 0;
      for (bfsens_index k = divergence->starts[node]; k < divergence->starts[node + 1]; k++)
        through -= divergence->values[k] * response->drive.lift[bfs_offset(space, d) + node];
      net += through;
      gross += fabs(through);
    }

  BFS_REQUIRE(
      bfs_context_of(response), fabs(net) <= balanced * gross,
      "The domain is closed, but this 2D control has a net inflow of %g. Balance blowing and suction.", net);
  return BFSENS_OK;
}

/* The part of J that is linear in one harmonic of the flow, which `load` drives:
 * g . q - test . (A q - load). */
static double linear_part(const bfsens_objective *objective, const bfs_solver *solver, const double *state,
                          const double *load, double *work) {
  const bfsens_index n = solver->system.size;
  bfs_copy(n, load, work);
  bfs_system_apply(&solver->system, false, -1, state, work);
  return bfs_dot(n, objective->plane_gradient, state) + bfs_dot(n, objective->test, work);
}

static bfsens_status summarize(bfsens_response *response, const double *vector) {
  const bfsens_tensor *tensor = response->tensor;
  const bfs_actuation *actuation = tensor->actuation;
  const double *q1 = response->fields[BFSENS_Q1];
  double *values = response->values;
  BFS_SCRATCH(scratch, bfs_context_of(response));
  double *work = BFS_NEW(&scratch, double, tensor->flow->space->size + actuation->size);
  BFS_ALLOCATED(&scratch);

  bfs_copy(BFSENS_TERM_WALL + 1, response->expansion.terms, values);
  values[BFSENS_MEAN_SHIFT] = values[BFSENS_TERM_I] + values[BFSENS_TERM_II] + values[BFSENS_TERM_III];
  values[BFSENS_FIRST_ORDER] =
      linear_part(tensor->objective, tensor->op->solver, q1, response->drive.load, work);
  values[BFSENS_SECOND_HARMONIC] = tensor->op->harmonic.beta > 0 ? NAN : 0;
  values[BFSENS_BETA_SLOPE] = tensor->op->harmonic.beta > 0 ? NAN : 0;

  bfs_actuation_apply_norm(actuation, vector, work);
  const double norm = values[BFSENS_CONTROL_NORM] = sqrt(fmax(bfs_dot(actuation->size, vector, work), 0));
  values[BFSENS_GAIN] = norm > 0 ? sqrt(bfs_space_energy(tensor->flow->space, q1)) / norm : 0;
  BFS_REQUIRE(scratch.context, isfinite(values[BFSENS_MEAN_SHIFT]),
              "The control is so large that its effect overflows. Scale it down.");
  double height = 0;
  return bfs_actuation_peak(actuation, vector, values + BFSENS_PEAK_X, &height);
}

bfsens_status bfsens_tensor_evaluate(bfsens_tensor *tensor, const double *vector, bfsens_index vector_length,
                                     bfsens_response **response) {
  bfsens_context *context = bfs_context_of(tensor);
  BFS_OUTPUT(context, response);
  BFS_NOT_NULL(NULL, tensor);
  BFS_FINITE_ARRAY(context, vector, tensor->actuation->size);

  BFS_NEW_OBJECT(bfsens_response, made, context);
  made->tensor = bfs_hold(&made->base.pool, tensor);
  BFS_ALLOCATED(&made->base.pool);
  BFS_TRY(bfs_tensor_respond(tensor, &made->base.pool, vector, &made->drive, &made->fields[BFSENS_Q1],
                             &made->expansion));

  const bfsens_actuator actuator = tensor->actuation->settings.actuator;
  if (actuator == BFSENS_DEFORMATION)
    BFS_TRY(check_shape(made));
  if (tensor->op->harmonic.beta == 0 && tensor->op->solver->closed &&
      (actuator == BFSENS_NORMAL || actuator == BFSENS_VELOCITY))
    BFS_TRY(check_net_flux(made));

  BFS_TRY(summarize(made, vector));
  *response = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_response_free(bfsens_response *response) {
  bfs_release(response);
}

/* What drives the mean of q2, or its second harmonic:
 *
 *     f_mean = -1/2 (u d/dx + v d/dy - beta w) (u, v),     f_harm = -1/2 (u d/dx + v d/dy + beta w) (u, v,
 * w). */
bfsens_status bfs_response_drive_second(const bfsens_response *response, bfs_pool *pool, bfsens_field field,
                                        bfs_drive *drive) {
  const bool harmonic = field == BFSENS_Q2_HARM;
  const bfsens_tensor *tensor = response->tensor;
  const bfsens_space *space = tensor->flow->space;
  const double beta = tensor->op->harmonic.beta;
  const bfs_expansion *expansion = &response->expansion;
  BFS_TRY(bfs_drive_create(pool, tensor->actuation, drive));

  bfs_add_convection(space, -expansion->span_mean,
                     (bfs_convection){.carrier = expansion->q1,
                                      .carried = expansion->q1,
                                      .spanwise = harmonic ? beta : -beta,
                                      .planar = !harmonic},
                     drive->load);
  if (expansion->eta)
    BFS_TRY(bfs_deform_second(&tensor->actuation->q0, expansion->span_mean, expansion->eta, expansion->q1,
                              expansion->du1_dn, drive->lift));
  if (!harmonic)
    bfs_clear(space->velocity.count, drive->lift + bfs_offset(space, BFS_W));
  return BFSENS_OK;
}

static bfsens_status factor_doubled(bfsens_tensor *tensor, bfs_solver **solver) {
  *solver = bfs_retain(tensor->doubled);
  if (*solver)
    return BFSENS_OK;
  BFS_TRY(bfs_solver_create(tensor->flow->jacobian, (bfs_harmonic){.beta = 2 * tensor->op->harmonic.beta},
                            solver));
  if (tensor->keeps_doubled)
    tensor->doubled = bfs_hold(&tensor->base.pool, *solver);
  return bfs_pool_check(&tensor->base.pool);
}

/* A(0) q2_mean = f_mean,     A(2 beta) q2_harm = f_harm */
static bfsens_status solve_second(bfsens_response *response, bfsens_field field, double *state) {
  const bfsens_tensor *tensor = response->tensor;
  const bfsens_flow *flow = tensor->flow;
  const double beta = tensor->op->harmonic.beta;
  BFS_SCRATCH(scratch, bfs_context_of(response));
  bfs_drive drive;
  BFS_TRY(bfs_progress(scratch.context, "second order", 0));
  BFS_TRY(bfs_response_drive_second(response, &scratch, field, &drive));

  if (field == BFSENS_Q2_MEAN) {
    BFS_TRY(bfs_solve_driven_planar(flow, &drive, state));
  } else if (beta > 0) {
    BFS_AUTO bfs_solver *solver = NULL;
    BFS_TRY(factor_doubled(response->tensor, &solver));
    BFS_TRY(bfs_solve_driven(solver, &drive, state));
    response->values[BFSENS_SECOND_HARMONIC] =
        linear_part(tensor->objective, solver, state, drive.load, drive.lift) + response->expansion.harmonic;
    if (response->expansion.eta)
      response->values[BFSENS_SECOND_HARMONIC] += bfs_deform_sliver_force(
          &tensor->actuation->q0, beta, response->expansion.eta, tensor->objective->test);
  }
  return BFSENS_OK;
}

static bfsens_status need_field(bfsens_response *response, bfsens_field field) {
  if (response->fields[field])
    return BFSENS_OK;
  double *state = BFS_NEW(&response->base.pool, double, response->tensor->flow->space->size);
  BFS_ALLOCATED(&response->base.pool);
  BFS_TRY(solve_second(response, field, state));
  response->fields[field] = state;
  return BFSENS_OK;
}

/* The wavenumber enters through A, which moves q1 by -A^-1 (dA/dbeta) q1, and through the terms themselves.
 */
static bfsens_status find_beta_slope(bfsens_response *response) {
  const bfsens_tensor *tensor = response->tensor;
  const bfsens_space *space = tensor->flow->space;
  const bfs_expansion *expansion = &response->expansion;
  BFS_SCRATCH(scratch, bfs_context_of(response));
  double *change = BFS_NEW(&scratch, double, space->size);
  BFS_ALLOCATED(&scratch);

  bfs_add_beta_derivative(tensor->flow, tensor->op->harmonic.beta, -1, expansion->q1, change);
  BFS_TRY(bfs_solver_solve(tensor->op->solver, false, change, change));
  response->values[BFSENS_BETA_SLOPE] =
      bfs_dot(space->size, expansion->q1_gradient, change) + expansion->beta_slope +
      expansion->span_mean *
          bfs_spanwise_convection(space, tensor->objective->adjoint, expansion->q1, expansion->q1);
  return BFSENS_OK;
}

bfsens_status bfsens_response_space(const bfsens_response *response, bfsens_space **space) {
  return bfsens_flow_space(response ? response->tensor->flow : NULL, space);
}

double bfsens_response_beta(const bfsens_response *response) {
  return response ? response->tensor->op->harmonic.beta : NAN;
}

bfsens_status bfsens_response_value(bfsens_response *response, bfsens_quantity quantity, double *value) {
  BFS_NOT_NULL(NULL, response);
  BFS_NOT_NULL(bfs_context_of(response), value);
  BFS_REQUIRE(bfs_context_of(response), (unsigned)quantity <= BFSENS_BETA_SLOPE,
              "There is no quantity %d. Give a bfsens_quantity.", (int)quantity);

  if (quantity == BFSENS_SECOND_HARMONIC)
    BFS_TRY(need_field(response, BFSENS_Q2_HARM));
  if (quantity == BFSENS_BETA_SLOPE && isnan(response->values[quantity]))
    BFS_TRY(find_beta_slope(response));
  *value = response->values[quantity];
  return BFSENS_OK;
}

bfsens_status bfsens_response_field(bfsens_response *response, bfsens_field field, double *state,
                                    bfsens_index state_length) {
  BFS_NOT_NULL(NULL, response);
  BFS_REQUIRE(bfs_context_of(response), (unsigned)field <= BFSENS_Q2_HARM,
              "There is no field %d. Give a bfsens_field.", (int)field);
  BFS_ARRAY(bfs_context_of(response), state, response->tensor->flow->space->size);
  BFS_TRY(need_field(response, field));
  bfs_copy(state_length, response->fields[field], state);
  return BFSENS_OK;
}

/* J(z) = J0 + eps X1 cos(beta z) + eps^2 (X2mean + X2harm cos(2 beta z)) */
bfsens_status bfsens_response_line(bfsens_response *response, double amplitude, const double *z,
                                   bfsens_index z_length, double *values, bfsens_index values_length) {
  BFS_NOT_NULL(NULL, response);
  bfsens_context *context = bfs_context_of(response);
  BFS_TRY(bfs_check_finite(context, "amplitude", &amplitude, 1));
  BFS_ARRAY(context, values, z_length > 0 ? z_length : 0);
  BFS_FINITE_ARRAY(context, z, values_length);
  BFS_TRY(need_field(response, BFSENS_Q2_HARM));

  const double *v = response->values;
  for (bfsens_index i = 0; i < z_length; i++) {
    const double phase = bfsens_response_beta(response) * z[i];
    const double second_order =
        v[BFSENS_MEAN_SHIFT] + v[BFSENS_TERM_WALL] + v[BFSENS_SECOND_HARMONIC] * cos(2 * phase);
    values[i] = response->tensor->objective->value +
                amplitude * (v[BFSENS_FIRST_ORDER] * cos(phase) + amplitude * second_order);
  }
  return BFSENS_OK;
}

/* q(z) = q0 + eps q1(beta z) + eps^2 (q2_mean + q2_harm(2 beta z)) */
bfsens_status bfsens_response_plane(bfsens_response *response, double amplitude, double z, double *state,
                                    bfsens_index state_length) {
  BFS_NOT_NULL(NULL, response);
  const bfsens_flow *flow = response->tensor->flow;
  BFS_TRY(bfs_check_finite(bfs_context_of(response), "amplitude and z", (const double[]){amplitude, z}, 2));
  BFS_ARRAY(bfs_context_of(response), state, flow->space->size);
  BFS_TRY(need_field(response, BFSENS_Q2_MEAN));
  BFS_TRY(need_field(response, BFSENS_Q2_HARM));

  const double phase = bfsens_response_beta(response) * z;
  const double square = amplitude * amplitude;
  bfs_copy(state_length, flow->state, state);
  bfs_axpy(state_length, square, response->fields[BFSENS_Q2_MEAN], state);
  bfs_add_wave(flow->space, amplitude * cos(phase), amplitude * sin(phase), response->fields[BFSENS_Q1],
               state);
  bfs_add_wave(flow->space, square * cos(2 * phase), square * sin(2 * phase),
               response->fields[BFSENS_Q2_HARM], state);
  return BFSENS_OK;
}
