/* Slip, mirrors, inflows with an exact flux, pressures, and the forces on walls that move. */
#include "fem/facet.h"
#include "flow/flow.h"
#include "support/flows.h"

#include <stdio.h>
#include <stdlib.h>

static bfsens_mesh *case_mesh(sandbox *box, const char *name) {
  char path[1024];
  (void)snprintf(path, sizeof path, "%s/%s.msh", getenv("BFSENS_CASES"), name);
  MAKE(mesh, mesh, bfsens_mesh_read, box->context, path, NULL);
  return mesh;
}

static double *value_at(sandbox *box, const bfsens_flow *flow, double x, double y) {
  return probe(box, flow->space, flow->state, x, y);
}

static double inflow_through(sandbox *box, const bfsens_flow *flow, const char *tags) {
  bool *selected = NULL;
  OK(bfs_mesh_select(flow->space->mesh, &box->pool, tags, &selected));
  double flux = 0;
  for (bfsens_index facet = 0; facet < flow->space->mesh->facet_count; facet++)
    flux += selected[facet] ? bfs_facet_inflow(flow->space, facet, flow->state) : 0;
  return flux;
}

static void check_force(sandbox *box, const bfsens_flow *flow, const char *tags, const double expected[2],
                        double tolerance) {
  double force[2];
  OK(bfsens_flow_force(flow, tags, force, 2));
  NEAR(force[0], expected[0], tolerance);
  NEAR(force[1], expected[1], tolerance);
}

static double torque_on(sandbox *box, const bfsens_flow *flow, const char *tags, double x, double y) {
  double torque = NAN;
  OK(bfsens_flow_torque(flow, tags, x, y, &torque));
  return torque;
}

/* The least stable growth rates, in descending order. */
static double *growth_rates(sandbox *box, const bfsens_flow *flow, double beta, bfsens_parity parity,
                            int count) {
  MAKE(operator, op, bfsens_operator_create, flow, beta, parity);
  MAKE(modes, modes, bfsens_modes_compute_near, op, count, 0.01, 0);
  double *rates = zeros(box, count);
  for (int k = 0; k < count; k++)
    rates[k] = bfsens_modes_growth(modes, k);
  return rates;
}

static bfsens_conditions *turning_cylinder(sandbox *box, double viscosity) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, viscosity);
  OK(bfsens_conditions_set_velocity(conditions, "inner", "-y", "x"));
  return conditions;
}

TEST(fluid_inside_a_slip_wall_turns_as_a_rigid_body) {
  const bfsens_mesh *mesh = case_mesh(box, "annulus");
  bfsens_conditions *conditions = turning_cylinder(box, 0.1);
  OK(bfsens_conditions_set_slip(conditions, "outer"));
  for (int order = 2; order <= 5; order++) {
    const bfsens_flow *flow = solved_flow(box, mesh, order, conditions);
    NEAR(value_at(box, flow, 1.5, 0)[1], 1.5, 1e-4);
    NEAR(torque_on(box, flow, "inner", 0, 0), 0, 1e-4);
    NEAR(torque_on(box, flow, "outer", 0, 0), 0, 1e-4);
    assert_int_equal(bfsens_flow_is_solid(flow, 0) + bfsens_flow_is_solid(flow, 1), 2);
  }
  assert_int_equal(bfsens_context_warning_count(box->context), 0);
}

/* v = (r + 4 / r) / 5 has dv/dr = 0 at r = 2. */
TEST(curved_symmetry_keeps_its_meaning_at_every_order_and_warns) {
  const bfsens_mesh *mesh = case_mesh(box, "annulus");
  bfsens_conditions *conditions = turning_cylinder(box, 0.1);
  OK(bfsens_conditions_set_symmetry(conditions, "outer"));
  for (int order = 2; order <= 6; order++)
    NEAR(value_at(box, solved_flow(box, mesh, order, conditions), 1.5, 0)[1], 5.0 / 6, 5e-5);
  WARNED("\"outer\" is curved");
}

static bfsens_conditions *slip_cylinder(sandbox *box, bool half) {
  bfsens_conditions *conditions = cylinder_conditions(box, 10, half);
  OK(bfsens_conditions_set_slip(conditions, "inner"));
  return conditions;
}

