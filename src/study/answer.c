#include "study/answer.h"

#include "sensitivity/same_mode.h"
#include "sensitivity/tensor.h"

#include <math.h>

/* A figure that nearly vanishes, by symmetry or by chance, has its error compared with this share of the sum
 * of the magnitudes of its parts. */
static const double least_share_of_parts = 0.01;

bfsens_status bfs_answer_create(const bfsens_flow *flow, bfs_answer **answer) {
  BFS_NEW_OBJECT(bfs_answer, made, bfs_context_of(flow));
  made->flow = bfs_hold(&made->base.pool, flow);
  BFS_ALLOCATED(&made->base.pool);
  *answer = bfs_retain(made);
  return BFSENS_OK;
}

static void add_figure(bfs_answer *answer, double value, double least_scale) {
  answer->figures[answer->figure_count++] =
      (bfs_scaled_figure){.value = value, .scale = fmax(fabs(value), least_scale)};
}

/* Fluid at rest has its error compared with a velocity whose Reynolds number is 1. */
static double least_velocity(const bfsens_flow *flow) {
  return flow->viscosity / flow->domain->length *
         sqrt(bfsens_mesh_value(flow->space->mesh, BFSENS_MESH_AREA));
}

static void compute_flow(bfs_answer *answer) {
  for (int k = 0; k < BFS_MAX_FIGURES && answer->objectives[k]; k++)
    answer->figures[answer->figure_count++] = (bfs_scaled_figure){
        .value = answer->objectives[k]->value, .scale = bfs_objective_scale(answer->objectives[k])};
  if (answer->figure_count == 0)
    add_figure(answer, sqrt(bfs_space_energy(answer->flow->space, answer->flow->state)),
               least_velocity(answer->flow));
}

static double sum_of_magnitudes(bfsens_index n, const double *a, const double *b) {
  double sum = 0;
  for (bfsens_index i = 0; i < n; i++)
    sum += fabs(a[i] * b[i]);
  return sum;
}

/* Term I is (U+, f_mean), and X1 the sum of the adjoint's products with the wall velocities and the force. */
static bfsens_status add_response_figures(bfs_answer *answer) {
  const bfsens_response *response = answer->response;
  const bfsens_objective *objective = answer->objectives[0];
  const bfsens_index n = answer->flow->space->size;
  const double *values = response->values;
  BFS_SCRATCH(scratch, bfs_context_of(answer));
  bfs_drive mean;
  BFS_TRY(bfs_response_drive_second(response, &scratch, BFSENS_Q2_MEAN, &mean));

  const double parts = sum_of_magnitudes(n, objective->adjoint, mean.load) + fabs(values[BFSENS_TERM_II]) +
                       fabs(values[BFSENS_TERM_III]) + fabs(values[BFSENS_TERM_WALL]);
  add_figure(answer, values[BFSENS_MEAN_SHIFT] + values[BFSENS_TERM_WALL], least_share_of_parts * parts);
  if (bfsens_response_beta(response) > 0)
    return BFSENS_OK;

  const double first_order_parts = sum_of_magnitudes(n, objective->reaction, response->drive.lift) +
                                   sum_of_magnitudes(n, objective->adjoint, response->drive.load);
  add_figure(answer, values[BFSENS_FIRST_ORDER], least_share_of_parts * first_order_parts);
  return BFSENS_OK;
}

static bfsens_status compute_response(const bfs_question *question, bfs_answer *answer) {
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_AUTO bfsens_tensor *tensor = NULL;
  BFS_TRY(bfsens_operator_create(answer->flow, question->beta, question->parity, &op));
  BFS_TRY(question->beta > 0 ? bfsens_tensor_create(op, answer->objectives[0], answer->control, &tensor)
                             : bfsens_tensor_create_2d(answer->objectives[0], answer->control, &tensor));

  BFS_AUTO bfsens_response *response = NULL;
  if (question->kind == BFS_ASK_OPTIMUM) {
    BFS_AUTO bfsens_optimum *optimum = NULL;
    BFS_TRY(bfsens_optimum_compute(tensor, question->goal, 1, &optimum));
    BFS_TRY(bfsens_optimum_response(optimum, 0, &response));
  } else {
    BFS_TRY(bfsens_tensor_evaluate(tensor, answer->vector, bfsens_control_size(answer->control), &response));
  }

  answer->response = bfs_hold(&answer->base.pool, response);
  BFS_ALLOCATED(&answer->base.pool);
  return add_response_figures(answer);
}

/* It leaves the optimal control as the answer's vector. */
static bfsens_status compute_slope(bfs_answer *answer) {
  const bfsens_index size = bfsens_control_size(answer->control);
  answer->vector = BFS_NEW(&answer->base.pool, double, size);
  BFS_ALLOCATED(&answer->base.pool);

  double slope = 0;
  BFS_TRY(bfsens_control_sensitivity(answer->control, answer->objectives[0], answer->vector, size, &slope));
  bfs_scale(size, slope > 0 ? 1 / slope : 0, answer->vector);
  add_figure(answer, slope, 0);
  return BFSENS_OK;
}

