/* The process does not grow, and a real limit on its memory gives an error. */
#include "support/check.h"
#include "support/job.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* A sanitizer keeps freed memory aside, and reserves terabytes. It looks for leaks by itself. */
static bool is_sanitized(void) {
  return mallinfo2().arena == 0;
}

static double address_space(void) {
  char line[128] = "";
  FILE *file = fopen("/proc/self/statm", "r");
  if (file && fgets(line, sizeof line, file))
    (void)fclose(file);
  return strtod(line, NULL) * (double)sysconf(_SC_PAGESIZE);
}

enum { FITS = 10, REFUSED, WRONG };

static int study_within(double bytes, int threads) {
  bfsens_context *context = NULL;
  bfsens_flow *flow = NULL;
  struct rlimit limit;
  if (bfsens_context_create(&context) || bfsens_context_set_threads(context, threads) ||
      getrlimit(RLIMIT_AS, &limit))
    return WRONG;
  const struct rlimit low = {(rlim_t)(address_space() + bytes), limit.rlim_max};
  job j = {.context = context};
  setrlimit(RLIMIT_AS, &low);
  const bfsens_status status =
      threads > 1 ? job_run(&j, 0, JOB_STAGES) : bfsens_flow_solve_step(context, 100, &flow);
  setrlimit(RLIMIT_AS, &limit);
  if (status == BFSENS_OK)
    return FITS;
  const bool is_clear =
      status == BFSENS_ERROR_MEMORY && !flow && strstr(bfsens_context_message(context), "Out of memory");
  return is_clear && job_run(&(job){.context = context}, 0, JOB_HANDLES) == BFSENS_OK ? REFUSED : WRONG;
}

/* In a process of its own, which has not used the BLAS yet. The alarm ends one that hangs. */
static int outcome_within(double bytes, int threads) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);
    _exit(study_within(bytes, threads));
  }
  int status = 0;
  assert_int_equal(waitpid(child, &status, 0), child);
  return WIFEXITED(status) ? WEXITSTATUS(status) : WRONG;
}

/* OpenBLAS tries for ever to map a buffer of 128 MB for each thread in it, so some limits lie just below
 * that. */
TEST(a_limit_on_memory_gives_an_error_and_leaves_the_context_usable) {
  if (is_sanitized())
    skip();
  const double limits[] = {5e6, 60e6, 120e6, 165e6};
  for (size_t k = 0; k < COUNT_OF(limits); k++)
    assert_int_equal(outcome_within(limits[k], 1), REFUSED);
  assert_in_range(outcome_within(230e6, 2), FITS, REFUSED);
  assert_int_equal(outcome_within(2e9, 2), FITS);
}

static bfsens_status solve_a_cavity(void) {
  static const double xy[] = {0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.4};
  static const bfsens_index triangles[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
  job j = {0};
  BFS_AUTO bfsens_sweep *sweep = NULL;
  const bool failed = bfsens_context_create(&j.context) || bfsens_context_set_threads(j.context, 2) ||
                      bfsens_mesh_create(j.context, xy, 10, triangles, 12, 3, NULL, 0, NULL, 0, &j.mesh) ||
                      bfsens_space_create(j.mesh, 3, &j.space) ||
                      bfsens_conditions_create(j.context, 1, &j.conditions) ||
                      bfsens_conditions_set_velocity(j.conditions, "untagged", "x*(1 - x)*y", "0") ||
                      bfsens_flow_solve(j.space, j.conditions, NULL, &j.flow) ||
                      bfsens_objective_create_force(j.flow, "untagged", 1, 0, &j.objective) ||
                      bfsens_control_create(j.flow, BFSENS_TANGENTIAL, "untagged", &j.control) ||
                      bfsens_sweep_create(j.objective, j.control, BFSENS_EVEN, BFSENS_MINIMIZE, 1, &sweep) ||
                      bfsens_sweep_run(sweep, (const double[]){1, 2}, 2);
  job_free(&j);
  return failed ? BFSENS_ERROR_ARGUMENT : BFSENS_OK;
}

TEST(a_thousand_rounds_do_not_grow_the_process) {
  const int rounds = is_sanitized() ? 50 : 1000;
  double heap = 0, space = 0;
  for (int round = -50; round < rounds; round++) {
    OK(solve_a_cavity());
    if (round == -1) {
      heap = (double)mallinfo2().uordblks;
      space = address_space();
    }
  }
  if (is_sanitized())
    return;
  BELOW((double)mallinfo2().uordblks - heap, 32.0 * rounds); /* the smallest block, in every round */
  BELOW(address_space() - space, 4e8); /* a few more buffers of OpenBLAS, but no stacks of threads */
}

RUN_TESTS(SANDBOX_TEST(a_limit_on_memory_gives_an_error_and_leaves_the_context_usable),
          SANDBOX_TEST(a_thousand_rounds_do_not_grow_the_process))
