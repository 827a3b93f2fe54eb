/* The base flow: exact solutions, conditions, forces, guesses and flows from other codes. */
#include "flow/flow.h"
#include "support/flows.h"

static void poiseuille(const void *data, double x, double y, double values[4]) {
  values[0] = 4 * y * (1 - y);
  values[3] = 8 * *(const double *)data * (2 - x);
}

static double *force_on(sandbox *box, const bfsens_flow *flow, const char *tags) {
  double *force = zeros(box, 2);
  OK(bfsens_flow_force(flow, tags, force, 2));
  return force;
}

/* The residual is quadratic, so the remainder falls by exactly 4, and a central difference has none. */
TEST(the_jacobian_passes_a_taylor_test) {
  for (int order = 2; order <= 4; order++) {
    const bfsens_flow *flow = solved_flow(box, dent_mesh(box, 8, 2), order, channel_conditions(box, 0.1, 1));
    const bfsens_index n = size_of(box, flow);
    const double *direction = randoms(box, n);
    const bfs_system system = bfs_harmonic_system(flow->jacobian, (bfs_harmonic){0});
    double *remainders[3];
    for (int k = 0; k < 3; k++) {
      const double step = (const double[]){0.1, 0.05, -0.1}[k];
      double *state = state_of(box, flow);
      bfs_axpy(n, step, direction, state);
      bfs_residual(flow->domain, flow->viscosity, state, remainders[k] = zeros(box, n));
      bfs_axpy(n, -1, flow->reaction, remainders[k]);
      bfs_system_apply(&system, false, -step, direction, remainders[k]);
    }
    CLOSE(bfs_norm(n, remainders[0]) / bfs_norm(n, remainders[1]), 4, 1e-9);
    ALL_CLOSE(n, remainders[2], remainders[0], 1e-9);
  }
}

TEST(poiseuille_flow_is_exact_with_its_forces_and_shear) {
  const double nu = 0.05;
  const bfsens_flow *flow = poiseuille_flow(box, nu);
  const bfsens_index n = size_of(box, flow);
  ALL_CLOSE(n, state_of(box, flow), sampled(box, space_of(box, flow), poiseuille, &nu), 1e-10);
  BELOW(bfsens_flow_residual(flow), 1e-10);
  NEAR(bfsens_flow_viscosity(flow), nu, 0);
  ALL_CLOSE(2, force_on(box, flow, "bottom"), ((double[]){8 * nu, -16 * nu}), 1e-9);
  ALL_CLOSE(2, force_on(box, flow, "top,bottom"), ((double[]){16 * nu, 0}), 1e-9);
  ALL_CLOSE(2, force_on(box, flow, "left"), ((double[]){-16 * nu, 0}), 1e-9);
  double samples[9];
  OK(bfsens_flow_wall_shear(flow, "top", state_of(box, flow), n, samples, 9));
  ALL_CLOSE(9, samples, ((double[]){0, 1, 4, 1, 1, 4, 2, 1, 4}), 1e-9);
  for (int boundary = 0; boundary < 4; boundary++)
    assert_int_equal(bfsens_flow_is_wall(flow, boundary), boundary % 2 == 0);
  assert_int_equal(bfsens_flow_zero_count(flow), 0);
  NOT_WARNED("");
}

/* Half a channel, turned: the parabola peaks on the axis. */
TEST(slip_holds_on_an_oblique_boundary) {
  for (int turn = 0; turn < 6; turn++) {
    const placement p = {1, 1.1 * turn, 3, -2};
    bfsens_conditions *conditions = channel_conditions(box, 0.1, 1);
    OK(bfsens_conditions_set_symmetry(conditions, turn % 2 ? "bottom" : "top"));
    const bfsens_flow *flow =
        solved_flow(box, warped_mesh(box, rectangle_mesh(box, 4, 2, 2, 1), place, &p, true), 2, conditions);
    double xy[2] = {0.7, turn % 2 ? 0.3 : 0.7};
    place(&p, xy);
    const double exact[4] = {0.91 * cos(p.angle), 0.91 * sin(p.angle), 0, 0.2 * 1.3};
    ALL_CLOSE(4, probe(box, space_of(box, flow), state_of(box, flow), xy[0], xy[1]), exact, 1e-10);
  }
}