static bfsens_status compute_mode(const bfs_question *question, const bfs_answer *like, bfs_answer *answer) {
  const bfs_harmonic harmonic = {.beta = question->beta, .parity = question->parity};
  const bfs_mode sought = like ? like->modes->items[like->mode] : (bfs_mode){.value = question->eigenvalue};
  if (!answer->modes) {
    BFS_AUTO bfsens_modes *modes = NULL;
    BFS_TRY(bfs_find_same_mode(like ? like->flow->space : NULL, &sought, harmonic, answer->flow, &modes,
                               &answer->mode));
    answer->modes = bfs_hold(&answer->base.pool, modes);
    BFS_ALLOCATED(&answer->base.pool);
  }

  const double complex value = answer->modes->items[answer->mode].value;
  if (question->growth_scale > 0) {
    answer->figures[answer->figure_count++] =
        (bfs_scaled_figure){.value = creal(value), .scale = question->growth_scale};
    return BFSENS_OK;
  }
  add_figure(answer, creal(value), bfs_least_growth_scale(answer->flow, value));
  add_figure(answer, cimag(value), answer->figures[0].scale);
  return BFSENS_OK;
}

static bfsens_status compute_gain(const bfs_question *question, bfs_answer *answer) {
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_AUTO bfsens_gain *gain = NULL;
  BFS_TRY(bfsens_operator_create(answer->flow, question->beta, question->parity, &op));
  BFS_TRY(bfsens_gain_compute(op, answer->control, question->omega, &gain));

  answer->gain = bfs_hold(&answer->base.pool, gain);
  add_figure(answer, bfsens_gain_value(gain), 0);
  return bfs_pool_check(&answer->base.pool);
}

bfsens_status bfs_answer_compute(const bfs_question *question, const bfs_answer *like, bfs_answer *answer) {
  double value = 0;
  answer->figure_count = 0;
  switch (question->kind) {
  case BFS_ASK_FLOW:
    compute_flow(answer);
    return BFSENS_OK;
  case BFS_ASK_SLOPE:
    return compute_slope(answer);
  case BFS_ASK_MODE:
    return compute_mode(question, like, answer);
  case BFS_ASK_GAIN:
    return compute_gain(question, answer);
  case BFS_ASK_OTHER:
    BFS_TRY(question->compute(question->data, answer->flow, &value));
    add_figure(answer, value, 0);
    return BFSENS_OK;
  default:
    return compute_response(question, answer);
  }
}

bfsens_status bfs_answer_again(const bfs_question *question, const bfs_answer *like, const bfsens_flow *flow,
                               bfs_answer **answer) {
  BFS_AUTO bfs_answer *made = NULL;
  BFS_TRY(bfs_answer_create(flow, &made));
  for (int k = 0; k < BFS_MAX_FIGURES && like->objectives[k]; k++) {
    BFS_AUTO bfsens_objective *objective = NULL;
    BFS_TRY(bfsens_objective_carry(like->objectives[k], flow, &objective));
    made->objectives[k] = bfs_hold(&made->base.pool, objective);
    BFS_ALLOCATED(&made->base.pool);
  }
  if (like->control)
    BFS_TRY(question->make_control(question->data, made));

  BFS_TRY(bfs_answer_compute(question, like, made));
  *answer = bfs_retain(made);
  return BFSENS_OK;
}

/* The L2 norm of the difference of two velocities, taken on the space of the higher order. */
static bfsens_status velocity_change(const bfsens_flow *a, const bfsens_flow *b, double *change) {
  const bfsens_flow *finer = a->space->size > b->space->size ? a : b;
  const bfsens_flow *coarser = finer == a ? b : a;
  BFS_SCRATCH(scratch, bfs_context_of(a));
  double *difference = BFS_NEW(&scratch, double, finer->space->size);
  BFS_ALLOCATED(&scratch);

  bfs_space_interpolate(coarser->space, coarser->state, finer->space, difference);
  bfs_axpy(finer->space->size, -1, finer->state, difference);
  *change = sqrt(bfs_space_energy(finer->space, difference));
  return BFSENS_OK;
}

bfsens_status bfs_answer_change(const bfs_question *question, const bfs_answer *from, const bfs_answer *to,
                                int figure, double *change) {
  *change = to->figures[figure].value - from->figures[figure].value;
  if (question->kind != BFS_ASK_FLOW)
    return BFSENS_OK;
  if (!from->objectives[figure])
    return velocity_change(from->flow, to->flow, change);
  *change = bfs_objective_difference(from->objectives[figure], to->objectives[figure]);
  return BFSENS_OK;
}
