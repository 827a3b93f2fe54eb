/* Drag and lift. All that is quadratic in them is in the residual, so they have no terms II and III. */
#include "sensitivity/objective.h"

#include <math.h>

/* A force that nearly vanishes, such as the lift of a symmetric body, has its error compared with this share
 * of the integral of the stress's magnitude. */
static const double least_share_of_stress = 0.05;

typedef struct force {
  bfs_functional functional;
  const char *walls;
  double direction[2];
} force;

static bfsens_status direct_part(const bfs_functional *self, const double *state, double *value) {
  *value = bfs_dot(self->flow->space->size, self->gradient, state);
  return BFSENS_OK;
}

static double gross_stress(const bfsens_flow *flow, const double *test) {
  const bfsens_index n = flow->space->velocity.count;
  double sum = 0;
  for (bfsens_index i = 0; i < n; i++)
    sum += hypot(test[i], test[n + i]) * hypot(flow->reaction[i], flow->reaction[n + i]);
  return sum;
}

static bfsens_status carry(const bfs_functional *self, const bfsens_flow *flow, bfs_functional **carried);

/* J = direct . q - test . R(q) */
static bfsens_status create(const bfsens_flow *flow, const char *walls, const double direction[2],
                            bfs_functional **functional) {
  static const bfs_functional_kind kind = {.value = direct_part, .carry = carry};
  const bfsens_index n = flow->space->size;
  BFS_NEW_OBJECT(force, made, bfs_context_of(flow));
  bfs_functional *self = &made->functional;
  bfs_force_functional weak;
  BFS_TRY(bfs_functional_start(self, &kind, flow));
  BFS_TRY(bfs_flow_force_functional(flow, &self->base.pool, walls, direction, &weak));
  made->walls = bfs_pool_string(&self->base.pool, walls);
  bfs_copy(2, direction, made->direction);
  BFS_ALLOCATED(&self->base.pool);

  self->gradient = weak.direct;
  self->test = weak.test;
  self->value = bfs_dot(n, weak.direct, flow->state) - bfs_dot(n, weak.test, flow->reaction);
  self->scale = fmax(fabs(self->value), least_share_of_stress * gross_stress(flow, weak.test));
  *functional = bfs_retain(made);
  return BFSENS_OK;
}

static bfsens_status carry(const bfs_functional *self, const bfsens_flow *flow, bfs_functional **carried) {
  const force *f = (const force *)self;
  return create(flow, f->walls, f->direction, carried);
}

bfsens_status bfsens_objective_create_force(const bfsens_flow *flow, const char *walls, double direction_x,
                                            double direction_y, bfsens_objective **objective) {
  bfsens_context *context = bfs_context_of(flow);
  BFS_OUTPUT(context, objective);
  BFS_NOT_NULL(NULL, flow);
  BFS_REQUIRE(context, isnormal(hypot(direction_x, direction_y)),
              "The direction of the force is (%g, %g). Give (1, 0) for drag, or (0, 1) for lift.",
              direction_x, direction_y);

  BFS_AUTO bfs_functional *functional = NULL;
  BFS_TRY(create(flow, walls, (const double[]){direction_x, direction_y}, &functional));
  return bfs_objective_create(1, &(bfs_summand){.weight = 1, .functional = functional}, NULL, objective);
}
