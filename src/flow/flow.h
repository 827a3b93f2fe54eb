/* A finished base flow. */
#ifndef BFS_FLOW_FLOW_H
#define BFS_FLOW_FLOW_H

#include "fem/zeros.h"
#include "flow/solver.h"

typedef struct bfs_wall_zero {
  bfs_zero_point point;
  bfsens_index facet;
  const char *wall;
  double xy[2];
  double reversed; /* the length of the reversed flow that it bounds; 0 at a front stagnation point */
  int downstream;  /* 1 if the flow overhead runs the way of the trace, else -1 */
} bfs_wall_zero;

/* Reversed flow along a wall that runs into, or almost into, an outflow boundary. */
typedef struct bfs_open_bubble {
  bfsens_index facet;
  double length;
} bfs_open_bubble;

struct bfsens_flow {
  bfs_object base;
  const bfsens_space *space;
  const bfs_domain *domain;
  const bfsens_conditions *conditions;
  const bfs_jacobian *jacobian;
  const bfs_solver *newton_factors; /* of a nearby state; NULL if they were too large to keep */
  double viscosity, residual;
  const double *state;
  double *reaction; /* its bfs_residual() */
  bfsens_index zero_count, open_bubble_count;
  bfs_wall_zero *zeros;
  bfs_open_bubble *open_bubbles;
  bool outlet_is_near;                   /* it may distort a bubble */
  struct bfs_stability_record *examined; /* what is known of its stability; operator/record.c keeps it */
};

/* The force on some boundaries is `direct . q - test . R(q)`, with R the residual: the weak form, whose error
 * is the square of that of the stress itself. */
typedef struct bfs_force_functional {
  double *test, *direct;
} bfs_force_functional;

/* `factors` may be NULL. */
bfsens_status bfs_flow_create(const bfs_domain *domain, const bfsens_conditions *conditions,
                              const double *state, double residual, const bfs_solver *factors,
                              bfsens_flow **flow);

/* The same with no warnings, for one of many flows under the same conditions. */
bfsens_status bfs_flow_create_quietly(const bfs_domain *domain, const bfsens_conditions *conditions,
                                      const double *state, double residual, const bfs_solver *factors,
                                      bfsens_flow **flow);

/* Solves with A(0) or its transpose, in place. */
bfsens_status bfs_flow_solve_planar(const bfsens_flow *flow, bool transpose, double *x);

bfsens_status bfs_flow_force_functional(const bfsens_flow *flow, bfs_pool *pool, const char *tags,
                                        const double direction[2], bfs_force_functional *functional);

/* The last stage of bfs_flow_create(). */
bfsens_status bfs_flow_find_zeros(bfsens_flow *flow, bool warn);

#endif
