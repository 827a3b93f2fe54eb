/* The setting `import`: another program's flow as the start of the base flow. */
#ifndef BFS_STUDY_IMPORT_H
#define BFS_STUDY_IMPORT_H

#include "study/subject.h"

/* Reads the file into `s->imported`. */
bfsens_status bfs_import_begin(bfs_subject *s);

/* Converges it into `s->flow`, and says in `s->import_report` how far it moved. */
bfsens_status bfs_import_solve(bfs_subject *s, const bfsens_conditions *conditions);

#endif
