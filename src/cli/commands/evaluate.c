/* bfsens evaluate: the effect of a given control. */
#include "commands/commands.h"

bfsens_status evaluate_point(study *s, double beta, record *results) {
  HANDLE(tensor, tensor);
  HANDLE(response, response);
  TRY(tensor_create(s, beta, &tensor));
  TRY(bfsens_tensor_evaluate(tensor, s->vector, bfsens_control_size(s->control), &response));
  record *result = NULL;
  TRY(result_from_response(s, results, beta, response, &result));
  return s->depth == DEPTH_FILES ? response_write(s, response, beta, s->vector, "Given control") : BFSENS_OK;
}

const analysis evaluate_analysis = {.tables = response_tables,
                                    .prepare = tensor_prepare,
                                    .point = evaluate_point,
                                    .draw = response_draw_sweep,
                                    .headline = "_headline",
                                    .headline_label = "mean shift"};
