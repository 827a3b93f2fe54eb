/* What belongs to the host stays as the host left it, and its callbacks may call the library. */
#include "support/job.h"
#include "support/objectives.h"

#include <cblas.h>
#include <fcntl.h>
#include <fenv.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static job whole_job(int threads) {
  job j = {0};
  if (bfsens_context_create(&j.context) || bfsens_context_set_threads(j.context, threads) ||
      job_run(&j, 0, JOB_STAGES))
    j.figures[0] = NAN;
  job_free(&j);
  return j;
}

static void note_decimal_point(void *data, bfsens_log_level level, const char *message) {
  (void)level, (void)message;
  *(char *)data = *localeconv()->decimal_point;
}

TEST(a_decimal_comma_changes_nothing_and_stays_set) {
  const job plain = whole_job(1);
  sandbox_decimal_comma(true);
  const job with_comma = whole_job(2);
  ALL_CLOSE(JOB_STAGES, with_comma.figures, plain.figures, 0);
  REFUSES(conditions, ARGUMENT, "is -0.5.", bfsens_conditions_create, box->context, -0.5);
  char point = 0;
  OK(bfsens_context_set_log(box->context, note_decimal_point, &point));
  poiseuille_flow(box, 1);
  assert_int_equal(point, ',');
  assert_string_equal(localeconv()->decimal_point, ",");
  assert_true(uselocale((locale_t)0) == LC_GLOBAL_LOCALE);
}

static void on_signal(int number) {
  (void)number;
}

/* NOLINTBEGIN(cert-msc30-c,cert-msc50-cpp,cert-msc32-c,cert-msc51-cpp): rand() is what is tested */
TEST(signals_rand_rounding_and_blas_threads_are_left_alone) {
  const int numbers[] = {SIGINT, SIGTERM, SIGABRT, SIGPIPE, SIGUSR1};
  struct sigaction own = {.sa_handler = on_signal}, before[COUNT_OF(numbers)], after;
  for (size_t k = 0; k < COUNT_OF(numbers); k++)
    sigaction(numbers[k], &own, &before[k]);
  sigset_t blocked, mask;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGUSR2);
  pthread_sigmask(SIG_SETMASK, &blocked, NULL);
  srand(7);
  const int expected = rand();
  srand(7);
  OK(bfsens_set_blas_threads(2));
  const int blas_threads = openblas_get_num_threads();

  assert_true(!isnan(whole_job(2).figures[0]));

  assert_int_equal(openblas_get_num_threads(), blas_threads);
  OK(bfsens_set_blas_threads(1));
  assert_int_equal(openblas_get_num_threads(), 1);
  assert_int_equal(rand(), expected);
  assert_int_equal(fegetround(), FE_TONEAREST);
  pthread_sigmask(SIG_UNBLOCK, &blocked, &mask);
  assert_true(sigismember(&mask, SIGUSR2) == 1 && sigismember(&mask, SIGINT) == 0);
  for (size_t k = 0; k < COUNT_OF(numbers); k++) {
    sigaction(numbers[k], &before[k], &after);
    assert_true(after.sa_handler == on_signal);
  }
}
/* NOLINTEND(cert-msc30-c,cert-msc50-cpp,cert-msc32-c,cert-msc51-cpp) */

/* Values at the ends of the range of a double, which reach the solvers as infinities. */
static void try_extremes(const bfsens_flow *flow, const bfsens_objective *objective,
                         const bfsens_control *control) {
  const double extremes[] = {1e-300, 1e-160, 1e100, 1e153};
  for (const double *x = extremes; x < extremes + COUNT_OF(extremes); x++) {
    BFS_AUTO bfsens_operator *op = NULL;
    BFS_AUTO bfsens_modes *modes = NULL;
    BFS_AUTO bfsens_modes *near = NULL;
    BFS_AUTO bfsens_gain *gain = NULL;
    BFS_AUTO bfsens_sweep *sweep = NULL;
    bfsens_operator_create(flow, *x, BFSENS_EVEN, &op);
    bfsens_modes_compute(op, 1, &modes);
    bfsens_modes_compute_near(op, 1, *x * *x, *x, &near);
    bfsens_gain_compute(op, control, *x * *x, &gain);
    bfsens_sweep_create(objective, control, BFSENS_EVEN, BFSENS_MINIMIZE, 1, &sweep);
    bfsens_sweep_run(sweep, x, 1);
  }
}

