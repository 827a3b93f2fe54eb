/* Drag and lift. All that is quadratic in them is in the residual, so they have no form of their own. */
#include "sensitivity/objective.h"

#include <math.h>

static bfsens_status direct_part(const bfs_functional *self, const double *state, double *value) {
  *value = bfs_dot(self->flow->space->size, self->gradient, state);
  return BFSENS_OK;
}

bfsens_status bfsens_objective_create_force(const bfsens_flow *flow, const char *walls, double direction_x,
                                            double direction_y, bfsens_objective **objective) {
  static const bfs_functional_kind kind = {.value = direct_part};
  bfsens_context *context = bfs_context_of(flow);
  BFS_OUTPUT(context, objective);
  BFS_NOT_NULL(NULL, flow);
  BFS_REQUIRE(context, isnormal(hypot(direction_x, direction_y)),
              "The direction of the force is (%g, %g). Give (1, 0) for drag, or (0, 1) for lift.",
              direction_x, direction_y);

  const bfsens_index n = flow->space->size;
  BFS_NEW_OBJECT(bfs_functional, made, context);
  bfs_force_functional force;
  BFS_TRY(bfs_functional_start(made, &kind, flow));
  BFS_TRY(bfs_flow_force_functional(flow, &made->base.pool, walls, (const double[]){direction_x, direction_y},
                                    &force));

  made->gradient = force.direct;
  made->test = force.test;
  made->value = bfs_dot(n, force.direct, flow->state) - bfs_dot(n, force.test, flow->reaction);
  return bfs_objective_create(1, &(bfs_summand){.weight = 1, .functional = made}, NULL, objective);
}
