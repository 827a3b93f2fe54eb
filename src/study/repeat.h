/* An analysis again, on another discretisation of the same flow. Call these between two bfs_run_mute(). */
#ifndef BFS_STUDY_REPEAT_H
#define BFS_STUDY_REPEAT_H

#include "study/analysis.h"

/* Makes `other`, an empty subject, that of `flow`, with its report, its objective and its control. */
bfsens_status bfs_repeat_prepare(bfs_subject *other, const bfs_subject *s, const bfs_analysis *a,
                                 const bfsens_flow *flow);

/* Computes `other->results`, at the wavenumbers of `results`. */
bfsens_status bfs_repeat_points(bfs_subject *other, const bfs_analysis *a, const bfs_record *results);

#endif
