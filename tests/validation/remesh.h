/* Changed copies of the step's mesh, with the same boundaries. */
#ifndef BFSENS_TESTS_REMESH_H
#define BFSENS_TESTS_REMESH_H

#include "support.h"

/* A six-node copy whose line y = 1 is lifted by `amplitude * height(x)`. The walls y = 0 and y = 2 stay. */
bfsens_status mesh_lift(bfsens_context *context, const bfsens_mesh *flat, double (*height)(double x),
                        double amplitude, bfsens_mesh **lifted);

/* Replaces a mesh by one whose edges are at most `size` long on y = 1 between `x_min` and `x_max`, and grow
 * with the distance from there. */
bfsens_status mesh_refine_near(bfsens_context *context, double x_min, double x_max, double size,
                               bfsens_mesh **mesh);

#endif
