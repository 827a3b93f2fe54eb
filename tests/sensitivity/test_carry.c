/* Objectives, controls and control vectors on another order or mesh of one flow. */
#include "support/objectives.h"

static bfsens_objective *carried_objective(sandbox *box, const bfsens_objective *objective,
                                           const bfsens_flow *flow) {
  MAKE(objective, carried, bfsens_objective_carry, objective, flow);
  return carried;
}

static void expect_same(sandbox *box, const bfsens_objective *a, const bfsens_objective *b, bfsens_index n,
                        double tolerance) {
  double *maps = zeros(box, 2 * n);
  OK(bfsens_objective_map(a, BFSENS_MAP_ADJOINT, maps, n));
  OK(bfsens_objective_map(b, BFSENS_MAP_ADJOINT, maps + n, n));
  ALL_CLOSE(n, maps, maps + n, tolerance);
  CLOSE(bfsens_objective_value(a), bfsens_objective_value(b), tolerance);
}

enum { KINDS = 5 };

static void make_each_kind(sandbox *box, const bfsens_flow *flow, const bfsens_objective *objectives[KINDS]) {
  MAKE(objective, separation, bfsens_objective_create_zero, flow, 0, 0.8);
  MAKE(objective, length, bfsens_objective_create_length, flow, 1, 0);
  MAKE(objective, bubble, bfsens_objective_create_bubble, flow, -0.55, NAN);
  MAKE(objective, sum, bfsens_objective_create_sum, length, 2, drag_on(box, flow, "bottom"), -3);
  objectives[0] = separation;
  objectives[1] = length;
  objectives[2] = bubble;
  objectives[3] = sum;
  objectives[4] = reattachment_of(box, flow);
}

TEST(a_carried_objective_is_the_one_made_on_the_other_flow) {
  const bfsens_flow *finer = dent_flow(box, 4);
  const bfsens_objective *coarse[KINDS];
  const bfsens_objective *fine[KINDS];
  make_each_kind(box, dent_flow(box, 3), coarse);
  make_each_kind(box, finer, fine);
  for (int k = 0; k < KINDS; k++)
    expect_same(box, carried_objective(box, coarse[k], finer), fine[k], size_of(box, finer), 1e-5);
}

TEST(a_carried_eigenvalue_keeps_its_mode_its_parity_and_its_part) {
  const bfsens_flow *coarse = cylinder_flow(box, 3, 50, true);
  const bfsens_flow *fine = cylinder_flow(box, 4, 50, true);
  for (bfsens_eigenvalue_part part = BFSENS_GROWTH; part <= BFSENS_FREQUENCY; part++)
    expect_same(box, carried_objective(box, mode_objective(box, coarse, BFSENS_ODD, 0.78, part), fine),
                mode_objective(box, fine, BFSENS_ODD, 0.78, part), size_of(box, fine), 1e-5);
}

static bfsens_flow *on_finer_mesh(sandbox *box, const bfsens_flow *flow, int order) {
  MAKE(mesh, mesh, bfsens_space_mesh, space_of(box, flow));
  MAKE(mesh, finer, bfsens_mesh_refine_uniformly, mesh, 2);
  MAKE(conditions, conditions, bfsens_flow_conditions, flow);
  return solved_flow(box, finer, order, conditions);
}

static double squared_norm(sandbox *box, const bfsens_control *control, const double *vector) {
  const bfsens_index n = bfsens_control_size(control);
  double *weighted = zeros(box, n);
  OK(bfsens_control_apply_norm(control, vector, n, weighted, n));
  return bfs_dot(n, vector, weighted);
}

static double *carried_vector(sandbox *box, const bfsens_control *from, const double *vector,
                              const bfsens_control *to) {
  double *result = zeros(box, bfsens_control_size(to));
  OK(bfsens_control_carry_vector(from, vector, bfsens_control_size(from), to, result,
                                 bfsens_control_size(to)));
  return result;
}

