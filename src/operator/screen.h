/* A flow's linearisation at a lower order or on a coarser mesh, on which a search is several times cheaper.
 */
#ifndef BFS_OPERATOR_SCREEN_H
#define BFS_OPERATOR_SCREEN_H

#include "operator/search.h"

/* The Jacobian on the cheapest space of at least this order that resolves the flow. It may be the flow's own.
 */
bfsens_status bfs_screen_create(const bfsens_flow *flow, int least_order, bfs_jacobian **screen);

/* The modes of such a screen that could be unstable at the flow's own order. */
bfs_search_goal bfs_screen_goal(const bfs_mode_bounds *bounds);

#endif
