/* The tree of patches with its index maps, and its division into jobs for threads. All matrices on the same
 * cells and layout share it. */
#ifndef BFS_LINALG_TREE_H
#define BFS_LINALG_TREE_H

#include "linalg/patches.h"

/* The dense matrix of a patch. Its rows and columns are the inner unknowns, then those of the rim, each in
 * the order of elimination. */
typedef struct bfs_front {
  bfs_patch patch;
  bfsens_index first;        /* its inner unknowns are consecutive in a solve's vector, from here */
  bfsens_index lower, upper; /* the entries of the factors before its D^-1 and B, and before its X */
  bfsens_index first_cell;   /* of those whose matrices it takes, linked by `next_cell`; -1 ends a list */
  bfsens_index first_child, next_sibling;
  int32_t *in_parent; /* the parent's row for each unknown of the rim */
  int32_t *in_vector; /* and its place in a solve's vector */
} bfs_front;

/* Consecutive fronts: a subtree, or a chain above the subtrees. In a solve, a job has its own copy of its
 * last front's rim, so that no two threads add to one value. */
typedef struct bfs_front_job {
  bfsens_index begin, end;
  int32_t *originals; /* what those copies stand for */
  int stage;
  double cost;
} bfs_front_job;

/* Jobs that need only earlier stages, and so can run side by side. */
typedef struct bfs_front_stage {
  const bfs_front_job *jobs;
  bfsens_index job_count, entries;
  double flops;
} bfs_front_stage;

typedef struct bfs_tree {
  bfs_cells cells;
  const bfs_layout *layout;
  bfsens_index front_count, entries;
  bfs_front *fronts; /* each subtree is consecutive, and ends with its root */
  int widest;        /* the most rows of any front */

  bfsens_index *next_cell;
  int32_t *in_front;          /* for each place of each cell: its row in the cell's front, or -1 if fixed */
  int32_t *in_vector;         /* for each unknown */
  bfsens_index vector_length; /* the unknowns, then the jobs' copies */

  int stage_count;
  bfs_front_stage *stages;
} bfs_tree;

/* Only the `size`, `count`, `index` and `weight` of the layout are read. It must outlive the tree, as must
 * the arrays of the cells. Its order of elimination decides which patches merge first. Where each node
 * carries many unknowns, as with coupled harmonics, it is enough that those of one harmonic come first, in a
 * good order. */
bfsens_status bfs_tree_create(bfs_pool *pool, const bfs_cells *cells, const bfs_layout *layout,
                              const bfs_tree **tree);

/* The operations of a real factorisation; a complex one takes four times as many. */
double bfs_tree_flops(const bfs_tree *tree);

#endif