TEST(the_jacobian_holds_the_slip_terms_and_the_level_of_the_pressure_moves_nothing) {
  const bfsens_mesh *mesh = ring_mesh(box, 12, 4, 0.5, 5, false);
  bfsens_conditions *conditions = slip_cylinder(box, false);
  const bfsens_flow *flow = solved_flow(box, mesh, 3, conditions);
  const bfsens_index n = flow->space->size;

  /* The residual is quadratic, so a central difference is exact. */
  const double *direction = randoms(box, n);
  double *difference = zeros(box, n);
  for (int sign = -1; sign <= 1; sign += 2) {
    double *state = state_of(box, flow);
    double *residual = zeros(box, n);
    bfs_axpy(n, sign, direction, state);
    bfs_residual(flow->domain, flow->viscosity, state, residual);
    bfs_axpy(n, 0.5 * sign, residual, difference);
  }
  const bfs_system system = bfs_harmonic_system(flow->jacobian, (bfs_harmonic){0});
  double *product = zeros(box, n);
  bfs_system_apply(&system, false, 1, direction, product);
  ALL_CLOSE(n, product, difference, 1e-12);

  OK(bfsens_conditions_set_pressure(conditions, "back", 1000));
  const bfsens_flow *pressed = solved_flow(box, mesh, 3, conditions);
  double force[2];
  OK(bfsens_flow_force(flow, "inner", force, 2));
  ALL_CLOSE(2 * flow->space->velocity.count, pressed->state, flow->state, 1e-8);
  check_force(box, pressed, "inner", force, 1e-7);
}

/* The slip wall is even in both halves, and meets the mirror at right angles. Odd modes agree only in the
 * limit, since the half leaves their pressure on the axis free. */
TEST(half_a_slip_cylinder_has_the_even_and_the_odd_modes_of_the_whole) {
  const bfsens_flow *whole =
      solved_flow(box, ring_mesh(box, 12, 3, 0.5, 3, false), 5, slip_cylinder(box, false));
  const bfsens_flow *half =
      solved_flow(box, ring_mesh(box, 12, 3, 0.5, 3, true), 5, slip_cylinder(box, true));
  const double *all = growth_rates(box, whole, 1, BFSENS_ODD, 6);
  for (bfsens_parity parity = BFSENS_EVEN; parity <= BFSENS_ODD; parity++) {
    const double rate = growth_rates(box, half, 1, parity, 1)[0];
    double distance = INFINITY;
    for (int k = 0; k < 6; k++)
      distance = fmin(distance, fabs(all[k] - rate));
    BELOW(distance, parity == BFSENS_EVEN ? 1e-7 : 1e-4);
  }
}

/* In a box of fluid at rest a mode decays at nu (kx^2 + ky^2 + beta^2). An odd side has a quarter wave more.
 */
TEST(disturbances_are_odd_about_the_chosen_mirrors_only) {
  const bfsens_mesh *mesh = rectangle_mesh(box, 4, 2, 2, 1);
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 1);
  OK(bfsens_conditions_set_symmetry(conditions, "bottom,top,left"));
  OK(bfsens_conditions_set_slip(conditions, "right"));
  const bfsens_flow *flow = solved_flow(box, mesh, 4, conditions);
  MAKE(flow, left, bfsens_flow_with_mirrors, flow, "left");
  MAKE(flow, bottom, bfsens_flow_with_mirrors, left, "bottom");
  MAKE(flow, all, bfsens_flow_with_mirrors, bottom, NULL);
  const double quarter = BFS_PI * BFS_PI / 4;
  CLOSE(growth_rates(box, left, 1, BFSENS_ODD, 1)[0], -1 - quarter / 4, 1e-5);
  CLOSE(growth_rates(box, bottom, 1, BFSENS_ODD, 1)[0], -1 - quarter, 1e-5);
  CLOSE(growth_rates(box, all, 1, BFSENS_ODD, 1)[0], growth_rates(box, flow, 1, BFSENS_ODD, 1)[0], 1e-10);
  assert_ptr_equal(left->state, flow->state);

  OK(bfsens_conditions_set_mirrors(conditions, "bottom"));
  CLOSE(growth_rates(box, solved_flow(box, mesh, 4, conditions), 1, BFSENS_ODD, 1)[0], -1 - quarter, 1e-5);
  REFUSES(flow, ARGUMENT, "\"right\", which is no symmetry", bfsens_flow_with_mirrors, flow, "right");
  REFUSES(flow, ARGUMENT, "is empty", bfsens_flow_with_mirrors, flow, "");
  NOT_WARNED("curved");
}

