/* --adapt: refines the mesh until the main figure of a study is within a tolerance. */
#ifndef BFS_STUDY_ADAPT_H
#define BFS_STUDY_ADAPT_H

#include "study/accuracy.h"
#include "study/analysis.h"

/* Replaces the flow and the space of a subject that has nothing else yet, and sets `s->adaptation`. If the
 * tolerance is out of reach, it warns, and leaves the finest mesh that it got to. */
bfsens_status bfs_adapt(bfs_subject *s, const bfs_analysis *a);

/* Whether this is the answer that the last cycle had. If so, it sets the error and the figure of `accuracy`.
 */
bool bfs_adaptation_covers(const bfs_subject *s, const bfs_answer *answer, bfs_mesh_error *accuracy);

#endif
