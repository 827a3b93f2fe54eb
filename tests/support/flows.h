/* Small meshes and flows, and shorthands for reading results. The sandbox owns all that these return. */
#ifndef TESTS_FLOWS_H
#define TESTS_FLOWS_H

#include "support/check.h"

/* Moves a point in place. */
typedef void (*warp_fn)(const void *data, double xy[2]);

/* The box from (0, 0) to (width, height), with the boundaries `bottom`, `right`, `top` and `left`. No
 * triangle has two sides on the boundary, and with even counts the mesh is its own mirror image both ways. */
bfsens_mesh *rectangle_mesh(sandbox *box, int columns, int rows, double width, double height);

/* The image of a mesh, with its edges curved to follow. With `shuffle`, nodes and triangles also get new
 * numbers, first vertices and orientations. */
bfsens_mesh *warped_mesh(sandbox *box, const bfsens_mesh *mesh, warp_fn warp, const void *data, bool shuffle);

/* A warp that scales and turns about the origin, then shifts. */
typedef struct placement {
  double scale, angle, x, y;
} placement;
void place(const void *data, double xy[2]);

/* The curved ring between two circles round the origin, graded geometrically. `around` is a multiple of 4.
 * The boundaries are `inner`, and the outer circle's `front` (x < 0) and `back`. With `half`, it is the part
 * above y = 0 of the same mesh, and also has an `axis`. */
bfsens_mesh *ring_mesh(sandbox *box, int around, int across, double inner, double outer, bool half);

bfsens_flow *solved_flow(sandbox *box, const bfsens_mesh *mesh, int order,
                         const bfsens_conditions *conditions);

/* The step on [-1, 8], in about 200 triangles. At Re = 50 it reattaches near x = 2.1. */
bfsens_mesh *step_mesh(sandbox *box);
bfsens_flow *step_flow(sandbox *box, int order, double reynolds);

/* The channel [0, 8] x [0, 1] with a smooth dent in its bottom round x = 4, fed by a parabola of peak 1. At a
 * viscosity of 0.02 a bubble lies in the dent, with both ends on the curved wall. */
bfsens_mesh *dent_mesh(sandbox *box, int columns, int rows);
bfsens_conditions *channel_conditions(sandbox *box, double viscosity, double peak);
bfsens_flow *dent_flow(sandbox *box, int order);

/* A cylinder of diameter 1 in a stream of speed 1, on a coarse ring_mesh() of radius 10. From order 3, at Re
 * = 50, its wake has an odd mode near 0.017 + 0.785i. */
bfsens_conditions *cylinder_conditions(sandbox *box, double reynolds, bool half);
bfsens_flow *cylinder_flow(sandbox *box, int order, double reynolds, bool half);

/* The unit square in 4 x 4 cells, closed, under a smooth lid of peak speed 1. */
bfsens_conditions *cavity_conditions(sandbox *box, double viscosity);
bfsens_flow *cavity_flow(sandbox *box, int order, double viscosity);

/* Poiseuille's flow of peak 1 in [0, 2] x [0, 1], in 16 triangles of order 2. */
bfsens_flow *poiseuille_flow(sandbox *box, double viscosity);

/* Between a circle of radius 1 that turns at speed 1 and one of radius 2 at rest, in 48 triangles of order 3.
 * Steady vortices grow at beta = 3 below a viscosity of about 1/68. */
bfsens_flow *couette_flow(sandbox *box, double viscosity);

bfsens_space *space_of(sandbox *box, const bfsens_flow *flow);
bfsens_index size_of(sandbox *box, const bfsens_flow *flow);
double *state_of(sandbox *box, const bfsens_flow *flow);

/* u, v, w and p of a state at a point. */
double *probe(sandbox *box, const bfsens_space *space, const double *state, double x, double y);

/* The state that has these u, v, w and p at its nodes. */
typedef void (*field_fn)(const void *data, double x, double y, double values[4]);
double *sampled(sandbox *box, const bfsens_space *space, field_fn field, const void *data);

/* M times a state, and the integral of the product of two velocities. */
double *weighed(sandbox *box, const bfsens_space *space, const double *state);
double inner_product(sandbox *box, const bfsens_space *space, const double *a, const double *b);

/* A control within x_min <= x <= x_max. */
bfsens_control *control_on(sandbox *box, const bfsens_flow *flow, bfsens_actuator actuator, const char *walls,
                           double x_min, double x_max);

/* The control vector of `height[c] exp(-((x - centre) / width)^2)` in each component c. */
typedef struct gaussian {
  double centre, width, height[3];
} gaussian;
double *gaussian_vector(sandbox *box, const bfsens_control *control, gaussian shape);

/* The even tensor at a wavenumber; at 0, the 2D one. */
bfsens_tensor *tensor_at(sandbox *box, const bfsens_objective *objective, const bfsens_control *control,
                         double beta);
bfsens_response *response_to(sandbox *box, bfsens_tensor *tensor, const double *vector);
double figure(sandbox *box, bfsens_response *response, bfsens_quantity quantity);
double *field_of(sandbox *box, bfsens_response *response, bfsens_field field);

#endif