TEST(a_plug_has_its_exact_flux_where_a_uniform_velocity_warns) {
  const bfsens_mesh *mesh = case_mesh(box, "plug");
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 0.05);
  OK(bfsens_conditions_set_plug(conditions, "inlet", 1));
  OK(bfsens_conditions_set_outflow(conditions, "outlet"));
  OK(bfsens_conditions_set_wall(conditions, "walls"));
  for (int order = 2; order <= 4; order++) {
    const bfsens_flow *flow = solved_flow(box, mesh, order, conditions);
    NEAR(inflow_through(box, flow, "inlet"), 1, 1e-13);
    NEAR(value_at(box, flow, 10, 0.5)[0], 1.5, 1e-6);
  }
  cavity_flow(box, 2, 0.1);
  assert_int_equal(bfsens_context_warning_count(box->context), 0);

  OK(bfsens_conditions_set_velocity(conditions, "inlet", "1", "0"));
  solved_flow(box, mesh, 4, conditions);
  WARNED("\"inlet\" loses 3.9 % of its flux");
}

static bfsens_conditions *tabulated(sandbox *box, const char *text) {
  bfsens_conditions *conditions = channel_conditions(box, 1, 1);
  OK(bfsens_conditions_read_table(conditions, "left", sandbox_text(box, text)));
  return conditions;
}

TEST(a_table_gives_its_profile_and_its_flux_in_any_form) {
  static const char *const tables[] = {"y,u,v\n0,0,0\n0.3,2,0\n1,1,0\n", "s;value\n0;0\n0,3;2\n1;1\n",
                                       "x y U\n0 1 1\n0 0.3 2\n0 0 0\n"};
  const bfsens_mesh *mesh = rectangle_mesh(box, 2, 6, 1, 1);
  for (size_t k = 0; k < COUNT_OF(tables); k++) {
    const bfsens_flow *flow = solved_flow(box, mesh, 3, tabulated(box, tables[k]));
    NEAR(inflow_through(box, flow, "left"), 0.3 + 0.7 * 1.5, 1e-7);
    NEAR(value_at(box, flow, 0, 0.65)[0], 1.5, 1e-12);
  }

  bfsens_conditions *conditions = channel_conditions(box, 1, 1);
  OK(bfsens_conditions_read_table(conditions, "top", sandbox_text(box, "x,y,v\n0,1,0\n0.5,1,-2\n1,1,0\n")));
  NEAR(inflow_through(box, solved_flow(box, mesh, 2, conditions), "top"), 1, 1e-12);
  NOT_WARNED("flux");

  MAKE(space, space, bfsens_space_create, mesh, 2);
  REFUSES(flow, ARGUMENT, "from y = 0.1 to 1", bfsens_flow_solve, space, tabulated(box, "y,u\n0.1,1\n1,1\n"),
          NULL);
  REFUSES(flow, ARGUMENT, "x, which is constant", bfsens_flow_solve, space, tabulated(box, "x,u\n0,1\n1,1\n"),
          NULL);
  FAILS(bfsens_conditions_read_table(conditions, "left", sandbox_text(box, "0,1\n1,1\n")), FORMAT,
        "\"y,u,v\"");
}

