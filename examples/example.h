/* What the longer examples share. They end the program on a failure, and leave their handles for its end to
 * free; headline.c shows the tidy way. */
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <bfsens.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static bfsens_context *context;

static inline void check(bfsens_status status) {
  if (status != BFSENS_OK) {
    (void)fprintf(stderr, "%s: %s\n", bfsens_status_name(status), bfsens_context_message(context));
    exit(EXIT_FAILURE);
  }
}

static inline void print_warning(void *data, bfsens_log_level level, const char *message) {
  (void)data;
  if (level == BFSENS_LOG_WARNING)
    (void)fprintf(stderr, "warning: %s\n", message);
}

/* Opens the context, with a thread for each core. */
static inline void start(void) {
  check(bfsens_set_blas_threads(1));
  check(bfsens_context_create(&context));
  check(bfsens_context_set_threads(context, 0));
  check(bfsens_context_set_log(context, print_warning, NULL));
}

static inline double *new_array(bfsens_index length) {
  double *array = calloc((size_t)length, sizeof *array);
  check(array ? BFSENS_OK : BFSENS_ERROR_MEMORY);
  return array;
}

/* The step at order 3 on a coarse mesh, which is quick to solve. */
static inline bfsens_flow *coarse_step(double reynolds, double inlet_length, double outlet_length,
                                       double density, double corner_cell) {
  bfsens_mesh *mesh = NULL;
  bfsens_space *space = NULL;
  bfsens_conditions *conditions = NULL;
  bfsens_flow *flow = NULL;
  check(bfsens_mesh_create_step(context, 2, inlet_length, outlet_length, density, corner_cell, &mesh));
  check(bfsens_space_create(mesh, 3, &space));
  check(bfsens_conditions_create_step(context, reynolds, &conditions));
  check(bfsens_flow_solve(space, conditions, NULL, &flow));
  return flow;
}

static inline double value_of(bfsens_response *response, bfsens_quantity quantity) {
  double value = NAN;
  check(bfsens_response_value(response, quantity, &value));
  return value;
}

/* The effect of the control that lowers the objective the most. */
static inline bfsens_response *best_response(bfsens_operator *op, const bfsens_objective *objective,
                                             const bfsens_control *control) {
  bfsens_tensor *tensor = NULL;
  bfsens_optimum *optimum = NULL;
  bfsens_response *response = NULL;
  check(bfsens_tensor_create(op, objective, control, &tensor));
  check(bfsens_optimum_compute(tensor, BFSENS_MINIMIZE, 1, &optimum));
  check(bfsens_optimum_response(optimum, 0, &response));
  bfsens_optimum_free(optimum);
  bfsens_tensor_free(tensor);
  return response;
}

#endif
