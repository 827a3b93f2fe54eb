/* A caller in the common subset of C99 and C++, which `make test-header` builds as each. */
#include <bfsens.h>

#include <stdio.h>
#include <string.h>

static int uniform_stream(void *data, double x, double y, double *value) {
  (void)x;
  (void)y;
  ++*(int *)data;
  value[0] = 1;
  value[1] = 0;
  return 0;
}

int main(void) {
  bfsens_context *context = NULL;
  bfsens_mesh *mesh = NULL;
  bfsens_space *space = NULL;
  bfsens_conditions *conditions = NULL;
  bfsens_flow *flow = NULL;
  int calls = 0;
  const int failed =
      bfsens_context_create(&context) || bfsens_mesh_create_step(context, 2, 1, 4, 0.2, 0, &mesh) ||
      bfsens_space_create(mesh, 2, &space) || bfsens_conditions_create_step(context, 1, &conditions) ||
      bfsens_conditions_set_velocity_callback(conditions, "inlet", uniform_stream, &calls) ||
      bfsens_flow_solve(space, conditions, NULL, &flow);
  const int right = !failed && calls > 0 && bfsens_flow_residual(flow) < 1e-8 &&
                    strcmp(bfsens_version(), BFSENS_VERSION) == 0;
  if (!right)
    (void)fprintf(stderr, "The caller failed. %s\n", bfsens_context_message(context));
  bfsens_flow_free(flow);
  bfsens_conditions_free(conditions);
  bfsens_space_free(space);
  bfsens_mesh_free(mesh);
  bfsens_context_free(context);
  return !right;
}
