/* Paths of steady flows along one parameter p, followed by pseudo-arclength continuation. */
#ifndef BFS_FLOW_ARCLENGTH_H
#define BFS_FLOW_ARCLENGTH_H

#include "flow/solver.h"

/* The equations are R(q; viscosity exp(p)) = 0, or with a load f they are R(q; viscosity) = p f. A point of
 * the path, and any direction, is a state followed by p. */
typedef struct bfs_path {
  const bfs_domain *domain;
  bfsens_index size; /* of a state, and so the place of p */
  double viscosity;
  const double *load; /* f, or NULL */
  double scale;       /* of the inner product */
  double tolerance;   /* of the length of Newton's last step */
} bfs_path;

typedef struct bfs_path_point {
  double *place;
  double *tangent; /* of unit length */
  double residual; /* the length of Newton's last step */
} bfs_path_point;

/* The path in the viscosity through a flow. */
bfs_path bfs_path_through(const bfs_domain *domain, double viscosity, const double *state);

/* Room for a point, with a state of this size. A failure is noted in the pool. */
bfs_path_point bfs_path_new_point(bfs_pool *pool, bfsens_index size);
void bfs_path_copy_point(const bfs_path *path, const bfs_path_point *from, bfs_path_point *to);

double bfs_path_viscosity(const bfs_path *path, const double *place);

/* <a, b> = (the integral of grad a : grad b) / scale + a_p b_p, where a load's p has no weight. The scale is
 * that integral for the first flow, so lengths are relative changes, whatever the mesh and the units. */
double bfs_path_dot(const bfs_path *path, const double *a, const double *b);
double bfs_path_length(const bfs_path *path, const double *a);

/* Stores b - a, and returns its length. */
double bfs_path_chord(const bfs_path *path, const double *a, const double *b, double *chord);

/* Factors dR/dq at a place. */
bfsens_status bfs_path_factor(const bfs_path *path, const double *place, bfs_solver **solver);

/* dR/dp at a place. It takes a state for its work. */
void bfs_path_slope(const bfs_path *path, const double *place, double *work, double *slope);

/* Moves a point onto the path, at right angles to `normal`, and finds the tangent on the side of `normal`.
 * If that is NULL, p stays as it is, and the tangent points toward a greater p. */
bfsens_status bfs_path_correct(const bfs_path *path, const double *normal, bfs_path_point *point);

/* Steps along the tangent by `length`, or by less, down to `shortest`, where the path bends. Leaves in
 * `length` what suits the next step. */
bfsens_status bfs_path_step(const bfs_path *path, const bfs_path_point *from, double shortest, double *length,
                            bfs_path_point *to);

/* A function along the arc between two points, which it knows by the fraction s of the way. */
typedef struct bfs_path_test {
  bfsens_status (*evaluate)(void *data, double s, const bfs_path_point *point, double *value);
  void *data;
  double first, last; /* its values at the ends; the last may be NaN, for unknown */
} bfs_path_test;

/* Finds the point of that arc where the function is 0, and its s. BFSENS_ERROR_NOT_FOUND means that the
 * function keeps its sign. */
bfsens_status bfs_path_find_zero(const bfs_path *path, const bfs_path_point *from, const bfs_path_point *to,
                                 bfs_path_test test, bfs_path_point *zero, double *s);

/* Finds the point of the arc that has exactly this p. Its tangent points on along the arc. */
bfsens_status bfs_path_find_parameter(const bfs_path *path, const bfs_path_point *from,
                                      const bfs_path_point *to, double p, bfs_path_point *found);

#endif
