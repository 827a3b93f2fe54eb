#include "support/half_channel.h"

#include "core/memory.h"

static int hump(void *data, double x, double y, double s, double *values) {
  (void)data, (void)y, (void)s;
  *values = x * (2 - x); /* the elements hold it exactly */
  return 0;
}

bfsens_status half_channel_response(bfsens_context *context, bfsens_actuator actuator,
                                    bfsens_response **response, bfsens_steady **steady) {
  BFS_SCRATCH(scratch, context);
  BFS_AUTO bfsens_flow *flow = NULL;
  BFS_AUTO bfsens_objective *drag = NULL;
  BFS_AUTO bfsens_control *control = NULL;
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_AUTO bfsens_tensor *tensor = NULL;
  BFS_TRY(half_channel_flow(context, 2, false, &flow));
  BFS_TRY(bfsens_objective_create_force(flow, "3", 1, 0, &drag));
  BFS_TRY(bfsens_control_create(flow, actuator, "3", &control));
  BFS_TRY(bfsens_operator_create(flow, 2, BFSENS_EVEN, &op));
  BFS_TRY(bfsens_tensor_create(op, drag, control, &tensor));
  const bfsens_index size = bfsens_control_size(control);
  double *vector = BFS_NEW(&scratch, double, size);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfsens_control_project(control, hump, NULL, vector, size));
  BFS_TRY(bfsens_tensor_evaluate(tensor, vector, size, response));
  return bfsens_steady_create(tensor, vector, size, steady);
}

bfsens_status half_channel_simulation(bfsens_context *context, double amplitude,
                                      bfsens_simulation **simulation) {
  BFS_AUTO bfsens_response *response = NULL;
  BFS_AUTO bfsens_steady *steady = NULL;
  BFS_TRY(half_channel_response(context, BFSENS_NORMAL, &response, &steady));
  BFS_TRY(bfsens_simulation_create(steady, amplitude, 1, 2, 0.25, simulation));
  return bfsens_simulation_add_probe(*simulation, 2.3, 0.6, 0.4);
}
