/* Writes VTU files into the present folder, for check_vtu.py. */
#include "core/memory.h"
#include "support/half_channel.h"

#include <math.h>
#include <stdio.h>

enum { LAYERS = 8 };

/* check_vtu.py has the same functions. The pressure is linear, so from order 3 it is exact on curved cells.
 */
static bfsens_status write_plane(const bfsens_mesh *mesh, int order) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  BFS_AUTO bfsens_space *space = NULL;
  BFS_AUTO bfsens_vtu *vtu = NULL;
  BFS_TRY(bfsens_space_create(mesh, order, &space));
  const bfsens_index nodes = bfsens_space_node_count(space), pressures = bfsens_space_pressure_count(space);
  double *xy = BFS_NEW(&scratch, double, 2 * nodes);
  double *state = BFS_NEW(&scratch, double, 3 * nodes + pressures);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfsens_space_nodes(space, xy, 2 * nodes));
  for (bfsens_index i = 0; i < 3 * nodes; i++)
    state[i] = sin(xy[2 * (i % nodes)] + 2 * xy[2 * (i % nodes) + 1] + floor((double)i / (double)nodes));
  BFS_TRY(bfsens_space_pressure_nodes(space, xy, 2 * pressures));
  for (bfsens_index i = 0; i < pressures; i++)
    state[3 * nodes + i] = xy[2 * i] - 3 * xy[2 * i + 1];
  char path[32];
  (void)snprintf(path, sizeof path, "order%d.vtu", order);
  BFS_TRY(bfsens_vtu_create(space, &vtu));
  BFS_TRY(bfsens_vtu_add_state(vtu, "q", state, 3 * nodes + pressures));
  BFS_TRY(bfsens_vtu_add_scalar(vtu, HALF_CHANNEL_INLET, state, nodes));
  return bfsens_vtu_write(vtu, path);
}

/* Three ways to nearly the same 3D flow. */
static bfsens_status write_blowing(bfsens_context *context, double amplitude) {
  BFS_AUTO bfsens_response *response = NULL;
  BFS_AUTO bfsens_steady *steady = NULL;
  BFS_AUTO bfsens_simulation *simulation = NULL;
  BFS_TRY(half_channel_response(context, BFSENS_NORMAL, &response, &steady));
  BFS_TRY(bfsens_response_write_vtu(response, amplitude, LAYERS, "predicted.vtu"));
  BFS_TRY(bfsens_steady_solve(steady, amplitude));
  BFS_TRY(bfsens_steady_write_vtu(steady, LAYERS, "steady.vtu"));
  BFS_TRY(bfsens_simulation_create(steady, amplitude, 2, 2, 0.25, &simulation));
  BFS_TRY(bfsens_simulation_advance(simulation, 3));
  return bfsens_simulation_write_vtu(simulation, 2 * LAYERS, "simulated.vtu");
}

static bfsens_status write_all(bfsens_context *context) {
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_AUTO bfsens_response *response = NULL;
  BFS_AUTO bfsens_steady *steady = NULL;
  BFS_TRY(half_channel_mesh(context, &mesh));
  for (int order = 2; order <= 6; order++)
    BFS_TRY(write_plane(mesh, order));
  BFS_TRY(write_blowing(context, 0.01));
  BFS_TRY(half_channel_response(context, BFSENS_DEFORMATION, &response, &steady));
  BFS_TRY(bfsens_steady_solve(steady, 0.01));
  return bfsens_steady_write_vtu(steady, LAYERS, "deformed.vtu");
}

int main(void) {
  bfsens_context *context = NULL;
  const bool done = bfsens_context_create(&context) == BFSENS_OK && write_all(context) == BFSENS_OK;
  if (!done)
    (void)fprintf(stderr, "%s\n", bfsens_context_message(context));
  bfsens_context_free(context);
  return !done;
}