/* Between circles of radius 1 and 2, the speed is a r + b / r. Slip makes its normal derivative 0. */
TEST(couette_flow_converges_on_curved_walls_with_and_without_slip) {
  for (int slip = 0; slip < 2; slip++) {
    MAKE(conditions, conditions, bfsens_conditions_create, box->context, 0.5);
    OK(bfsens_conditions_set_velocity(conditions, "inner", "-y", "x"));
    OK((slip ? bfsens_conditions_set_symmetry : bfsens_conditions_set_wall)(conditions, "front,back"));
    const bfsens_flow *flow = solved_flow(box, ring_mesh(box, 24, 3, 1, 2, false), 4, conditions);
    const double a = slip ? 0.2 : -1.0 / 3, speed = 1.5 * a + (1 - a) / 1.5;
    const double *found = probe(box, space_of(box, flow), state_of(box, flow), 0.9, 1.2);
    ALL_CLOSE(2, found, ((double[]){-0.8 * speed, 0.6 * speed}), 2e-4);
    NEAR(bfs_norm(2, force_on(box, flow, "inner")), 0, 1e-9);
  }
}

static void hydrostatic(const void *data, double x, double y, double values[4]) {
  (void)data, (void)x;
  values[3] = -3 * y;
}

TEST(a_body_in_a_fluid_at_rest_feels_its_buoyancy) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 0.01);
  OK(bfsens_conditions_set_wall(conditions, "inner,front,back"));
  OK(bfsens_conditions_set_force(conditions, "0", "-3"));
  const bfsens_flow *flow = solved_flow(box, ring_mesh(box, 16, 2, 1, 2, false), 3, conditions);
  ALL_CLOSE(size_of(box, flow), state_of(box, flow), sampled(box, space_of(box, flow), hydrostatic, NULL),
            1e-10);
  ALL_CLOSE(2, force_on(box, flow, "inner"), ((double[]){0, 3 * BFS_PI}), 1e-4);
  assert_int_equal(bfsens_flow_zero_count(flow), 0);
}

TEST(half_a_cylinder_gives_the_flow_and_half_the_drag_of_the_whole) {
  const bfsens_flow *half = cylinder_flow(box, 3, 20, true), *whole = cylinder_flow(box, 3, 20, false);
  const double *force = force_on(box, whole, "inner");
  CLOSE(2 * force_on(box, half, "inner")[0], force[0], 1e-4);
  NEAR(force[1], 0, 1e-9);
  ALL_CLOSE(4, probe(box, space_of(box, half), state_of(box, half), 1, 0.5),
            probe(box, space_of(box, whole), state_of(box, whole), 1, 0.5), 1e-9);
}

TEST(a_closed_domain_has_a_mean_pressure_of_0_and_takes_no_net_inflow) {
  const bfsens_flow *flow = cavity_flow(box, 3, 0.02);
  const bfsens_space *space = space_of(box, flow);
  const double *pressure = state_of(box, flow) + 3 * space->velocity.count;
  NEAR(bfs_dot(space->pressure.count, space->pressure_weights, pressure), 0, 1e-13);
  BELOW(0.01, bfs_largest(space->pressure.count, pressure));
  NEAR(bfs_norm(2, force_on(box, flow, "1,2,3,4")), 0, 1e-4);

  MAKE(conditions, conditions, bfsens_flow_conditions, flow);
  OK(bfsens_conditions_set_parabolic(conditions, "left", 0.3));
  REFUSES(flow, ARGUMENT, "net inflow of 0.2", bfsens_flow_solve, space, conditions, NULL);
  OK(bfsens_conditions_set_parabolic(conditions, "bottom", -0.3));
  MAKE(flow, balanced, bfsens_flow_solve, space, conditions, NULL);
  ALL_CLOSE(2, probe(box, space, state_of(box, balanced), 0.5, 0), ((double[]){0, -0.3}), 1e-13);
}

