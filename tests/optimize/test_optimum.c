/* The optimal control: against the dense solution and random controls, and its invariance. */
#include "support/dense.h"
#include "support/objectives.h"

#include <stdlib.h>
#include <string.h>

static double best_value(sandbox *box, const bfsens_objective *objective, const bfsens_control *control,
                         double beta) {
  MAKE(optimum, optimum, bfsens_optimum_compute, tensor_at(box, objective, control, beta), BFSENS_MINIMIZE,
       1);
  return bfsens_optimum_value(optimum, 0);
}

static void check_against_dense(sandbox *box, bfsens_tensor *tensor, const bfsens_control *control) {
  enum { RANKS = 3 };
  const bfsens_index m = bfsens_control_size(control);
  const double *t = dense_tensor(box, tensor), *norm = dense_norm(box, control);
  const double *exact = dense_pencil(box, m, t, norm);
  const double scale = bfs_largest(m, exact);
  for (bfsens_goal goal = BFSENS_MINIMIZE; goal <= BFSENS_MAXIMIZE; goal++) {
    MAKE(optimum, optimum, bfsens_optimum_compute, tensor, goal, RANKS);
    assert_int_equal(bfsens_optimum_count(optimum), RANKS);
    assert_in_range(bfsens_optimum_iterations(optimum), RANKS, m);
    double *vectors = zeros(box, RANKS * m);
    for (int rank = 0; rank < RANKS; rank++) {
      const double mu = bfsens_optimum_value(optimum, rank);
      double *c = vectors + rank * m, *profile = zeros(box, bfsens_control_component_count(control) *
                                                                bfsens_control_point_count(control));
      NEAR(mu, exact[goal == BFSENS_MINIMIZE ? rank : m - 1 - rank], 1e-9 * scale);
      BELOW(fabs(mu) * bfsens_optimum_residual(optimum, rank), 1e-6 * scale);
      OK(bfsens_optimum_control(optimum, rank, c, m));
      NEAR(bfs_dot(m, c, dense_product(box, m, m, t, false, c)), mu, 1e-10 * scale);
      for (int other = 0; other <= rank; other++)
        NEAR(bfs_dot(m, c, dense_product(box, m, m, norm, false, vectors + other * m)), other == rank, 1e-10);
      if (bfsens_control_component_count(control) > 1)
        continue;
      const bfsens_index points = bfsens_control_point_count(control);
      OK(bfsens_control_profile(control, c, m, profile, points));
      double top = 0;
      for (bfsens_index i = 0; i < points; i++)
        top = fmax(top, profile[i]);
      CLOSE(top, bfs_largest(points, profile), 1e-5);
    }
  }
}

TEST(the_optima_of_every_actuator_are_those_of_the_dense_problem) {
  const bfsens_flow *flow = step_flow(box, 2, 50);
  const bfsens_objective *objective = reattachment_of(box, flow);
  MAKE(operator, op, bfsens_operator_create, flow, 1, BFSENS_EVEN);
  for (int k = 0; k <= BFSENS_FORCE + 2; k++) { /* then a deformation under H1, and a basis */
    const bfsens_actuator actuator =
        k <= BFSENS_FORCE ? (bfsens_actuator)k : (k % 2 ? BFSENS_NORMAL : BFSENS_DEFORMATION);
    bfsens_control *control = control_on(box, flow, actuator, k == BFSENS_FORCE ? NULL : "upper,upstream", -1,
                                         k == BFSENS_FORCE ? -0.7 : 2.2);
    if (k != BFSENS_FORCE)
      OK(bfsens_control_set_taper(control, 0.2));
    OK(bfsens_control_set_smoothing(control, k > BFSENS_FORCE ? 0.3 : 0));
    const bfsens_index length = 5 * bfsens_control_size(control);
    if (k == BFSENS_FORCE + 2)
      OK(bfsens_control_set_basis(control, randoms(box, length), length));
    MAKE(tensor, tensor, bfsens_tensor_create, op, objective, control);
    check_against_dense(box, tensor, control);
  }
  NOT_WARNED("corner");
}

TEST(the_optimum_beats_random_controls_and_its_own_neighbours) {
  const bfsens_flow *flow = step_flow(box, 2, 50);
  const bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "upper", -1, 8);
  const bfsens_index m = bfsens_control_size(control);
  bfsens_tensor *tensor = tensor_at(box, reattachment_of(box, flow), control, 1);
  MAKE(optimum, optimum, bfsens_optimum_compute, tensor, BFSENS_MINIMIZE, 1);
  MAKE(response, best, bfsens_optimum_response, optimum, 0);
  CLOSE(figure(box, best, BFSENS_MEAN_SHIFT), bfsens_optimum_value(optimum, 0), 1e-10);
  CLOSE(figure(box, best, BFSENS_CONTROL_NORM), 1, 1e-12);
  for (int trial = 0; trial < 60; trial++) {
    double *vector = zeros(box, m);
    OK(bfsens_optimum_control(optimum, 0, vector, m));
    bfs_axpy(m, pow(10, trial % 6 - 3), randoms(box, m), vector);
    bfsens_response *r = response_to(box, tensor, vector);
    BELOW(bfsens_optimum_value(optimum, 0),
          figure(box, r, BFSENS_MEAN_SHIFT) / pow(figure(box, r, BFSENS_CONTROL_NORM), 2));
  }
}

