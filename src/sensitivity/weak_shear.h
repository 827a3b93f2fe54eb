/* The shear du/dn of a first-order field on a deformed wall.
 *
 * Where the shape varies on the scale of the mesh, the slope of the elements is wrong by its own size,
 * however fine the mesh is. An optimiser finds that out, and answers with a sawtooth. The residual r = A q -
 * load of the equations has no such error. At a node of the wall with the basis function phi, and with n into
 * the fluid,
 *
 *     r = -(integral of phi (nu du/dn - p n) ds).
 *
 * So the slope is corrected by the projection of what it misses of that. The correction vanishes for a
 * resolved field. It leaves out the nodes where the wall ends, whose residual also holds the stress on the
 * next boundary. */
#ifndef BFS_SENSITIVITY_WEAK_SHEAR_H
#define BFS_SENSITIVITY_WEAK_SHEAR_H

#include "sensitivity/wall.h"

/* Sets du/dn at each sample, with u the velocity along the wall. */
bfsens_status bfs_weak_shear(const bfs_wall *wall, const double *state, const double *residual,
                             double *du_dn);

/* Its transpose, for a weight at each sample. Adds to the gradient with respect to the state, and sets that
 * with respect to the residual, which must be 0 beforehand. */
bfsens_status bfs_weak_shear_transpose(const bfs_wall *wall, const double *weights, double *state_gradient,
                                       double *residual_gradient);

#endif
