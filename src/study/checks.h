/* The checks that follow the points of a flow: its stability, its mesh, and the error estimate. */
#ifndef BFS_STUDY_CHECKS_H
#define BFS_STUDY_CHECKS_H

#include "study/analysis.h"

/* A sweep keeps what they find, so that a later run with the same points need not repeat them. */
bfsens_status bfs_run_checks(bfs_subject *s, const bfs_analysis *a);

#endif
