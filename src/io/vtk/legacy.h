/* VTK's legacy format, versions 2 to 5.1: keywords in text, each followed by text or by big-endian numbers.
 */
#ifndef BFS_IO_VTK_LEGACY_H
#define BFS_IO_VTK_LEGACY_H

#include "io/vtk/dataset.h"

bool bfs_vtk_is_legacy(bfs_span content);

/* Adds the file's one piece. */
bfsens_status bfs_vtk_read_legacy(bfs_vtk_dataset *dataset, const char *path, bfs_span content);

#endif
