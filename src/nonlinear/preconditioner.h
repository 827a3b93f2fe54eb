/* Factors of J + shift M at some earlier flow, and what it would cost to make others. */
#ifndef BFS_NONLINEAR_PRECONDITIONER_H
#define BFS_NONLINEAR_PRECONDITIONER_H

#include "nonlinear/blocks.h"
#include "nonlinear/wave_groups.h"

/* A counted object. */
typedef struct bfs_preconditioner {
  bfs_object base;
  int width;                     /* of its groups; 1 for blocks alone */
  const bfs_wave_groups *groups; /* NULL at a width of 1 */
  int grouped;                   /* the waves that they cover */
  bfs_blocks *blocks;            /* about the mean flow, for the other waves; NULL until there are any */
  double complex shift;
} bfs_preconditioner;

/* A pivot of 0 in a group gives BFSENS_ERROR_CONVERGENCE without a message. */
bfsens_status bfs_preconditioner_create(const bfs_linearization *linear, int width,
                                        bfs_preconditioner **preconditioner);

/* Adds blocks for the waves that a span has gained. */
bfsens_status bfs_preconditioner_cover(bfs_preconditioner *preconditioner, const bfs_linearization *linear);

/* One sweep of Gauss and Seidel's method through the groups, and then the blocks. */
bfsens_status bfs_preconditioner_apply(const bfs_preconditioner *preconditioner,
                                       const bfs_linearization *linear, const double *load, double *x);

/* Work is counted in operations of a large factorisation in single precision, and never by the clock, so that
 * the same job always takes the same path. */
typedef struct bfs_price {
  double factors, step; /* the work of making a preconditioner, and of a step of GMRES with it */
  double bytes;         /* the most memory that making it takes */
} bfs_price;

bfs_price bfs_preconditioner_price(const bfs_linearization *linear, bfs_wave_cost wave, int width);

#endif
