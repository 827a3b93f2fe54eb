/* The study `design`: whether a design holds on a finer discretisation than the one that it was found on,
 * and whether its flow is stable. */
#ifndef BFS_STUDY_ANALYSES_DESIGN_CHECK_H
#define BFS_STUDY_ANALYSES_DESIGN_CHECK_H

#include "study/subject.h"

#include <bfsens/design.h>

/* Adds to a result "more_harmonics" and "next_order", each with the changes under the design and under the
 * small-amplitude optimum, and warns if either casts doubt on it. Then adds the "stability" of its flow. */
bfsens_status bfs_check_design(const bfs_subject *s, const bfsens_design *design, bfs_record *result);

#endif
