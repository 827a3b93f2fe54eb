/* The command as one client of the study layer among others, and the small things that it does for a user. */
#include "harness.h"

#include "figure/axis.h"
#include "figure/figure.h"
#include "progress.h"
#include "show/scene.h"

#include <stdlib.h>
#include <unistd.h>

#define TINY "--re 50 --order 2 --refine 0.3 --inlet-length 2 --outlet-length 10 "

static void shell(const char *line) {
  assert_int_equal(system(line), 0); /* NOLINT(cert-env33-c): the test's own text */
}

TEST(the_example_gives_what_the_command_gives) {
  const record *d = run_json("optimize --wall upper --beta best --estimate-error " TINY);
  const char *expected = "";
  for (bfsens_index i = 0; i < list_length(record_at(d, "warnings")); i++)
    expected = text_of("%swarning: %s\n", expected, record_string(d, text_of("warnings/%d", (int)i)));
  assert_true(*expected); /* so coarse a mesh must warn */

  shell("\"${BFSENS_COMMAND%/*}/examples/study\" re 50 order 2 refine 0.3 inlet-length 2 outlet-length 10 "
        ">example");
  assert_string_equal(read_file("example"),
                      text_of("%sbeta = %.5g, mean shift = %.6g +- %.2g\n", expected, first(d, "beta"),
                              first(d, "mean_shift"), first(d, "errors/mean_shift")));
}

/* Release 1.0 wrote that folder, with these options and the first two wavenumbers. */
TEST(a_folder_of_format_1_resumes) {
  shell("mkdir old && cp -R \"$BFSENS_CASES/resume1\" old/resume");
  write_file("jet.csv", "x,value\n1,0\n2,1\n3,0\n");
  const outcome o =
      run("evaluate " TINY
          "--wall upper --profile jet.csv --stability none --probe 2,1 --beta 1,2,3 --out old --json");
  assert_int_equal(o.status, 0);
  expect_holds(o.err, "2 of 3 points");
  shell("[ \"$(ls old/resume/*.flow | wc -l)\" -eq 1 ]");
  expect_close(
      first(parse(o.out), "mean_shift"),
      first(run_json("evaluate " TINY "--wall upper --profile jet.csv --beta 1 --no-checks"), "mean_shift"),
      1e-8);
}

/* A channel of this length, in four triangles. */
static void write_channel(const char *path, double length) {
  write_file(path, text_of("5 4 4\n0 0 0\n%g 0 0\n%g 1 0\n0 1 0\n1 0.5 0\n1 2 5 0\n2 3 5 0\n3 4 5 0\n4 1 5 "
                           "0\n1 2 1\n2 3 2\n3 4 1\n4 1 3\n",
                           length, length));
}

#define CHANNEL "--order 3 --bc 1=wall --bc 2=outflow --bc 3=parabolic:1 --no-checks "

static const record *run_piped(const char *mesh) {
  shell(text_of("cat %s | \"$BFSENS_COMMAND\" flow --mesh /dev/stdin --viscosity 1,2 " CHANNEL
                "--out piped --json >stdout 2>stderr",
                mesh));
  return parse(read_file("stdout"));
}

TEST(a_mesh_from_a_pipe_resumes_only_its_own_results) {
  write_channel("short.msh", 2);
  write_channel("long.msh", 3);
  expect_close(record_value(run_piped("short.msh"), "flow/forces/1/0"), 16, 1e-8);
  expect_close(record_value(run_piped("long.msh"), "flow/forces/1/0"), 24, 1e-8);
  run_piped("short.msh");
  shell("[ \"$(ls piped/viscosity_1/resume/*.flow | wc -l)\" -eq 2 ]");
}

TEST(a_profile_from_a_pipe_serves_every_flow_and_check) {
#define JET                                                                                                  \
  "evaluate --re 40,50 --order 3 --refine 0.3 --inlet-length 2 --outlet-length 10 --wall upper --beta 1 "    \
  "--stability none "
  write_file("hat.csv", "x,value\n0,0\n3,1\n6,0\n");
  const record *filed = run_json(JET "--profile hat.csv");
  shell("cat hat.csv | \"$BFSENS_COMMAND\" " JET "--profile /dev/stdin --json >stdout 2>stderr");
  const record *piped = parse(read_file("stdout"));
  expect_close(record_value(piped, "results/1/mean_shift"), record_value(filed, "results/1/mean_shift"),
               1e-8);
  expect_close(first(piped, "mesh_error"), first(filed, "mesh_error"), 0.5);
}

