/* Your own objective on your own mesh: the kinetic energy of the flow over a bump, which a force is to lower.
 * Run it from the root of the sources, or give the path of bump.msh. */
#include "example.h"

/* J = q . M q / 2, so its gradient and its Hessian both multiply by M. */
static int multiply(void *space, const double *input, double *output, bfsens_index length) {
  return bfsens_space_apply_mass(space, input, length, output, length) != BFSENS_OK;
}

static int energy(void *space, const double *state, bfsens_index length, double *value) {
  double *weighted = new_array(length);
  const int failed = multiply(space, state, weighted, length);
  *value = 0;
  for (bfsens_index i = 0; i < length; i++)
    *value += state[i] * weighted[i] / 2;
  free(weighted);
  return failed;
}

int main(int argc, char **argv) {
  start();
  bfsens_mesh *mesh = NULL;
  bfsens_space *space = NULL;
  bfsens_conditions *conditions = NULL;
  bfsens_flow *flow = NULL;
  check(bfsens_mesh_read(context, argc > 1 ? argv[1] : "examples/meshes/bump.msh", NULL, &mesh));
  check(bfsens_space_create(mesh, 2, &space));
  check(bfsens_conditions_create(context, 0.01, &conditions));
  check(bfsens_conditions_set_parabolic(conditions, "inlet", 1));
  check(bfsens_conditions_set_outflow(conditions, "outlet"));
  check(bfsens_conditions_set_wall(conditions, "upper,lower"));
  check(bfsens_flow_solve(space, conditions, NULL, &flow));

  bfsens_objective *objective = NULL;
  double orders[2];
  check(bfsens_objective_create_custom(flow, energy, multiply, multiply, space, &objective));
  check(bfsens_objective_taylor_test(objective, &orders[0], &orders[1]));
  printf("The Taylor remainders shrink at the orders %.2f and %.2f.\n", orders[0], orders[1]);

  bfsens_control *force = NULL;
  bfsens_operator *op = NULL;
  check(bfsens_control_create(flow, BFSENS_FORCE, NULL, &force));
  check(bfsens_operator_create(flow, 1, BFSENS_EVEN, &op));
  bfsens_response *best = best_response(op, objective, force);
  printf("energy = %.5g %+.4g eps^2, of which %+.4g is the disturbance's own.\n",
         bfsens_objective_value(objective), value_of(best, BFSENS_MEAN_SHIFT),
         value_of(best, BFSENS_TERM_II));
  return 0;
}
