/* A dataset in its plane: the cells of the fluid and the tagged edges, over one list of points. */
#ifndef BFS_IO_VTK_LISTING_H
#define BFS_IO_VTK_LISTING_H

#include "io/vtk/lagrange.h"
#include "io/vtk/plane.h"

typedef struct bfs_listed_cell {
  bfsens_index *corners;   /* its points */
  bfs_lagrange_cell shape; /* which has no nodes at order 1 */
} bfs_listed_cell;

typedef struct bfs_listing {
  bfs_vtk_plane plane;
  bfsens_index point_count, cell_count, edge_count;
  bfs_plane_sample *points; /* with the weighted sum of the velocities that the cells give each */
  double *weights;
  bfs_listed_cell *cells;
  bfsens_index *edges, *tags;
  int name_count;
  const char **names;      /* of the blocks that hold edges */
  bfsens_index first_name; /* the tag of the first of them; lower ones are the file's labels */
  double fastest[2];       /* the largest velocity in the plane, and across it */
} bfs_listing;

/* The nodes of the cells come from `lasting`, and all else from the dataset's pool. */
bfsens_status bfs_vtk_list(const bfs_vtk_dataset *dataset, bfs_pool *lasting, bfs_listing *listing);

#endif
