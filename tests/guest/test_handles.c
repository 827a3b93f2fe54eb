/* Handles can be freed in any order, and outlast a cancellation at any moment. */
#include "support/check.h"
#include "support/job.h"

#include <string.h>

static job finished_job(sandbox *box) {
  job j = {0};
  OK(bfsens_context_create(&j.context));
  OK(job_run(&j, 0, JOB_STAGES));
  job_free(&j);
  return j;
}

/* Uses each handle that is left, through what it must have kept alive. */
static void use_what_is_left(sandbox *box, job *j, const job *expected) {
  if (j->space && j->conditions) {
    MAKE(flow, flow, bfsens_flow_solve, j->space, j->conditions, NULL);
    NEAR(bfsens_flow_zero_value(flow, 0, BFSENS_ZERO_X), expected->figures[3], 0);
  }
  if (j->flow)
    assert_string_equal(bfsens_flow_zero_wall(j->flow, 0), "lower");
  if (j->objective)
    OK(bfsens_objective_taylor_test(j->objective, &(double){0}, &(double){0}));
  if (j->control)
    OK(bfsens_control_set_smoothing(j->control, 0.1));
  if (j->op) {
    MAKE(modes, modes, bfsens_modes_compute_near, j->op, 1, 0, 0);
  }
  if (j->tensor) {
    MAKE(optimum, optimum, bfsens_optimum_compute, j->tensor, BFSENS_MINIMIZE, 1);
    NEAR(bfsens_optimum_value(optimum, 0), expected->figures[8], 0);
  }
  if (j->optimum) {
    MAKE(response, response, bfsens_optimum_response, j->optimum, 0);
    OK(bfsens_response_value(response, BFSENS_SECOND_HARMONIC, &(double){0}));
  }
  if (j->modes) {
    MAKE(objective, growth, bfsens_objective_create_eigenvalue, j->modes, 0, BFSENS_GROWTH);
    NEAR(bfsens_objective_value(growth), expected->figures[9], 0);
  }
  if (j->steady)
    OK(bfsens_steady_solve(j->steady, 1e-3));
  bfs_pool_release(&box->pool);
}

/* Each handle is the last one once. Under AddressSanitizer, any use of freed memory fails this. */
TEST(handles_can_be_freed_in_any_order) {
  const job expected = finished_job(box);
  for (int last = 0; last < JOB_HANDLES; last++) {
    job j = {0};
    OK(bfsens_context_create(&j.context));
    OK(job_run(&j, 0, JOB_HANDLES - 1));
    int order[JOB_HANDLES] = {0};
    for (int i = 0; i < JOB_HANDLES; i++) {
      const int other = (int)(sandbox_random(box) * (i + 1));
      order[i] = order[other];
      order[other] = i;
    }
    for (int i = 0; i < JOB_HANDLES; i++) {
      if (order[i] != last)
        job_free_handle(&j, order[i]);
      if (i == JOB_HANDLES / 2 || i == JOB_HANDLES - 1)
        use_what_is_left(box, &j, &expected);
    }
    job_free(&j);
    job_free(&j); /* freeing NULL does nothing */
  }
}

typedef struct countdown {
  int left;
  bool stopped, well_formed;
} countdown;

static int count_down(void *data, const char *stage, double fraction) {
  countdown *c = data;
  c->well_formed &= stage && *stage && fraction >= 0 && fraction <= 1;
  c->stopped |= c->left == 0;
  return c->left-- == 0;
}

/* Each call of bfsens_steady_solve() normalises the tangent of the branch anew, so a cancelled one leaves
 * round-off in it. A change of the objective, being a small difference, magnifies that. Earlier stages agree
 * to the bit. */
static const double after_3d_solve = 1e-8;

TEST(cancelling_at_any_progress_call_leaves_the_handles_usable) {
  const job expected = finished_job(box);
  for (int threads = 1; threads <= 2; threads++) {
    job j = {0};
    int cancellations = 0;
    double tolerance = 0;
    OK(bfsens_context_create(&j.context));
    OK(bfsens_context_set_threads(j.context, threads));
    for (int stage = 0; stage < JOB_STAGES; stage++) {
      countdown c = {.stopped = true};
      OK(bfsens_context_set_progress(j.context, count_down, &c));
      for (int call = 0; c.stopped; call += threads == 1 ? 1 : 1 + call / 2) {
        c = (countdown){call, false, true};
        const bfsens_status status = job_stage(&j, stage);
        if (status != (c.stopped ? BFSENS_ERROR_CANCELLED : BFSENS_OK) || !c.well_formed)
          fail_msg("Call %d of %s gave \"%s\"", call, job_stage_name(stage), bfsens_status_name(status));
        cancellations += c.stopped;
      }
      if (strcmp(job_stage_name(stage), "solve_steady") == 0)
        tolerance = after_3d_solve;
      CLOSE(j.figures[stage], expected.figures[stage], tolerance);
    }
    BELOW(60, cancellations);
    job_free(&j);
  }
}

RUN_TESTS(SANDBOX_TEST(handles_can_be_freed_in_any_order),
          SANDBOX_TEST(cancelling_at_any_progress_call_leaves_the_handles_usable))
