/* The order in which the velocity nodes are eliminated. */
#ifndef BFS_FEM_ORDER_H
#define BFS_FEM_ORDER_H

#include "fem/space.h"

bfsens_status bfs_space_order_nodes(const bfsens_space *space, bfsens_index *order);

#endif
