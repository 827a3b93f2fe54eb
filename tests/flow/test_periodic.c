/* Periodic pairs. Most tests move the seam by whole cells, which must change nothing. */
#include "flow/flow.h"
#include "support/flows.h"

/* Equal cells on [first, first + columns] x [0, rows], all cut the same way, and then warped. The boundaries
 * are `bottom`, `right`, `top`, `left`, and if `hole` is not 0, the `body` that takes the place of that
 * column's second cell. */
typedef struct lattice {
  int first, columns, rows, hole;
  warp_fn warp;
} lattice;

static bfsens_mesh *lattice_mesh(sandbox *box, lattice l) {
  static const char *const names[] = {"bottom", "right", "top", "left", "body"};
  const bfsens_index height = l.rows + 1;
  const bfsens_index nodes = (l.columns + 1) * height;
  double *xy = zeros(box, 2 * nodes);
  bfsens_index *triangles = indices(box, 6 * nodes);
  bfsens_index *edges = indices(box, 8 * nodes);
  bfsens_index *tags = indices(box, 4 * nodes);
  bfsens_index corners = 0;
  bfsens_index edge_count = 0;
  for (bfsens_index node = 0; node < nodes; node++) {
    const bfsens_index i = node / height;
    const bfsens_index j = node % height;
    xy[2 * node] = (double)(l.first + i);
    xy[2 * node + 1] = (double)j;
    if (i == l.columns || j == l.rows)
      continue;

    const bfsens_index square[5] = {node, node + height, node + height + 1, node + 1, node};
    const bool outside[4] = {j == 0, i == l.columns - 1, j == l.rows - 1, i == 0};
    const bool is_hole = l.hole && l.first + i == l.hole && j == 1;
    for (int k = 0; k < 6 && !is_hole; k++)
      triangles[corners++] = square[k - k / 3];
    for (int side = 0; side < 4; side++)
      if (outside[side] || is_hole) {
        edges[2 * edge_count] = square[side];
        edges[2 * edge_count + 1] = square[side + 1];
        tags[edge_count++] = is_hole ? 5 : side + 1;
      }
  }

  MAKE(mesh, mesh, bfsens_mesh_create, box->context, xy, 2 * nodes, triangles, corners, 3, edges,
       2 * edge_count, tags, edge_count);
  for (int tag = 1; tag <= (l.hole ? 5 : 4); tag++)
    OK(bfsens_mesh_name_boundary(mesh, tag, names[tag - 1]));
  return warped_mesh(box, mesh, l.warp ? l.warp : place, &(placement){.scale = 1}, true);
}

static bfsens_conditions *driven(sandbox *box, double viscosity, const char *force) {
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, viscosity);
  OK(bfsens_conditions_set_wall(conditions, "bottom,top"));
  OK(bfsens_conditions_set_periodic(conditions, "left", "right"));
  OK(bfsens_conditions_set_force(conditions, force, "0"));
  return conditions;
}

static double drag_on(sandbox *box, const bfsens_flow *flow, const char *tags) {
  double force[2];
  OK(bfsens_flow_force(flow, tags, force, 2));
  return force[0];
}

static bfsens_modes *mode_near(sandbox *box, const bfsens_flow *flow, double beta, bfsens_parity parity,
                               double frequency) {
  MAKE(operator, op, bfsens_operator_create, flow, beta, parity);
  MAKE(modes, modes, bfsens_modes_compute_near, op, 1, 0.002, frequency);
  return modes;
}

/* Six columns make a length of 2 pi, and eight rows crowd toward the wall at y = -1 from the middle at y = 0.
 */
static void half_channel(const void *data, double xy[2]) {
  (void)data;
  const double row = floor(xy[1]);
  const double low = -cos(BFS_PI * row / 16);
  xy[0] *= BFS_PI / 3;
  xy[1] = low + (xy[1] - row) * (-cos(BFS_PI * (row + 1) / 16) - low);
}

/* The Tollmien-Schlichting wave of wavenumber 1 at Re = 7500 is odd about the middle of the channel. */
TEST(plane_poiseuille_flow_has_its_known_eigenvalue) {
  bfsens_conditions *conditions = driven(box, 1.0 / 7500, "2/7500");
  OK(bfsens_conditions_set_symmetry(conditions, "top"));
  const bfsens_mesh *mesh = lattice_mesh(box, (lattice){.columns = 6, .rows = 8, .warp = half_channel});
  const bfsens_flow *flow = solved_flow(box, mesh, 6, conditions);
  NEAR(probe(box, flow->space, flow->state, 0, -0.5)[0], 0.75, 1e-8);
  NEAR(probe(box, flow->space, flow->state, 1, -0.5)[3], 0, 1e-10);

  const bfsens_modes *modes = mode_near(box, flow, 0, BFSENS_ODD, 0.25);
  NEAR(bfsens_modes_growth(modes, 0), 0.00223497, 2e-6);
  NEAR(fabs(bfsens_modes_frequency(modes, 0)), 0.24989154, 2e-6);
}

