/* The factors of the flow's equations, where pivots within a patch are hardest to find. */
#include "flow/flow.h"
#include "support/flows.h"

static bfs_solver *solver_at(sandbox *box, const bfsens_flow *flow, bfs_harmonic harmonic) {
  bfs_solver *solver = NULL;
  OK(bfs_solver_create(flow->jacobian, harmonic, &solver));
  sandbox_own(box, solver);
  return solver;
}

static void project(const bfs_layout *layout, bfsens_index length, double *x) {
  for (bfsens_index at = 0; at < length; at += layout->size)
    bfs_layout_project(layout, x + at);
}

/* Both ways, for a load that has a solution. */
static void check_residuals(sandbox *box, const bfs_solver *solver) {
  const bfsens_index length = bfs_system_length(&solver->system);
  const bfs_layout *layout = NULL;
  OK(bfs_harmonic_layout(solver->jacobian->domain, solver->harmonic, &layout));
  for (int transpose = 0; transpose < 2; transpose++) {
    double *x = randoms(box, length);
    double *load = zeros(box, length);
    project(layout, length, x);
    bfs_system_apply(&solver->system, transpose, 1, x, load);
    project(layout, length, load);
    const double size = bfs_norm(length, load);

    OK(bfs_solver_solve(solver, transpose, load, x));
    bfs_system_apply(&solver->system, transpose, -1, x, load);
    project(layout, length, load);
    BELOW(bfs_norm(length, load), 1e-10 * size);
  }
}

static void check_condensed(sandbox *box, const bfsens_flow *flow) {
  const double betas[] = {0, 1e-7, 1, 300};
  for (size_t k = 0; k < 2 * COUNT_OF(betas); k++) {
    const bfs_solver *solver =
        solver_at(box, flow, (bfs_harmonic){.beta = betas[k / 2], .shift = bfs_complex(0, (double)(k % 2))});
    assert_true(bfs_lu_is_condensed(solver->lu));
    check_residuals(box, solver);
  }
}

TEST(open_and_closed_domains_are_condensed_at_every_order_and_wavenumber) {
  for (int order = 2; order <= 6; order++) {
    check_condensed(box, cavity_flow(box, order, 0.05));
    check_condensed(box, solved_flow(box, dent_mesh(box, 8, 2), order, channel_conditions(box, 0.1, 1)));
  }
}

static void squeeze(const void *power, double xy[2]) {
  xy[1] = pow(xy[1], *(const double *)power);
}

TEST(slivers_are_solved_accurately) {
  const double power = 7; /* the lowest cells are a million times longer than high */
  const bfsens_mesh *graded = rectangle_mesh(box, 4, 8, 2, 1);
  const bfsens_index nodes = bfsens_mesh_node_count(graded);
  double *xy = copy_of(box, 2 * nodes, graded->xy);
  for (bfsens_index i = 0; i < nodes; i++)
    squeeze(&power, xy + 2 * i);
  MAKE(mesh, mesh, bfsens_mesh_create, box->context, xy, 2 * nodes, graded->cells, 3 * graded->cell_count, 3,
       NULL, 0, NULL, 0);
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 0.1);
  OK(bfsens_conditions_set_velocity(conditions, "untagged", "y", "0"));
  for (int order = 2; order <= 4; order++) {
    const bfsens_flow *flow = solved_flow(box, mesh, order, conditions);
    check_residuals(box, solver_at(box, flow, (bfs_harmonic){.beta = 0}));
    check_residuals(box, solver_at(box, flow, (bfs_harmonic){.beta = 1, .shift = bfs_complex(0, 1)}));
  }
}

/* A strip of triangles with an outflow at its end. The first has two sides on walls. */
static bfsens_flow *strip_flow(sandbox *box, int cells, int order) {
  double *xy = zeros(box, 2 * (cells + 2));
  bfsens_index *triangles = indices(box, 3 * cells);
  for (int i = 0; i < cells + 2; i++) {
    xy[2 * i] = 0.5 * i;
    xy[2 * i + 1] = i % 2;
  }
  for (int k = 0; k < 3 * cells; k++)
    triangles[k] = k / 3 + k % 3;
  MAKE(mesh, mesh, bfsens_mesh_create, box->context, xy, 2 * (cells + 2), triangles, 3 * cells, 3,
       (const bfsens_index[]){cells, cells + 1}, 2, (const bfsens_index[]){1}, 1);
  MAKE(conditions, conditions, bfsens_conditions_create, box->context, 1);
  OK(bfsens_conditions_set_wall(conditions, "untagged"));
  OK(bfsens_conditions_set_outflow(conditions, "1"));
  OK(bfsens_conditions_set_force(conditions, "y", "0"));
  return solved_flow(box, mesh, order, conditions);
}

