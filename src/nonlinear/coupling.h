/* The cell matrices of J + shift M on a group of waves, with every pair of them coupled. */
#ifndef BFS_NONLINEAR_COUPLING_H
#define BFS_NONLINEAR_COUPLING_H

#include "linalg/cells.h"
#include "nonlinear/planes.h"

/* Some waves of a span, by their places in it. */
typedef struct bfs_wave_group {
  int count;
  int waves[BFS_MAX_HARMONICS + 1];
} bfs_wave_group;

/* The cells of a series of so many waves. A cell's values run through u, v, w and p of each wave in turn. */
bfsens_status bfs_coupling_cells(bfs_pool *pool, const bfsens_space *space, int waves, bfs_cells *cells);

/* The linearisation must outlive the matrices. Whoever fills them needs bfs_blas_reserve(). */
bfsens_status bfs_coupling_matrices(bfs_pool *pool, const bfs_linearization *linear,
                                    const bfs_wave_group *group, bfs_cell_matrices *matrices);

#endif
