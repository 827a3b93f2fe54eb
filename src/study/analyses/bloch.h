/* The study `validate` with --bloch: the stability of the controlled flow. */
#ifndef BFS_STUDY_ANALYSES_BLOCH_H
#define BFS_STUDY_ANALYSES_BLOCH_H

#include "study/subject.h"

/* Adds to a result the eigenvalues of the families of --bloch. */
bfsens_status bfs_report_bloch_eigenvalues(const bfs_subject *s, bfsens_steady *steady, bfs_record *result);

/* Adds to the last of the results, which are by rising amplitude, the amplitude at which each family turns
 * unstable. */
bfsens_status bfs_report_bloch_onsets(const bfs_subject *s, bfsens_steady *steady, const bfs_record *results);

#endif
