/* Each item points to a lower one of its group, or to itself. A search shortens the path that it takes. */
#include "mesh/groups.h"

bfsens_index *bfs_groups_create(bfs_pool *pool, bfsens_index count) {
  bfsens_index *groups = BFS_NEW(pool, bfsens_index, count);
  for (bfsens_index i = 0; i < count && groups; i++)
    groups[i] = i;
  return groups;
}

bfsens_index bfs_group_of(bfsens_index *groups, bfsens_index item) {
  while (groups[item] != item) {
    groups[item] = groups[groups[item]];
    item = groups[item];
  }
  return item;
}

void bfs_groups_join(bfsens_index *groups, bfsens_index one, bfsens_index other) {
  const bfsens_index a = bfs_group_of(groups, one), b = bfs_group_of(groups, other);
  groups[a > b ? a : b] = a > b ? b : a;
}
