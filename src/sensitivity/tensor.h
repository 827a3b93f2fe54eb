/* The tensor T = B^T A^-T S A^-1 B, which is applied and never formed, and the response to one control.
 * B turns a control into wall velocities or a load (actuation.h), and S holds terms I, II and III (terms.c).
 */
#ifndef BFS_SENSITIVITY_TENSOR_H
#define BFS_SENSITIVITY_TENSOR_H

#include "operator/operator.h"
#include "sensitivity/objective.h"

struct bfsens_tensor {
  bfs_object base;
  const bfsens_flow *flow;
  bfsens_operator *op; /* at beta = 0 for a 2D control */
  const bfsens_objective *objective;
  const bfs_actuation *actuation;
  void **prepared;    /* for each summand of the objective */
  bool keeps_doubled; /* whether its responses share the factors at 2 beta, which then stay in memory */
  const bfs_solver *doubled;
};

struct bfsens_response {
  bfs_object base;
  bfsens_tensor *tensor;
  bfs_drive drive;
  bfs_expansion expansion;
  double *fields[BFSENS_Q2_HARM + 1];   /* NULL until they are needed */
  double values[BFSENS_BETA_SLOPE + 1]; /* NaN until they are needed */
};

/* Refuses a wavenumber of 0, and points to the 2D control. */
bfsens_status bfs_check_wavy(bfsens_context *context, double beta);

/* Solves A q = load on the free unknowns, with the wall values of `lift`. */
bfsens_status bfs_solve_driven(const bfs_solver *solver, const bfs_drive *drive, double *state);

/* The same at beta = 0, with the factors that the flow has kept. */
bfsens_status bfs_solve_driven_planar(const bfsens_flow *flow, const bfs_drive *drive, double *state);

/* The transpose of bfs_solve_driven(): from a load on q, in `weights->lift`, to what weighs the lift and the
 * load. */
bfsens_status bfs_solve_driven_transpose(const bfs_solver *solver, bfs_drive *weights);

/* Finds q1 for a control vector, and all the terms of second order with their gradient. */
bfsens_status bfs_tensor_respond(const bfsens_tensor *tensor, bfs_pool *pool, const double *vector,
                                 bfs_drive *drive, double **q1, bfs_expansion *expansion);

/* The stage of that which adds the wall term of the flow. */
bfsens_status bfs_tensor_add_wall_term(const bfsens_tensor *tensor, bfs_pool *pool, bfs_expansion *expansion);

bfsens_status bfs_tensor_apply(const bfsens_tensor *tensor, const double *vector, double *result);

/* What drives a field of second order. */
bfsens_status bfs_response_drive_second(const bfsens_response *response, bfs_pool *pool, bfsens_field field,
                                        bfs_drive *drive);

#endif
