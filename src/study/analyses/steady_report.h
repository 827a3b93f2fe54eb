/* What every study says of a steady 3D flow. */
#ifndef BFS_STUDY_ANALYSES_STEADY_REPORT_H
#define BFS_STUDY_ANALYSES_STEADY_REPORT_H

#include "study/subject.h"

/* Adds to a result its harmonics, its folds, its line across the span, and what --probe, --vtu-3d and --bloch
 * ask for. */
bfsens_status bfs_report_steady(const bfs_subject *s, bfsens_steady *steady, bfs_record *result);

#endif
