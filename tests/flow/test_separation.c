/* Separation and reattachment points, and the warnings about the outlet. */
#include "support/flows.h"

static bfsens_index find(sandbox *box, const bfsens_flow *flow, bfsens_zero_kind kind, const char *walls,
                         double near_x) {
  bfsens_index zero = -1;
  OK(bfsens_flow_find_zero(flow, kind, walls, near_x, &zero));
  assert_int_equal(bfsens_flow_zero_kind(flow, zero), kind);
  return zero;
}

static bfsens_flow *short_step(sandbox *box, double length) {
  MAKE(mesh, mesh, bfsens_mesh_create_step, box->context, 2, 1, length, 0.6, 0.1);
  MAKE(conditions, conditions, bfsens_conditions_create_step, box->context, 50);
  return solved_flow(box, mesh, 3, conditions);
}

TEST(the_zeros_of_a_curved_wall_are_those_of_its_shear) {
  enum { SAMPLES = 2000 };
  const bfsens_flow *flow = dent_flow(box, 4);
  double *samples = zeros(box, 3 * SAMPLES);
  OK(bfsens_flow_wall_shear(flow, "bottom", state_of(box, flow), size_of(box, flow), samples, 3LL * SAMPLES));
  bfsens_index count = 0;
  for (const double *s = samples; s < samples + 3 * (SAMPLES - 1); s += 3) {
    if (s[2] * s[5] > 0)
      continue;
    assert_int_equal(bfsens_flow_zero_kind(flow, count), s[2] > 0 ? BFSENS_SEPARATION : BFSENS_REATTACHMENT);
    assert_string_equal(bfsens_flow_zero_wall(flow, count), "bottom");
    NEAR(bfsens_flow_zero_value(flow, count, BFSENS_ZERO_X), s[0], 0.02);
    NEAR(bfsens_flow_zero_value(flow, count++, BFSENS_ZERO_Y), s[1], 0.02);
  }
  assert_int_equal(count, 2);
  assert_int_equal(bfsens_flow_zero_count(flow), 2);
  NOT_WARNED("");
}

/* Upside down and flowing to the left, slopes and curvatures still count downstream. */
TEST(zeros_turn_with_the_flow) {
  const bfsens_flow *flow = dent_flow(box, 3);
  const bfsens_mesh *mesh =
      warped_mesh(box, dent_mesh(box, 24, 4), place, &(placement){1, BFS_PI, 0, 0}, true);
  const bfsens_flow *turned = solved_flow(box, mesh, 3, channel_conditions(box, 0.02, 1));
  for (bfsens_zero_kind kind = BFSENS_SEPARATION; kind <= BFSENS_REATTACHMENT; kind++)
    for (bfsens_zero_quantity q = BFSENS_ZERO_X; q <= BFSENS_ZERO_WIDTH; q++)
      CLOSE(bfsens_flow_zero_value(turned, find(box, turned, kind, NULL, NAN), q),
            (q <= BFSENS_ZERO_Y ? -1 : 1) * bfsens_flow_zero_value(flow, find(box, flow, kind, "", NAN), q),
            1e-7);
}

TEST(a_cylinder_has_two_mirrored_separations_and_two_stagnation_points) {
  const bfsens_flow *flow = cylinder_flow(box, 2, 40, false);
  assert_int_equal(bfsens_flow_zero_count(flow), 4);
  double sum = 0;
  for (bfsens_index zero = 0; zero < 4; zero++)
    if (bfsens_flow_zero_kind(flow, zero) == BFSENS_SEPARATION) {
      const double y = bfsens_flow_zero_value(flow, zero, BFSENS_ZERO_Y);
      NEAR(asin(2 * fabs(y)) * 180 / BFS_PI, 53.7, 2); /* degrees from the rear */
      sum += y;
    }
  NEAR(sum, 0, 1e-8);
  for (int side = -1; side <= 1; side += 2)
    NEAR(bfsens_flow_zero_value(flow, find(box, flow, BFSENS_REATTACHMENT, "inner", side), BFSENS_ZERO_X),
         0.5 * side, 1e-8);
}

TEST(a_front_stagnation_point_is_not_the_default_reattachment) {
  bfsens_index zero = -1;
  bfsens_flow *flow = cylinder_flow(box, 3, 40, false);
  OK(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, NULL, NAN, &zero));
  NEAR(bfsens_flow_zero_value(flow, zero, BFSENS_ZERO_X), 0.5, 1e-3);
  FAILS(bfsens_flow_find_zero(cylinder_flow(box, 3, 1, false), BFSENS_REATTACHMENT, NULL, NAN, &zero),
        NOT_FOUND, "no reattachment");
}

TEST(a_zero_that_is_not_there_is_reported) {
  const bfsens_flow *flow = step_flow(box, 2, 50);
  bfsens_index zero = find(box, flow, BFSENS_REATTACHMENT, NULL, NAN);
  assert_string_equal(bfsens_flow_zero_wall(flow, zero), "lower");
  FAILS(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, "upper", NAN, &zero), NOT_FOUND,
        "no reattachment point on upper");
  assert_int_equal(zero, -1);
  FAILS(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, "floor", NAN, &zero), ARGUMENT, "floor");
  REFUSES(objective, NOT_FOUND, "any wall", bfsens_objective_create_reattachment, poiseuille_flow(box, 1),
          NULL);
  NOT_WARNED("");
}

TEST(a_reattachment_that_the_outlet_makes_is_refused) {
  MAKE(mesh, mesh, bfsens_mesh_create_step, box->context, 2, 5, 8, 1, 0.05);
  MAKE(conditions, conditions, bfsens_conditions_create_step, box->context, 500);
  const bfsens_flow *flow = solved_flow(box, mesh, 3, conditions);
  bfsens_index zero = -1;
  FAILS(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, "lower", NAN, &zero), NOT_FOUND,
        "does not reattach");
  OK(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, "lower", 8, &zero));
  BELOW(7, bfsens_flow_zero_value(flow, zero, BFSENS_ZERO_X));
}

TEST(an_outlet_near_or_in_the_bubble_is_reported) {
  MAKE(objective, objective, bfsens_objective_create_reattachment, short_step(box, 2.8), "lower");
  WARNED("behind a bubble");
  NOT_WARNED("reaches the outlet");
  REFUSES(objective, NOT_FOUND, "Make the domain longer", bfsens_objective_create_reattachment,
          short_step(box, 1), NULL);
  WARNED("reaches the outlet");
}

RUN_TESTS(SANDBOX_TEST(a_reattachment_that_the_outlet_makes_is_refused),
          SANDBOX_TEST(a_front_stagnation_point_is_not_the_default_reattachment),
          SANDBOX_TEST(the_zeros_of_a_curved_wall_are_those_of_its_shear),
          SANDBOX_TEST(zeros_turn_with_the_flow),
          SANDBOX_TEST(a_cylinder_has_two_mirrored_separations_and_two_stagnation_points),
          SANDBOX_TEST(a_zero_that_is_not_there_is_reported),
          SANDBOX_TEST(an_outlet_near_or_in_the_bubble_is_reported))
