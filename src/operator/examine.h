/* The unstable modes of a flow at given wavenumbers, or over a range of them. */
#ifndef BFS_OPERATOR_EXAMINE_H
#define BFS_OPERATOR_EXAMINE_H

#include "operator/record.h"

/* A list in a pool. */
typedef struct bfs_examinations {
  bfs_pool *pool;
  int count;
  bfs_examination *items;
} bfs_examinations;

/* Adds one that is yet to be made, unless it is there. The list is kept in order of wavenumber. */
bfsens_status bfs_examinations_add(bfs_examinations *list, double beta, bfsens_parity parity, bfs_look look);

/* The one whose leader is the least stable; NULL if no mode was seen. */
bfs_examination *bfs_examinations_leader(const bfs_examinations *list);

/* Makes those of the list that the flow does not remember, in parallel. */
bfsens_status bfs_examine(const bfsens_flow *flow, bfs_examinations *list);

/* Makes a glance with the factors of A at its wavenumber and parity. */
bfsens_status bfs_examine_quickly(const bfsens_flow *flow, const bfs_solver *solver, bfs_examination *glance);

/* Has the flow remember a search that was made at its own order. */
bfsens_status bfs_examination_adopt(const bfsens_flow *flow, bfs_harmonic harmonic,
                                    const bfs_findings *findings);

/* Finds the leader at the flow's own order, if that is not known. */
bfsens_status bfs_examination_refine(const bfsens_flow *flow, bfs_examination *examination);

#endif
