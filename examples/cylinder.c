/* The wavy blowing that best stabilises the wake of a cylinder at Re = 50 (Boujo, Fani and Gallaire 2019).
 * The mesh is the upper half, so even and odd controls are found apart. Run it from the root of the sources,
 * or give the path of half_cylinder.msh. */
#include "example.h"

static bfsens_flow *solve_wake(const char *path) {
  bfsens_mesh *mesh = NULL;
  bfsens_space *space = NULL;
  bfsens_conditions *conditions = NULL;
  bfsens_flow *flow = NULL;
  check(bfsens_mesh_read(context, path, NULL, &mesh));
  check(bfsens_space_create(mesh, 3, &space));
  check(bfsens_conditions_create(context, 1.0 / 50, &conditions));
  check(bfsens_conditions_set_velocity(conditions, "inlet", "1", "0"));
  check(bfsens_conditions_set_outflow(conditions, "outlet,sides"));
  check(bfsens_conditions_set_wall(conditions, "cylinder"));
  check(bfsens_conditions_set_symmetry(conditions, "axis"));
  check(bfsens_flow_solve(space, conditions, NULL, &flow));
  return flow;
}

int main(int argc, char **argv) {
  start();
  bfsens_flow *flow = solve_wake(argc > 1 ? argv[1] : "examples/meshes/half_cylinder.msh");
  bfsens_operator *planar = NULL;
  bfsens_modes *shedding = NULL;
  bfsens_objective *growth = NULL;
  check(bfsens_operator_create(flow, 0, BFSENS_ODD, &planar));
  check(bfsens_modes_compute_near(planar, 1, 0, 0.74, &shedding));
  check(bfsens_objective_create_eigenvalue(shedding, 0, BFSENS_GROWTH, &growth));
  printf("Without control, lambda = %.4f %+.4fi.\n\n", bfsens_modes_growth(shedding, 0),
         bfsens_modes_frequency(shedding, 0));

  const struct {
    const char *name;
    bfsens_actuator actuator;
    bfsens_parity parity;
    double beta;
  } cases[] = {{"all three, even", BFSENS_VELOCITY, BFSENS_EVEN, 1},
               {"all three, odd", BFSENS_VELOCITY, BFSENS_ODD, 1},
               {"normal, even", BFSENS_NORMAL, BFSENS_EVEN, 1},
               {"tangential, even", BFSENS_TANGENTIAL, BFSENS_EVEN, 1},
               {"normal, even", BFSENS_NORMAL, BFSENS_EVEN, 0.5},
               {"normal, even", BFSENS_NORMAL, BFSENS_EVEN, 2}};
  printf("%-18s %5s %10s %10s %12s %12s\n", "control", "beta", "change", "mean flow", "3D coupling",
         "eps to damp");
  for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
    bfsens_control *control = NULL;
    bfsens_operator *op = NULL;
    check(bfsens_control_create(flow, cases[k].actuator, "cylinder", &control));
    check(bfsens_operator_create(flow, cases[k].beta, cases[k].parity, &op));
    bfsens_response *best = best_response(op, growth, control);
    /* A unit norm on the whole cylinder is half of the squared norm on each half. */
    const double change = value_of(best, BFSENS_MEAN_SHIFT) / 2;
    printf("%-18s %5g %10.3g %10.3g %12.3g %12.3g\n", cases[k].name, cases[k].beta, change,
           value_of(best, BFSENS_TERM_I) / 2, value_of(best, BFSENS_TERM_II) / 2,
           sqrt(-bfsens_objective_value(growth) / change));
    bfsens_response_free(best);
    bfsens_operator_free(op);
    bfsens_control_free(control);
  }
  return 0;
}
