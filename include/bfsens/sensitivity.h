/** @file
 * Objectives, controls, and the second-order sensitivity tensor that joins them.
 */
#ifndef BFSENS_SENSITIVITY_H
#define BFSENS_SENSITIVITY_H

#include "operator.h"

#ifdef __cplusplus
extern "C" {
#endif

/** A number J that depends on the flow, with its adjoint base flow. It never changes once made. */
typedef struct bfsens_objective bfsens_objective;

/** Where and how the flow is actuated, and the norm of that actuation.
 *
 * A control vector has bfsens_control_size() values. Without a basis, it holds the first component at every
 * point of the control, then the second, and so on. A tensor keeps the settings that it was made with. */
typedef struct bfsens_control bfsens_control;

/** The symmetric T for which the control `eps c cos(beta z)` changes the mean of J by `eps^2 c . T c`. */
typedef struct bfsens_tensor bfsens_tensor;

/** The effect of one control vector. */
typedef struct bfsens_response bfsens_response;

/** What a control drives. Each smooth stretch of wall runs toward larger x, or larger y if its ends have the
 * same x. A closed one starts at its smallest x and keeps the fluid on its left. */
typedef enum bfsens_actuator {
  BFSENS_NORMAL = 0,      /**< Wall velocity, positive into the fluid. */
  BFSENS_TANGENTIAL = 1,  /**< Wall velocity, positive the way that the wall runs. */
  BFSENS_SPANWISE = 2,    /**< Wall velocity along z, as sin(beta z). */
  BFSENS_VELOCITY = 3,    /**< Three components: normal, tangential and spanwise. */
  BFSENS_DEFORMATION = 4, /**< Displacement of the wall, positive into the fluid. */
  BFSENS_FORCE = 5        /**< A body force with three components: x, y and z. */
} bfsens_actuator;

/** The part of an eigenvalue that is the objective. */
typedef enum bfsens_eigenvalue_part {
  BFSENS_GROWTH = 0,   /**< The real part. */
  BFSENS_FREQUENCY = 1 /**< The imaginary part. */
} bfsens_eigenvalue_part;

/** First-order maps of an objective, each a state. */
typedef enum bfsens_map {
  BFSENS_MAP_ADJOINT = 0, /**< The adjoint base flow: a 2D force f changes J by the integral of f times it. */
  BFSENS_MAP_GRADIENT = 1, /**< g, for which a change dq of the state changes J by `g . dq`. */
  BFSENS_MAP_BASE_FLOW = 2 /**< g as a field: a change of velocity changes J by its integral with this. */
} bfsens_map;

/** Figures of a response, in `J(z) = J0 + eps X1 cos(beta z) + eps^2 (X2mean + X2harm cos(2 beta z))`. */
typedef enum bfsens_quantity {
  BFSENS_MEAN_SHIFT = 0,      /**< Terms I + II + III: all of X2mean, but for the wall term. */
  BFSENS_TERM_I = 1,          /**< Through the second-order change of the mean flow. */
  BFSENS_TERM_II = 2,         /**< For a zero, from t1 t1'. For an eigenvalue, the 3D coupling. For your own
                                   objective, its quadratic form. */
  BFSENS_TERM_III = 3,        /**< For a zero, from the curvature of the base flow's shear. */
  BFSENS_TERM_WALL = 4,       /**< From the second-order condition on a deformed wall; otherwise 0. */
  BFSENS_FIRST_ORDER = 5,     /**< X1. */
  BFSENS_SECOND_HARMONIC = 6, /**< X2harm, which costs a factorisation at 2 beta. */
  BFSENS_GAIN = 7,            /**< The norm of the first-order velocity, over the norm of the control. */
  BFSENS_CONTROL_NORM = 8,    /**< The norm of the control. */
  BFSENS_PEAK_X = 9,          /**< Where the applied control is largest. */
  BFSENS_PEAK_Y = 10,         /**< Where the applied control is largest. */
  BFSENS_BETA_SLOPE = 11      /**< The derivative of `c . T c` with respect to beta. */
} bfsens_quantity;

/** The fields of `q = q0 + eps q1 + eps^2 (q2_mean + q2_harm)`. */
typedef enum bfsens_field {
  BFSENS_Q1 = 0,      /**< At the wavenumber beta. */
  BFSENS_Q2_MEAN = 1, /**< Independent of z. */
  BFSENS_Q2_HARM = 2  /**< At the wavenumber 2 beta. */
} bfsens_field;

/** Stores in @p value your objective for the state on one plane z = constant. Returns 0 on success. */
typedef int (*bfsens_value_fn)(void *data, const double *state, bfsens_index length, double *value);

/** Reads the state @p input and fills the state @p output, which starts at 0. Returns 0 on success. */
typedef int (*bfsens_state_fn)(void *data, const double *input, double *output, bfsens_index length);

/** Stores in @p values each component of a control at (x, y), whose arc length is @p s. Returns 0 on
 * success. */
typedef int (*bfsens_profile_fn)(void *data, double x, double y, double s, double *values);

/** The reattachment point that bfsens_flow_find_zero() picks on these walls with no hint. */
BFSENS_API bfsens_status bfsens_objective_create_reattachment(const bfsens_flow *flow, const char *walls,
                                                              bfsens_objective **objective);

/** Any zero of the wall shear. Its value is its x, and it moves by arc length, positive downstream.
 * @p width_factor scales the kernel that measures the shear: pass 1, or vary it to see that it has no effect.
 */
BFSENS_API bfsens_status bfsens_objective_create_zero(const bfsens_flow *flow, bfsens_index zero,
                                                      double width_factor, bfsens_objective **objective);

/** The arc length between two zeros on one smooth wall. */
BFSENS_API bfsens_status bfsens_objective_create_length(const bfsens_flow *flow, bfsens_index first,
                                                        bfsens_index second, bfsens_objective **objective);

/** The x at which u changes sign on the line at height @p y: the crossing nearest to @p near_x, or if that is
 * NaN, the end of the longest stretch of reversed flow. */
BFSENS_API bfsens_status bfsens_objective_create_bubble(const bfsens_flow *flow, double y, double near_x,
                                                        bfsens_objective **objective);

/** The force of bfsens_flow_force() along a direction: (1, 0) for drag and (0, 1) for lift. It is the stress
 * on the wall, without the momentum that blowing carries through it. */
BFSENS_API bfsens_status bfsens_objective_create_force(const bfsens_flow *flow, const char *walls,
                                                       double direction_x, double direction_y,
                                                       bfsens_objective **objective);

/** The growth rate or the frequency of a simple 2D mode, one computed at beta = 0. */
BFSENS_API bfsens_status bfsens_objective_create_eigenvalue(bfsens_modes *modes, bfsens_index mode,
                                                            bfsens_eigenvalue_part part,
                                                            bfsens_objective **objective);

/** Your own objective: the spanwise mean of a function J of the state on each plane, which is even in w.
 *
 * @p gradient is given the base flow, and returns g. @p hessian is given a direction d, and returns H d, so
 * that `J(q0 + d) = J(q0) + g . d + d . H d / 2` to second order; NULL means that J is linear. @p value may
 * be NULL if you need neither the Taylor test nor the nonlinear check. The callbacks are called on the
 * thread that called the library, for as long as the objective or anything made from it lives. */
BFSENS_API bfsens_status bfsens_objective_create_custom(const bfsens_flow *flow, bfsens_value_fn value,
                                                        bfsens_state_fn gradient, bfsens_state_fn hessian,
                                                        void *data, bfsens_objective **objective);

/** A weighted sum of two objectives of one flow. Either may itself be a sum. */
BFSENS_API bfsens_status bfsens_objective_create_sum(const bfsens_objective *first, double first_weight,
                                                     const bfsens_objective *second, double second_weight,
                                                     bfsens_objective **objective);

/** The same objective on another flow of the same geometry, such as one of another order or on a finer mesh.
 * A zero or a mode is found again there, or the call fails with ::BFSENS_ERROR_NOT_FOUND. Your own objective
 * cannot be carried. */
BFSENS_API bfsens_status bfsens_objective_carry(const bfsens_objective *objective, const bfsens_flow *flow,
                                                bfsens_objective **carried);

/** Gives up an objective. */
BFSENS_API void bfsens_objective_free(bfsens_objective *objective);

/** J0, the value without control; NaN for your own objective if it has no value callback. */
BFSENS_API double bfsens_objective_value(const bfsens_objective *objective);

/** Copies a first-order map. */
BFSENS_API bfsens_status bfsens_objective_map(const bfsens_objective *objective, bfsens_map map,
                                              double *state, bfsens_index state_length);

/** Checks the gradient and the quadratic form against values of J along a smooth direction. It gives the
 * orders at which the remainders shrink: at least 2 and 3 if both are right, and infinity where a remainder
 * is round-off. If either is wrong, it still gives them, and returns ::BFSENS_ERROR_CALLBACK with a message.
 */
BFSENS_API bfsens_status bfsens_objective_taylor_test(const bfsens_objective *objective,
                                                      double *gradient_order, double *hessian_order);

/** Creates a control on these walls, with the L2 norm. A force acts everywhere, and takes NULL for @p walls.
 */
BFSENS_API bfsens_status bfsens_control_create(const bfsens_flow *flow, bfsens_actuator actuator,
                                               const char *walls, bfsens_control **control);

/** The same control, with its settings and its basis, on another flow of the same geometry. */
BFSENS_API bfsens_status bfsens_control_carry(const bfsens_control *control, const bfsens_flow *flow,
                                              bfsens_control **carried);

/** The vector of the control @p carried, from bfsens_control_carry(), that is nearest to one of @p control.
 */
BFSENS_API bfsens_status bfsens_control_carry_vector(const bfsens_control *control, const double *vector,
                                                     bfsens_index vector_length,
                                                     const bfsens_control *carried, double *result,
                                                     bfsens_index result_length);

/** Gives up a control. */
BFSENS_API void bfsens_control_free(bfsens_control *control);

/** Keeps the control within a box, whose sides may be infinite. It need not follow the mesh. */
BFSENS_API bfsens_status bfsens_control_set_window(bfsens_control *control, double x_min, double x_max,
                                                   double y_min, double y_max);

/** Fades a wall control to 0 over this length, at each end and corner of its stretches that is not on an
 * inlet, an outlet or a symmetry boundary. The norm stays on the control before the taper. 0 removes it. */
BFSENS_API bfsens_status bfsens_control_set_taper(bfsens_control *control, double length);

/** Multiplies a wall control by `1 / (exp(steepness (x - x_edge)) + 1)`, with the norm on the unfiltered one.
 * The paper's corner filter is -0.02 and 500. A steepness of 0 removes it. */
BFSENS_API bfsens_status bfsens_control_set_filter(bfsens_control *control, double x_edge, double steepness);

/** Uses the H1 norm, the integral of `c^2 + length^2 |grad c|^2`; 0 returns to the L2 norm. Under H1, the
 * tensor of a deformation includes the wall term. */
BFSENS_API bfsens_status bfsens_control_set_smoothing(bfsens_control *control, double length);

/** Restricts the control to combinations of your own shapes, given one after another with a value for each
 * component at each point. A control vector then holds their coefficients. Set the window first. NULL with a
 * length of 0 removes the basis. */
BFSENS_API bfsens_status bfsens_control_set_basis(bfsens_control *control, const double *shapes,
                                                  bfsens_index shapes_length);

/** The length of a control vector. */
BFSENS_API bfsens_index bfsens_control_size(const bfsens_control *control);

/** The number of components: 1 or 3. */
BFSENS_API int bfsens_control_component_count(const bfsens_control *control);

/** The number of points that carry the control. On a wall they are in order of arc length. */
BFSENS_API bfsens_index bfsens_control_point_count(const bfsens_control *control);

/** Copies x, y and the arc length of each point; the last is 0 for a force. */
BFSENS_API bfsens_status bfsens_control_points(const bfsens_control *control, double *points,
                                               bfsens_index points_length);

/** What a control vector applies at the points, component by component, after the basis, the taper and the
 * filter. */
BFSENS_API bfsens_status bfsens_control_profile(const bfsens_control *control, const double *vector,
                                                bfsens_index vector_length, double *profile,
                                                bfsens_index profile_length);

/** Multiplies a control vector by the matrix N of the norm, whose square is `c . N c`. */
BFSENS_API bfsens_status bfsens_control_apply_norm(const bfsens_control *control, const double *vector,
                                                   bfsens_index vector_length, double *result,
                                                   bfsens_index result_length);

/** The inverse of bfsens_control_apply_norm(). */
BFSENS_API bfsens_status bfsens_control_solve_norm(const bfsens_control *control, const double *vector,
                                                   bfsens_index vector_length, double *result,
                                                   bfsens_index result_length);

/** The control vector nearest to a function, which is used during this call only. */
BFSENS_API bfsens_status bfsens_control_project(const bfsens_control *control, bfsens_profile_fn profile,
                                                void *data, double *vector, bfsens_index vector_length);

/** The wall control vector nearest to a table that is linear between its rows and 0 outside them.
 * @p positions ascend; one given twice makes a jump. @p values holds each component in turn. */
BFSENS_API bfsens_status bfsens_control_interpolate(const bfsens_control *control, bfsens_abscissa abscissa,
                                                    const double *positions, bfsens_index positions_length,
                                                    const double *values, bfsens_index values_length,
                                                    double *vector, bfsens_index vector_length);

/** The first-order sensitivity to a 2D control: the control vector s for which `eps c`, uniform in z, changes
 * J by `eps c . N s`. So -s / @p slope is the optimal 2D control of unit norm, and lowers J by `eps slope`. A
 * 3D control overtakes it above the amplitude `slope / |X2mean|`. */
BFSENS_API bfsens_status bfsens_control_sensitivity(const bfsens_control *control,
                                                    const bfsens_objective *objective, double *vector,
                                                    bfsens_index vector_length, double *slope);

/** Creates the tensor at the operator's wavenumber, which is positive. All three are of one flow. */
BFSENS_API bfsens_status bfsens_tensor_create(bfsens_operator *op, const bfsens_objective *objective,
                                              const bfsens_control *control, bfsens_tensor **tensor);

/** Creates the tensor of a control that is uniform in z, for which `J = J0 + eps X1 + eps^2 X2mean`. It can
 * be applied and evaluated; the optimal 2D control comes from bfsens_control_sensitivity(). */
BFSENS_API bfsens_status bfsens_tensor_create_2d(const bfsens_objective *objective,
                                                 const bfsens_control *control, bfsens_tensor **tensor);

/** Gives up a tensor. */
BFSENS_API void bfsens_tensor_free(bfsens_tensor *tensor);

/** Gives a copy of the control, with the settings that the tensor was made with. */
BFSENS_API bfsens_status bfsens_tensor_control(const bfsens_tensor *tensor, bfsens_control **control);

/** The length of its control vectors. */
BFSENS_API bfsens_index bfsens_tensor_size(const bfsens_tensor *tensor);

/** Multiplies a control vector by T, with one solve and one transposed solve. */
BFSENS_API bfsens_status bfsens_tensor_apply(bfsens_tensor *tensor, const double *vector,
                                             bfsens_index vector_length, double *result,
                                             bfsens_index result_length);

/** Forms T as a dense square matrix, at the cost of two solves for each column. */
BFSENS_API bfsens_status bfsens_tensor_matrix(bfsens_tensor *tensor, double *matrix,
                                              bfsens_index matrix_length);

/** Finds the effect of a control vector, which is used as given and not normalised. */
BFSENS_API bfsens_status bfsens_tensor_evaluate(bfsens_tensor *tensor, const double *vector,
                                                bfsens_index vector_length, bfsens_response **response);

/** Gives up a response. */
BFSENS_API void bfsens_response_free(bfsens_response *response);

/** Gives a handle to the space of its fields. */
BFSENS_API bfsens_status bfsens_response_space(const bfsens_response *response, bfsens_space **space);

/** The wavenumber. */
BFSENS_API double bfsens_response_beta(const bfsens_response *response);

/** One figure. An eigenvalue has no spanwise variation, so in 3D its X1 and X2harm are 0. */
BFSENS_API bfsens_status bfsens_response_value(bfsens_response *response, bfsens_quantity quantity,
                                               double *value);

/** Copies one field. Those of second order are computed on request. */
BFSENS_API bfsens_status bfsens_response_field(bfsens_response *response, bfsens_field field, double *state,
                                               bfsens_index state_length);

/** The predicted J(z) at this amplitude, the wall term included: for a zero, the whole line xr(z). */
BFSENS_API bfsens_status bfsens_response_line(bfsens_response *response, double amplitude, const double *z,
                                              bfsens_index z_length, double *values,
                                              bfsens_index values_length);

/** The predicted flow on the plane @p z at this amplitude, to second order. */
BFSENS_API bfsens_status bfsens_response_plane(bfsens_response *response, double amplitude, double z,
                                               double *state, bfsens_index state_length);

#ifdef __cplusplus
}
#endif

#endif
