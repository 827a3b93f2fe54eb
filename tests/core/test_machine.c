/* The cores and the memory that a process is granted. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): sched_setaffinity() \
                     */
#include "core/machine.h"
#include "support/check.h"

#include <sched.h>
#include <stdio.h>
#include <sys/stat.h>

static void remove_path(void *path) {
  (void)remove(path);
}

/* A folder if there is no text. The pool removes the newest first. */
static void create(sandbox *box, bfs_pool *pool, const char *name, const char *text) {
  char *path = bfs_pool_string(pool, sandbox_path(box, name));
  OK(bfs_pool_own(pool, path, remove_path));
  if (!text) {
    assert_int_equal(mkdir(path, 0700), 0);
    return;
  }
  FILE *file = fopen(path, "w");
  assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

TEST(the_tightest_limit_of_a_group_and_its_ancestors_holds) {
  BFS_SCRATCH(files, box->context);
  create(box, &files, "job", NULL);
  create(box, &files, "job/step", NULL);
  create(box, &files, "job/cpu.max", "250000 100000\n");
  create(box, &files, "job/memory.max", "max\n");
  create(box, &files, "job/step/cpu.max", "max 100000\n");
  create(box, &files, "job/step/memory.max", "3000000000\n");
  const bfs_group_limits limits = bfs_read_group_limits(sandbox_text(box, "0::/job/step\n"), box->folder);
  NEAR(limits.cores, 2.5, 0);
  NEAR(limits.bytes, 3e9, 0);
}

TEST(the_first_version_of_control_groups_is_read_too) {
  BFS_SCRATCH(files, box->context);
  create(box, &files, "cpu,cpuacct", NULL);
  create(box, &files, "cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  create(box, &files, "cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  const char *membership = sandbox_text(box, "5:memory:/hidden\nnonsense\n4:cpu,cpuacct:/hidden\n");
  const bfs_group_limits limits = bfs_read_group_limits(membership, box->folder);
  NEAR(limits.cores, 0.5, 0);
  assert_true(isinf(limits.bytes));
  assert_true(isinf(bfs_read_group_limits(sandbox_path(box, "missing"), box->folder).cores));
}

TEST(the_default_number_of_threads_follows_the_affinity) {
  cpu_set_t all, one;
  assert_int_equal(sched_getaffinity(0, sizeof all, &all), 0);
  CPU_ZERO(&one);
  CPU_SET((size_t)sched_getcpu(), &one);
  assert_int_equal(sched_setaffinity(0, sizeof one, &one), 0);
  OK(bfsens_context_set_threads(box->context, 0));
  assert_int_equal(sched_setaffinity(0, sizeof all, &all), 0);
  assert_int_equal(box->context->threads, 1);
}

RUN_TESTS(SANDBOX_TEST(the_tightest_limit_of_a_group_and_its_ancestors_holds),
          SANDBOX_TEST(the_first_version_of_control_groups_is_read_too),
          SANDBOX_TEST(the_default_number_of_threads_follows_the_affinity))
