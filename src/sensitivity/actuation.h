/* A control with its settings fixed: how a control vector drives the flow, and its norm. */
#ifndef BFS_SENSITIVITY_ACTUATION_H
#define BFS_SENSITIVITY_ACTUATION_H

#include "sensitivity/deformation.h"

/* How a control vector enters the equations; or, for the transpose, what weighs each of these. */
typedef struct bfs_drive {
  double *lift;  /* a state: the wall velocities */
  double *load;  /* a state: the body force, integrated */
  double *shape; /* the displacement at each sample of a deformed wall */
} bfs_drive;

typedef struct bfs_actuation bfs_actuation;

/* An actuator is these two linear maps, on a value for each component at each point. */
typedef struct bfs_actuator_kind {
  bfsens_status (*drive)(const bfs_actuation *actuation, const double *values, bfs_drive *drive);
  bfsens_status (*transpose)(const bfs_actuation *actuation, const bfs_drive *weights, double *values);
} bfs_actuator_kind;

/* A counted object that never changes, so threads can share it. */
struct bfs_actuation {
  bfs_object base;
  const bfsens_flow *flow;
  const bfs_actuator_kind *kind;
  bfs_control_settings settings;
  int components;
  bfsens_index point_count, size;
  double *points;        /* x, y and s of each */
  double *factors;       /* the taper, the filter and the window at each */
  bool *cells;           /* those of the mesh in which it acts */
  bfs_sparse mass, norm; /* of one component */
  bfs_sparse gram;       /* the norm within a basis */
  const bfs_cholesky *norm_factors;
  const bfs_wall *wall;    /* NULL for a force */
  bfs_wall_derivatives q0; /* of the base flow, for a deformation */
  bfsens_index *nodes;     /* the velocity node of each point of a force */
};

struct bfsens_control {
  bfs_object base;
  bfs_actuation *actuation;
};

bfsens_status bfs_actuation_create(const bfsens_flow *flow, const bfs_control_settings *settings,
                                   bfs_actuation **actuation);
bfsens_status bfs_control_wrap(const bfs_actuation *actuation, bfsens_control **control);

/* Each sets the kind, the points, the cells and the two matrices. */
bfsens_status bfs_wall_actuation(bfs_actuation *actuation);
bfsens_status bfs_force_actuation(bfs_actuation *actuation);

/* A drive of zeros. */
bfsens_status bfs_drive_create(bfs_pool *pool, const bfs_actuation *actuation, bfs_drive *drive);

/* Fills a drive of zeros from a control vector. */
bfsens_status bfs_actuation_drive(const bfs_actuation *actuation, const double *vector, bfs_drive *drive);
bfsens_status bfs_actuation_transpose(const bfs_actuation *actuation, const bfs_drive *weights,
                                      double *vector);

/* From a control vector to the values at the points, through the basis; and the transpose. */
void bfs_actuation_expand(const bfs_actuation *actuation, const double *vector, double *values);
void bfs_actuation_reduce(const bfs_actuation *actuation, const double *values, double *vector);

/* The products of the shapes of the basis with one another under a matrix, such as the mass or the norm. */
bfsens_status bfs_actuation_gram(bfs_pool *pool, const bfs_actuation *actuation, const bfs_sparse *matrix,
                                 bfs_sparse *gram);

/* The arrays must differ. */
void bfs_actuation_apply_norm(const bfs_actuation *actuation, const double *vector, double *result);
bfsens_status bfs_actuation_solve_norm(const bfs_actuation *actuation, double *vector);

/* Where the applied control is largest, and its largest component there. */
bfsens_status bfs_actuation_peak(const bfs_actuation *actuation, const double *vector, double xy[2],
                                 double *value);

/* Warns if the cells in which it acts are too thick for the response, which decays over 1 / beta. */
void bfs_actuation_check_resolution(const bfs_actuation *actuation, double beta);

static inline bool bfs_is_deformation(const bfs_actuation *actuation) {
  return actuation->settings.actuator == BFSENS_DEFORMATION;
}

/* Refuses a control that is NULL, or of another flow. */
bfsens_status bfs_control_check(const bfsens_control *control, const bfsens_flow *flow);

#endif
