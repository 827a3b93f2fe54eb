/* Items that are joined into groups. Each group is known by its lowest item. */
#ifndef BFS_MESH_GROUPS_H
#define BFS_MESH_GROUPS_H

#include "core/memory.h"

/* Each item is alone at first. A failure is noted in the pool. */
bfsens_index *bfs_groups_create(bfs_pool *pool, bfsens_index count);

bfsens_index bfs_group_of(bfsens_index *groups, bfsens_index item);
void bfs_groups_join(bfsens_index *groups, bfsens_index one, bfsens_index other);

#endif
