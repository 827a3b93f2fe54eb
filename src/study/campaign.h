/* The loop over the base flows of a study, which fills its document. */
#ifndef BFS_STUDY_CAMPAIGN_H
#define BFS_STUDY_CAMPAIGN_H

#include "study/analysis.h"

/* `s` is an empty subject. It is that of each flow in turn, and is left as that of the last. */
bfsens_status bfs_campaign_run(bfs_subject *s, const bfs_analysis *a);

#endif