TEST(two_pressures_drive_poiseuille_flow) {
  const bfsens_mesh *mesh = rectangle_mesh(box, 4, 2, 2, 1);
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 0.1);
  OK(bfsens_conditions_set_wall(conditions, "bottom,top"));
  OK(bfsens_conditions_set_pressure(conditions, "left", 4.6));
  OK(bfsens_conditions_set_pressure(conditions, "right", 3));
  const bfsens_flow *flow = solved_flow(box, mesh, 2, conditions);
  NEAR(value_at(box, flow, 0.5, 0.5)[0], 1, 1e-10);
  NEAR(value_at(box, flow, 0.5, 0.5)[3], 4.2, 1e-10);
  check_force(box, flow, "bottom", (const double[]){0.8, -7.6}, 1e-10);
  check_force(box, flow, "left", (const double[]){-4.6, 0}, 1e-10);
  assert_int_equal(bfsens_context_warning_count(box->context), 0);
}

TEST(the_nonlinear_flow_honours_slip_and_pressure) {
  bfsens_conditions *conditions = channel_conditions(box, 0.1, 1);
  OK(bfsens_conditions_set_slip(conditions, "bottom"));
  OK(bfsens_conditions_set_pressure(conditions, "right", 2));
  const bfsens_flow *flow = solved_flow(box, dent_mesh(box, 10, 2), 3, conditions);
  MAKE(objective, drag, bfsens_objective_create_force, flow, "bottom", 1, 0);
  const bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "top", 2, 6);
  const double *vector = gaussian_vector(box, control, (gaussian){.centre = 4, .width = 0.7, .height = {1}});
  MAKE(steady, steady, bfsens_steady_create, tensor_at(box, drag, control, 2), vector,
       bfsens_control_size(control));
  OK(bfsens_steady_solve(steady, 0.005));

  double change = 0;
  double predicted = 0;
  OK(bfsens_steady_change(steady, &change, &predicted));
  CLOSE(change, predicted, 1e-3);
}

TEST(equal_pressures_leave_the_fluid_at_rest) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 0.01);
  OK(bfsens_conditions_set_wall(conditions, "bottom,top"));
  OK(bfsens_conditions_set_pressure(conditions, "left,right", 101325));
  const bfsens_flow *flow = solved_flow(box, dent_mesh(box, 10, 2), 3, conditions);
  NEAR(value_at(box, flow, 4, 0.5)[0], 0, 1e-7);
  assert_int_equal(bfsens_flow_zero_count(flow), 0);
}

TEST(a_sliding_lid_has_its_force) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 0.1);
  OK(bfsens_conditions_set_velocity(conditions, "inlet", "y", "0"));
  OK(bfsens_conditions_set_outflow(conditions, "outlet"));
  OK(bfsens_conditions_set_velocity(conditions, "lid", "1", "0"));
  OK(bfsens_conditions_set_wall(conditions, "lower"));
  const bfsens_flow *flow = solved_flow(box, case_mesh(box, "couette"), 3, conditions);
  check_force(box, flow, "lid", (const double[]){-0.4, 0}, 1e-10);
  check_force(box, flow, "lower", (const double[]){0.4, 0}, 1e-10);
  check_force(box, flow, "inlet", (const double[]){0, 0.1}, 1e-10);
  NEAR(torque_on(box, flow, "lid", 7, -1), 0.8, 1e-10);

  for (int boundary = 0; boundary < 4; boundary++) { /* inlet, outlet, lid, lower */
    assert_int_equal(bfsens_flow_is_solid(flow, boundary), boundary >= 2);
    assert_int_equal(bfsens_flow_is_wall(flow, boundary), boundary == 3);
  }
  assert_int_equal(bfsens_context_warning_count(box->context), 0);
}

/* v = (4 / r - r) / 3, whose torque is 4 pi nu 4/3 on either wall. */
TEST(the_torques_of_taylor_couette_flow_balance) {
  bfsens_conditions *conditions = turning_cylinder(box, 0.1);
  OK(bfsens_conditions_set_wall(conditions, "outer"));
  const bfsens_flow *flow = solved_flow(box, case_mesh(box, "annulus"), 3, conditions);
  const double torque = 1.6 * BFS_PI / 3;
  CLOSE(torque_on(box, flow, "inner", 0, 0), -torque, 2e-5);
  CLOSE(torque_on(box, flow, "outer", 0.3, -2), torque, 2e-5);
}

/* The test function of each half reaches onto the other, whose shear must come out as the slip condition
 * says. */
