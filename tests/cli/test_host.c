/* The hooks for a program on several processes, with two processes and a pair of sockets. */
#include "harness.h"

#include "cli.h"

#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

typedef struct peer {
  int rank, socket;
} peer;

static bfsens_status set_up(void *data, bfsens_context *context, bfsens_index points, bool *spread) {
  (void)data, (void)context;
  *spread = points > 1;
  return BFSENS_OK;
}

static void share(void *data, int root, double *values, bfsens_index count) {
  const peer *p = data;
  const size_t size = (size_t)count * sizeof *values;
  if ((root == p->rank ? send(p->socket, values, size, MSG_NOSIGNAL)
                       : recv(p->socket, values, size, MSG_WAITALL)) != (ssize_t)size)
    _exit(3);
}

static void note_failure(void *data, int exit_status, const char *message) {
  write_file(text_of("failure_%d", ((peer *)data)->rank), text_of("%d %s", exit_status, message));
}

static pid_t start_rank(int rank, const int sockets[2], const char *arguments) {
  (void)fflush(NULL);
  const pid_t process = fork();
  if (process != 0)
    return process;
  (void)close(sockets[1 - rank]);
  if (!freopen(rank ? "silent" : "stdout", "w", stdout) || !freopen(rank ? "silent" : "stderr", "a", stderr))
    _exit(3);
  SCRATCH(scratch);
  char *argv[32];
  int argc = 0;
  for (char *word = strtok(arena_format(&scratch, "bfsens %s", arguments), " "); word;
       word = strtok(NULL, " "))
    argv[argc++] = word;
  peer p = {rank, sockets[rank]};
  const int status = cli_main(argc, argv, &(cli_host){&p, rank, 2, rank == 0, set_up, share, note_failure});
  (void)fflush(NULL);
  _exit(status);
}

static outcome run_on_two(const char *arguments, int status) {
  int sockets[2];
  write_file("stderr", "");
  assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets), 0);
  const pid_t ranks[] = {start_rank(0, sockets, arguments), start_rank(1, sockets, arguments)};
  (void)close(sockets[0]);
  (void)close(sockets[1]);
  assert_int_equal(finish(ranks[1]).status, status);
  const outcome o = finish(ranks[0]);
  assert_int_equal(o.status, status);
  assert_string_equal(read_file("silent"), "");
  return o;
}

TEST(a_sweep_is_spread_with_the_serial_results) {
#define SWEEP "gain " SAVED "--wall upper --beta 0.5:2.5:0.5 --json --verbose"
  const record *serial = parse(run_text(SWEEP));
  const record *spread = parse(run_on_two(SWEEP, 0).out);
  assert_true(json_object_equal(record_at(serial, "results"), record_at(spread, "results")));
  expect_close(record_value(spread, "statistics/factorizations"),
               record_value(serial, "statistics/factorizations") - 2, 0);
}

TEST(all_processes_resume_alike) {
#define OPTIMA "optimize " SAVED "--wall upper --out spread --json --beta "
  run_on_two(OPTIMA "1,2", 0);
  const outcome o = run_on_two(OPTIMA "1,2,3,4", 0);
  expect_holds(o.err, "2 of 4 points");
  expect_close(record_value(parse(o.out), "results/3/beta"), 4, 0);
  expect_holds(read_file("spread/controls.csv"), "value_beta_4");
}

TEST(a_failure_reaches_the_host) {
  expect_holds(run_on_two("optimize " SAVED "--wall nowhere --beta 1,2", 2).err, "nowhere");
  expect_holds(read_file("failure_1"), "2 ");
  expect_holds(read_file("failure_1"), "nowhere");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_sweep_is_spread_with_the_serial_results),
      cmocka_unit_test(all_processes_resume_alike),
      cmocka_unit_test(a_failure_reaches_the_host),
  };
  return cmocka_run_group_tests(tests, harness_begin, harness_end);
}
