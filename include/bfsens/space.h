/** @file
 * Taylor-Hood finite elements on a mesh.
 */
#ifndef BFSENS_SPACE_H
#define BFSENS_SPACE_H

#include "mesh.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Continuous velocities of one degree, with continuous pressures of one degree less. */
typedef struct bfsens_space bfsens_space;

/** Creates a space whose velocity has degree @p order, from 2 to 6. Order 4 on a small graded mesh is the
 * quickest way to a given accuracy; 5 and 6 serve to estimate its error. */
BFSENS_API bfsens_status bfsens_space_create(const bfsens_mesh *mesh, int order, bfsens_space **space);

/** Gives up a space. */
BFSENS_API void bfsens_space_free(bfsens_space *space);

/** Gives a handle to the mesh. */
BFSENS_API bfsens_status bfsens_space_mesh(const bfsens_space *space, bfsens_mesh **mesh);

/** The degree of the velocity. */
BFSENS_API int bfsens_space_order(const bfsens_space *space);

/** The number of velocity nodes. */
BFSENS_API bfsens_index bfsens_space_node_count(const bfsens_space *space);

/** The number of pressure nodes. */
BFSENS_API bfsens_index bfsens_space_pressure_count(const bfsens_space *space);

/** The length of a state: three values for each velocity node, and one for each pressure node. */
BFSENS_API bfsens_index bfsens_space_size(const bfsens_space *space);

/** Copies x and y of each velocity node. */
BFSENS_API bfsens_status bfsens_space_nodes(const bfsens_space *space, double *xy, bfsens_index xy_length);

/** Copies x and y of each pressure node. */
BFSENS_API bfsens_status bfsens_space_pressure_nodes(const bfsens_space *space, double *xy,
                                                     bfsens_index xy_length);

/** Copies the `(order + 1) (order + 2) / 2` velocity nodes of each triangle. They are equally spaced, in the
 * order of VTK's Lagrange triangle: the vertices, each side in turn, then the interior in the same way. */
BFSENS_API bfsens_status bfsens_space_cells(const bfsens_space *space, bfsens_index *cells,
                                            bfsens_index cells_length);

/** Splits each triangle into `order^2` straight ones between its nodes, for plotting, and copies their three
 * velocity nodes each. */
BFSENS_API bfsens_status bfsens_space_linear_cells(const bfsens_space *space, bfsens_index *cells,
                                                   bfsens_index cells_length);

/** Evaluates the pressure of a state at every velocity node. */
BFSENS_API bfsens_status bfsens_space_nodal_pressure(const bfsens_space *space, const double *state,
                                                     bfsens_index state_length, double *pressure,
                                                     bfsens_index pressure_length);

/** Evaluates a state at the points @p xy: u, v, w and p for each, or four NaN outside the mesh. */
BFSENS_API bfsens_status bfsens_space_probe(const bfsens_space *space, const double *state,
                                            bfsens_index state_length, const double *xy,
                                            bfsens_index xy_length, double *values,
                                            bfsens_index values_length);

/** Interpolates a state of @p space at the nodes of @p target. A node outside the first mesh takes the value
 * of a nearby point inside. */
BFSENS_API bfsens_status bfsens_space_interpolate(const bfsens_space *space, const double *state,
                                                  bfsens_index state_length, const bfsens_space *target,
                                                  double *result, bfsens_index result_length);

/** Multiplies a state by the velocity mass matrix, so that `a . result` is the integral of the product of the
 * two velocities. This turns a body force into the right-hand side of bfsens_operator_solve(). */
BFSENS_API bfsens_status bfsens_space_apply_mass(const bfsens_space *space, const double *state,
                                                 bfsens_index state_length, double *result,
                                                 bfsens_index result_length);

#ifdef __cplusplus
}
#endif

#endif