TEST(the_command_line_wins_over_a_file_that_is_missing) {
  write_channel("it's #1.msh", 2);
  write_file("gone.ini", "mesh = gone.msh\nviscosity = 1\n");
  expect_refusal(2, "flow --case gone.ini " CHANNEL, "gone.msh");
  run_text("flow --case gone.ini --mesh \"it's #1.msh\" " CHANNEL);
}

TEST(a_case_file_has_keys_beside_sections_and_marks_inside_quotes) {
  write_channel("run #1.msh", 2);
  write_file("inflow.csv", "y,u\n0,0\n0.5,1\n1,0\n");
  shell("mkdir deep");
  write_file("deep/odd.ini",
             "[run] order = 3 # the user's choice\nmesh = '../run #1.msh' # it's there\n[only modes] count = "
             "2\n[flow]viscosity=1/4\n"
             "bc = 1=noslip\nbc = 2=pressure:1\nbc = 3=table:../inflow.csv\nno-checks = yes\n");
  const record *d = run_json("flow --case deep/odd.ini");
  expect_close(record_value(d, "flow/order"), 3, 0);
  expect_close(record_value(d, "flow/viscosity"), 0.25, 0);
}

TEST(a_decimal_comma_is_noted_where_it_is_a_valid_list) {
  const outcome o = run("gain " SAVED "--wall upper --beta 0,6 --no-checks --json");
  expect_holds(o.err, "two values, 0 and 6");
  assert_int_equal(list_length(record_at(parse(o.out), "warnings")), 0);
}

TEST(a_log_gets_lines_of_progress) {
  const int saved = dup(STDERR_FILENO);
  FILE *log = fopen("log", "w");
  assert_true(saved >= 0 && log && dup2(fileno(log), STDERR_FILENO) >= 0);
  for (int seconds = 0; seconds <= 1000; seconds += 1000) {
    progress_begin(true, seconds);
    (void)progress_report(NULL, "sweep: beta = 2", 0.25);
    progress_end();
  }
  assert_true(dup2(saved, STDERR_FILENO) >= 0 && close(saved) == 0 && fclose(log) == 0);
  assert_string_equal(read_file("log"), "bfsens: sweep: beta = 2, 25 % done\n");
}

TEST(stacked_panels_share_their_x_axis) {
  FIGURE(f);
  panel *panels[3];
  for (int i = 0; i < 3; i++) {
    panels[i] = figure_add_chart(f, NULL, i < 2 ? "$x$" : "$z$", "");
    panel_set_range(panels[i], FIGURE_X, i, i + 5);
  }
  for (int i = 0; i < 3; i++) {
    expect_close(axis_shared(panels[i], FIGURE_X).range.low, i < 2 ? 0 : 2, 0);
    expect_close(axis_shared(panels[i], FIGURE_X).range.high, i < 2 ? 6 : 7, 0);
  }
}

TEST(figures_use_words_and_follow_a_body) {
  SCRATCH(scratch);
  assert_string_equal(objective_in_words(&scratch, "reattachment:lower@11 + -0.5*length:upper@9:17"),
                      "reattachment on lower − 0.5 × bubble length on upper");
  run_text("flow " DFG "--no-checks --out body");
  expect_holds(read_file("body/base_flow_b.csv"), "walls");
  const char *along = read_file("body/base_flow_c.csv");
  expect_holds(along, "arc length");
  expect_close(csv_value(along, count_of(along, "\n") - 1, 1), 0.1 * CLI_PI, 0.01);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_example_gives_what_the_command_gives),
      cmocka_unit_test(a_folder_of_format_1_resumes),
      cmocka_unit_test(a_mesh_from_a_pipe_resumes_only_its_own_results),
      cmocka_unit_test(a_profile_from_a_pipe_serves_every_flow_and_check),
      cmocka_unit_test(the_command_line_wins_over_a_file_that_is_missing),
      cmocka_unit_test(a_case_file_has_keys_beside_sections_and_marks_inside_quotes),
      cmocka_unit_test(a_decimal_comma_is_noted_where_it_is_a_valid_list),
      cmocka_unit_test(a_log_gets_lines_of_progress),
      cmocka_unit_test(stacked_panels_share_their_x_axis),
      cmocka_unit_test(figures_use_words_and_follow_a_body)};
  return cmocka_run_group_tests(tests, harness_begin, harness_end);
}
