/* No slip on a wall that has moved by eta along its normal n, as conditions on the wall at rest:
 *
 *     q1 = -eta dq0/dn,     q2 = -(eta dq1/dn + eta^2 d2q0/dn2 / 2).
 *
 * q0 is the base flow, or a part of a 2D mode. Shapes hold eta at each sample of the wall. What q2 does
 * to the objective is the wall term, in terms.c. */
#ifndef BFS_SENSITIVITY_DEFORMATION_H
#define BFS_SENSITIVITY_DEFORMATION_H

#include "sensitivity/wall.h"

/* The first two normal derivatives of q0's tangential velocity, at each sample. */
typedef struct bfs_wall_derivatives {
  const bfs_wall *wall;
  double *du_dn, *d2u_dn2;
  bool is_odd; /* about symmetry boundaries; false unless it is set */
} bfs_wall_derivatives;

/* du/dn of a state at sample k, with u the velocity along the wall. */
double bfs_wall_shear(const bfs_wall *wall, bfsens_index k, const double *state);

/* Its transpose, added to a load. */
void bfs_wall_spread_shear(const bfs_wall *wall, bfsens_index k, double amount, double *load);

/* `force` is the body force on q0, or NULL. */
bfsens_status bfs_wall_derivatives_create(bfs_pool *pool, const bfs_wall *wall, const double *state,
                                          const double *force, bfs_wall_derivatives *q0);

/* Sets the wall values of q1. */
bfsens_status bfs_deform_first(const bfs_wall_derivatives *q0, const double *shape, double *lift);

/* Its transpose, times a factor, added to a load on the shape. */
bfsens_status bfs_deform_first_transpose(const bfs_wall_derivatives *q0, double factor, const double *load,
                                         double *shape_load);

/* bfs_wall_pull() for a load on q1 or q2. */
bfsens_status bfs_deform_pull(const bfs_wall_derivatives *q0, const double *load, bfs_wall_value *weights);

/* Sets the wall values of q2, times `mean`: the share of cos^2 in the harmonic that is wanted. */
bfsens_status bfs_deform_second(const bfs_wall_derivatives *q0, double mean, const double *shape,
                                const double *q1, const double *du1_dn, double *lift);

/* The force on a section of the moved wall differs from that on the wall at rest by the spanwise stress in
 * the sliver between them. Gives its part with cos(2 beta z), for a force's test function; its mean is 0. */
double bfs_deform_sliver_force(const bfs_wall_derivatives *q0, double beta, const double *shape,
                               const double *test);

#endif
