/* Which entries of a sparse matrix each cell couples. With these, cell matrices are added to a sparse matrix
 * without a search, and a system of sparse blocks is cut into cell matrices again. */
#ifndef BFS_LINALG_ENTRIES_H
#define BFS_LINALG_ENTRIES_H

#include "linalg/cells.h"
#include "linalg/system.h"

enum { BFS_MAX_COMPONENTS = 4, BFS_MAX_PATTERNS = 3 };

/* For each cell, by columns, where the entries of its block are stored. One that several cells share belongs
 * to the first; the others list its complement, ~place. */
typedef struct bfs_cell_places {
  const bfsens_index *pattern; /* the `starts` of the matrices that it serves */
  int rows, columns;
  int32_t *places;
} bfs_cell_places;

/* A whole vector holds its components one after another, and so do the places of a cell. */
typedef struct bfs_entries {
  bfs_cells cells;
  int component_count, pattern_count;
  bfs_incidence components[BFS_MAX_COMPONENTS];
  bfs_cell_places patterns[BFS_MAX_PATTERNS];
} bfs_entries;

/* The last component is the constraint. The incidences must outlive the entries. */
bfsens_status bfs_entries_create(bfs_pool *pool, bfsens_index cell_count, int component_count,
                                 const bfs_incidence *components, bfs_entries **entries);

/* Makes the pattern of a matrix known, whose rows and columns are the nodes of these two components. */
bfsens_status bfs_entries_add_pattern(bfs_pool *pool, bfs_entries *entries, const bfs_sparse *matrix,
                                      int row_component, int column_component);

/* NULL if the matrix has no known pattern. */
const bfs_cell_places *bfs_entries_of(const bfs_entries *entries, const bfs_sparse *matrix);

/* Adds the block of a cell, by columns, to a matrix. */
void bfs_cell_places_add(const bfs_cell_places *places, bfsens_index cell, const double *block,
                         bfs_sparse *matrix);

/* Cuts a system into cell matrices, whose `fill` is NULL if some block has no known pattern. They last as
 * long as the pool and the system. */
bfsens_status bfs_entries_cut(bfs_pool *pool, const bfs_entries *entries, const bfs_system *system,
                              bfs_cell_matrices *matrices);

#endif
