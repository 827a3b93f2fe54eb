/* A control from a CSV file. */
#ifndef BFS_IO_PROFILE_H
#define BFS_IO_PROFILE_H

#include "core/memory.h"

#include <bfsens/io.h>

/* Gives a control vector for each spanwise harmonic that the file has, one after another. */
bfsens_status bfs_read_harmonics(bfs_pool *pool, const bfsens_control *control, const char *path,
                                 double **vectors, int *harmonics);

#endif
