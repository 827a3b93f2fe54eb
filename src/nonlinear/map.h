/* The map x = X + amplitude cos(beta z) d(X) that carries the mesh onto a deformed wall. d is linear in the
 * shape of the wall. */
#ifndef BFS_NONLINEAR_MAP_H
#define BFS_NONLINEAR_MAP_H

#include "sensitivity/objective.h"

/* A counted object that never changes. The wall must outlive it. */
typedef struct bfs_mesh_map bfs_mesh_map;

/* The map serves any shape, and is made to fold late for this one. */
bfsens_status bfs_mesh_map_create(const bfsens_objective *objective, const bfs_wall *wall,
                                  bfsens_parity parity, const double *shape, bfs_mesh_map **map);

/* The map in which version 1 of checkpoints holds its states. */
bfsens_status bfs_mesh_map_create_first_version(const bfsens_objective *objective, const bfs_wall *wall,
                                                bfsens_parity parity, const double *shape,
                                                bfs_mesh_map **map);

/* From the displacement at each sample of the wall to d, in a state of zeros. */
bfsens_status bfs_mesh_map_extend(const bfs_mesh_map *map, const double *shape, double *displacement);

/* The transpose of that. */
bfsens_status bfs_mesh_map_pull(const bfs_mesh_map *map, const double *load, double *shape_load);

/* The amplitude at which the sum of d_k cos(k beta z), from k = 1, folds a cell. */
double bfs_mesh_map_fold(const bfsens_space *space, int harmonics, const double *displacement);

#endif