TEST(nothing_is_printed_even_when_numbers_overflow) {
  const bfsens_flow *flow = cavity_flow(box, 2, 0.1);
  const bfsens_objective *drag = drag_on(box, flow, "bottom");
  const bfsens_control *control = control_on(box, flow, BFSENS_VELOCITY, "bottom", 0, 1);
  const char *path = sandbox_path(box, "output");
  (void)fflush(NULL);
  const int file = open(path, O_WRONLY | O_CREAT, 0600), saved[2] = {dup(1), dup(2)};
  for (int k = 0; k < 2; k++)
    dup2(file, k + 1);
  const job j = whole_job(2);
  try_extremes(flow, drag, control);
  (void)fflush(NULL);
  for (int k = 0; k < 2; k++) {
    dup2(saved[k], k + 1);
    close(saved[k]);
  }
  close(file);
  assert_true(!isnan(j.figures[0]));
  assert_int_equal(sandbox_read(box, path).length, 0);
}

typedef struct caller {
  sandbox *box;
  const bfsens_flow *flow;
  int calls;
  bool clears, read_its_own_message;
} caller;

/* Each amplitude gives a warning of its own. */
static void adopt_roughly(sandbox *box, const bfsens_flow *flow, double amplitude) {
  const bfsens_space *space = space_of(box, flow);
  double *velocity = state_of(box, flow);
  bfs_scale(2 * bfsens_space_node_count(space), amplitude, velocity);
  MAKE(conditions, conditions, bfsens_flow_conditions, flow);
  MAKE(flow, adopted, bfsens_flow_adopt, space, conditions, velocity, 2 * bfsens_space_node_count(space), 0);
}

static void warn_again(void *data, bfsens_log_level level, const char *message) {
  (void)message;
  caller *c = data;
  if (level != BFSENS_LOG_WARNING || ++c->calls > 9)
    return;
  if (c->clears)
    bfsens_context_clear_warnings(c->box->context);
  else
    adopt_roughly(c->box, c->flow, 3);
}

TEST(a_log_callback_may_cause_or_clear_warnings) {
  caller c = {box, .flow = poiseuille_flow(box, 1)};
  OK(bfsens_context_set_log(box->context, warn_again, &c));
  adopt_roughly(box, c.flow, 2);
  adopt_roughly(box, c.flow, 2);
  assert_int_equal(c.calls, 2);
  assert_int_equal(bfsens_context_warning_count(box->context), 2);
  OK(bfsens_context_clear_warnings(box->context));
  c = (caller){box, c.flow, .clears = true};
  for (int k = 0; k < 3; k++)
    adopt_roughly(box, c.flow, 2);
  assert_int_equal(c.calls, 3);
}

static int fail_a_call(void *data, bfsens_index point) {
  (void)point;
  caller *c = data;
  bfsens_operator *op = NULL;
  c->read_its_own_message = bfsens_operator_create(c->flow, -7, BFSENS_EVEN, &op) == BFSENS_ERROR_ARGUMENT &&
                            strstr(bfsens_context_message(c->box->context), "is -7");
  return 0;
}

TEST(a_call_that_fails_in_a_callback_leaves_its_message) {
  caller c = {box, .flow = poiseuille_flow(box, 1)};
  MAKE(sweep, sweep, bfsens_sweep_create, drag_on(box, c.flow, "top"),
       control_on(box, c.flow, BFSENS_NORMAL, "bottom", 0, 2), BFSENS_EVEN, BFSENS_MINIMIZE, 1);
  OK(bfsens_sweep_set_callback(sweep, fail_a_call, &c));
  OK(bfsens_sweep_run(sweep, (const double[]){1, 2}, 2));
  assert_true(c.read_its_own_message);
}

static int ask_for_modes(void *data, const char *stage, double fraction) {
  (void)fraction;
  job *j = data;
  if (strcmp(stage, "modes") != 0 || j->figures[0]++ != 3)
    return 0;
  BFS_AUTO bfsens_modes *modes = NULL;
  j->figures[1] = bfsens_modes_compute_near(j->op, 1, 0, 0, &modes);
  return 0;
}

TEST(modes_from_a_callback_of_modes_are_refused_and_do_not_hang) {
  MAKE(operator, op, bfsens_operator_create, cavity_flow(box, 2, 0.1), 1, BFSENS_EVEN);
  job j = {.op = op};
  OK(bfsens_context_set_progress(box->context, ask_for_modes, &j));
  MAKE(modes, modes, bfsens_modes_compute_near, op, 1, 0, 0);
  NEAR(j.figures[1], BFSENS_ERROR_ARGUMENT, 0);
  BELOW(bfsens_modes_residual(modes, 0), 1e-8);
}

RUN_TESTS(SANDBOX_TEST(a_decimal_comma_changes_nothing_and_stays_set),
          SANDBOX_TEST(signals_rand_rounding_and_blas_threads_are_left_alone),
          SANDBOX_TEST(nothing_is_printed_even_when_numbers_overflow),
          SANDBOX_TEST(a_log_callback_may_cause_or_clear_warnings),
          SANDBOX_TEST(a_call_that_fails_in_a_callback_leaves_its_message),
          SANDBOX_TEST(modes_from_a_callback_of_modes_are_refused_and_do_not_hang))
