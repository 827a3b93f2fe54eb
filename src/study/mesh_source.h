/* From the settings to a mesh and a space: the built-in step, the user's mesh, or that of a saved flow. */
#ifndef BFS_STUDY_MESH_SOURCE_H
#define BFS_STUDY_MESH_SOURCE_H

#include "study/subject.h"

/* The order for a user's mesh: the highest that keeps it quick. */
int bfs_default_order(const bfsens_mesh *mesh);

/* The mesh of the setting `mesh`, be it a file or a handle, or else that of the import. */
bfsens_status bfs_source_mesh(const bfs_subject *s, bfsens_mesh **mesh);

/* Replaces a mesh by one that is cut along the curves that have a wall's condition, and whose walls are
 * smooth as far as --corner-angle says. */
bfsens_status bfs_source_shape_walls(bfs_subject *s, bfsens_mesh **mesh);

/* Whether the settings ask for another mesh of the built-in step than a saved flow may have. */
bool bfs_source_reshapes_step(const bfs_settings *o);

/* Makes `s->space`. `saved` has the flow of --load, if there is one, and `shape` is its expansion ratio and
 * its two lengths, if that is the step. Its space is used as it is, unless the settings change it. */
bfsens_status bfs_source_space(bfs_subject *s, const bfs_subject *saved, const double shape[3]);

#endif
