/* Which arrays of a file are its velocity, and the labels of its boundaries. */
#ifndef BFS_IO_VTK_ARRAYS_H
#define BFS_IO_VTK_ARRAYS_H

#include "io/vtk/dataset.h"

/* A vector, or two scalars. Both are on the points, or both on the cells. */
typedef struct bfs_vtk_velocity {
  const bfs_vtk_array *first, *second;
} bfs_vtk_velocity;

/* Whether the array could be either, so that its values must be read. */
bool bfs_vtk_wants(const bfs_vtk_dataset *dataset, const bfs_vtk_array *array);

bfsens_status bfs_vtk_find_velocity(const bfs_vtk_dataset *dataset, const bfs_vtk_piece *piece,
                                    bfs_vtk_velocity *velocity);

/* A value for each cell, or NULL. */
const double *bfs_vtk_find_labels(const bfs_vtk_piece *piece);

#endif
