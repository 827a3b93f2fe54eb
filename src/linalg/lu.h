/* LU factors of a system on its free unknowns, whose accuracy has been checked. */
#ifndef BFS_LINALG_LU_H
#define BFS_LINALG_LU_H

#include "linalg/entries.h"

/* The symbolic factorisation, which all systems with one pattern and one layout share. It is filled on first
 * use, from any thread. */
typedef struct bfs_symbolic bfs_symbolic;

/* A counted object. Solves may run in parallel. */
typedef struct bfs_lu bfs_lu;

/* The layout is already in the order of elimination. It must outlive this and its factors, as must
 * the entries. Without entries, the whole sparse matrix is factored. */
bfsens_status bfs_symbolic_create(bfs_pool *pool, const bfs_layout *layout, const bfs_entries *entries,
                                  bfs_symbolic **symbolic);

/* About how much memory a factorisation takes while it runs on one thread. */
bfsens_status bfs_symbolic_bytes(bfs_symbolic *symbolic, const bfs_system *system, double *bytes);

/* The blocks of the system must outlive the factors. */
bfsens_status bfs_lu_create(bfs_symbolic *symbolic, const bfs_system *system, bfs_lu **lu);

/* Solves on whole vectors: fixed rows of the load are ignored, and fixed values of x are 0. They may be the
 * same array. */
bfsens_status bfs_lu_solve(const bfs_lu *lu, bool transpose, const double *load, double *x);

/* The same in place for `count` vectors, one after another, which is quicker than one by one. */
bfsens_status bfs_lu_solve_many(const bfs_lu *lu, bool transpose, int count, double *x);

/* The memory that the factors hold. */
double bfs_lu_bytes(const bfs_lu *lu);

/* False if the factors are those of the whole sparse matrix. */
bool bfs_lu_is_condensed(const bfs_lu *lu);

#endif
