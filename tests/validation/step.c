#include "step.h"

#include <math.h>

const step_control STEP_UPPER_BLOWING = {.walls = "upper", .actuator = BFSENS_NORMAL};
const step_control STEP_UPSTREAM_BLOWING = {.walls = "upstream", .actuator = BFSENS_NORMAL};
const step_control STEP_TAPERED_BLOWING = {.walls = "upstream", .actuator = BFSENS_NORMAL, .taper = 0.1};
const step_control STEP_DEFORMATION = {.walls = "upstream", .actuator = BFSENS_DEFORMATION, .filtered = true};
const step_control STEP_ALL_WALLS = {.walls = "upper,upstream,step,lower", .actuator = BFSENS_VELOCITY};

static double or_default(double value, double fallback) {
  return value != 0 ? value : fallback;
}

bfsens_status step_mesh(const step_setup *setup, bfsens_mesh **mesh) {
  return bfsens_mesh_create_step(setup->context, 2, or_default(setup->inlet_length, 5),
                                 or_default(setup->outlet_length, 50), or_default(setup->density, 1),
                                 setup->corner_cell, mesh);
}

bfsens_status step_solve_on(const step_setup *setup, bfsens_mesh *mesh, double reynolds,
                            const bfsens_flow *guess, step_case *result) {
  STEP_CASE(made);
  HANDLE(conditions, conditions);
  TRY(bfsens_space_create(mesh, (int)or_default(setup->order, 4), &made.space));
  TRY(bfsens_conditions_create_step(setup->context, reynolds, &conditions));
  TRY(bfsens_flow_solve(made.space, conditions, guess, &made.flow));
  TRY(bfsens_objective_create_reattachment(made.flow, "lower", &made.objective));
  made.reattachment = bfsens_objective_value(made.objective);
  step_case_free(result);
  *result = made;
  made = (step_case){0}; /* NOLINT(clang-analyzer-deadcode.DeadStores): its cleanup reads it */
  return BFSENS_OK;
}

bfsens_status step_solve(const step_setup *setup, double reynolds, const bfsens_flow *guess,
                         step_case *result) {
  HANDLE(mesh, mesh);
  TRY(step_mesh(setup, &mesh));
  return step_solve_on(setup, mesh, reynolds, guess, result);
}

void step_case_free(step_case *step) {
  bfsens_space_free(step->space);
  bfsens_flow_free(step->flow);
  bfsens_objective_free(step->objective);
  *step = (step_case){0};
}

bfsens_status step_upper_bubble(const step_case *step, double ends[2]) {
  for (int end = 0; end < 2; end++) {
    bfsens_index zero = 0;
    TRY(bfsens_flow_find_zero(step->flow, end ? BFSENS_REATTACHMENT : BFSENS_SEPARATION, "upper", NAN,
                              &zero));
    ends[end] = bfsens_flow_zero_value(step->flow, zero, BFSENS_ZERO_X);
  }
  return BFSENS_OK;
}

bfsens_status step_control_create(const step_case *step, const step_control *kind, bfsens_control **control) {
  TRY(bfsens_control_create(step->flow, kind->actuator, kind->walls, control));
  if (kind->x_max != 0)
    TRY(bfsens_control_set_window(*control, -INFINITY, kind->x_max, -INFINITY, INFINITY));
  if (kind->taper > 0)
    TRY(bfsens_control_set_taper(*control, kind->taper));
  return kind->filtered ? bfsens_control_set_filter(*control, -0.02, 500) : BFSENS_OK;
}

bfsens_status step_optimize(const step_case *step, const step_control *kind, bfsens_operator *op, double beta,
                            step_optimum *optimum) {
  HANDLE(operator, own);
  HANDLE(optimum, best);
  if (!op)
    TRY(bfsens_operator_create(step->flow, beta, BFSENS_EVEN, &own));
  TRY(step_control_create(step, kind, &optimum->control));
  TRY(bfsens_tensor_create(op ? op : own, step->objective, optimum->control, &optimum->tensor));
  TRY(bfsens_optimum_compute(optimum->tensor, BFSENS_MINIMIZE, 1, &best));
  optimum->shift = bfsens_optimum_value(best, 0);
  optimum->size = bfsens_tensor_size(optimum->tensor);
  optimum->vector = NEW(&optimum->memory, double, optimum->size);
  TRY(bfsens_optimum_control(best, 0, optimum->vector, optimum->size));
  return bfsens_optimum_response(best, 0, &optimum->response);
}

void step_optimum_free(step_optimum *optimum) {
  bfsens_control_free(optimum->control);
  bfsens_tensor_free(optimum->tensor);
  bfsens_response_free(optimum->response);
  arena_release(&optimum->memory);
  *optimum = (step_optimum){0};
}

bfsens_status step_sweep_create(const step_case *step, const step_control *kind, bfsens_sweep **sweep) {
  HANDLE(control, control);
  TRY(step_control_create(step, kind, &control));
  return bfsens_sweep_create(step->objective, control, BFSENS_EVEN, BFSENS_MINIMIZE, 1, sweep);
}

bfsens_status step_gain(const step_case *step, const step_control *kind, bfsens_operator *op, double *value,
                        bfsens_gain **gain) {
  HANDLE(control, control);
  HANDLE(gain, own);
  bfsens_gain **result = gain ? gain : &own;
  TRY(step_control_create(step, kind, &control));
  TRY(bfsens_gain_compute(op, control, 0, result));
  *value = bfsens_gain_value(*result);
  return BFSENS_OK;
}
