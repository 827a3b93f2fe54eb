/* The paper's headline: the wavy blowing on the upper wall that shortens the bubble behind a step the most.
 */
#include <bfsens.h>
#include <stdio.h>

int main(void) {
  bfsens_context *context = NULL;
  bfsens_flow *flow = NULL;
  bfsens_objective *reattachment = NULL;
  bfsens_control *blowing = NULL;
  bfsens_operator *op = NULL;
  bfsens_tensor *tensor = NULL;
  bfsens_optimum *optimum = NULL;
  const int failed = bfsens_set_blas_threads(1) || bfsens_context_create(&context) ||
                     bfsens_flow_solve_step(context, 500, &flow) ||
                     bfsens_objective_create_reattachment(flow, "lower", &reattachment) ||
                     bfsens_control_create(flow, BFSENS_NORMAL, "upper", &blowing) ||
                     bfsens_operator_create(flow, 0.6, BFSENS_EVEN, &op) ||
                     bfsens_tensor_create(op, reattachment, blowing, &tensor) ||
                     bfsens_optimum_compute(tensor, BFSENS_MINIMIZE, 1, &optimum);
  if (failed)
    (void)fprintf(stderr, "%s\n", bfsens_context_message(context));
  else
    printf("mean reattachment = %.3f %+.0f eps^2\n", bfsens_objective_value(reattachment),
           bfsens_optimum_value(optimum, 0));
  bfsens_optimum_free(optimum);
  bfsens_tensor_free(tensor);
  bfsens_operator_free(op);
  bfsens_control_free(blowing);
  bfsens_objective_free(reattachment);
  bfsens_flow_free(flow);
  bfsens_context_free(context);
  return failed;
}
