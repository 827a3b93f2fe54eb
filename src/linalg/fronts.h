/* LU factors by static condensation on many levels, with no global matrix. */
#ifndef BFS_LINALG_FRONTS_H
#define BFS_LINALG_FRONTS_H

#include "linalg/cells.h"
#include "linalg/system.h"

/* The tree of patches and its index maps, which all matrices on the same cells and layout share. */
typedef struct bfs_tree bfs_tree;

/* The factors of one matrix. Solves may run in parallel. */
typedef struct bfs_fronts bfs_fronts;

/* Single precision halves the memory and the time, and suits a preconditioner. */
typedef enum bfs_precision { BFS_DOUBLE, BFS_SINGLE } bfs_precision;

/* Only the `size`, `count`, `index` and `weight` of the layout are read, and they must outlive the tree. Its
 * order of elimination decides which patches merge first. Where each node carries many unknowns, as with
 * coupled harmonics, it is enough that those of one harmonic come first, in a good order. */
bfsens_status bfs_tree_create(bfs_pool *pool, const bfs_cells *cells, const bfs_layout *layout,
                              const bfs_tree **tree);

/* The operations of a real factorisation; a complex one takes four times as many. */
double bfs_tree_flops(const bfs_tree *tree);

/* The memory that factors hold, and the most that making them takes. */
double bfs_tree_factor_bytes(const bfs_tree *tree, bool is_complex, bfs_precision precision);
double bfs_tree_peak_bytes(const bfs_tree *tree, bool is_complex, bfs_precision precision, int threads);

/* Factors P^T A P on the context's threads. Pivots are sought within each patch only, so the caller judges
 * the residual. A pivot of 0 gives BFSENS_ERROR_SINGULAR without a message. */
bfsens_status bfs_fronts_create(bfs_pool *pool, const bfs_tree *tree, const bfs_cell_matrices *matrices,
                                bfs_precision precision, const bfs_fronts **fronts);

/* Solves in place for `count` whole vectors, one after another, which are complex if the matrix is. Fixed
 * rows of a load are ignored, and fixed values of a solution are 0. The transpose is not conjugated. */
bfsens_status bfs_fronts_solve(const bfs_fronts *fronts, bool transpose, int count, double *x);

#endif
