/** @file
 * Branches of steady flows: continuation in the viscosity, folds and bifurcations.
 */
#ifndef BFSENS_BRANCH_H
#define BFSENS_BRANCH_H

#include "operator.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The steady flows that are connected to one flow over a range of viscosities, as a list of points.
 * Stability here is that to 2D disturbances, of both parities. */
typedef struct bfsens_diagram bfsens_diagram;

/** Which of the two flows on either side of an unstable one is meant. */
typedef enum bfsens_branch {
  BFSENS_BRANCH_STABLE = 0, /**< The side on which the growing mode turns the fluid clockwise on the whole. */
  BFSENS_BRANCH_MIRROR = 1  /**< The other side. */
} bfsens_branch;

/** What happens at a point of a diagram. */
typedef enum bfsens_bifurcation {
  BFSENS_BIFURCATION_NONE = 0,      /**< Nothing. */
  BFSENS_BIFURCATION_FOLD = 1,      /**< The branch turns back. */
  BFSENS_BIFURCATION_PITCHFORK = 2, /**< A steady mode is neutral, and another branch crosses. */
  BFSENS_BIFURCATION_HOPF = 3       /**< An oscillating mode is neutral. */
} bfsens_bifurcation;

/** Figures of a point of a diagram. */
typedef enum bfsens_diagram_quantity {
  BFSENS_DIAGRAM_VISCOSITY = 0, /**< The viscosity. */
  BFSENS_DIAGRAM_GROWTH = 1,    /**< The growth rate of the least stable mode; NaN if none converged. */
  BFSENS_DIAGRAM_FREQUENCY = 2, /**< Its angular frequency, which is not negative. */
  BFSENS_DIAGRAM_GAP = 3 /**< At a pitchfork, the relative distance by which the branches miss each other, as
                            on a mesh that lacks the symmetry of the flow. Otherwise 0. */
} bfsens_diagram_quantity;

/** Leaves a flow that has a growing steady 2D mode along that mode, for the steady flow at the same viscosity
 * in which no such mode grows. A flow that has no such mode is its own ::BFSENS_BRANCH_STABLE, and its
 * ::BFSENS_BRANCH_MIRROR lies beyond the unstable flow next to it. A warning says so if the result is still
 * unstable in 2D, to an oscillating or an odd mode. If there is no such flow, the status is
 * ::BFSENS_ERROR_NOT_FOUND. */
BFSENS_API bfsens_status bfsens_flow_switch_branch(const bfsens_flow *flow, bfsens_branch branch,
                                                   bfsens_flow **switched);

/** Follows a flow to a higher or a lower @p viscosity, round folds, and follows each branch that crosses it
 * until that leaves the range. Where a branch is lost, a warning says so, and the points so far are kept. */
BFSENS_API bfsens_status bfsens_diagram_compute(const bfsens_flow *flow, double viscosity,
                                                bfsens_diagram **diagram);

/** Gives up a diagram. */
BFSENS_API void bfsens_diagram_free(bfsens_diagram *diagram);

/** The number of points. They come branch by branch, in their order along each. */
BFSENS_API bfsens_index bfsens_diagram_point_count(const bfsens_diagram *diagram);

/** The branch of a point. The first flow is on branch 0, and each side of a pitchfork has a number of its
 * own. */
BFSENS_API int bfsens_diagram_branch(const bfsens_diagram *diagram, bfsens_index point);

/** The point that this one was reached from: the one before it, or the pitchfork at which its branch begins.
 * It is -1 for the first point. */
BFSENS_API bfsens_index bfsens_diagram_previous(const bfsens_diagram *diagram, bfsens_index point);

/** The ::bfsens_bifurcation at a point. */
BFSENS_API int bfsens_diagram_event(const bfsens_diagram *diagram, bfsens_index point);

/** 1 if no 2D mode grows, 0 if one does and at every event, and -1 if that is not known. */
BFSENS_API int bfsens_diagram_is_stable(const bfsens_diagram *diagram, bfsens_index point);

/** One figure of a point. */
BFSENS_API double bfsens_diagram_value(const bfsens_diagram *diagram, bfsens_index point,
                                       bfsens_diagram_quantity quantity);

/** Makes the flow of a point. At a pitchfork with a gap it is the flow in the middle of the gap, which a
 * slight force along the neutral mode would hold steady. */
BFSENS_API bfsens_status bfsens_diagram_flow(const bfsens_diagram *diagram, bfsens_index point,
                                             bfsens_flow **flow);

#ifdef __cplusplus
}
#endif

#endif
