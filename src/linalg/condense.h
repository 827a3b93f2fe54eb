/* Static condensation of a real matrix: small groups of unknowns, such as those inside a cell or two, are
 * eliminated as dense blocks, and the sparse solver gets the Schur complement on the others. */
#ifndef BFS_LINALG_CONDENSE_H
#define BFS_LINALG_CONDENSE_H

#include "linalg/sparse.h"

enum { BFS_MOST_INNER = 40, BFS_MOST_RIM = 256 };

typedef struct bfs_group {
  int inner, rim;        /* how many unknowns it has, and how many kept ones they couple to */
  bfsens_index *members; /* the inner ones, then those of the rim, each in ascending order */
  bfsens_index offset;   /* of its values */
} bfs_group;

/* What all matrices of one pattern share. */
typedef struct bfs_condensation {
  bfsens_index size, group_count, value_count;
  bfs_group *groups;
  bfsens_index *place; /* of each unknown among the kept ones, or -1 less its group */
  bfs_sparse schur;    /* a pattern */
} bfs_condensation;

/* The dense factors of one matrix. */
typedef struct bfs_blocks {
  const bfs_condensation *plan;
  double *values;
  int *pivots;
} bfs_blocks;

/* The pattern is in the order of elimination. There are no groups if they would not pay. */
bfsens_status bfs_condensation_create(bfs_pool *pool, const bfs_sparse *pattern, bfs_condensation *plan);

/* Factors the groups, and gives the values of the Schur complement from `schur_pool`. A singular group gives
 * BFSENS_ERROR_SINGULAR without a message, since the whole matrix may well be regular. */
bfsens_status bfs_condense(bfs_pool *pool, const bfs_condensation *plan, const bfs_sparse *matrix,
                           bfs_blocks *blocks, bfs_pool *schur_pool, bfs_sparse *schur);

/* The two halves of a solve, before and after that with the Schur complement. `whole` holds the load, then
 * what the second half needs, and at last the solution. */
void bfs_blocks_reduce(const bfs_blocks *blocks, bool transpose, double *whole, double *kept);
void bfs_blocks_expand(const bfs_blocks *blocks, bool transpose, const double *kept, double *whole);

#endif
