/* What --out and --save write, and how a run is stopped and taken up again. */
#include "harness.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define UPPER SAVED "--wall upper "

static int entry_count(const char *folder) {
  DIR *entries = opendir(folder);
  int count = 0;
  while (entries && readdir(entries))
    count++;
  if (entries)
    (void)closedir(entries);
  return count;
}

TEST(nothing_is_written_without_out) {
  const int before = entry_count(".");
  run_text("optimize " UPPER "--beta 1,2");
  assert_int_equal(entry_count("."), before);
}

TEST(the_written_optimum_evaluates_to_itself) {
  const record *d =
      run_json("optimize " UPPER "--beta 1 --order 4 --out a/b --amplitude 0.01 --vtu-3d --layers 2");
  assert_int_equal(list_length(record_at(d, "warnings")), 0);
  expect_files("a/b",
               "results.csv flow.csv shear_zeros.csv forces.csv base_flow.vtu base_flow.png adjoint.vtu "
               "adjoint_blowing.csv control_plot.svg response.vtu response.png line.png field_3d.vtu");
  assert_true(
      json_object_equal(record_at(parse(read_file("a/b/results.json")), "results"), record_at(d, "results")));
  expect_close(
      first(run_json("evaluate " UPPER "--beta 1 --order 4 --profile a/b/control.csv"), "mean_shift"),
      first(d, "mean_shift"), 0.02);
  expect_holds(read_file("a/b/results.csv"), "re,viscosity,beta,rank,mean_shift,");
  expect_close(csv_value(read_file("a/b/results.csv"), 1, 4), first(d, "mean_shift"), 0);
}

TEST(the_written_tensor_has_the_optimum_as_its_eigenvector) {
  const record *d = run_json("optimize " UPPER "--beta 1 --slots 1:3,3:5 --tensor --out t");
  const char *tensor = read_file("t/tensor.csv");
  const char *norm = read_file("t/norm.csv");
  assert_int_equal(count_of(tensor, "\n"), 2);
  for (int row = 0; row < 2; row++) {
    double sides[2] = {0};
    for (int k = 0; k < 2; k++) {
      sides[0] += csv_value(tensor, row, k) * first(d, text_of("coefficients/%d", k));
      sides[1] += csv_value(norm, row, k) * first(d, text_of("coefficients/%d", k));
    }
    expect_close(sides[0], first(d, "mean_shift") * sides[1], 1e-6);
  }
}

TEST(a_force_and_a_gain_write_their_fields) {
  run_text("optimize " SAVED "--actuator force --window :0 --beta 1 --out f");
  expect_files("f", "control.vtu control_plot.png");
  const record *d = run_json("gain " UPPER "--beta 1 --omega 0,0.5 --out g");
  assert_true(record_value(d, "results/1/gain") < first(d, "gain"));
  expect_files("g", "results.csv forcing.csv response.vtu sweep.svg");
}

TEST(a_saved_flow_moves_to_another_order_and_reynolds_number) {
  const double fresh =
      record_value(run_json("flow --re 120 --order 3 --refine 0.5 --outlet-length 20"), "flow/reattachment");
  const record *moved = run_json("flow " SAVED "--re 120 --order 3");
  expect_close(record_value(moved, "flow/reattachment"), fresh, 1e-7);
  expect_close(record_value(run_json("flow " SAVED), "flow/reattachment"),
               record_value(run_json("flow " COARSE), "flow/reattachment"), 1e-12);
}

/* The sweep is far too long to end by itself. */
#define ENDLESS "optimize " UPPER "--beta 1:100:0.01 "