/* Twelve columns make one wave of length 3, with its crest at x = 0. Three rows reach to y = 1.5. */
static void wavy(const void *data, double xy[2]) {
  (void)data;
  const double up = xy[1] / 3 * (0.5 + xy[1] / 6);
  xy[0] /= 4;
  xy[1] = 1.5 * up + (1 - up) * 0.3 * cos(2 * BFS_PI * xy[0] / 3);
}

static bfsens_flow *wavy_flow(sandbox *box, int first, const bfsens_conditions *conditions) {
  return solved_flow(box,
                     lattice_mesh(box, (lattice){.first = first, .columns = 12, .rows = 3, .warp = wavy}), 3,
                     conditions);
}

TEST(zeros_forces_and_modes_do_not_depend_on_where_the_seam_is) {
  const bfsens_conditions *conditions = driven(box, 0.02, "0.1");
  const bfsens_flow *reference = wavy_flow(box, 0, conditions);
  const double area = bfsens_mesh_value(reference->space->mesh, BFSENS_MESH_AREA);
  CLOSE(drag_on(box, reference, "bottom,top"), 0.1 * area,
        1e-3); /* convection conserves momentum only in the limit */
  bfsens_index zero = 0;
  OK(bfsens_flow_find_zero(reference, BFSENS_REATTACHMENT, "bottom", NAN, &zero));
  const double x = bfsens_flow_zero_value(reference, zero, BFSENS_ZERO_X);
  const double growth = bfsens_modes_growth(mode_near(box, reference, 1, BFSENS_EVEN, 0), 0);

  for (int first = 6; first <= 9; first++) { /* in the bubble, and on both sides of its end */
    const bfsens_flow *flow = wavy_flow(box, first, conditions);
    assert_int_equal(bfsens_flow_zero_count(flow), 2);
    OK(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, "bottom", NAN, &zero));
    NEAR(remainder(bfsens_flow_zero_value(flow, zero, BFSENS_ZERO_X) - x, 3), 0, 1e-6);
    CLOSE(drag_on(box, flow, "bottom"), drag_on(box, reference, "bottom"), 1e-9);
    CLOSE(bfsens_modes_growth(mode_near(box, flow, 1, BFSENS_EVEN, 0), 0), growth, 1e-7);
  }
  assert_int_equal(bfsens_context_warning_count(box->context), 0);
}

TEST(a_curved_slip_wall_runs_through_the_seam) {
  bfsens_conditions *conditions = driven(box, 0.1, "0.1");
  OK(bfsens_conditions_set_slip(conditions, "bottom"));
  const bfsens_flow *flows[2] = {wavy_flow(box, 0, conditions), wavy_flow(box, 2, conditions)};
  ALL_CLOSE(4, probe(box, flows[0]->space, flows[0]->state, 1, 0.2),
            probe(box, flows[1]->space, flows[1]->state, 1, 0.2), 1e-8);
  CLOSE(drag_on(box, flows[0], "bottom"), drag_on(box, flows[1], "bottom"), 1e-8);
}

TEST(a_body_in_a_doubly_periodic_domain_bears_the_whole_force) {
  bfsens_conditions *conditions = driven(box, 1, "1");
  OK(bfsens_conditions_set_periodic(conditions, "top", "bottom"));
  MAKE(space, empty, bfsens_space_create, lattice_mesh(box, (lattice){.columns = 2, .rows = 2}), 2);
  REFUSES(flow, ARGUMENT, "Nothing holds the fluid back", bfsens_flow_solve, empty, conditions, NULL);

  OK(bfsens_conditions_set_wall(conditions, "body"));
  const double *values[2];
  for (int first = 0; first < 2; first++) {
    const bfsens_mesh *mesh =
        lattice_mesh(box, (lattice){.first = first, .columns = 4, .rows = 3, .hole = 2});
    const bfsens_flow *flow = solved_flow(box, mesh, 3, conditions);
    CLOSE(drag_on(box, flow, "body"), 11, 1e-4);
    values[first] = probe(box, flow->space, flow->state, 4, 3 * first);
  }
  ALL_CLOSE(4, values[0], values[1], 1e-9);
}

