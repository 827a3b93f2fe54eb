/* The detail of a state, and the errors of the cells that come from it. */
#include "fem/detail.h"
#include "support/flows.h"

static void of_degree(const void *data, double x, double y, double values[4]) {
  const int k = *(const int *)data;
  bfs_copy(4, (const double[]){pow(x - y, k), pow(x + 2 * y, k), x * pow(y, k - 1), pow(x + y, k - 1)},
           values);
}

TEST(only_the_highest_degree_has_detail) {
  const bfsens_mesh *mesh =
      warped_mesh(box, rectangle_mesh(box, 2, 2, 1, 1), place, &(placement){.scale = 1}, true);
  for (int order = 2; order <= BFS_MAX_ORDER; order++) {
    MAKE(space, space, bfsens_space_create, mesh, order);
    double *detail = zeros(box, space->size);
    bfs_state_detail(space, sampled(box, space, of_degree, &(int){order - 1}), detail);
    BELOW(bfs_largest(space->size, detail), 1e-11);
    bfs_state_detail(space, sampled(box, space, of_degree, &order), detail);
    BELOW(1e-6, bfs_largest(space->size, detail));
  }
}

/* The details of degree k are alike in all cells of a uniform mesh, and their gradients go as h^(k-1). */
TEST(the_errors_fall_at_twice_the_lower_order) {
  for (int order = 2; order <= 4; order++) {
    double sums[2] = {0, 0};
    for (int level = 0; level < 2; level++) {
      MAKE(space, space, bfsens_space_create, rectangle_mesh(box, 2 << level, 2 << level, 1, 1), order);
      const double *state = sampled(box, space, of_degree, &order);
      double *errors = zeros(box, space->mesh->cell_count);
      OK(bfs_add_dual_errors(space, 1, zeros(box, space->size),
                             (bfs_dual_pair){.field = state, .adjoint = state, .weight = -1}, errors));
      for (bfsens_index cell = 0; cell < space->mesh->cell_count; cell++)
        sums[level] += errors[cell];
    }
    NEAR(log2(sums[0] / sums[1]), 2 * (order - 1), 0.05);
  }
}

RUN_TESTS(SANDBOX_TEST(only_the_highest_degree_has_detail),
          SANDBOX_TEST(the_errors_fall_at_twice_the_lower_order))