TEST(an_interrupted_sweep_keeps_its_points) {
  const pid_t process = start(ENDLESS "--out sweep --json", -1);
  while (count_of(read_file("sweep/results.csv"), "\n") < 3 && waitpid(process, NULL, WNOHANG) == 0)
    (void)nanosleep(&(struct timespec){0, 10000000}, NULL);
  assert_int_equal(kill(process, SIGINT), 0);
  const outcome stopped = finish(process);
  assert_int_equal(stopped.status, 1);
  expect_holds(stopped.err, "Interrupted");
  const record *partial = parse(stopped.out);
  assert_non_null(record_at(partial, "failure"));

  const outcome resumed = run("optimize " UPPER "--beta 0.9,1,1.01 --out sweep --json");
  expect_holds(resumed.err, "2 of 3 points");
  expect_close(record_value(parse(resumed.out), "results/1/mean_shift"), first(partial, "mean_shift"), 0);
  expect_close(first(parse(resumed.out), "mean_shift"),
               first(run_json("optimize " UPPER "--beta 0.9"), "mean_shift"), 1e-6);
  expect_holds(read_file("sweep/controls.csv"), "x,value_beta_0.9,value_beta_1,value_beta_1.01\n");
  assert_int_equal(count_of(run("optimize " UPPER "--beta 1,1.01 --window 0:3 --out sweep").err, "Resuming"),
                   0);
}

TEST(a_finished_list_of_flows_costs_nothing_more) {
#define FLOWS "optimize " UPPER "--re 60,80 --beta best:0.5:2 --verbose --out flows"
  const record *fresh = run_json(FLOWS);
  const record *again = run_json(FLOWS);
  assert_true(json_object_equal(record_at(fresh, "results"), record_at(again, "results")));
  assert_true(json_object_equal(record_at(fresh, "flows"), record_at(again, "flows")));
  assert_true(json_object_equal(record_at(fresh, "warnings"), record_at(again, "warnings")));
  assert_true(record_value(again, "statistics/factorizations") <= 2); /* an adjoint base flow for each */
  expect_files("flows", "against_re.png re_60/control.csv re_80/search.svg");
  const char *control = read_file("flows/re_60/control.csv");
  run_text("optimize " UPPER "--re 60 --beta 3 --out flows/re_60");
  run_text(FLOWS);
  expect_close(csv_value(read_file("flows/re_60/control.csv"), 20, 1), csv_value(control, 20, 1), 1e-6);
}

TEST(the_profile_of_a_loop_is_closed) {
  const outcome o = run("gain " DFG "--wall cylinder --stability none --out loop");
  assert_int_equal(o.status, 0);
  const char *table = read_file("loop/forcing.csv");
  const int last = count_of(table, "\n") - 1;
  expect_close(csv_value(table, last, 0), 0.1 * CLI_PI, 1e-4);
  expect_close(csv_value(table, last, 1), csv_value(table, 1, 1), 0);
}

TEST(a_terminal_shows_a_progress_bar) {
  const int master = posix_openpt(O_RDWR | O_NOCTTY);
  assert_true(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0 &&
              setenv("TERM", "xterm", 1) == 0);
  const char *name = ptsname(master);
  const int terminal = open(name ? name : "", O_RDWR | O_NOCTTY);
  assert_true(terminal >= 0);
  const pid_t process = start(ENDLESS, terminal);
  (void)close(terminal);
  char seen[4096] = "";
  size_t size = 0;
  for (ssize_t got = 1; got > 0 && !strchr(seen, '%') && size < sizeof seen - 1; size += (size_t)got)
    got = read(master, seen + size, sizeof seen - 1 - size);
  assert_int_equal(kill(process, SIGINT), 0);
  for (char rest[256]; read(master, rest, sizeof rest) > 0;)
    continue;
  assert_int_equal(finish(process).status, 1);
  (void)close(master);
  expect_holds(seen, "\r[");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(nothing_is_written_without_out),
      cmocka_unit_test(the_written_optimum_evaluates_to_itself),
      cmocka_unit_test(the_written_tensor_has_the_optimum_as_its_eigenvector),
      cmocka_unit_test(a_force_and_a_gain_write_their_fields),
      cmocka_unit_test(a_saved_flow_moves_to_another_order_and_reynolds_number),
      cmocka_unit_test(an_interrupted_sweep_keeps_its_points),
      cmocka_unit_test(a_finished_list_of_flows_costs_nothing_more),
      cmocka_unit_test(the_profile_of_a_loop_is_closed),
      cmocka_unit_test(a_terminal_shows_a_progress_bar),
  };
  return cmocka_run_group_tests(tests, harness_begin, harness_end);
}
