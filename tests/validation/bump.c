/* A given deformation of the upstream wall, y1 = exp(-((x + 1) / 0.4)^2), without a filter. */
#include "remesh.h"
#include "validation.h"

static double bump_height(double x) {
  return exp(-pow((x + 1) / 0.4, 2));
}

static int bump_profile(void *data, double x, double y, double s, double *value) {
  (void)data, (void)y, (void)s;
  *value = bump_height(x);
  return 0;
}

/* A wavenumber of 0 stands for the 2D bump. */
static bfsens_status respond(const step_case *step, double beta, bfsens_response **response) {
  SCRATCH(scratch);
  HANDLE(control, control);
  HANDLE(operator, op);
  HANDLE(tensor, tensor);
  TRY(bfsens_control_create(step->flow, BFSENS_DEFORMATION, "upstream", &control));
  const bfsens_index size = bfsens_control_size(control);
  double *shape = NEW(&scratch, double, size);
  TRY(bfsens_control_project(control, bump_profile, NULL, shape, size));
  if (beta > 0)
    TRY(bfsens_operator_create(step->flow, beta, BFSENS_EVEN, &op));
  TRY(op ? bfsens_tensor_create(op, step->objective, control, &tensor)
         : bfsens_tensor_create_2d(step->objective, control, &tensor));
  return bfsens_tensor_evaluate(tensor, shape, size, response);
}

static bfsens_status check_bump(validation *v, const char *name, double beta, double first, double shift,
                                double wall) {
  HANDLE(response, response);
  TRY(respond(&v->base, beta, &response));
  TRY(check_response(v, response, BFSENS_FIRST_ORDER, first, PERCENT(2), name));
  TRY(check_response(v, response, BFSENS_MEAN_SHIFT, shift, PERCENT(2), name));
  return check_response(v, response, BFSENS_TERM_WALL, wall, PERCENT(5), name);
}

bfsens_status validate_bump(validation *v) {
  TRY(check_bump(v, "Bump, β = 1", 1, -11.09, -219.6, 14.3));
  return check_bump(v, "2D bump", 0, 2.04, -16.3, 29.3);
}

/* Central differences of the reattachment. In full, the mesh is twice as dense as the default, since its
 * edges are parabolas and must follow the bump. */
bfsens_status validate_moved_mesh(validation *v) {
  const double amplitude = 0.005;
  const step_setup setup = {.context = v->defaults.context, .density = v->quick ? 1 : 2};
  HANDLE(mesh, flat);
  STEP_CASE(step);
  double x[3];
  TRY(step_mesh(&setup, &flat));
  for (int i = 0; i < 3; i++) {
    HANDLE(mesh, moved);
    TRY(mesh_lift(setup.context, flat, bump_height, (i - 1) * amplitude, &moved));
    TRY(step_solve_on(&setup, moved, 500, i > 0 ? step.flow : v->base.flow, &step));
    x[i] = step.reattachment;
  }
  const double first = (x[2] - x[0]) / (2 * amplitude);
  const double second = (x[2] - 2 * x[1] + x[0]) / (2 * amplitude * amplitude);
  check(v, first, 2.04, PERCENT(2), "Newton on the moved mesh: first order");
  check(v, second, 12.5, WITHIN(1.8),
        "Newton on the moved mesh: second order"); /* 2 % of 16.3, 5 % of 29.3 */

  HANDLE(response, response);
  double formula[3];
  TRY(respond(&v->base, 0, &response));
  TRY(bfsens_response_value(response, BFSENS_FIRST_ORDER, &formula[0]));
  TRY(bfsens_response_value(response, BFSENS_MEAN_SHIFT, &formula[1]));
  TRY(bfsens_response_value(response, BFSENS_TERM_WALL, &formula[2]));
  check(v, formula[0], first, PERCENT(2), "X1, against that Newton");
  check(v, formula[1] + formula[2], second, PERCENT(5), "X2mean and the wall term, against that Newton");
  return BFSENS_OK;
}
