/* What a single optimum and a sweep share. */
#ifndef BFS_OPTIMIZE_OPTIMUM_H
#define BFS_OPTIMIZE_OPTIMUM_H

#include "sensitivity/tensor.h"

#include <bfsens/optimize.h>

/* Refuses a problem that has no optimum, and warns of one that depends on the mesh. */
bfsens_status bfs_check_optimization(const bfsens_objective *objective, const bfs_actuation *actuation,
                                     bfsens_goal goal, bfsens_index count);

#endif
