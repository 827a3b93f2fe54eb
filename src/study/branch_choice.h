/* --branch: which of several steady flows a study is about. */
#ifndef BFS_STUDY_BRANCH_CHOICE_H
#define BFS_STUDY_BRANCH_CHOICE_H

#include "study/subject.h"

/* Called once `s->flow` is solved, if the setting is given. It may replace that flow by one on the same
 * space. */
bfsens_status bfs_choose_branch(bfs_subject *s);

#endif
