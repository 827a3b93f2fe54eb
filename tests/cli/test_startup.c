/* The command starts no threads that it will not use, and under a limit on memory it runs or says why not. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): F_SETPIPE_SZ */
#include <fcntl.h>
#include <sched.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

/* The job takes a fraction of a second. This ends one that spins. */
enum { CPU_SECONDS = 20 };

/* Starts the command with both of its streams on a pipe of one page, and gives the other end. */
static pid_t start_command(const char *arguments, unsigned resource, rlim_t limit, FILE **output) {
  char line[256];
  int ends[2];
  (void)snprintf(line, sizeof line, "exec \"$BFSENS_COMMAND\" %s 2>&1", arguments);
  assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
  assert_true(fcntl(ends[1], F_SETPIPE_SZ, 4096) > 0);

  const pid_t process = fork();
  assert_true(process >= 0);
  if (process == 0) {
    if (unsetenv("OPENBLAS_NUM_THREADS") == 0 && dup2(ends[1], STDOUT_FILENO) >= 0 &&
        setrlimit(RLIMIT_CPU, &(struct rlimit){CPU_SECONDS, CPU_SECONDS}) == 0 &&
        (limit == 0 || setrlimit(resource, &(struct rlimit){limit, limit}) == 0))
      (void)execl("/bin/sh", "sh", "-c", line, (char *)NULL);
    _exit(126);
  }

  (void)close(ends[1]);
  *output = fdopen(ends[0], "r");
  assert_non_null(*output);
  return process;
}

static int thread_count(pid_t process) {
  char line[256];
  (void)snprintf(line, sizeof line, "/proc/%d/status", (int)process);
  FILE *status = fopen(line, "r");
  assert_non_null(status);
  long count = 0;
  while (fgets(line, sizeof line, status))
    if (strncmp(line, "Threads:", 8) == 0)
      count = strtol(line + 8, NULL, 10);
  (void)fclose(status);
  return (int)count;
}

/* The man page is longer than the pipe, so the command waits in main() while we look at it. */
static void it_starts_on_one_thread_with_all_its_processors(void **state) {
  (void)state;
  FILE *output = NULL;
  const pid_t process = start_command("help man", RLIMIT_AS, 0, &output);
  assert_int_not_equal(fgetc(output), EOF);

  cpu_set_t ours[8] = {0};
  cpu_set_t its[8] = {0};
  assert_int_equal(thread_count(process), 1);
  assert_int_equal(sched_getaffinity(0, sizeof ours, ours), 0);
  assert_int_equal(sched_getaffinity(process, sizeof its, its), 0);
  assert_true(CPU_EQUAL_S(sizeof ours, ours, its));

  (void)fclose(output);
  assert_int_equal(waitpid(process, NULL, 0), process);
}

/* Returns the exit status. Under the lowest limits it is the loader that says why. */
static int run_within(unsigned resource, int megabytes) {
  static char text[1 << 14];
  FILE *output = NULL;
  const pid_t process = start_command(
      "optimize --re 100 --order 2 --refine 0.5 --outlet-length 20 --wall upper --beta 1 --threads 2",
      resource, (rlim_t)megabytes << 20, &output);
  text[fread(text, 1, sizeof text - 1, output)] = '\0';
  (void)fclose(output);

  int status = 0;
  assert_int_equal(waitpid(process, &status, 0), process);
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  const char *words = code == 0 ? "mean_shift" : (code == 127 ? "loading shared libraries" : "memory");
  if (code > 127 || !strstr(text, words))
    fail_msg("Under a limit of %d MB, the command ended with status %d:\n%s", megabytes, code, text);
  return code;
}

static void it_runs_or_says_why_not_under_a_limit_on_memory(void **state) {
  (void)state;
  static const unsigned resources[] = {RLIMIT_AS, RLIMIT_DATA};
  for (int k = 0; k < 2; k++) {
    assert_int_not_equal(run_within(resources[k], 50), 0);
    for (int megabytes = 100; megabytes <= 400; megabytes += 50)
      (void)run_within(resources[k], megabytes);
    assert_int_equal(run_within(resources[k], 2000), 0);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(it_starts_on_one_thread_with_all_its_processors),
      cmocka_unit_test(it_runs_or_says_why_not_under_a_limit_on_memory),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
