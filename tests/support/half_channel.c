#include "support/half_channel.h"

#include "core/memory.h"

enum {
  COLUMNS = 4,
  ROWS = 2,
  STRIDE = 2 * ROWS + 1,
  NODES = (2 * COLUMNS + 1) * STRIDE,
  CELLS = 2 * COLUMNS * ROWS
};

static const double viscosity = 0.1;

void half_channel_exact(double x, double y, double values[4]) {
  values[0] = 1 - y * y;
  values[1] = values[2] = 0;
  values[3] = (2 * viscosity + 0.1 * y) * (COLUMNS - x);
}

static int velocity(void *data, double x, double y, double *value) {
  (void)data, (void)x;
  value[0] = 1 - y * y;
  value[1] = 0;
  return 0;
}

static int force(void *data, double x, double y, double *value) {
  (void)data;
  value[0] = -0.1 * y;
  value[1] = 0.1 * (COLUMNS - x);
  return 0;
}

bfsens_status half_channel_mesh(bfsens_context *context, bfsens_mesh **mesh) {
  static const int pattern[2][6] = {{0, 2 * STRIDE, 2 * STRIDE + 2, STRIDE, 2 * STRIDE + 1, STRIDE + 1},
                                    {0, 2 * STRIDE + 2, 2, STRIDE + 1, STRIDE + 2, 1}};
  static const bfsens_index edges[] = {0,  2,  2, 4,  0,  10, 10, 20, 20, 30,
                                       30, 40, 4, 14, 14, 24, 24, 34, 34, 44};
  static const bfsens_index tags[] = {1, 1, 2, 2, 2, 2, 3, 3, 4, 5};
  double xy[2 * NODES];
  bfsens_index triangles[6 * CELLS];
  for (int node = 0; node < NODES; node++) {
    const int i = node / STRIDE, j = node % STRIDE;
    xy[2 * node] = 0.5 * i;
    xy[2 * node + 1] = 0.5 * j / ROWS + (i % 2 && j % 2 ? 0.04 : 0);
  }
  for (int cell = 0; cell < CELLS; cell++)
    for (int k = 0; k < 6; k++)
      triangles[6 * cell + k] = 2 * STRIDE * (cell / 2 / ROWS) + 2 * (cell / 2 % ROWS) + pattern[cell % 2][k];
  BFS_TRY(bfsens_mesh_create(context, xy, 2LL * NODES, triangles, 6LL * CELLS, 6, edges, 20, tags, 10, mesh));
  return bfsens_mesh_name_boundary(*mesh, 1, HALF_CHANNEL_INLET);
}

bfsens_status half_channel_flow(bfsens_context *context, int order, bool callbacks, bfsens_flow **flow) {
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_AUTO bfsens_space *space = NULL;
  BFS_AUTO bfsens_conditions *conditions = NULL;
  BFS_TRY(half_channel_mesh(context, &mesh));
  BFS_TRY(bfsens_space_create(mesh, order, &space));
  BFS_TRY(bfsens_conditions_create(context, viscosity, &conditions));
  BFS_TRY(bfsens_conditions_set_wall(conditions, "2,3")); /* the next one overrides part of it */
  BFS_TRY(bfsens_conditions_set_symmetry(conditions, "2"));
  BFS_TRY(bfsens_conditions_set_parabolic(conditions, HALF_CHANNEL_INLET, 1));
  BFS_TRY(bfsens_conditions_set_outflow(conditions, "untagged"));
  BFS_TRY(bfsens_conditions_set_velocity(conditions, callbacks ? "4" : "4, 5", "1 - y^2", "0"));
  if (callbacks)
    BFS_TRY(bfsens_conditions_set_velocity_callback(conditions, "5", velocity, NULL));
  BFS_TRY(callbacks ? bfsens_conditions_set_force_callback(conditions, force, NULL)
                    : bfsens_conditions_set_force(conditions, "-0.1*y", "0.1*(4 - x)"));
  return bfsens_flow_solve(space, conditions, NULL, flow);
}
