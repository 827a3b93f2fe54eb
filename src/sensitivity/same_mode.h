/* One mode on two discretisations of a flow. */
#ifndef BFS_SENSITIVITY_SAME_MODE_H
#define BFS_SENSITIVITY_SAME_MODE_H

#include "operator/modes.h"

/* Finds modes of `flow` near a mode that lives on another space, and which of them has its shape. It reports
 * BFSENS_ERROR_NOT_FOUND if none has. Without a space, it takes the mode whose eigenvalue is nearest. */
bfsens_status bfs_find_same_mode(const bfsens_space *space, const bfs_mode *mode, bfs_harmonic harmonic,
                                 const bfsens_flow *flow, bfsens_modes **modes, bfsens_index *same);

/* What the error of a growth rate is compared with when the mode is nearly neutral. */
double bfs_least_growth_scale(const bfsens_flow *flow, double complex value);

#endif
