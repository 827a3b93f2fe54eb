/* The best wavenumber for any figure. */
#ifndef BFS_STUDY_SEARCH_H
#define BFS_STUDY_SEARCH_H

#include "study/analysis.h"

/* The range of --beta, or the default one for this geometry. */
void bfs_search_range(const bfs_subject *s, double *low, double *high);

/* Finds the wavenumber of lowest merit, and lists [beta, figure] for each that it tries. */
bfsens_status bfs_search_best(bfs_subject *s, bfs_point_fn point, const char *figure, double low, double high,
                              bfs_record *tried, double *beta);

#endif