TEST(each_half_of_a_slip_wall_is_free_of_torque) {
  bfsens_conditions *conditions = turning_cylinder(box, 0.1);
  OK(bfsens_conditions_set_slip(conditions, "front,back"));
  double torques[2];
  for (int k = 0; k < 2; k++) {
    const bfsens_flow *flow = solved_flow(box, ring_mesh(box, 24 << k, 2, 1, 2, false), 4, conditions);
    torques[k] = fabs(torque_on(box, flow, "front", 0, 0));
  }
  BELOW(torques[0], 1e-3);
  BELOW(torques[1], torques[0] / 3.5); /* the edges are parabolas, not arcs */
}

TEST(bad_arguments_are_refused) {
  MAKE(conditions, c, bfsens_conditions_create, box->context, 1);
  const double up[] = {0, 1, 2};
  const double back[] = {0, 2, 1};
  FAILS(bfsens_conditions_set_plug(c, "a", NAN), ARGUMENT, "speed is nan");
  FAILS(bfsens_conditions_set_pressure(c, "a", INFINITY), ARGUMENT, "pressure is inf");
  FAILS(bfsens_conditions_set_slip(c, NULL), ARGUMENT, "no tags");
  FAILS(bfsens_conditions_set_periodic(c, "a", NULL), ARGUMENT, "no second side");
  FAILS(bfsens_conditions_set_table(c, "a", BFSENS_ALONG_Y, back, 3, up, 3), ARGUMENT, "do not ascend");
  FAILS(bfsens_conditions_set_table(c, "a", BFSENS_ALONG_Y, up, 2, up, 3), ARGUMENT, "must hold 4");
  FAILS(bfsens_conditions_set_table(c, "a", BFSENS_ALONG_Y, up, 1, up, 1), ARGUMENT, "1 rows");
  FAILS(bfsens_conditions_set_table(c, "a", BFSENS_ALONG_Y, NULL, 3, up, 3), ARGUMENT, "positions");
  FAILS(bfsens_conditions_read_table(c, "a", NULL), ARGUMENT, "path is NULL");

  const bfsens_flow *flow = poiseuille_flow(box, 1);
  double torque = 0;
  FAILS(bfsens_flow_torque(flow, "top", NAN, 0, &torque), ARGUMENT, "finite point");
  FAILS(bfsens_flow_torque(flow, "top", 0, 0, NULL), ARGUMENT, "torque is NULL");
  FAILS(bfsens_flow_torque(flow, "roof", 0, 0, &torque), ARGUMENT, "roof");
  assert_int_equal(bfsens_flow_is_solid(flow, 9), -1);
  assert_int_equal(bfsens_conditions_set_mirrors(NULL, "a"), BFSENS_ERROR_ARGUMENT);
  assert_int_equal(bfsens_conditions_set_periodic(NULL, "a", "b"), BFSENS_ERROR_ARGUMENT);
}

RUN_TESTS(SANDBOX_TEST(fluid_inside_a_slip_wall_turns_as_a_rigid_body),
          SANDBOX_TEST(curved_symmetry_keeps_its_meaning_at_every_order_and_warns),
          SANDBOX_TEST(the_jacobian_holds_the_slip_terms_and_the_level_of_the_pressure_moves_nothing),
          SANDBOX_TEST(half_a_slip_cylinder_has_the_even_and_the_odd_modes_of_the_whole),
          SANDBOX_TEST(disturbances_are_odd_about_the_chosen_mirrors_only),
          SANDBOX_TEST(a_plug_has_its_exact_flux_where_a_uniform_velocity_warns),
          SANDBOX_TEST(a_table_gives_its_profile_and_its_flux_in_any_form),
          SANDBOX_TEST(two_pressures_drive_poiseuille_flow),
          SANDBOX_TEST(the_nonlinear_flow_honours_slip_and_pressure),
          SANDBOX_TEST(equal_pressures_leave_the_fluid_at_rest), SANDBOX_TEST(a_sliding_lid_has_its_force),
          SANDBOX_TEST(the_torques_of_taylor_couette_flow_balance),
          SANDBOX_TEST(each_half_of_a_slip_wall_is_free_of_torque), SANDBOX_TEST(bad_arguments_are_refused))
