/* From --objective to an objective, and the modes that it may need. */
#ifndef BFS_STUDY_OBJECTIVE_H
#define BFS_STUDY_OBJECTIVE_H

#include "study/subject.h"

/* Makes `s->objective`, and adds it to the report. */
bfsens_status bfs_subject_prepare_objective(bfs_subject *s);

/* The modes that --shift and --antisymmetric ask for. */
bfsens_status bfs_subject_find_modes(const bfs_subject *s, double beta, bfsens_index count,
                                     bfsens_modes **modes);

bfsens_parity bfs_modes_parity(const bfs_settings *o);

/* Fails unless this mode, counted from 1, has converged. */
bfsens_status bfs_modes_require(const bfsens_modes *modes, int mode);

/* RE and IM of --shift, or 0. */
double bfs_shift_part(const bfs_settings *o, int part);

#endif
