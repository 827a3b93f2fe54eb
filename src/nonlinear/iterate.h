/* One control of unit norm, with its flow, its objective and the gradient along the sphere. */
#ifndef BFS_NONLINEAR_ITERATE_H
#define BFS_NONLINEAR_ITERATE_H

#include "nonlinear/steady.h"

/* What is sought: the least of sign J, with beta in a range whose ends are equal if it is fixed. */
typedef struct bfs_aim {
  double sign;
  double beta_low, beta_high;
} bfs_aim;

/* Whether a free wavenumber is at an end of its range; and the nearest one within the range. */
bool bfs_aim_is_at_end(bfs_aim aim, double beta);
double bfs_aim_clamp(bfs_aim aim, double beta);

/* A counted object that never changes. The derivatives are those of the cost, sign J. */
typedef struct bfs_iterate {
  bfs_object base;
  bfsens_steady *steady; /* its forcing holds the control and the wavenumber */
  bfsens_index size;     /* of the control, with all its harmonics */
  double change, cost;
  double radial;     /* the derivative along the control itself: the multiplier of the constraint */
  double *tangent;   /* the rest of the gradient, in the control's norm */
  double beta_slope; /* along log(beta); 0 if that is fixed */
  double slope;      /* the norm of the last two, less a slope that leads out of the range */
} bfs_iterate;

/* Solves for the flow under `vector`, from a nearby one. */
bfsens_status bfs_iterate_create(bfsens_steady *near, bfs_aim aim, double beta, const double *vector,
                                 bfsens_index size, bfs_iterate **iterate);

/* Whether a status says only that a control has no flow within reach, or no objective. */
static inline bool bfs_is_out_of_reach(bfsens_status status) {
  return status == BFSENS_ERROR_CONVERGENCE || status == BFSENS_ERROR_NOT_FOUND ||
         status == BFSENS_ERROR_SINGULAR;
}

#endif
