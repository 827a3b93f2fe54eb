/* From the settings to a control, and its tensor. */
#ifndef BFS_STUDY_CONTROL_H
#define BFS_STUDY_CONTROL_H

#include "study/subject.h"

/* Makes `s->control`, and reads the profile into `s->vector` if there is one. */
bfsens_status bfs_subject_prepare_control(bfs_subject *s);

/* As bfsens_control_carry_vector(), for the vector of each spanwise harmonic. */
bfsens_status bfs_carry_harmonics(bfs_pool *pool, const bfsens_control *from, const double *vectors,
                                  int harmonics, const bfsens_control *to, double **carried);

/* The objective and the control. */
bfsens_status bfs_subject_prepare_tensor(bfs_subject *s);

/* The tensor at a wavenumber, or at 0 that of a 2D control. */
bfsens_status bfs_subject_tensor(const bfs_subject *s, double beta, bfsens_tensor **tensor);

/* The tensor at a wavenumber, and the given control vector or else the optimal one. */
bfsens_status bfs_control_choose(bfs_pool *memory, const bfs_subject *s, double beta, bfsens_tensor **tensor,
                                 const double **vector);

bfsens_parity bfs_control_parity(const bfs_settings *o);
bfsens_goal bfs_control_goal(const bfs_settings *o);

#endif
