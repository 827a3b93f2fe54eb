/* The plane of a dataset's 2D flow, and what each of its cells is in that plane. */
#ifndef BFS_IO_VTK_PLANE_H
#define BFS_IO_VTK_PLANE_H

#include "io/vtk/dataset.h"
#include "mesh/polygons.h"

typedef struct bfs_vtk_plane {
  int axes[2], across; /* which of the file's coordinates are our x and y, and which is left over */
  bool layered;        /* whether the fluid is a layer of 3D cells */
  double low, high;    /* the range of the fluid across the plane */
  double noise;        /* of a coordinate */
} bfs_vtk_plane;

typedef enum bfs_vtk_role { BFS_VTK_IGNORED, BFS_VTK_FLUID, BFS_VTK_BOUNDARY } bfs_vtk_role;

/* A cell of the fluid lists its corners in turn, and then its other nodes as VTK's Lagrange cells do. Those
 * of a boundary are the points of a chain of edges. */
typedef struct bfs_vtk_outline {
  bfs_vtk_role role;
  int corners, order;
  bfsens_index count;
  const bfsens_index *nodes;
  bfsens_index room[BFS_MAX_CORNERS]; /* for nodes that the file lists in another order */
} bfs_vtk_outline;

/* Refuses cells of kinds that cannot be read, and flows that are not 2D. */
bfsens_status bfs_vtk_find_plane(const bfs_vtk_dataset *dataset, bfs_vtk_plane *plane);

/* For a dataset that bfs_vtk_find_plane() accepts. */
void bfs_vtk_outline_cell(const bfs_vtk_plane *plane, const bfs_vtk_piece *piece, bfsens_index cell,
                          bfs_vtk_outline *outline);

static inline void bfs_vtk_project(const bfs_vtk_plane *plane, const double *xyz, double xy[2]) {
  xy[0] = xyz[plane->axes[0]];
  xy[1] = xyz[plane->axes[1]];
}

#endif