TEST(meshes_of_a_few_cells_are_solved) {
  for (int cells = 2; cells <= 5; cells++)
    for (int order = 2; order <= 5; order++)
      check_residuals(box, solver_at(box, strip_flow(box, cells, order), (bfs_harmonic){.beta = 1}));
}

TEST(a_shift_on_an_eigenvalue_still_leaves_a_small_residual) {
  const bfsens_flow *flow = cavity_flow(box, 4, 0.01);
  MAKE(operator, op, bfsens_operator_create, flow, 2, BFSENS_EVEN);
  MAKE(modes, modes, bfsens_modes_compute_near, op, 1, 0, 1);
  const double complex value = bfs_complex(bfsens_modes_growth(modes, 0), bfsens_modes_frequency(modes, 0));
  for (int digits = 4; digits <= 16; digits += 4)
    check_residuals(box, solver_at(box, flow, (bfs_harmonic){.beta = 2, .shift = value + pow(10, -digits)}));
}

/* Scales the block of the velocities inside each cell, until the patch has no pivot of its own. */
static const bfs_lu *factor_without_inside(sandbox *box, const bfsens_flow *flow, double scale,
                                           bfs_system *system) {
  const bfsens_space *space = flow->space;
  bfs_sparse *block = BFS_NEW(&box->pool, bfs_sparse, 1);
  *block = flow->jacobian->transport;
  block->values = copy_of(box, block->starts[block->columns], block->values);
  const bfsens_index inside = bfs_cell_nodes(&space->velocity, 5)[space->velocity.element.count - 1];
  for (int i = 3 * space->velocity.element.order; i < space->velocity.element.count; i++)
    block->values[bfs_sparse_find(block, bfs_cell_nodes(&space->velocity, 5)[i], inside)] *= scale;

  *system = (bfs_system){.size = space->size};
  bfs_system_add(system, bfs_offset(space, BFS_W), bfs_offset(space, BFS_W), 1, block);
  const bfs_unknowns *unknowns = NULL;
  bfs_lu *lu = NULL;
  OK(bfs_domain_unknowns(flow->domain, BFS_SPANWISE_ONLY, BFSENS_EVEN, false, &unknowns));
  OK(bfs_lu_create(unknowns->symbolic, system, &lu));
  sandbox_own(box, lu);

  double *expected = randoms(box, space->size);
  double *x = zeros(box, space->size);
  bfs_layout_project(&unknowns->layout, expected);
  bfs_system_apply(system, false, 1, expected, x);
  OK(bfs_lu_solve(lu, false, x, x));
  ALL_CLOSE(space->size, x, expected, 1e-8);
  return lu;
}

TEST(a_poor_pivot_is_mended_by_refinement_and_a_missing_one_by_umfpack) {
  const bfsens_flow *flow = cavity_flow(box, 6, 0.05);
  bfs_system system;
  const double before = bfsens_context_statistic(box->context, BFSENS_STATISTIC_SOLVES);
  assert_true(bfs_lu_is_condensed(factor_without_inside(box, flow, 1e-6, &system)));
  assert_true(bfsens_context_statistic(box->context, BFSENS_STATISTIC_SOLVES) >= before + 4);

  assert_false(bfs_lu_is_condensed(factor_without_inside(box, flow, 1e-30, &system)));
  assert_false(bfs_lu_is_condensed(factor_without_inside(box, flow, 0, &system)));
}

TEST(the_reaction_of_a_transposed_solve_is_its_residual) {
  const bfsens_flow *flow = cylinder_flow(box, 2, 20, true);
  for (int is_complex = 0; is_complex < 2; is_complex++) {
    const bfs_solver *solver =
        solver_at(box, flow, (bfs_harmonic){.beta = 1, .shift = bfs_complex(0, is_complex)});
    const bfsens_index length = bfs_system_length(&solver->system);
    double *load = randoms(box, length);
    double *residual = copy_of(box, length, load);
    double *x = zeros(box, length);
    OK(bfs_solver_solve(solver, true, load, x));

    bfs_system_apply(&solver->system, true, -1, x, residual);
    bfs_solver_transposed_reaction(solver, x, load);
    ALL_CLOSE(length, load, residual, 1e-10);
  }
}

RUN_TESTS(SANDBOX_TEST(open_and_closed_domains_are_condensed_at_every_order_and_wavenumber),
          SANDBOX_TEST(slivers_are_solved_accurately), SANDBOX_TEST(meshes_of_a_few_cells_are_solved),
          SANDBOX_TEST(a_shift_on_an_eigenvalue_still_leaves_a_small_residual),
          SANDBOX_TEST(a_poor_pivot_is_mended_by_refinement_and_a_missing_one_by_umfpack),
          SANDBOX_TEST(the_reaction_of_a_transposed_solve_is_its_residual))
