/* What every study says about its base flow. */
#ifndef BFS_STUDY_FLOW_REPORT_H
#define BFS_STUDY_FLOW_REPORT_H

#include "study/analysis.h"

/* The figures of the report that have a discretisation error. */
extern const bfs_figures bfs_flow_figures[];

/* Makes `s->report`. */
bfsens_status bfs_flow_report(bfs_subject *s);

#endif