TEST(the_later_condition_holds_and_a_wall_wins_a_shared_node) {
  bfsens_conditions *conditions = channel_conditions(box, 1, 1);
  OK(bfsens_conditions_set_velocity(conditions, "left", "2", "0.5"));
  const bfsens_flow *flow = solved_flow(box, rectangle_mesh(box, 2, 2, 1, 1), 2, conditions);
  OK(bfsens_conditions_set_viscosity(conditions, 3));
  NEAR(bfsens_flow_viscosity(flow), 1, 0);
  ALL_CLOSE(2, probe(box, space_of(box, flow), state_of(box, flow), 0, 0.25), ((double[]){2, 0.5}), 1e-13);
  NEAR(bfs_norm(2, probe(box, space_of(box, flow), state_of(box, flow), 0, 1)), 0, 1e-13);
}

TEST(every_guess_leads_to_the_same_flow) {
  const bfsens_flow *flow = dent_flow(box, 3);
  const bfsens_flow *guesses[4] = {
      flow, dent_flow(box, 2), poiseuille_flow(box, 0.02),
      solved_flow(box, dent_mesh(box, 12, 2), 4, channel_conditions(box, 0.5, 1))};
  for (size_t k = 0; k < 4; k++) {
    const double before = bfsens_context_statistic(box->context, BFSENS_STATISTIC_FACTORIZATIONS);
    MAKE(flow, again, bfsens_flow_solve, space_of(box, flow), channel_conditions(box, 0.02, 1), guesses[k]);
    ALL_CLOSE(size_of(box, flow), state_of(box, again), state_of(box, flow), 1e-9);
    if (k == 0)
      NEAR(bfsens_context_statistic(box->context, BFSENS_STATISTIC_FACTORIZATIONS) - before, 1, 0);
  }
}

TEST(continuation_reaches_a_flow_that_newton_alone_does_not) {
  const bfsens_flow *flow =
      solved_flow(box, rectangle_mesh(box, 10, 10, 1, 1), 3, cavity_conditions(box, 1.0 / 3000));
  BELOW(bfsens_flow_residual(flow), 1e-9);
  const bfsens_space *space = space_of(box, flow);
  const bfsens_index n = 2 * space->velocity.count;
  REFUSES(flow, CONVERGENCE, "start closer", bfsens_flow_adopt, space, flow->conditions, zeros(box, n), n, 1);
}

static int rough_parabola(void *data, double x, double y, double *value) {
  value[0] = 4 * y * (1 - y) * (1 + *(double *)data * sin(BFS_PI * x / 2));
  value[1] = 0;
  return 0;
}

TEST(an_adopted_flow_is_polished_or_kept_with_its_residual) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.05);
  const bfsens_space *space = space_of(box, flow);
  const bfsens_index n = 2 * space->velocity.count;
  MAKE(flow, same, bfsens_flow_adopt, space, flow->conditions, state_of(box, flow), n, 0);
  ALL_CLOSE(space->size, state_of(box, same), state_of(box, flow), 1e-10); /* with the pressure recovered */
  double error = 0.05;
  MAKE(flow, polished, bfsens_flow_adopt_callback, space, flow->conditions, rough_parabola, &error, 1);
  ALL_CLOSE(space->size, state_of(box, polished), state_of(box, flow), 1e-9);
  NOT_WARNED("");
  MAKE(flow, kept, bfsens_flow_adopt_callback, space, flow->conditions, rough_parabola, &error, 0);
  CLOSE(probe(box, space, state_of(box, kept), 1, 0.5)[0], 1.05, 1e-14);
  CLOSE(bfsens_flow_residual(kept), 0.05 / 1.05, 0.02);
  WARNED("not a solution on this mesh");
}

TEST(refinement_estimates_the_error_within_a_factor_of_3) {
  const bfsens_flow *flow = solved_flow(box, dent_mesh(box, 12, 2), 2, channel_conditions(box, 0.05, 1));
  double drag[5];
  for (int order = 2; order <= 6; order++) {
    assert_int_equal(bfsens_space_order(space_of(box, flow)), order);
    drag[order - 2] = force_on(box, flow, "bottom")[0];
    if (order == 6)
      break;
    MAKE(flow, finer, bfsens_flow_refine, flow);
    flow = finer;
  }
  REFUSES(flow, ARGUMENT, "cannot be refined", bfsens_flow_refine, flow);
  double error = 0;
  int converging = 0;
  OK(bfsens_estimate_error(drag[0], drag[1], drag[2], &error, &converging));
  assert_true(converging);
  NEAR(log(error / fabs(drag[0] - drag[4])), 0, log(3));
  OK(bfsens_estimate_error(2, 1.25, 1.0625, &error, &converging));
  CLOSE(error, 1, 1e-14);
  OK(bfsens_estimate_error(1, 2, 2.9, &error, &converging));
  assert_false(converging);
  assert_int_equal(bfsens_estimate_error(1, NAN, 1, &error, &converging), BFSENS_ERROR_ARGUMENT);
}

