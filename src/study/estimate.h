/* --estimate-error: the error of each figure, from the same analysis at the next two orders. */
#ifndef BFS_STUDY_ESTIMATE_H
#define BFS_STUDY_ESTIMATE_H

#include "study/analysis.h"

/* Adds the map "errors" to the report and to each result, and lists under "not_converging" the figures whose
 * estimate cannot be trusted. */
bfsens_status bfs_estimate_errors(bfs_subject *s, const bfs_analysis *a);

#endif