/* With lengths times L and speeds times U, a shift of the reattachment for unit norm goes as 1 / U^2 for
 * blowing and as 1 / L^2 for a deformation. A gain goes as L / U, and a growth rate as U / L. */
TEST(the_optimum_is_unchanged_by_scaling_turning_and_renumbering) {
  const placement placements[] = {
      {1, 0, 0, 0}, {1, 0, 0, 0}, {1, 2.2, 30, -7}, {1e-3, 0, 0, 0}, {500, -1.6, 0, 1e3}};
  const double speeds[] = {1, 1, 1, 40, 1e-3};
  double found[COUNT_OF(placements)][4];
  for (size_t k = 0; k < COUNT_OF(placements); k++) {
    const double size = placements[k].scale, speed = speeds[k];
    MAKE(conditions, conditions, bfsens_conditions_create_step, box->context, 50 / (size * speed));
    OK(bfsens_conditions_set_parabolic(conditions, "inlet", speed));
    const bfsens_flow *flow =
        solved_flow(box, warped_mesh(box, step_mesh(box), place, &placements[k], k > 0), 3, conditions);
    const bfsens_objective *objective = reattachment_of(box, flow);
    MAKE(control, blowing, bfsens_control_create, flow, BFSENS_VELOCITY, "upper");
    MAKE(control, shape, bfsens_control_create, flow, BFSENS_DEFORMATION, "upstream");
    MAKE(control, force, bfsens_control_create, flow, BFSENS_FORCE, NULL);
    OK(bfsens_control_set_taper(shape, 0.3 * size));
    OK(bfsens_control_set_smoothing(shape, 0.2 * size));
    found[k][0] = best_value(box, objective, blowing, 1 / size) * speed * speed;
    found[k][1] = best_value(box, objective, shape, 1 / size) * size * size;
    MAKE(operator, op, bfsens_operator_create, flow, 1 / size, BFSENS_EVEN);
    MAKE(gain, gain, bfsens_gain_compute, op, force, 0);
    MAKE(modes, modes, bfsens_modes_compute_near, op, 1, 0, 0);
    found[k][2] = bfsens_gain_value(gain) * speed / size;
    found[k][3] = bfsens_modes_growth(modes, 0) * size / speed;
    /* The rule is one degree short for the spanwise part of term I, so an optimum feels each first vertex. */
    for (int i = 0; i < 4; i++)
      CLOSE(found[k][i], found[0][i], 1e-7);
  }
  NOT_WARNED("");
}

static double number_after(const char *message, const char *words) {
  const char *at = strstr(message, words);
  return at ? strtod(at + strlen(words), NULL) : NAN;
}

TEST(a_control_that_covers_the_point_is_refused_with_windows_that_do) {
  const bfsens_flow *flow = step_flow(box, 3, 50);
  const bfsens_objective *objective = reattachment_of(box, flow);
  for (int k = 0; k < 2; k++) {
    bfsens_control *control =
        control_on(box, flow, k ? BFSENS_FORCE : BFSENS_NORMAL, k ? NULL : "lower", -1, 8);
    REFUSES(sweep, ARGUMENT, "no finite optimum", bfsens_sweep_create, objective, control, BFSENS_EVEN,
            BFSENS_MINIMIZE, 1);
    REFUSES(optimum, ARGUMENT, "no finite optimum", bfsens_optimum_compute,
            tensor_at(box, objective, control, 1), BFSENS_MINIMIZE, 1);
    const double end = number_after(bfsens_context_message(box->context), "ends by x = ");
    const double start = number_after(bfsens_context_message(box->context), "starts from x = ");
    OK(bfsens_control_set_window(control, -1, end, -1, 3));
    BELOW(best_value(box, objective, control, 1), 0);
    OK(bfsens_control_set_window(control, start, 8, -1, 3));
    BELOW(best_value(box, objective, control, 1), 0);
  }
  bfsens_control *slot = control_on(box, flow, BFSENS_NORMAL, "lower", 0, 8);
  OK(bfsens_control_set_basis(slot, gaussian_vector(box, slot, (gaussian){2, 1, {1}}),
                              bfsens_control_size(slot)));
  bfsens_tensor *tensor = tensor_at(box, objective, slot, 1);
  bfsens_response *r = response_to(box, tensor, (const double[]){1});
  CLOSE(best_value(box, objective, slot, 1),
        figure(box, r, BFSENS_MEAN_SHIFT) / pow(figure(box, r, BFSENS_CONTROL_NORM), 2), 1e-12);
  REFUSES(optimum, ARGUMENT, "Ask for 1 to 1", bfsens_optimum_compute, tensor, BFSENS_MINIMIZE, 2);
  REFUSES(optimum, ARGUMENT, "optimal 2D control", bfsens_optimum_compute, tensor_at(box, objective, slot, 0),
          BFSENS_MINIMIZE, 1);
}

