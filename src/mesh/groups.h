/* Items that are joined into groups. Each group is known by its lowest item. */
#ifndef BFS_MESH_GROUPS_H
#define BFS_MESH_GROUPS_H

#include "core/memory.h"

/* Each item is alone at first. A failure is noted in the pool. */
static inline bfsens_index *bfs_groups_create(bfs_pool *pool, bfsens_index count) {
  bfsens_index *groups = BFS_NEW(pool, bfsens_index, count);
  for (bfsens_index i = 0; i < count && groups; i++)
    groups[i] = i;
  return groups;
}

static inline bfsens_index bfs_group_of(bfsens_index *groups, bfsens_index item) {
  while (groups[item] != item) {
    groups[item] = groups[groups[item]];
    item = groups[item];
  }
  return item;
}

static inline void bfs_groups_join(bfsens_index *groups, bfsens_index one, bfsens_index other) {
  const bfsens_index a = bfs_group_of(groups, one), b = bfs_group_of(groups, other);
  groups[a > b ? a : b] = a > b ? b : a;
}

#endif
