/* The conditions and the default flow of the built-in step. */
#include "core/memory.h"

#include <bfsens/flow.h>
#include <math.h>

bfsens_status bfsens_conditions_create_step(bfsens_context *context, double reynolds,
                                            bfsens_conditions **conditions) {
  BFS_OUTPUT(context, conditions);
  BFS_REQUIRE(context, reynolds > 0 && isnormal(1 / reynolds),
              "The Reynolds number is %g. Give a positive number; the paper's is 500.", reynolds);
  BFS_AUTO bfsens_conditions *made = NULL;
  BFS_TRY(bfsens_conditions_create(context, 1 / reynolds, &made));
  BFS_TRY(bfsens_conditions_set_parabolic(made, "inlet", 1));
  BFS_TRY(bfsens_conditions_set_outflow(made, "outlet"));
  BFS_TRY(bfsens_conditions_set_wall(made, "upper,upstream,step,lower"));
  *conditions = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfsens_flow_solve_step(bfsens_context *context, double reynolds, bfsens_flow **flow) {
  BFS_OUTPUT(context, flow);
  BFS_AUTO bfsens_conditions *conditions = NULL;
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_AUTO bfsens_space *space = NULL;
  BFS_TRY(bfsens_conditions_create_step(context, reynolds, &conditions));
  BFS_TRY(bfsens_mesh_create_step(context, 2, 5, 50, 1, 0, &mesh));
  BFS_TRY(bfsens_space_create(mesh, 4, &space));
  return bfsens_flow_solve(space, conditions, NULL, flow);
}