TEST(only_a_control_at_full_strength_on_the_corner_gets_its_warning) {
  const bfsens_flow *flow = step_flow(box, 2, 50);
  const bfsens_objective *objective = reattachment_of(box, flow);
  for (int k = 0; k < 4; k++) {
    NOT_WARNED("");
    bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "upstream", -1, k == 0 ? -0.05 : 0);
    OK(bfsens_control_set_taper(control, k == 1 ? 0.1 : 0));
    OK(bfsens_control_set_filter(control, -0.02, k == 2 ? 500 : 0));
    best_value(box, objective, control, 1);
  }
  WARNED("sharp corner at (0, 1)");
}

static void make_tensor(sandbox *box, const bfsens_flow *flow, double beta, bfsens_parity parity) {
  MAKE(operator, op, bfsens_operator_create, flow, beta, parity);
  MAKE(tensor, tensor, bfsens_tensor_create, op, drag_on(box, flow, "inner"),
       control_on(box, flow, BFSENS_NORMAL, "inner", -1, 1));
}

TEST(an_optimum_that_shrinks_to_one_cell_gets_its_warning) {
  bfsens_flow *flow = cylinder_flow(box, 3, 20, false);
  MAKE(objective, drag, bfsens_objective_create_force, flow, "inner", 1, 0);
  MAKE(control, control, bfsens_control_create, flow, BFSENS_NORMAL, "inner");
  for (int smooth = 1; smooth >= 0; smooth--) {
    OK(bfsens_control_set_smoothing(control, 0.3 * smooth));
    MAKE(optimum, optimum, bfsens_optimum_compute, tensor_at(box, drag, control, 3), BFSENS_MINIMIZE, 1);
    check_warned(box, "spike", !smooth, HERE);
  }
}

TEST(a_wavenumber_beyond_the_mesh_gets_its_warning) {
  bfsens_flow *flow = dent_flow(box, 2);
  MAKE(objective, objective, bfsens_objective_create_reattachment, flow, "bottom");
  MAKE(control, control, bfsens_control_create, flow, BFSENS_NORMAL, "top");
  tensor_at(box, objective, control, 5);
  NOT_WARNED("resolve wavenumbers");
  tensor_at(box, objective, control, 100);
  WARNED("resolve wavenumbers");
}

TEST(an_unstable_wavenumber_gets_its_warning) {
  const bfsens_flow *flow = couette_flow(box, 1.0 / 75);
  make_tensor(box, flow, 1, BFSENS_EVEN);
  OK(bfsens_context_set_stability_check(box->context, BFSENS_STABILITY_NONE));
  make_tensor(box, flow, 3, BFSENS_EVEN);
  NOT_WARNED("");
  OK(bfsens_context_set_stability_check(box->context, BFSENS_STABILITY_QUICK));
  make_tensor(box, flow, 3, BFSENS_EVEN);
  WARNED("unstable at beta = 3,");
  OK(bfsens_context_set_stability_check(box->context, BFSENS_STABILITY_FULL));
  make_tensor(box, cylinder_flow(box, 3, 55, true), 0.1, BFSENS_ODD);
  WARNED("unstable at beta = 0.1,");
}

RUN_TESTS(SANDBOX_TEST(a_wavenumber_beyond_the_mesh_gets_its_warning),
          SANDBOX_TEST(an_optimum_that_shrinks_to_one_cell_gets_its_warning),
          SANDBOX_TEST(the_optima_of_every_actuator_are_those_of_the_dense_problem),
          SANDBOX_TEST(the_optimum_beats_random_controls_and_its_own_neighbours),
          SANDBOX_TEST(the_optimum_is_unchanged_by_scaling_turning_and_renumbering),
          SANDBOX_TEST(a_control_that_covers_the_point_is_refused_with_windows_that_do),
          SANDBOX_TEST(only_a_control_at_full_strength_on_the_corner_gets_its_warning),
          SANDBOX_TEST(an_unstable_wavenumber_gets_its_warning))