/* The rotation is no periodic test function, so this takes the stress on the pair out of the residual. */
TEST(a_wall_through_the_seam_has_its_torque) {
  const bfsens_flow *flow = solved_flow(box, rectangle_mesh(box, 4, 2, 2, 1), 2, driven(box, 1, "8"));
  double torque = 0;
  OK(bfsens_flow_torque(flow, "top", 0, -1, &torque));
  CLOSE(torque, -16, 1e-10);
}

TEST(the_nonlinear_flow_is_periodic_and_agrees_with_the_tensor) {
  const bfsens_flow *flow = wavy_flow(box, 2, driven(box, 0.05, "0.2"));
  MAKE(objective, drag, bfsens_objective_create_force, flow, "bottom", 1, 0);
  const bfsens_control *control = control_on(box, flow, BFSENS_TANGENTIAL, "top", 1, 3);
  const double *vector = gaussian_vector(box, control, (gaussian){.centre = 2, .width = 0.4, .height = {1}});
  MAKE(steady, steady, bfsens_steady_create, tensor_at(box, drag, control, 2), vector,
       bfsens_control_size(control));
  OK(bfsens_steady_solve(steady, 0.005));
  double change = 0;
  double predicted = 0;
  OK(bfsens_steady_change(steady, &change, &predicted));
  CLOSE(change, predicted, 1e-3);

  double *plane = zeros(box, flow->space->size);
  OK(bfsens_steady_plane(steady, 0.3, plane, flow->space->size));
  ALL_CLOSE(4, probe(box, flow->space, plane, 0.5, 0.7), probe(box, flow->space, plane, 3.5, 0.7), 1e-10);
}

TEST(a_control_is_continuous_across_the_seam) {
  const bfsens_conditions *conditions = driven(box, 0.05, "0.2");
  const bfsens_actuator actuators[] = {BFSENS_NORMAL, BFSENS_DEFORMATION};
  for (size_t k = 0; k < COUNT_OF(actuators); k++) {
    double shifts[2];
    for (int seam = 0; seam < 2; seam++) {
      const bfsens_flow *flow = wavy_flow(box, 2 * seam, conditions);
      MAKE(objective, drag, bfsens_objective_create_force, flow, "bottom", 1, 0);
      const bfsens_control *control = control_on(box, flow, actuators[k], "bottom", -INFINITY, INFINITY);
      assert_int_equal(bfsens_control_size(control), 12 * 3);
      double *uniform = gaussian_vector(box, control, (gaussian){.width = INFINITY, .height = {1}});
      shifts[seam] =
          figure(box, response_to(box, tensor_at(box, drag, control, 2), uniform), BFSENS_MEAN_SHIFT);
    }
    CLOSE(shifts[1], shifts[0], 1e-7);
  }
}

static void stretched_on_the_right(const void *data, double xy[2]) {
  (void)data;
  xy[1] += xy[0] * xy[1] * (2 - xy[1]) / 20;
}

TEST(sides_that_do_not_match_are_refused_with_the_place) {
  bfsens_conditions *conditions = driven(box, 1, "1");
  MAKE(space, uneven, bfsens_space_create,
       lattice_mesh(box, (lattice){.columns = 2, .rows = 2, .warp = stretched_on_the_right}), 2);
  REFUSES(flow, ARGUMENT, "do not match: the edge of \"left\" from (0, ", bfsens_flow_solve, uneven,
          conditions, NULL);

  MAKE(space, space, bfsens_space_create, rectangle_mesh(box, 2, 2, 1, 1), 2);
  OK(bfsens_conditions_set_outflow(conditions, "right"));
  REFUSES(flow, ARGUMENT, "a later condition holds", bfsens_flow_solve, space, conditions, NULL);
  OK(bfsens_conditions_set_periodic(conditions, "left", "left,right"));
  REFUSES(flow, ARGUMENT, "on both sides", bfsens_flow_solve, space, conditions, NULL);
}

RUN_TESTS(SANDBOX_TEST(plane_poiseuille_flow_has_its_known_eigenvalue),
          SANDBOX_TEST(zeros_forces_and_modes_do_not_depend_on_where_the_seam_is),
          SANDBOX_TEST(a_curved_slip_wall_runs_through_the_seam),
          SANDBOX_TEST(a_body_in_a_doubly_periodic_domain_bears_the_whole_force),
          SANDBOX_TEST(a_wall_through_the_seam_has_its_torque),
          SANDBOX_TEST(the_nonlinear_flow_is_periodic_and_agrees_with_the_tensor),
          SANDBOX_TEST(a_control_is_continuous_across_the_seam),
          SANDBOX_TEST(sides_that_do_not_match_are_refused_with_the_place))
