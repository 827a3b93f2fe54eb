/* Profiles along a wall, as the rows of a file. */
#ifndef BFS_IO_WALL_ROWS_H
#define BFS_IO_WALL_ROWS_H

#include "sensitivity/actuation.h"

typedef struct bfs_wall_rows {
  bfsens_index count, columns;
  const double *points; /* x, y and s of each row */
  const double *values; /* column by column */
} bfs_wall_rows;

/* Replaces rows at the points of a wall control by `parts` times as many, on the control's own polynomials.
 * A reader joins rows by straight lines, so its error falls as the square of that. */
bfsens_status bfs_wall_rows_refine(bfs_pool *pool, const bfs_wall *wall, int parts, bfs_wall_rows *rows);

#endif
