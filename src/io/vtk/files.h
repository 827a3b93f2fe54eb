/* From a path to a dataset, through the files that list other files: .vtm, .pvtu and .pvd. */
#ifndef BFS_IO_VTK_FILES_H
#define BFS_IO_VTK_FILES_H

#include "io/vtk/dataset.h"

/* Its messages name the file at fault. */
bfsens_status bfs_vtk_read(bfs_vtk_dataset *dataset, const char *path);

#endif
