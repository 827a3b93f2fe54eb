/* The quick way to a rough flow at some viscosity: from rest or from another solution, in steps of the
 * viscosity. It passes no fold. */
#ifndef BFS_FLOW_RAMP_H
#define BFS_FLOW_RAMP_H

#include "flow/newton.h"
#include "flow/reflection.h"

/* A flow that starts out symmetric is held so. Otherwise the mesh's own lack of symmetry would decide, near a
 * pitchfork, on which branch the ramp ends. */
typedef struct bfs_ramp_symmetry {
  bool found;
  bfs_reflection line;
} bfs_ramp_symmetry;

/* Goes from the present solution, or from rest, to a rough solution. From rest it looks for a symmetry,
 * unless that is NULL. An `exact` ramp converges each of its solutions, so that it creeps round a nearly
 * singular one that a rough ramp steps onto. */
bfsens_status bfs_ramp(bfs_newton *newton, double viscosity, bfs_ramp_symmetry *symmetry, bool exact);

/* Takes the odd part off the state, if a symmetry was found. */
void bfs_ramp_symmetrize(bfs_newton *newton, const bfs_ramp_symmetry *symmetry);

#endif
