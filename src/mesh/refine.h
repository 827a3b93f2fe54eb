/* Local refinement, for callers that know the facets. */
#ifndef BFS_MESH_REFINE_H
#define BFS_MESH_REFINE_H

#include "mesh/mesh.h"

/* As bfsens_mesh_refine(). `partners` gives each facet the one that splits with it, or -1; it may be NULL.
 * The vertices keep their numbers, and the children of each cell follow those of the cell before. */
bfsens_status bfs_mesh_refine(const bfsens_mesh *mesh, const bfsens_index *marks,
                              const bfsens_index *partners, bfsens_mesh **finer);

#endif
