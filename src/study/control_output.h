/* From a control vector to its files, and to the details from which it is drawn. */
#ifndef BFS_STUDY_CONTROL_OUTPUT_H
#define BFS_STUDY_CONTROL_OUTPUT_H

#include "study/subject.h"

/* If there is a folder, writes a control as NAME.csv, which --profile reads, and shows it to the
 * observer. `title` says what it is, and `beta` may be NaN. Only at BFS_DEPTH_FIELDS. */
bfsens_status bfs_control_show(bfs_subject *s, const double *vector, const char *name, const char *title,
                               double beta);

/* Keeps what a wall control applies in a result, as "_profile". */
bfsens_status bfs_control_keep(const bfs_subject *s, bfs_record *result, const double *vector);

/* Writes those of the flow's results at a positive wavenumber as controls.csv, or as control.csv if there is
 * one. */
bfsens_status bfs_control_write_kept(const bfs_subject *s);

/* If the setting `tensor` is on, writes the tensor and the norm as dense matrices. */
bfsens_status bfs_control_write_tensor(const bfs_subject *s, bfsens_tensor *tensor);

#endif