/* The finer spaces hold the coarser one, so nothing may be lost there and back. */
TEST(any_control_vector_keeps_its_norm_on_a_finer_space_and_comes_back) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  MAKE(flow, higher, bfsens_flow_refine, flow);
  const bfsens_flow *others[2] = {higher, on_finer_mesh(box, flow, 2)};
  for (int k = 0; k < 4; k++) {
    bfsens_control *control = k % 2 ? control_on(box, flow, BFSENS_FORCE, NULL, 0.5, 1.5)
                                    : control_on(box, flow, BFSENS_VELOCITY, "bottom,top", 0.3, 1.6);
    OK(bfsens_control_set_smoothing(control, 0.2));
    MAKE(control, carried, bfsens_control_carry, control, others[k / 2]);
    const double *vector = randoms(box, bfsens_control_size(control));
    const double *there = carried_vector(box, control, vector, carried);
    CLOSE(squared_norm(box, carried, there), squared_norm(box, control, vector), 1e-9);
    ALL_CLOSE(bfsens_control_size(control), carried_vector(box, carried, there, control), vector, 1e-9);
  }
}

TEST(a_basis_is_carried_with_its_control) {
  const bfsens_flow *flow = poiseuille_flow(box, 0.1);
  bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "bottom", 0, 2);
  const bfsens_index length = 2 * bfsens_control_size(control);
  OK(bfsens_control_set_basis(control, randoms(box, length), length));
  MAKE(control, carried, bfsens_control_carry, control, on_finer_mesh(box, flow, 3));
  assert_int_equal(bfsens_control_size(carried), 2);
  const double *coefficients = randoms(box, 2);
  CLOSE(squared_norm(box, carried, carried_vector(box, control, coefficients, carried)),
        squared_norm(box, control, coefficients), 1e-9);
}

TEST(what_cannot_be_carried_is_refused) {
  const bfsens_flow *flow = dent_flow(box, 3);
  const bfsens_flow *plain = poiseuille_flow(box, 0.1);
  MAKE(objective, separation, bfsens_objective_create_zero, flow, 0, 1);
  REFUSES(objective, NOT_FOUND, "no zero like that", bfsens_objective_carry, separation, plain);
  REFUSES(objective, ARGUMENT, "Your own objective", bfsens_objective_carry, energy_objective(box, plain),
          plain);
  REFUSES(objective, ARGUMENT, "NULL", bfsens_objective_carry, NULL, flow);
  REFUSES(objective, ARGUMENT, "NULL", bfsens_objective_carry, separation, NULL);

  const bfsens_control *normal = control_on(box, plain, BFSENS_NORMAL, "bottom", 0, 2);
  const bfsens_index n = bfsens_control_size(normal);
  double *vector = zeros(box, n);
  REFUSES(control, ARGUMENT, "NULL", bfsens_control_carry, NULL, flow);
  REFUSES(control, ARGUMENT, "NULL", bfsens_control_carry, normal, NULL);
  FAILS(bfsens_control_carry_vector(normal, vector, n,
                                    control_on(box, plain, BFSENS_SPANWISE, "bottom", 0, 2), vector, n),
        ARGUMENT, "differ");
  FAILS(bfsens_control_carry_vector(normal, vector, n, normal, vector, n - 1), ARGUMENT, "must hold");
  FAILS(bfsens_control_carry_vector(normal, vector, n, NULL, vector, n), ARGUMENT, "NULL");
}

RUN_TESTS(SANDBOX_TEST(a_carried_objective_is_the_one_made_on_the_other_flow),
          SANDBOX_TEST(a_carried_eigenvalue_keeps_its_mode_its_parity_and_its_part),
          SANDBOX_TEST(any_control_vector_keeps_its_norm_on_a_finer_space_and_comes_back),
          SANDBOX_TEST(a_basis_is_carried_with_its_control), SANDBOX_TEST(what_cannot_be_carried_is_refused))
