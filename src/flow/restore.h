/* What it takes to store a flow and bring it back without solving again. */
#ifndef BFS_FLOW_RESTORE_H
#define BFS_FLOW_RESTORE_H

#include "flow/conditions.h"

/* The body force at the nodes, as a state; NULL if there is none. */
const double *bfs_flow_body_force(const bfsens_flow *flow);

/* Makes a flow with exactly this state and residual. */
bfsens_status bfs_flow_restore(const bfsens_space *space, const bfsens_conditions *conditions,
                               const double *state, double residual, bfsens_flow **flow);

#endif
