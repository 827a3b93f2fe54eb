/* Help, bad usage, bad input and case files. */
#include "harness.h"

#include "files.h"
#include "options/names.h"

#include <sys/stat.h>

#define UPPER "optimize --wall upper --beta 1 "

TEST(help_and_manuals_list_every_option) {
  const char *man = run_text("help man");
  const char *bash = run_text("help bash");
  for (bfsens_index command = 0; command < bfsens_kind_count(); command++) {
    const char *help = run_text(text_of("%s --help", command_name(command)));
    expect_holds(run_text("--help"), bfsens_kind_text(command, BFSENS_ABOUT_SUMMARY));
    expect_holds(man, command_name(command));
    for (bfsens_index id = 0; id < bfsens_setting_count(); id++) {
      const char *name = option_name(id);
      const int listed =
          count_of(help, text_of("\n  --%s ", name)) + count_of(help, text_of("\n  --%s\n", name));
      assert_int_equal(listed, bfsens_kind_takes(command, id));
      expect_holds(bash, text_of(" --%s", name));
    }
  }
  assert_int_equal(count_of(man, "\n.B \\&\\-\\-"), bfsens_setting_count());
  assert_string_equal(run_text("--version"), "bfsens " BFSENS_VERSION "\n");
}

TEST(bad_usage_is_refused_with_a_remedy) {
  static const char *const cases[][2] = {
      {"", "No command"},
      {"optimise", "Did you mean 'optimize'?"},
      {"flow --reynolds 100", "Did you mean '--re'?"},
      {"flow --re", "needs a value"},
      {"flow --re 100 200", "belongs to no option"},
      {"flow --re 100 --re 200", "given twice"},
      {"flow --wall upper", "no meaning for 'flow'"},
      {"flow --order 7", "from 2 to 6"},
      {"flow --order 2.5", "whole number"},
      {"flow --re 700:100:100", "do not lead"},
      {"flow --viscosity 0.01", "takes --re"},
      {"flow --mesh meshes/dfg.msh", "needs a viscosity"},
      {"flow --mesh nowhere.msh --viscosity 1", "Cannot read 'nowhere.msh'"},
      {"flow --mesh meshes/dfg.msh --viscosity 1 --re 100", "does not go with"},
      {"flow --mesh meshes/dfg.msh --viscosity 1 --bc inlet=parabolc:1", "Did you mean 'parabolic'?"},
      {"flow --mesh meshes/dfg.msh --viscosity 1 --bc inlet=velocity:1", "two components"},
      {"flow --re 100,200 --save a.flow", "holds one flow"},
      {"optimize --beta 1", "--wall"},
      {"optimize --wall upper --beta 0", "--2d"},
      {"optimize --wall upper --beta -1", "0 or more"},
      {"optimize --wall upper --beta 0.5:1", "needs a step"},
      {UPPER "--actuator force", "--window alone"},
      {UPPER "--objective drag", "needs a wall"},
      {UPPER "--antisymmetric", "No boundary is a symmetry"},
      {UPPER "--tensor", "--out"},
      {"evaluate --wall upper --beta 1", "--profile"},
      {"simulate --wall upper --beta 1", "--amplitude"},
      {"simulate --wall upper --beta 1,2 --amplitude 1", "one wavenumber"},
      {"mesh", "No mesh"},
      {"reproduce", "--out"}};
  for (int i = 0; i < COUNT_OF(cases); i++)
    expect_refusal(2, cases[i][0], cases[i][1]);
}

TEST(bad_values_give_no_result) {
  expect_refusal(2, "flow --re 0", "not positive");
  expect_refusal(2, "flow --re -500", "not positive");
  expect_refusal(2, "flow --re nan", "not a finite number");
  expect_refusal(2, "optimize --wall upper --beta NaN --json", "not a finite number");
  expect_refusal(2, "optimize --wall uper --beta 1 --json " SAVED, "upper");
  expect_refusal(2, UPPER "--window 6:2", "is empty");
  expect_refusal(2, UPPER SAVED "--window 100:200", "window");
  expect_refusal(2, "optimize --wall lower --beta 1 " SAVED, "window");
  expect_refusal(2, "optimize --actuator force --beta 1 " SAVED, "window");
  expect_refusal(2, "flow " SAVED "--probe -1,0", "outside the mesh");
  expect_refusal(2, "flow --mesh meshes/dfg.msh --viscosity 1 --bc walls=wall", "condition");
  expect_refusal(2, "flow --load meshes/dfg.msh", "dfg.msh");
}

