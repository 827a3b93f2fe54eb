/* The verdict on a flow. */
#ifndef BFS_OPERATOR_STABILITY_H
#define BFS_OPERATOR_STABILITY_H

#include "operator/examine.h"

#include <bfsens/stability.h>

struct bfsens_stability {
  bfs_object base;
  const bfsens_flow *flow;
  bfsens_index asked_count;
  const double *asked; /* the wavenumbers of the results */
  bfs_examinations list;
  const bfs_examination *leader; /* NULL if no mode was seen */
  bfsens_verdict verdict;
};

#endif
