/* The whole changing state of a simulation as one array, for checkpoints. */
#ifndef BFS_NONLINEAR_SNAPSHOT_H
#define BFS_NONLINEAR_SNAPSHOT_H

#include "core/memory.h"

#include <bfsens/nonlinear.h>

bfsens_status bfs_simulation_snapshot(const bfsens_simulation *simulation, bfs_pool *pool, double **values,
                                      bfsens_index *count);

/* Refuses a snapshot of a simulation with other settings, and then changes nothing. */
bfsens_status bfs_simulation_resume(bfsens_simulation *simulation, const double *values, bfsens_index count);

#endif
