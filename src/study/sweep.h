/* The points of one flow: taken from an earlier run, shared among threads or processes, and saved as they
 * come. */
#ifndef BFS_STUDY_SWEEP_H
#define BFS_STUDY_SWEEP_H

#include "study/analysis.h"

/* How many points of one flow can be computed apart. */
bfsens_index bfs_point_count(const bfs_settings *o, const bfs_analysis *a);

/* Computes the points into `s->results` and the document's, which keep those that were finished after a
 * failure. */
bfsens_status bfs_compute_points(bfs_subject *s, const bfs_analysis *a);

#endif
