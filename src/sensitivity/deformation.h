/* No slip on a wall that has moved by eta along its normal n, as conditions on the wall at rest:
 *
 *     q1 = -eta dq0/dn,     q2 = -(eta dq1/dn + eta^2 d2q0/dn2 / 2).
 *
 * q0 is the base flow, or a part of a 2D mode. Shapes hold eta at each sample of the wall. */
#ifndef BFS_SENSITIVITY_DEFORMATION_H
#define BFS_SENSITIVITY_DEFORMATION_H

#include "sensitivity/wall.h"

/* The first two normal derivatives of q0's tangential velocity, at each sample. */
typedef struct bfs_wall_derivatives {
  const bfs_wall *wall;
  double *shear, *bend;
} bfs_wall_derivatives;

/* `force` is the body force on q0, or NULL. */
bfsens_status bfs_wall_derivatives_create(bfs_pool *pool, const bfs_wall *wall, const double *state,
                                          const double *force, bfs_wall_derivatives *jet);

/* Sets the wall values of q1. */
bfsens_status bfs_deform_first(const bfs_wall_derivatives *jet, const double *shape, double *lift);

/* Its transpose, times a factor, added to a load on the shape. */
bfsens_status bfs_deform_first_transpose(const bfs_wall_derivatives *jet, double factor, const double *load,
                                         double *shape_load);

/* Sets the wall values of q2, times `mean`: the share of cos^2 in the harmonic that is wanted. */
bfsens_status bfs_deform_second(const bfs_wall_derivatives *jet, double mean, const double *shape,
                                const double *first, double *lift);

/* Gives `reaction . q2` for a 2D reaction. With a load, adds to it the gradient of that with respect to q1,
 * and to the shape's load `shape_factor` times the gradient with respect to the shape. */
bfsens_status bfs_deform_second_weighed(const bfs_wall_derivatives *jet, double mean, const double *shape,
                                        const double *first, const double *reaction, double *value,
                                        double *load, double shape_factor, double *shape_load);

/* The force on a section of the moved wall differs from that on the wall at rest by the spanwise stress in
 * the sliver between them. Gives its part with cos(2 beta z), for a force's test function; its mean is 0. */
double bfs_deform_sliver_force(const bfs_wall_derivatives *jet, double beta, const double *shape,
                               const double *test);

#endif