TEST(failed_computations_give_no_result) {
  expect_refusal(1, "flow --re 200 --order 2 --refine 0.5 --outlet-length 3 --json", "outlet");
  expect_refusal(1, UPPER "--re 200 --order 2 --refine 0.5 --outlet-length 3", "outlet");
  expect_refusal(1, "flow --re 1e7 --order 2 --refine 0.3 --outlet-length 10 --json", "Continuation stopped");
}

TEST(output_that_cannot_be_written_is_an_error) {
  write_file("plain", "text");
  expect_refusal(2, "flow --out plain/out", "Cannot write 'plain/out'");
  expect_refusal(2, "flow --save plain/step.flow", "Cannot write");
  expect_refusal(2, "flow " SAVED ">/dev/full", "standard output");
  assert_string_equal(read_file("plain"), "text");
}

TEST(a_case_file_is_the_command_line) {
  assert_int_equal(mkdir("cases", 0777), 0);
  write_file("cases/step.ini",
             "\xEF\xBB\xBF# A comment\r\n[flow]\r\nload = ../step.flow ; beside the file\r\n\r\n[only "
             "optimize gain]\r\n"
             "Wall = \"upper\"\r\nbeta: 2\r\nestimate_error = no\r\n[only modes]\r\nshift = 0,1");
  assert_string_equal(run_text("optimize --case cases/step.ini --beta 1"), run_text(UPPER SAVED));
}

TEST(a_bad_case_file_names_the_line) {
  static const char *const cases[][2] = {
      {"re = 100\nordr = 2\n", "line 2: ordr is not an option. Did you mean 'order'?"},
      {"\n\nre = fast\n", "line 3: re fast"},
      {"json\n", "line 1"},
      {"# only a comment\n", "sets no option"},
      {"wall = upper\n", "[only optimize"},
      {"[only optimise]\n", "Did you mean 'optimize'?"}};
  for (int i = 0; i < COUNT_OF(cases); i++) {
    write_file("bad.ini", cases[i][0]);
    expect_refusal(2, "flow --case bad.ini", cases[i][1]);
  }
}

TEST(a_mesh_is_described) {
  const record *mesh = run_json("mesh meshes/dfg.msh --out tags");
  expect_close(record_value(mesh, "area"), 2.2 * 0.41 - CLI_PI * 0.05 * 0.05, 1e-6);
  assert_int_equal(list_length(record_at(mesh, "boundaries")), 4);
  assert_string_equal(json_object_get_string(record_at(mesh, "boundaries/3/name")), "cylinder");
  expect_close(record_value(mesh, "boundaries/3/tag"), 4, 0);
  expect_close(record_value(mesh, "boundaries/3/x_max"), 0.25, 1e-12);
  expect_files("tags", "mesh.svg mesh.png boundaries.csv results.json");
  expect_holds(run_text("mesh meshes/dfg.msh"), text_of("Triangles  %.0f,", record_value(mesh, "triangles")));
}

TEST(names_from_a_file_stay_text) {
  write_file("odd.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 1 \"=c\xF4t\xE9 <b>, "
                        "x\"\n$EndPhysicalNames\n"
                        "$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n2\n1 1 2 1 1 1 2\n2 2 2 "
                        "2 2 1 2 3\n$EndElements\n");
  const record *mesh = run_json("mesh odd.msh --out odd");
  assert_string_equal(json_object_get_string(record_at(mesh, "boundaries/1/name")), "=côté <b>, x");
  expect_holds(read_file("odd/boundaries.csv"), "\"'=côté <b>, x\"");
  assert_int_equal(count_of(read_file("odd/mesh.svg"), "<b>"), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(help_and_manuals_list_every_option),
      cmocka_unit_test(bad_usage_is_refused_with_a_remedy),
      cmocka_unit_test(bad_values_give_no_result),
      cmocka_unit_test(failed_computations_give_no_result),
      cmocka_unit_test(output_that_cannot_be_written_is_an_error),
      cmocka_unit_test(a_case_file_is_the_command_line),
      cmocka_unit_test(a_bad_case_file_names_the_line),
      cmocka_unit_test(a_mesh_is_described),
      cmocka_unit_test(names_from_a_file_stay_text),
  };
  return cmocka_run_group_tests(tests, harness_begin, harness_end);
}
