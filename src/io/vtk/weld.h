/* Files repeat points: in each block and each process's piece, and for discontinuous fields in each cell. */
#ifndef BFS_IO_VTK_WELD_H
#define BFS_IO_VTK_WELD_H

#include "io/vtk/listing.h"

/* Has the cells and the edges use one of the points that coincide, and gives that the mean velocity. Drops
 * the cells that are then copies of others, as ghost cells are. */
bfsens_status bfs_listing_weld(bfsens_context *context, bfs_listing *listing);

#endif
