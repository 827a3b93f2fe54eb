/* Threads, the host's and our own. `make sanitize-threads` runs this under ThreadSanitizer. */
#include "support/job.h"
#include "support/objectives.h"

enum { HOSTS = 4 };

typedef struct host {
  job job;
  int threads;
  pthread_t thread;
  pthread_barrier_t *barrier;
  bfsens_status status;
  bool called_elsewhere;
} host;

/* Callbacks may read the context while its other threads are at work. */
static int on_progress(void *data, const char *stage, double fraction) {
  (void)stage, (void)fraction;
  host *h = data;
  h->called_elsewhere |= !pthread_equal(pthread_self(), h->thread);
  const bfsens_context *context = h->job.context;
  return bfsens_context_statistic(context, BFSENS_STATISTIC_SOLVES) < 0 ||
         !bfsens_context_warning(context, bfsens_context_warning_count(context) - 1);
}

static void on_log(void *data, bfsens_log_level level, const char *message) {
  on_progress(data, message, level);
}

/* All hosts enter each stage together, so they all ask for modes at once. */
static void *run_host(void *data) {
  host *h = data;
  h->thread = pthread_self();
  h->status = bfsens_context_create(&h->job.context);
  bfsens_context_set_threads(h->job.context, h->threads);
  bfsens_context_set_progress(h->job.context, on_progress, h);
  bfsens_context_set_log(h->job.context, on_log, h);
  for (int stage = 0; stage < JOB_STAGES; stage++) {
    if (h->barrier)
      pthread_barrier_wait(h->barrier);
    h->status = h->status ? h->status : job_stage(&h->job, stage);
  }
  return NULL;
}

TEST(contexts_on_four_threads_give_the_serial_digits) {
  host serial = {.threads = 1}, hosts[HOSTS];
  pthread_t threads[HOSTS];
  pthread_barrier_t barrier;
  run_host(&serial);
  OK(serial.status);
  pthread_barrier_init(&barrier, NULL, HOSTS);
  for (int k = 0; k < HOSTS; k++) {
    hosts[k] = (host){.threads = 1 + k % 3, .barrier = &barrier};
    assert_int_equal(pthread_create(&threads[k], NULL, run_host, &hosts[k]), 0);
  }
  for (int k = 0; k < HOSTS; k++)
    pthread_join(threads[k], NULL);
  pthread_barrier_destroy(&barrier);
  for (int k = 0; k < HOSTS; k++) {
    OK(hosts[k].status);
    ALL_CLOSE(JOB_STAGES, hosts[k].job.figures, serial.job.figures, 0);
    assert_false(hosts[k].called_elsewhere);
    job_free(&hosts[k].job);
  }
  job_free(&serial.job);
}

static void *free_all(void *data) {
  job_free(data);
  return NULL;
}

TEST(handles_can_be_freed_on_another_thread_during_a_call) {
  job j = {0};
  OK(bfsens_context_create(&j.context));
  OK(job_run(&j, 0, JOB_HANDLES - 1));
  bfsens_tensor *tensor = j.tensor;
  j.tensor = NULL;
  pthread_t thread;
  assert_int_equal(pthread_create(&thread, NULL, free_all, &j), 0);
  MAKE(optimum, optimum, bfsens_optimum_compute, tensor, BFSENS_MINIMIZE, 1);
  bfsens_tensor_free(tensor);
  pthread_join(thread, NULL);
  NEAR(bfsens_optimum_value(optimum, 0), j.figures[8], 0);
}

typedef struct witness {
  host host;
  energy *energy;
  int warnings;
} witness;

static int witnessed_hessian(void *data, const double *input, double *output, bfsens_index length) {
  witness *w = data;
  return on_progress(&w->host, "", 0) || energy_hessian(w->energy, input, output, length);
}

static int witnessed_gradient(void *data, const double *input, double *output, bfsens_index length) {
  return energy_gradient(((witness *)data)->energy, input, output, length);
}

static void count_warnings(void *data, bfsens_log_level level, const char *message) {
  witness *w = data;
  on_progress(&w->host, message, 0);
  w->warnings += level == BFSENS_LOG_WARNING;
}

TEST(warnings_and_the_users_objective_stay_on_the_calling_thread) {
  const bfsens_flow *flow = couette_flow(box, 1.0 / 75);
  witness w = {{.job.context = box->context, .thread = pthread_self()}, energy_of(box, flow), 0};
  OK(bfsens_context_set_threads(box->context, 3));
  OK(bfsens_context_set_log(box->context, count_warnings, &w));
  OK(bfsens_context_set_progress(box->context, on_progress, &w.host));
  MAKE(objective, custom, bfsens_objective_create_custom, flow, NULL, witnessed_gradient, witnessed_hessian,
       &w);
  const bfsens_control *control = control_on(box, flow, BFSENS_NORMAL, "back", 1.9, 2);
  for (int k = 0; k < 2; k++) {
    MAKE(sweep, sweep, bfsens_sweep_create, k ? custom : drag_on(box, flow, "inner"), control, BFSENS_EVEN,
         BFSENS_MINIMIZE, 1);
    OK(bfsens_sweep_run(sweep, (const double[]){3, 3.2, 2.8, 3}, 4 - 2 * k));
    assert_int_equal(w.warnings, 3); /* each wavenumber is unstable */
  }
  const bfsens_index m = bfsens_control_size(control);
  OK(bfsens_tensor_matrix(tensor_at(box, custom, control, 1), zeros(box, m * m), m * m));
  assert_false(w.host.called_elsewhere);
}

RUN_TESTS(SANDBOX_TEST(contexts_on_four_threads_give_the_serial_digits),
          SANDBOX_TEST(handles_can_be_freed_on_another_thread_during_a_call),
          SANDBOX_TEST(warnings_and_the_users_objective_stay_on_the_calling_thread))
