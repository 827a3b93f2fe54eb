/* A small study that goes through every layer, for the tests of the library as a guest. It asserts nothing,
 * so it can run on any thread. A stage that fails can be run again, and then gives the same figure. */
#ifndef TESTS_JOB_H
#define TESTS_JOB_H

#include <bfsens.h>

enum { JOB_STAGES = 23, JOB_HANDLES = 12 };

typedef struct job {
  bfsens_context *context;
  bfsens_mesh *mesh;
  bfsens_space *space;
  bfsens_conditions *conditions;
  bfsens_flow *flow;
  bfsens_objective *objective;
  bfsens_control *control;
  bfsens_operator *op;
  bfsens_tensor *tensor;
  bfsens_optimum *optimum;
  bfsens_modes *modes;
  bfsens_steady *steady;
  double figures[JOB_STAGES]; /* one from each stage */
} job;

const char *job_stage_name(int stage);

/* The stages run in order. The first JOB_HANDLES - 1 make the handles, after the caller has set the context.
 */
bfsens_status job_stage(job *j, int stage);

/* The stages from `first` up to `end`. */
bfsens_status job_run(job *j, int first, int end);

/* Frees one handle, counted in the order of the structure; and all of them. */
void job_free_handle(job *j, int handle);
void job_free(job *j);

#endif
