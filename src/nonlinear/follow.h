/* The Bloch mode that continues a mode of the base flow. */
#ifndef BFS_NONLINEAR_FOLLOW_H
#define BFS_NONLINEAR_FOLLOW_H

#include "nonlinear/steady.h"

/* The change of a 2D eigenvalue that is part of the objective. */
bfsens_status bfs_bloch_follow(const bfsens_steady *steady, const bfs_functional *functional, double *change);

#endif
