/* A scan of the wavenumbers for the one that is least stable. */
#ifndef BFS_OPERATOR_SCAN_H
#define BFS_OPERATOR_SCAN_H

#include "operator/examine.h"

/* Examines wavenumbers from `range[0]` to `range[1]`, or to where viscosity surely damps every mode if that
 * comes first, and adds them to a list that holds this parity alone. */
bfsens_status bfs_scan_wavenumbers(const bfsens_flow *flow, const double range[2], bfsens_parity parity,
                                   bfs_look look, bfs_examinations *list);

/* Whether the leader of item k is at least as unstable as those of its neighbours. */
bool bfs_scan_is_peak(const bfs_examinations *list, int k);

#endif