static int failing(void *data, double x, double y, double *value) {
  value[0] = value[1] = x + y;
  return data == NULL;
}

TEST(bad_conditions_are_refused_with_their_cause) {
  const double bad[] = {0, -5, NAN, INFINITY};
  for (size_t k = 0; k < COUNT_OF(bad); k++) {
    REFUSES(flow, ARGUMENT, "Reynolds number is", bfsens_flow_solve_step, box->context, bad[k]);
    REFUSES(conditions, ARGUMENT, "viscosity is", bfsens_conditions_create, box->context, bad[k]);
  }
  MAKE(space, space, bfsens_space_create, rectangle_mesh(box, 2, 2, 1, 1), 2);
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 1);
  OK(bfsens_conditions_set_wall(conditions, "bottom,left,right"));
  REFUSES(flow, ARGUMENT, "1) has no condition. Give one for \"top\"", bfsens_flow_solve, space, conditions,
          NULL);
  FAILS(bfsens_conditions_set_wall(conditions, ""), ARGUMENT, "no tags");
  FAILS(bfsens_conditions_set_parabolic(conditions, "top", NAN), ARGUMENT, "peak speed");
  FAILS(bfsens_conditions_set_velocity(conditions, "top", "1 +", "0"), FORMAT, "1 +");
  OK(bfsens_conditions_set_velocity(conditions, "top", "1/x", "0"));
  REFUSES(flow, ARGUMENT, "at the point (0, 1)", bfsens_flow_solve, space, conditions, NULL);
  OK(bfsens_conditions_set_velocity_callback(conditions, "top", failing, NULL));
  REFUSES(flow, CALLBACK, "callback failed at", bfsens_flow_solve, space, conditions, NULL);
  OK(bfsens_conditions_set_wall(conditions, "roof"));
  REFUSES(flow, ARGUMENT, "roof", bfsens_flow_solve, space, conditions, NULL);
}

TEST(continuation_that_fails_says_how_far_it_got) {
  MAKE(space, space, bfsens_space_create, dent_mesh(box, 8, 2), 3);
  REFUSES(flow, CONVERGENCE, "Continuation stopped at a viscosity of", bfsens_flow_solve, space,
          channel_conditions(box, 1e-9, 1), NULL);
}

RUN_TESTS(SANDBOX_TEST(the_jacobian_passes_a_taylor_test),
          SANDBOX_TEST(poiseuille_flow_is_exact_with_its_forces_and_shear),
          SANDBOX_TEST(slip_holds_on_an_oblique_boundary),
          SANDBOX_TEST(couette_flow_converges_on_curved_walls_with_and_without_slip),
          SANDBOX_TEST(a_body_in_a_fluid_at_rest_feels_its_buoyancy),
          SANDBOX_TEST(half_a_cylinder_gives_the_flow_and_half_the_drag_of_the_whole),
          SANDBOX_TEST(a_closed_domain_has_a_mean_pressure_of_0_and_takes_no_net_inflow),
          SANDBOX_TEST(the_later_condition_holds_and_a_wall_wins_a_shared_node),
          SANDBOX_TEST(every_guess_leads_to_the_same_flow),
          SANDBOX_TEST(continuation_reaches_a_flow_that_newton_alone_does_not),
          SANDBOX_TEST(an_adopted_flow_is_polished_or_kept_with_its_residual),
          SANDBOX_TEST(refinement_estimates_the_error_within_a_factor_of_3),
          SANDBOX_TEST(bad_conditions_are_refused_with_their_cause),
          SANDBOX_TEST(continuation_that_fails_says_how_far_it_got))
