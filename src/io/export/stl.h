/* A deformed wall as a closed surface. If the walls of the control are all on bodies within the fluid, it
 * bounds those bodies. Otherwise it bounds the fluid. The planes z = 0 and z = span close it. */
#ifndef BFS_IO_EXPORT_STL_H
#define BFS_IO_EXPORT_STL_H

#include "io/export/design.h"

bfsens_status bfs_export_stl(const bfs_export *design, const char *path);

#endif
