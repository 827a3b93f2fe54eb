/* The setting `export`: the design, in the files of a 3D code. Without it, or without a folder, these do
 * nothing. */
#ifndef BFS_STUDY_EXPORT_H
#define BFS_STUDY_EXPORT_H

#include "study/subject.h"

/* `vectors` holds a control vector for each harmonic. A study at finite amplitude that has several
 * wavenumbers or amplitudes gets a folder for each. */
bfsens_status bfs_export_design(const bfs_subject *s, const double *vectors, int harmonics, double beta,
                                double amplitude);

/* The same for the given control or the optimal one, at each value of the setting `amplitude`. */
bfsens_status bfs_export_amplitudes(const bfs_subject *s, const double *vector, double beta);

#endif
