/* Points where two branches of steady flows cross, or would cross but for a slight imperfection. */
#ifndef BFS_FLOW_CROSSING_H
#define BFS_FLOW_CROSSING_H

#include "flow/arclength.h"

typedef struct bfs_crossing {
  double *place;
  double *tangents[2]; /* of the two branches; the first is that along which the viscosity changes faster */
  double gap;          /* the distance at which the true branches pass the place; 0 if they do cross */
} bfs_crossing;

/* Room for a crossing. A failure is noted in the pool. */
bfs_crossing bfs_crossing_new(bfs_pool *pool, const bfs_path *path);

/* Looks for a crossing within `reach` of a place on a path in the viscosity, where J has these factors. The
 * state `mode` is roughly the null vector of J at the crossing. Most places have none near, and to learn that
 * takes four solves. */
bfsens_status bfs_crossing_find(const bfs_path *path, const double *place, const bfs_solver *factors,
                                const double *mode, double reach, bfs_crossing *crossing, bool *found);

/* A sign that tells a state from its opposite, whatever the mesh: 1 if its velocity turns clockwise on the
 * whole, and -1 if anticlockwise. */
int bfs_crossing_side(const bfsens_space *space, const double *state);

#endif
