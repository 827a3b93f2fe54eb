/* Whether the mesh resolves the main figure of a study, which is `a->figure` in the best of its results. */
#ifndef BFS_STUDY_MESH_CHECK_H
#define BFS_STUDY_MESH_CHECK_H

#include "study/analysis.h"

/* Called for each flow once it is solved, and before anything is built on it. With --adapt, it replaces
 * `s->flow` and `s->space`. */
bfsens_status bfs_mesh_check_begin(bfs_subject *s, const bfs_analysis *a);

/* Called for each flow, after its points and its stability check. */
bfsens_status bfs_mesh_check_end(bfs_subject *s, const bfs_analysis *a);

#endif
