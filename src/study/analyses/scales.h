/* What `validate` and `simulate` choose for themselves, from the flow's own scales. */
#ifndef BFS_STUDY_ANALYSES_SCALES_H
#define BFS_STUDY_ANALYSES_SCALES_H

#include "study/subject.h"

/* A ladder of amplitudes has the rungs 1, 2 and 5 in each decade. Its first is well within the linear range,
 * and the flow is left near there. */
bfsens_status bfs_ladder_start(bfsens_steady *steady, double *amplitude);

/* The rung after the results so far, or NaN once they reach well beyond that range. */
double bfs_ladder_next(const bfsens_steady *steady, const bfs_record *results);

/* The time step and the duration of a simulation. */
double bfs_usual_time_step(const bfs_subject *s);
double bfs_usual_duration(const bfs_subject *s, double time_step);

/* Warns if an oscillation that was measured has too few steps in its period. */
void bfs_check_time_step(const bfs_subject *s, double time_step, double omega);

#endif
