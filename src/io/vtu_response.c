/* The predicted 3D flow. A deformation enters it as a condition on the fixed wall, so no node moves. */
#include "io/wedges.h"

typedef struct prediction {
  bfsens_response *response;
  const bfsens_space *space;
  double amplitude;
} prediction;

static bfsens_status predicted_plane(const void *source, double z, double *state, bfsens_index state_length,
                                     double *xy, bfsens_index xy_length) {
  const prediction *p = source;
  BFS_TRY(bfsens_response_plane(p->response, p->amplitude, z, state, state_length));
  return bfsens_space_nodes(p->space, xy, xy_length);
}

bfsens_status bfsens_response_write_vtu(bfsens_response *response, double amplitude, int layers,
                                        const char *path) {
  BFS_NOT_NULL(NULL, response);
  BFS_AUTO bfsens_space *space = NULL;
  BFS_TRY(bfsens_response_space(response, &space));
  const prediction source = {response, space, amplitude};
  const bfs_flow_3d flow = {space, 2 * BFS_PI / bfsens_response_beta(response), NULL, &source,
                            predicted_plane};
  return bfs_wedges_write(&flow, layers, path);
}
