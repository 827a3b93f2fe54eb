/* The study `optimize`: the optimal controls at each wavenumber, and the optimal 2D one. */
#ifndef BFS_STUDY_ANALYSES_OPTIMIZE_H
#define BFS_STUDY_ANALYSES_OPTIMIZE_H

#include "study/analysis.h"

/* The best wavenumber for the given control if there is one, and otherwise for the optimal one. */
bfsens_status bfs_control_find_best(bfs_subject *s, double low, double high, bfs_record *tried, double *beta);

#endif
