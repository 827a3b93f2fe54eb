/** @file
 * Boundary conditions, and the steady 2D base flow.
 */
#ifndef BFSENS_FLOW_H
#define BFSENS_FLOW_H

#include "space.h"

#ifdef __cplusplus
extern "C" {
#endif

/** A viscosity, a body force and conditions by tag. They belong to no mesh: tags are looked up when a flow
 * is made. Where two conditions name the same edge, the later one holds; where a wall meets a given velocity,
 * the shared node is at rest. */
typedef struct bfsens_conditions bfsens_conditions;

/** A steady 2D flow. It never changes once made, and a solve that fails makes none. */
typedef struct bfsens_flow bfsens_flow;

/** What happens at a zero of the wall shear. */
typedef enum bfsens_zero_kind {
  BFSENS_SEPARATION = 0,  /**< The flow leaves the wall. */
  BFSENS_REATTACHMENT = 1 /**< The flow meets the wall. */
} bfsens_zero_kind;

/** Figures of a zero of the wall shear t, the normal derivative of the velocity along the wall. Both t and
 * the arc length count downstream: the way of the fastest flow over that point. */
typedef enum bfsens_zero_quantity {
  BFSENS_ZERO_X = 0,         /**< Where it is. */
  BFSENS_ZERO_Y = 1,         /**< Where it is. */
  BFSENS_ZERO_SLOPE = 2,     /**< The first derivative of t along the wall. */
  BFSENS_ZERO_CURVATURE = 3, /**< The second derivative of t along the wall. */
  BFSENS_ZERO_WIDTH = 4      /**< Half the width of the kernel through which these are measured. */
} bfsens_zero_quantity;

/** A coordinate along a boundary, for a table of a control or of an inflow. */
typedef enum bfsens_abscissa {
  BFSENS_ALONG_X = 0, /**< x. */
  BFSENS_ALONG_Y = 1, /**< y. */
  BFSENS_ALONG_ARC =
      2 /**< Arc length. For a control, it runs from the start of the walls, continued from each to
             the next. For an inflow, it runs from the left end of each stretch, or else its lower end. */
} bfsens_abscissa;

/** Stores the two components of a vector field at (x, y) in @p value. Returns 0, or anything else to fail. */
typedef int (*bfsens_vector_fn)(void *data, double x, double y, double *value);

/** Creates an empty set of conditions with this kinematic viscosity. The density is 1. */
BFSENS_API bfsens_status bfsens_conditions_create(bfsens_context *context, double viscosity,
                                                  bfsens_conditions **conditions);

/** Creates the conditions for bfsens_mesh_create_step(), with a parabolic inflow of peak 1.
 * @p reynolds is peak speed times step height over viscosity. */
BFSENS_API bfsens_status bfsens_conditions_create_step(bfsens_context *context, double reynolds,
                                                       bfsens_conditions **conditions);

/** Gives up a set of conditions. */
BFSENS_API void bfsens_conditions_free(bfsens_conditions *conditions);

/** Changes the viscosity. Flows that were already made keep theirs. */
BFSENS_API bfsens_status bfsens_conditions_set_viscosity(bfsens_conditions *conditions, double viscosity);

/** No slip. */
BFSENS_API bfsens_status bfsens_conditions_set_wall(bfsens_conditions *conditions, const char *tags);

/** `nu du/dn - p n = 0`. */
BFSENS_API bfsens_status bfsens_conditions_set_outflow(bfsens_conditions *conditions, const char *tags);

/** An open boundary at a given pressure: `nu du/dn - p n = -pressure n`. Fluid may enter or leave. */
BFSENS_API bfsens_status bfsens_conditions_set_pressure(bfsens_conditions *conditions, const char *tags,
                                                        double pressure);

/** Symmetry: no normal velocity, and no normal derivative of the rest. See ::bfsens_parity. On a straight
 * boundary this is free slip too. On a curved one it is not, and making the flow gives a warning. */
BFSENS_API bfsens_status bfsens_conditions_set_symmetry(bfsens_conditions *conditions, const char *tags);

/** Names the symmetry boundaries about which ::BFSENS_ODD disturbances are odd. They stay even about the
 * others. NULL stands for all of them, which is the default. */
BFSENS_API bfsens_status bfsens_conditions_set_mirrors(bfsens_conditions *conditions, const char *tags);

/** Free slip on a wall of any shape: no normal velocity, and no tangential stress. Disturbances of either
 * parity obey the same condition. */
BFSENS_API bfsens_status bfsens_conditions_set_slip(bfsens_conditions *conditions, const char *tags);

/** Makes the velocity and the pressure on @p tags equal to those on @p other, which needs no condition of its
 * own. One translation must carry the nodes of the first onto those of the second, so a domain that is
 * periodic both ways takes two calls. A body force stands for the mean pressure gradient. */
BFSENS_API bfsens_status bfsens_conditions_set_periodic(bfsens_conditions *conditions, const char *tags,
                                                        const char *other);

/** A uniform normal inflow whose flux is exactly @p speed times the length of the boundary. Where a wall
 * holds an end at rest, the edge next to it makes up for that. */
BFSENS_API bfsens_status bfsens_conditions_set_plug(bfsens_conditions *conditions, const char *tags,
                                                    double speed);

/** An inflow that is linear between the rows of a table, with exactly its flux. @p positions ascend and cover
 * the boundary; one that is given twice makes a jump. @p values holds the speed of a normal inflow at each
 * position, or is twice as long and holds u at each, then v. Both arrays are copied. */
BFSENS_API bfsens_status bfsens_conditions_set_table(bfsens_conditions *conditions, const char *tags,
                                                     bfsens_abscissa coordinate, const double *positions,
                                                     bfsens_index positions_length, const double *values,
                                                     bfsens_index values_length);

/** As bfsens_conditions_set_table(), from a CSV file. Its header names a position, `x`, `y` or `s`, and
 * either the components `u` and `v`, of which a missing one is 0, or the speed of a normal inflow, `value`.
 */
BFSENS_API bfsens_status bfsens_conditions_read_table(bfsens_conditions *conditions, const char *tags,
                                                      const char *path);

/** A normal inflow that is a parabola of this peak across each stretch of the boundary. At an end that lies
 * on a symmetry or slip boundary, the parabola has its peak instead of a zero. */
BFSENS_API bfsens_status bfsens_conditions_set_parabolic(bfsens_conditions *conditions, const char *tags,
                                                         double peak);

/** A velocity given by two formulas in x and y, such as "24*y*(0.5 - y)" and "0". */
BFSENS_API bfsens_status bfsens_conditions_set_velocity(bfsens_conditions *conditions, const char *tags,
                                                        const char *u, const char *v);

/** A velocity given by a callback. It is called whenever a flow is made from these conditions or from such a
 * flow, so @p data must live that long. */
BFSENS_API bfsens_status bfsens_conditions_set_velocity_callback(bfsens_conditions *conditions,
                                                                 const char *tags, bfsens_vector_fn velocity,
                                                                 void *data);

/** A body force given by two formulas in x and y. */
BFSENS_API bfsens_status bfsens_conditions_set_force(bfsens_conditions *conditions, const char *fx,
                                                     const char *fy);

/** A body force given by a callback, which lives as in bfsens_conditions_set_velocity_callback(). */
BFSENS_API bfsens_status bfsens_conditions_set_force_callback(bfsens_conditions *conditions,
                                                              bfsens_vector_fn force, void *data);

/** Solves for the steady flow by Newton's method, with continuation in the viscosity.
 * @p guess is NULL to start from rest, or a flow on any mesh and order, at any viscosity. */
BFSENS_API bfsens_status bfsens_flow_solve(const bfsens_space *space, const bfsens_conditions *conditions,
                                           const bfsens_flow *guess, bfsens_flow **flow);

/** Solves the paper's step at this Reynolds number, with order 4 on the default mesh. */
BFSENS_API bfsens_status bfsens_flow_solve_step(bfsens_context *context, double reynolds, bfsens_flow **flow);

/** Takes a flow from another code. @p velocity holds u at every node of the space, then v. With @p polish,
 * Newton's method converges it on this space. Without, the velocity is used as it is, the pressure is
 * recovered, and a warning gives the residual unless it is negligible. */
BFSENS_API bfsens_status bfsens_flow_adopt(const bfsens_space *space, const bfsens_conditions *conditions,
                                           const double *velocity, bfsens_index velocity_length, int polish,
                                           bfsens_flow **flow);

/** As bfsens_flow_adopt(), with the velocity from a callback that is used during this call only. */
BFSENS_API bfsens_status bfsens_flow_adopt_callback(const bfsens_space *space,
                                                    const bfsens_conditions *conditions,
                                                    bfsens_vector_fn velocity, void *data, int polish,
                                                    bfsens_flow **flow);

/** Solves the same flow with elements of the next order, for bfsens_estimate_error(). */
BFSENS_API bfsens_status bfsens_flow_refine(const bfsens_flow *flow, bfsens_flow **finer);

/** Gives the same flow with other mirrors, as bfsens_conditions_set_mirrors() names them. The two share their
 * state, and nothing is solved. */
BFSENS_API bfsens_status bfsens_flow_with_mirrors(const bfsens_flow *flow, const char *tags,
                                                  bfsens_flow **mirrored);

/** Gives up a flow. */
BFSENS_API void bfsens_flow_free(bfsens_flow *flow);

/** Gives a handle to the space. */
BFSENS_API bfsens_status bfsens_flow_space(const bfsens_flow *flow, bfsens_space **space);

/** Gives a copy of the conditions. */
BFSENS_API bfsens_status bfsens_flow_conditions(const bfsens_flow *flow, bfsens_conditions **conditions);

/** The kinematic viscosity. */
BFSENS_API double bfsens_flow_viscosity(const bfsens_flow *flow);

/** How far the flow is from a solution: the largest change of velocity in a further Newton step, over the
 * largest velocity. */
BFSENS_API double bfsens_flow_residual(const bfsens_flow *flow);

/** Copies the state, whose w is 0. In a closed domain the mean pressure is 0. */
BFSENS_API bfsens_status bfsens_flow_state(const bfsens_flow *flow, double *state, bfsens_index state_length);

/** 1 if every edge of this boundary of the mesh is a wall, otherwise 0. */
BFSENS_API int bfsens_flow_is_wall(const bfsens_flow *flow, bfsens_index boundary);

/** 1 if every edge of this boundary is a wall, a slip wall, or has a given velocity along itself, otherwise
 * 0.
 */
BFSENS_API int bfsens_flow_is_solid(const bfsens_flow *flow, bfsens_index boundary);

/** The x and y components of the pressure and viscous force of the fluid on these boundaries. */
BFSENS_API bfsens_status bfsens_flow_force(const bfsens_flow *flow, const char *tags, double *force,
                                           bfsens_index force_length);

/** The anticlockwise torque of that force about the point (x, y). */
BFSENS_API bfsens_status bfsens_flow_torque(const bfsens_flow *flow, const char *tags, double x, double y,
                                            double *torque);

/** The number of zeros of the wall shear that the mesh resolves, on all walls. */
BFSENS_API bfsens_index bfsens_flow_zero_count(const bfsens_flow *flow);

/** The name of the wall on which a zero lies. */
BFSENS_API const char *bfsens_flow_zero_wall(const bfsens_flow *flow, bfsens_index zero);

/** The ::bfsens_zero_kind of a zero. */
BFSENS_API int bfsens_flow_zero_kind(const bfsens_flow *flow, bfsens_index zero);

/** One figure of a zero. */
BFSENS_API double bfsens_flow_zero_value(const bfsens_flow *flow, bfsens_index zero,
                                         bfsens_zero_quantity quantity);

/** Finds a zero of this kind on these walls, or on any wall if @p walls is NULL: the one nearest to
 * x = @p near_x, or if that is NaN, the one that bounds the longest stretch of reversed flow. */
BFSENS_API bfsens_status bfsens_flow_find_zero(const bfsens_flow *flow, bfsens_zero_kind kind,
                                               const char *walls, double near_x, bfsens_index *zero);

/** Samples the shear of a state at points equally spaced along these walls: x, y and the shear for each, so
 * that the length of @p samples sets their number. The shear counts in the direction of ::BFSENS_TANGENTIAL.
 */
BFSENS_API bfsens_status bfsens_flow_wall_shear(const bfsens_flow *flow, const char *walls,
                                                const double *state, bfsens_index state_length,
                                                double *samples, bfsens_index samples_length);

/** Estimates the error of a figure from its values on a flow and on two successive refinements of it.
 * @p error is the estimated distance of @p value from the limit. @p converging is 0 when the changes shrink
 * too slowly to trust that estimate, and 1 otherwise. */
BFSENS_API bfsens_status bfsens_estimate_error(double value, double finer, double finest, double *error,
                                               int *converging);

#ifdef __cplusplus
}
#endif

#endif
