/* The first and the last stage of every way to a base flow. */
#ifndef BFS_FLOW_SOLVE_H
#define BFS_FLOW_SOLVE_H

#include "flow/newton.h"

/* Checks the arguments and the conditions, and starts from rest. */
bfsens_status bfs_solve_start(const bfsens_space *space, const bfsens_conditions *conditions,
                              bfs_newton **newton);

/* Makes the flow of the present state and factors. */
bfsens_status bfs_solve_finish(bfs_newton *newton, const bfsens_conditions *conditions, bfsens_flow **flow);

#endif
