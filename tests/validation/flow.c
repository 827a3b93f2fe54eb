/* Base flows, and the first-order sensitivities. */
#include "validation.h"

static bfsens_status check_adjoint(validation *v) {
  SCRATCH(scratch);
  const bfsens_index size = bfsens_space_size(v->base.space);
  double *adjoint = NEW(&scratch, double, size);
  double values[4];
  TRY(bfsens_objective_map(v->base.objective, BFSENS_MAP_ADJOINT, adjoint, size));
  TRY(bfsens_space_probe(v->base.space, adjoint, size, (const double[]){5, 1}, 2, values, 4));
  check(v, values[0], -223.1, PERCENT(0.5), "Adjoint base flow at (5, 1): u");
  check(v, values[1], 49.2, PERCENT(0.5), "Adjoint base flow at (5, 1): v");
  return BFSENS_OK;
}

static bfsens_status check_2d_blowing(validation *v, const step_control *kind, double reference,
                                      double percent) {
  SCRATCH(scratch);
  HANDLE(control, control);
  TRY(step_control_create(&v->base, kind, &control));
  const bfsens_index size = bfsens_control_size(control);
  double slope = NAN;
  TRY(bfsens_control_sensitivity(control, v->base.objective, NEW(&scratch, double, size), size, &slope));
  check(v, slope, reference, PERCENT(percent), "Norm of the sensitivity to 2D blowing on `%s`", kind->walls);
  return BFSENS_OK;
}

bfsens_status validate_flow(validation *v) {
  const bfsens_flow *flow = v->base.flow;
  double bubble[2];
  bfsens_index zero = 0;
  TRY(step_upper_bubble(&v->base, bubble));
  TRY(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, "lower", NAN, &zero));
  check(v, v->base.reattachment, 10.873, WITHIN(0.01), "Lower reattachment");
  check(v, bubble[0], 8.683, WITHIN(0.02), "Upper separation");
  check(v, bubble[1], 17.508, WITHIN(0.02), "Upper reattachment");
  check(v, bfsens_flow_zero_value(flow, zero, BFSENS_ZERO_SLOPE), 1.339, PERCENT(0.5),
        "Slope of the shear, t0'");
  check(v, bfsens_flow_zero_value(flow, zero, BFSENS_ZERO_CURVATURE), -0.2214, WITHIN(0.003),
        "Curvature of the shear, t0''");
  TRY(check_adjoint(v));
  TRY(check_2d_blowing(v, &STEP_UPPER_BLOWING, 598.8, 1));
  return check_2d_blowing(v, &STEP_UPSTREAM_BLOWING, 118.3, 3);
}

/* The least shear on the upper wall behind the step, and its x, from a parabola through samples 0.25 apart.
 */
static bfsens_status least_upper_shear(const step_case *step, double *shear, double *x) {
  enum { SAMPLES = 221 };
  SCRATCH(scratch);
  const bfsens_index size = bfsens_space_size(step->space);
  double *state = NEW(&scratch, double, size);
  double samples[SAMPLES][3];
  TRY(bfsens_flow_state(step->flow, state, size));
  TRY(bfsens_flow_wall_shear(step->flow, "upper", state, size, samples[0], 3 * SAMPLES));
  int least = 1;
  for (int i = 1; i < SAMPLES - 1; i++)
    least = samples[i][2] < samples[least][2] ? i : least;
  const double slope = (samples[least + 1][2] - samples[least - 1][2]) / 2;
  const double offset = -slope / (samples[least + 1][2] - 2 * samples[least][2] + samples[least - 1][2]);
  *shear = samples[least][2] + slope * offset / 2;
  *x = samples[least][0] + offset * (samples[least + 1][0] - samples[least][0]);
  return BFSENS_OK;
}

/* The secant method on that shear, from Re = 400 and 200. */
static bfsens_status check_bubble_birth(validation *v) {
  STEP_CASE(step);
  double reynolds[] = {NAN, 400};
  double shear[] = {NAN, NAN};
  double x = NAN;
  for (int i = 0; i < 12 && !(fabs(reynolds[1] - reynolds[0]) < 0.05); i++) {
    TRY(step_solve(&v->defaults, reynolds[1], i > 0 ? step.flow : v->base.flow, &step));
    TRY(least_upper_shear(&step, &shear[1], &x));
    const double next =
        i > 0 ? reynolds[1] - shear[1] * (reynolds[1] - reynolds[0]) / (shear[1] - shear[0]) : 200;
    reynolds[0] = reynolds[1];
    shear[0] = shear[1];
    reynolds[1] = next;
  }
  check(v, reynolds[1], 272, PERCENT(1), "The upper bubble appears: Re [B]");
  check(v, x, 8.2, PERCENT(1), "The upper bubble appears: x [B]");
  return BFSENS_OK;
}

bfsens_status validate_reynolds(validation *v) {
  TRY(check_bubble_birth(v));
  STEP_CASE(step);
  double bubble[2];
  TRY(step_solve(&v->defaults, 600, v->base.flow, &step));
  TRY(step_upper_bubble(&step, bubble));
  check(v, step.reattachment, 11.82, WITHIN(0.01), "Re = 600: lower reattachment [B]");
  check(v, bubble[0], 9.34, WITHIN(0.02), "Re = 600: upper separation [B]");
  check(v, bubble[1], 20.59, WITHIN(0.02), "Re = 600: upper reattachment [B]");

  STEP_OPTIMUM(optimum);
  HANDLE(operator, op);
  HANDLE(modes, modes);
  TRY(step_solve(&v->defaults, 700, step.flow, &step));
  check(v, step.reattachment, 12.68, WITHIN(0.01), "Re = 700: lower reattachment");
  TRY(step_optimize(&step, &STEP_UPSTREAM_BLOWING, NULL, 1, &optimum));
  check(v, optimum.shift, -1.42e7, PERCENT(10), "Re = 700: `upstream` normal, β = 1: X2mean");
  check(v, optimum.shift, -1.35e7, PERCENT(10), "The same [Y]");
  TRY(bfsens_operator_create(step.flow, 0.9, BFSENS_EVEN, &op));
  TRY(bfsens_modes_compute(op, 1, &modes));
  check(v, bfsens_modes_growth(modes, 0), -2.05e-4, PERCENT(10), "Re = 700: leading eigenvalue, β = 0.9");
  return BFSENS_OK;
}
