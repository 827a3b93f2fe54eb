/* The working memory of OpenBLAS. */
#ifndef BFS_LINALG_BLAS_H
#define BFS_LINALG_BLAS_H

#include "core/memory.h"

/* Call this before anything that uses the BLAS. It makes sure of a buffer there until the pool ends,
 * which must be on the same thread. */
bfsens_status bfs_blas_reserve(bfs_pool *pool);

#endif
