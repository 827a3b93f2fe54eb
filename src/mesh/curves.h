/* Tagged curves inside the fluid. Most are harmless, such as a line between two blocks of cells, or a section
 * across a channel. Two kinds were most likely meant as walls. */
#ifndef BFS_MESH_CURVES_H
#define BFS_MESH_CURVES_H

#include "mesh/mesh.h"

/* A tagged edge that ends freely in the fluid, as a plate does; or NULL. */
bfsens_status bfs_mesh_find_plate(const bfsens_mesh *mesh, const bfs_tagged_side **found);

/* A tagged edge of a curve that closes round some cells, as round a body; or NULL. Only the curves of `tags`
 * count, or all if that is NULL. */
bfsens_status bfs_mesh_find_body(const bfsens_mesh *mesh, const bfs_tag_set *tags,
                                 const bfs_tagged_side **found);

/* Warns of a plate that the flow will pass through. */
bfsens_status bfs_mesh_warn_of_plate(const bfsens_mesh *mesh);

#endif
