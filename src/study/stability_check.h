/* The check that the base flow is stable, which the whole method assumes. */
#ifndef BFS_STUDY_STABILITY_CHECK_H
#define BFS_STUDY_STABILITY_CHECK_H

#include "study/analysis.h"

/* Called once for each flow, before anything is built on it. The run puts the context's own setting back. */
bfsens_status bfs_stability_check_begin(bfs_subject *s);

/* Called once for each flow, after its points. Each of `s->results` has the "beta" that was used. */
bfsens_status bfs_stability_check_end(bfs_subject *s, const bfs_analysis *a);

#endif
