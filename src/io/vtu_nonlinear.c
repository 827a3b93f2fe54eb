/* Nonlinear 3D flows, on the mesh as a deformation has moved it. */
#include "io/wedges.h"

static bfsens_status steady_plane(const void *steady, double z, double *state, bfsens_index state_length,
                                  double *xy, bfsens_index xy_length) {
  BFS_TRY(bfsens_steady_plane(steady, z, state, state_length));
  return bfsens_steady_nodes(steady, z, xy, xy_length);
}

bfsens_status bfsens_steady_write_vtu(const bfsens_steady *steady, int layers, const char *path) {
  BFS_NOT_NULL(NULL, steady);
  BFS_AUTO bfsens_space *space = NULL;
  BFS_TRY(bfsens_steady_space(steady, &space));
  const bfs_flow_3d flow = {space, 2 * BFS_PI / bfsens_steady_beta(steady), NULL, steady, steady_plane};
  return bfs_wedges_write(&flow, layers, path);
}

static bfsens_status simulation_plane(const void *simulation, double z, double *state,
                                      bfsens_index state_length, double *xy, bfsens_index xy_length) {
  BFS_TRY(bfsens_simulation_plane(simulation, z, state, state_length));
  return bfsens_simulation_nodes(simulation, z, xy, xy_length);
}

bfsens_status bfsens_simulation_write_vtu(const bfsens_simulation *simulation, int layers, const char *path) {
  BFS_NOT_NULL(NULL, simulation);
  BFS_AUTO bfsens_space *space = NULL;
  BFS_TRY(bfsens_simulation_space(simulation, &space));
  const double time = bfsens_simulation_time(simulation);
  const bfs_flow_3d flow = {space, bfsens_simulation_span(simulation), &time, simulation, simulation_plane};
  return bfs_wedges_write(&flow, layers, path);
}
