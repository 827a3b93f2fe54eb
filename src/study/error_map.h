/* Where the mesh causes the error of an answer, and a mesh that is finer there. */
#ifndef BFS_STUDY_ERROR_MAP_H
#define BFS_STUDY_ERROR_MAP_H

#include "study/answer.h"

/* Adds to the error of each cell, for elements of one order less than the answer's. */
bfsens_status bfs_map_answer_errors(const bfs_question *question, const bfs_answer *answer, double *errors);

/* The same for the velocity of a flow, which serves where there is no answer. */
bfsens_status bfs_map_flow_errors(const bfsens_flow *flow, double *errors);

/* The vertex round which most of the error lies. */
bfsens_status bfs_find_worst_place(const bfsens_mesh *mesh, const double *errors, double xy[2]);

/* Refines the fewest cells that hold a share of the error. */
bfsens_status bfs_refine_by_errors(const bfsens_flow *flow, const double *errors, double share,
                                   bfsens_mesh **finer);

#endif
