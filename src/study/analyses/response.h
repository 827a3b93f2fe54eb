/* What `optimize` and `evaluate` say of a control: its effect, term by term. */
#ifndef BFS_STUDY_ANALYSES_RESPONSE_H
#define BFS_STUDY_ANALYSES_RESPONSE_H

#include "study/analysis.h"

extern const bfs_figures bfs_response_figures[];

/* Whether the figures at the present depth include the second harmonic, which costs a factorisation. */
bool bfs_wants_second_harmonic(const bfs_subject *s);

/* Adds a result, from a value for each bfsens_quantity up to BFSENS_PEAK_Y. */
enum { BFS_FIGURE_COUNT = BFSENS_PEAK_Y + 1 };
bfs_record *bfs_result_from_figures(const bfs_subject *s, bfs_record *results, double beta,
                                    const double figures[BFS_FIGURE_COUNT]);
bfsens_status bfs_result_from_response(const bfs_subject *s, bfs_record *results, double beta,
                                       bfsens_response *response, bfs_record **result);

/* Keeps a response and its control as those of the main result, and writes their files. */
bfsens_status bfs_response_keep(bfs_subject *s, bfsens_response *response, const double *vector,
                                const char *title);

/* The effect of `s->vector` at a wavenumber, which may be 0. */
bfsens_status bfs_evaluate_point(bfs_subject *s, double beta, bfs_record *results);

#endif
