/* Which symmetry boundaries stand for another half of the flow, and which only for a wall without friction.
 */
#ifndef BFS_OPERATOR_MIRRORS_H
#define BFS_OPERATOR_MIRRORS_H

#include "flow/flow.h"

/* The same flow, with its true mirrors alone odd; NULL if it has none. Mirrors that the user named are true.
 * Otherwise a true mirror has all the fluid on one side, and one that a wall touches excludes the others. */
bfsens_status bfs_flow_with_true_mirrors(const bfsens_flow *flow, bfsens_flow **mirrored);

#endif
