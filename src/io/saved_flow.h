/* What saving and loading a flow share. docs/formats.md lays out the file. */
#ifndef BFS_IO_SAVED_FLOW_H
#define BFS_IO_SAVED_FLOW_H

#include "io/archive.h"

/* The codes in the file. They never change. */
enum {
  BFS_SAVED_WALL = 1,
  BFS_SAVED_OUTFLOW,
  BFS_SAVED_SYMMETRY,
  BFS_SAVED_PARABOLIC,
  BFS_SAVED_VELOCITY,
  BFS_SAVED_SLIP, /* this and those after it need version 2 */
  BFS_SAVED_PLUG,
  BFS_SAVED_TABLE,
  BFS_SAVED_PRESSURE,
  BFS_SAVED_PERIODIC,
  BFS_SAVED_MIRRORS
};
enum { BFS_SAVED_NONE, BFS_SAVED_FORMULAS, BFS_SAVED_NODAL };

/* The parts of a state that a 2D flow has. */
typedef enum bfs_saved_field { BFS_SAVED_U, BFS_SAVED_V, BFS_SAVED_P } bfs_saved_field;

bfsens_status bfs_pack_mesh(bfs_packer *packer, const bfsens_mesh *mesh);
bfsens_status bfs_unpack_mesh(bfs_scanner *s, bfsens_mesh **mesh);

/* The fields of a state from u to `last`. Each is listed triangle by triangle, so that a file does not depend
 * on how a release numbers the nodes. */
void bfs_pack_fields(bfs_packer *packer, const bfsens_space *space, const double *state,
                     bfs_saved_field last);
bfsens_status bfs_unpack_fields(bfs_pool *pool, bfs_scanner *s, const bfsens_space *space,
                                bfs_saved_field last, double **state);

#endif
