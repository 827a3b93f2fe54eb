/* Work that a later run can take up. It is filed under a digest of its settings, so that a run with other
 * settings never finds it. */
#ifndef BFS_STUDY_RESUME_H
#define BFS_STUDY_RESUME_H

#include "study/subject.h"

/* Whether there is a folder, and every input can be told from any other. That is not so of a handle or a
 * pipe, unless it gives the mesh. */
bool bfs_resume_is_possible(const bfs_subject *s);

/* Whether that is so, and the study has several flows or wavenumbers. */
bool bfs_resume_applies(const bfs_subject *s);

/* Where some work on this flow is kept, less an extension. The name is a digest of `work`, `number` and all
 * the settings that it depends on, the content of input files included. */
bfsens_status bfs_resume_path(bfs_subject *s, const char *work, double number, const char **path);

/* A record with a list of "results". `*r` is NULL if no whole one is there. Every process must call this. */
bfsens_status bfs_resume_load(const bfs_subject *s, const char *path, bfs_record **r);
bfsens_status bfs_resume_save(const bfs_subject *s, const char *path, const bfs_record *r);

/* A record of results, with the run's warnings from the one numbered `first_warning` on, and the way to give
 * those again. */
bfs_record *bfs_resume_record(const bfs_subject *s, bfs_record *results, bfsens_index first_warning);
void bfs_resume_repeat_warnings(const bfs_subject *s, const bfs_record *r);

#endif
