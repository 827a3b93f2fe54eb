/* Merging cells into patches, and patches into larger ones, until none has a neighbour. */
#ifndef BFS_LINALG_PATCHES_H
#define BFS_LINALG_PATCHES_H

#include "linalg/cells.h"
#include "linalg/system.h"

/* A patch eliminates its `inner` unknowns, which no cell outside it touches, and shares its `rim`. */
typedef struct bfs_patch {
  int inner, rim;
  bfsens_index parent; /* -1 for a root */
} bfs_patch;

/* The places of all cells are counted through: `width` for each cell. */
typedef struct bfs_patches {
  bfsens_index count;
  bfs_patch *items;            /* each comes after its children */
  bfsens_index *of_cell;       /* the patch whose matrix takes that of the cell */
  bfsens_index *of_unknown;    /* the patch that eliminates it */
  bfsens_index *latest_place;  /* of each unknown: the start of the list of the places that it drives */
  bfsens_index *earlier_place; /* of each place: the next in that list, or -1 */
} bfs_patches;

/* An unknown that no cell touches gives BFSENS_ERROR_SINGULAR without a message. */
bfsens_status bfs_patches_create(bfs_pool *pool, const bfs_cells *cells, const bfs_layout *layout,
                                 bfs_patches *patches);

/* The entries that the factors of a patch hold, and the operations that make them. */
static inline bfsens_index bfs_patch_entries(bfs_patch patch) {
  return patch.inner * (patch.inner + 2 * (bfsens_index)patch.rim);
}
double bfs_patch_flops(bfs_patch patch);

/* About the time that a patch takes in one factorisation and its solves, in nanoseconds. */
double bfs_patch_cost(bfs_patch patch);

#endif
