/* The optimal deformation under the H1 norm holds the wall term, and must not feed on the error of the
 * elements. */
#include "support/objectives.h"

typedef struct problem {
  int order;
  bool half;    /* of the cylinder */
  bool of_mode; /* whether the objective is the frequency of the wake, or else the drag */
} problem;

static double optimum_of(sandbox *box, problem p) {
  OK(bfsens_context_set_stability_check(box->context, BFSENS_STABILITY_NONE));
  MAKE(mesh, mesh, bfsens_mesh_smooth, ring_mesh(box, 28, 12, 0.5, 6, p.half), BFSENS_CORNER_ANGLE, "inner",
       NULL);
  const bfsens_flow *flow = solved_flow(box, mesh, p.order, cylinder_conditions(box, 30, p.half));
  const bfsens_objective *objective =
      p.of_mode ? mode_objective(box, flow, BFSENS_ODD, 0.8, BFSENS_GROWTH) : drag_on(box, flow, "inner");
  bfsens_control *control = control_on(box, flow, BFSENS_DEFORMATION, "inner", -1, 1);
  OK(bfsens_control_set_smoothing(control, 0.3));

  MAKE(optimum, optimum, bfsens_optimum_compute, tensor_at(box, objective, control, 1),
       p.of_mode ? BFSENS_MAXIMIZE : BFSENS_MINIMIZE, 1);
  return bfsens_optimum_value(optimum, 0);
}

TEST(the_optimum_is_the_same_at_each_order) {
  CLOSE(optimum_of(box, (problem){.order = 4}), optimum_of(box, (problem){.order = 5}), 0.01);
  CLOSE(optimum_of(box, (problem){.order = 4, .half = true, .of_mode = true}),
        optimum_of(box, (problem){.order = 5, .half = true, .of_mode = true}), 0.01);
}

/* Half the drag, under half the squared norm. */
TEST(half_a_body_has_the_optimum_of_the_whole) {
  CLOSE(optimum_of(box, (problem){.order = 3, .half = true}), optimum_of(box, (problem){.order = 3}), 1e-4);
}

RUN_TESTS(SANDBOX_TEST(the_optimum_is_the_same_at_each_order),
          SANDBOX_TEST(half_a_body_has_the_optimum_of_the_whole))
