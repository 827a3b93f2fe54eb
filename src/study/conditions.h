/* From the settings to the conditions of a flow. */
#ifndef BFS_STUDY_CONDITIONS_H
#define BFS_STUDY_CONDITIONS_H

#include "study/subject.h"

/* Those of a saved flow, which may be NULL, hold under the new ones, unless these come with a mesh of their
 * own. */
bfsens_status bfs_subject_conditions(const bfs_subject *s, const bfsens_flow *saved,
                                     bfsens_conditions **conditions);

#endif
