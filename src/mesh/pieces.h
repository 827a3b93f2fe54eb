/* The connected pieces of a mesh, and the ways in which they are not what was meant. */
#ifndef BFS_MESH_PIECES_H
#define BFS_MESH_PIECES_H

#include "mesh/mesh.h"

/* Refuses cells that overlap, pieces that touch but share no nodes, and hanging nodes. */
bfsens_status bfs_mesh_check_pieces(const bfsens_mesh *mesh);

#endif
