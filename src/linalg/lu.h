/* Sparse LU factors of a system on its free unknowns, by UMFPACK or by the context's own solver. */
#ifndef BFS_LINALG_LU_H
#define BFS_LINALG_LU_H

#include "linalg/system.h"

/* What all systems with one pattern and one layout share. It is filled on first use, from any thread. */
typedef struct bfs_analysis bfs_analysis;

struct bfs_entries;

/* A counted object. Solves may run in parallel. */
typedef struct bfs_lu bfs_lu;

/* The layout is already in the order of elimination, and must outlive the analysis and its factors. */
bfsens_status bfs_analysis_create(bfs_pool *pool, const bfs_layout *layout, struct bfs_entries *entries,
                                  bfs_analysis **analysis);

/* About how much memory a factorisation takes while it runs. */
bfsens_status bfs_analysis_bytes(bfs_analysis *analysis, const bfs_system *system, double *bytes);

/* The blocks of the system must outlive the factors. */
bfsens_status bfs_lu_create(bfs_analysis *analysis, const bfs_system *system, bfs_lu **lu);

/* Solves on whole vectors: fixed rows of the load are ignored, and fixed values of x are 0. They may be the
 * same array. */
bfsens_status bfs_lu_solve(const bfs_lu *lu, bool transpose, const double *load, double *x);

/* The memory that the factors hold. */
double bfs_lu_bytes(const bfs_lu *lu);

#endif
