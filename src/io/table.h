/* A control or an inflow, as a CSV file lists it. */
#ifndef BFS_IO_TABLE_H
#define BFS_IO_TABLE_H

#include "core/memory.h"

#include <bfsens/io.h>

/* The columns of harmonic k > 1 of a control have the names of the first, with this and k after them. */
#define BFS_HARMONIC_SUFFIX "_harmonic_"

/* The arguments of bfsens_control_interpolate(). A control has such values for each harmonic in turn. */
typedef struct bfs_table {
  bfsens_abscissa abscissa;
  bfsens_index rows;
  int components, harmonics;
  double *positions, *values;
} bfs_table;

/* Reads a profile of 1 or 3 components into the pool. */
bfsens_status bfs_table_read(bfs_pool *pool, const char *path, int components, bfs_table *table);

/* Reads an inflow: u and v, of which a missing one is 0, or else one normal speed. */
bfsens_status bfs_table_read_inflow(bfs_pool *pool, const char *path, bfs_table *table);

/* Reads a force at points in any order. The positions are x, and the values y and then the three components,
 * of which a missing one is 0. */
bfsens_status bfs_table_read_force(bfs_pool *pool, const char *path, bfs_table *table);

#endif
