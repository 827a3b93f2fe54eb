/* Gauss-Legendre rules on [0, 1]. One with n points is exact to degree 2n - 1. */
#ifndef BFS_CORE_GAUSS_H
#define BFS_CORE_GAUSS_H

enum { BFS_MAX_GAUSS = 16 };

typedef struct bfs_gauss {
  int count;
  double point[BFS_MAX_GAUSS], weight[BFS_MAX_GAUSS];
} bfs_gauss;

const bfs_gauss *bfs_gauss_rule(int count);

#endif
