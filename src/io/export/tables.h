/* A design as lists of points and vectors. */
#ifndef BFS_IO_EXPORT_TABLES_H
#define BFS_IO_EXPORT_TABLES_H

#include "io/export/design.h"

bfsens_status bfs_export_csv(const bfs_export *design, const char *path);
bfsens_status bfs_export_openfoam(const bfs_export *design, const char *folder);

#endif
