/* From the settings to a base flow. */
#ifndef BFS_STUDY_BASE_FLOW_H
#define BFS_STUDY_BASE_FLOW_H

#include "study/subject.h"

/* Solves flow `index` of the list of Re or viscosities, from the one before, which is NULL for the first. */
bfsens_status bfs_base_flow_solve(bfs_subject *s, bfsens_index index, const bfs_subject *previous);

/* The state of the base flow. */
bfsens_status bfs_base_flow_state(bfs_pool *memory, const bfs_subject *s, double **state);

#endif
