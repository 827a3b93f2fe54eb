/* Boundaries that the settings choose by position, such as x:0. */
#ifndef BFS_STUDY_PLACES_H
#define BFS_STUDY_PLACES_H

#include "study/subject.h"

/* Replaces a mesh by one that has a boundary for each place that the settings name. Where places are needed,
 * it refuses edges that are left without a condition. */
bfsens_status bfs_places_tag(const bfs_subject *s, bfsens_mesh **mesh);

#endif
