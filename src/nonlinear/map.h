/* The map x = X + amplitude cos(beta z) d(X) that carries the mesh onto a deformed wall. d is linear in the
 * shape of the wall. */
#ifndef BFS_NONLINEAR_MAP_H
#define BFS_NONLINEAR_MAP_H

#include "sensitivity/objective.h"

/* A counted object that never changes. The wall must outlive it. */
typedef struct bfs_mesh_map bfs_mesh_map;

/* `first_version_shape` is NULL, but for the map in which version 1 of checkpoints holds its states. That
 * depends on the shape. */
bfsens_status bfs_mesh_map_create(const bfsens_objective *objective, const bfs_wall *wall,
                                  bfsens_parity parity, const double *first_version_shape,
                                  bfs_mesh_map **map);

/* From the displacement at each sample of the wall to d, in a state of zeros. */
bfsens_status bfs_mesh_map_extend(const bfs_mesh_map *map, const double *shape, double *displacement);

/* The transpose of that. */
bfsens_status bfs_mesh_map_pull(const bfs_mesh_map *map, const double *load, double *shape_load);

/* The amplitude at which the sum of d_k cos(k beta z), from k = 1, folds a cell. */
double bfs_mesh_map_fold(const bfsens_space *space, int harmonics, const double *displacement);

#endif
