/* Which settings go together. All of this is checked before anything is computed. */
#ifndef BFS_STUDY_SETTINGS_RULES_H
#define BFS_STUDY_SETTINGS_RULES_H

#include "study/settings/settings.h"

/* Refuses settings that clash, that lack one that they need, or that would have no effect. */
bfsens_status bfs_rules_check(const bfs_settings *o);

#endif
