/* Fields at the points of --probe. */
#ifndef BFS_STUDY_PROBES_H
#define BFS_STUDY_PROBES_H

#include "study/subject.h"

/* The figures of each probe that have a discretisation error. */
#define BFS_PROBE_FIGURES "u v w p u_imag v_imag w_imag p_imag frequency"

/* Adds to `r` a list "probes", with the values of a state at each. */
bfsens_status bfs_probe_state(const bfs_subject *s, bfs_record *r, const double *state);
bfsens_status bfs_probe_complex_state(const bfs_subject *s, bfs_record *r, const double *state);

#endif
