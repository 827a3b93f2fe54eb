/* What only large meshes use: continuation on a coarser mesh, and nested dissection. */
#include "fem/order.h"
#include "support/flows.h"

#include <stdlib.h>
#include <string.h>

static void count_large_factorizations(void *count, bfsens_log_level level, const char *message) {
  (void)level;
  *(int *)count += strncmp(message, "Factored ", 9) == 0 && strtol(message + 9, NULL, 10) > 15000;
}

TEST(a_fine_mesh_is_factored_once_for_the_flow_that_continuation_on_it_gives) {
  bfsens_mesh *mesh = dent_mesh(box, 160, 16);
  bfsens_flow *start = solved_flow(box, mesh, 2, channel_conditions(box, 0.02, 1));
  bfsens_conditions *conditions = channel_conditions(box, 0.01, 1);
  MAKE(flow, continued, bfsens_flow_solve, space_of(box, start), conditions, start);
  int count = 0;
  OK(bfsens_context_set_log(box->context, count_large_factorizations, &count));
  MAKE(flow, flow, bfsens_flow_solve, space_of(box, start), conditions, NULL);
  OK(bfsens_context_set_log(box->context, NULL, NULL));
  assert_int_equal(count, 1);
  ALL_CLOSE(size_of(box, flow), state_of(box, flow), state_of(box, continued), 1e-8);
}

TEST(a_square_is_dissected_through_its_middle) {
  MAKE(space, space, bfsens_space_create, rectangle_mesh(box, 80, 80, 1, 1), 2);
  const bfsens_index n = space->velocity.count;
  bfsens_index *order = indices(box, n);
  bfsens_index *seen = indices(box, n);
  OK(bfs_space_order_nodes(space, order));
  for (bfsens_index i = 0; i < n; i++)
    assert_int_equal(seen[order[i]]++, 0);
  for (bfsens_index i = n - 161; i < n; i++) {
    const double *xy = space->velocity.xy + 2 * order[i];
    BELOW(fmin(fabs(xy[0] - 0.5), fabs(xy[1] - 0.5)), 1e-12);
  }
}

RUN_TESTS(SANDBOX_TEST(a_fine_mesh_is_factored_once_for_the_flow_that_continuation_on_it_gives),
          SANDBOX_TEST(a_square_is_dissected_through_its_middle))
