#include "show/flow_tables.h"

#include "files.h"

#include <math.h>
#include <string.h>

#define FLOW_COLUMNS                                                                                         \
  {"re", .traits = COLUMN_CSV_ONLY}, {                                                                       \
    "viscosity", .traits = COLUMN_CSV_ONLY                                                                   \
  }

const column probe_columns[] = {RESULT_COLUMNS,
                                {"omega", .traits = COLUMN_IF_VARIES},
                                {"rank", .traits = COLUMN_IF_VARIES},
                                {"amplitude", .traits = COLUMN_IF_VARIES},
                                {"x", "*/x", .traits = 0},
                                {"y", "*/y", .traits = 0},
                                {"z", "*/z", .traits = 0},
                                {"u", "*/u", .digits = 7},
                                {"v", "*/v", .digits = 7},
                                {"w", "*/w", 7, COLUMN_IF_NONZERO},
                                {"p", "*/p", .digits = 7},
                                {"u_imag", "*/u_imag", 7, COLUMN_IF_NONZERO},
                                {"v_imag", "*/v_imag", 7, COLUMN_IF_NONZERO},
                                {"w_imag", "*/w_imag", 7, COLUMN_IF_NONZERO},
                                {"p_imag", "*/p_imag", 7, COLUMN_IF_NONZERO},
                                {"frequency", "*/frequency", .digits = 4},
                                {0}};

const table flow_tables[] = {
    {.name = "flow",
     .title = "Summary",
     .columns = (const column[]){FLOW_COLUMNS,
                                 {"reattachment", .digits = 8},
                                 {"objective", "objective/name", .traits = 0},
                                 {"value", "objective/value", .digits = 8},
                                 {0}}},
    {.name = "shear_zeros",
     .title = "Zeros of the wall shear t, with its derivatives along the wall",
     .rows = "shear_zeros",
     .columns = (const column[]){FLOW_COLUMNS,
                                 {"wall", "*/wall", .traits = 0},
                                 {"kind", "*/kind", .traits = 0},
                                 {"x", "*/x", .digits = 7},
                                 {"y", "*/y", .digits = 7},
                                 {"t0'", "*/slope", .digits = 5},
                                 {"t0''", "*/curvature", .digits = 4},
                                 {0}}},
    {.name = "forces",
     .title = "Force of the fluid on each wall, and its anticlockwise torque",
     .rows = "forces",
     .columns = (const column[]){FLOW_COLUMNS,
                                 {"wall", "#", .traits = 0},
                                 {"force_x", "*/0", .digits = 8},
                                 {"force_y", "*/1", .digits = 8},
                                 {"torque", "torques/*", .digits = 8},
                                 {0}}},
    {.name = "adaptation",
     .title = "Cycles of refinement, with the main figure and its estimated relative error",
     .rows = "adaptation/cycles",
     .columns = (const column[]){FLOW_COLUMNS,
                                 {"cycle", "*/cycle", .traits = 0},
                                 {"triangles", "*/triangles", .digits = 9},
                                 {"unknowns", "*/unknowns", .digits = 9},
                                 {"value", "*/value", .digits = 7},
                                 {"error", "*/error", .digits = 2},
                                 {0}}},
    {.name = "flow_probes", .title = "Base flow at the probes", .rows = "probes", .columns = probe_columns},
    {.name = "adjoint_probes",
     .title = "Adjoint base flow at the probes",
     .rows = "objective/probes",
     .columns = probe_columns},
    {0}};

static void print_figure(const record *report, const char *label, const char *path) {
  SCRATCH(scratch);
  if (isnan(record_value(report, path)))
    return;
  put(stdout, "%s %.7g", printable(&scratch, label), record_value(report, path));
  const double error = record_value(json_object_object_get(record_at(report, "errors"), path), "");
  if (!isnan(error))
    put(stdout, " %s",
        error_text(&scratch, error, !list_has_text(record_at(report, "not_converging"), path)));
  put(stdout, "\n");
}

static void print_stability(const record *stability) {
  const char *verdict = json_object_get_string(record_at(stability, "verdict"));
  const record *betas = record_at(stability, "betas");
  const bfsens_index count = list_length(betas);
  if (count == 0)
    return;
  put(stdout, "Stability: %s (examined at beta = %g", verdict, record_value(betas, "0"));
  if (count > 1)
    put(stdout, " and %d more, up to %g", (int)count - 1, record_value(list_at(betas, count - 1), ""));
  put(stdout, ")");
  if (record_at(stability, "growth"))
    put(stdout, "; the leading mode is %.4g%+.4gi, %s, at beta = %.4g", record_value(stability, "growth"),
        record_value(stability, "frequency"), json_object_get_string(record_at(stability, "parity")),
        record_value(stability, "beta"));
  put(stdout, "\n");
}

void flow_report_print(record *report, bool in_full) {
  SCRATCH(scratch);
  const char *definition = json_object_get_string(record_at(report, "re_definition"));
  if (record_at(report, "re"))
    put(stdout, "Backward-facing step at Re = %g (%s)\n", record_value(report, "re"), definition);
  else
    put(stdout, "Flow at viscosity %g (no Reynolds number: the units are the mesh's, and the density is 1)\n",
        record_value(report, "viscosity"));
  put(stdout, "%.0f triangles of order %.0f, %.0f unknowns\n", record_value(report, "triangles"),
      record_value(report, "order"), record_value(report, "unknowns"));
  if (record_at(report, "imported"))
    put(stdout, "Imported with a residual of %.2g; converging it changed the velocity by %.3g %%\n",
        record_value(report, "imported/residual"), 100 * record_value(report, "imported/relative_change"));
  const char *objective = json_object_get_string(record_at(report, "objective/name"));
  if (in_full || (!objective && record_at(report, "re")))
    print_figure(report, "Reattachment at x =", "reattachment");
  if (objective)
    print_figure(report, arena_format(&scratch, "Objective: %s =", objective), "objective/value");
  print_stability(record_at(report, "stability"));
  if (record_at(report, "control"))
    put(stdout, "Control: %s\n", printable(&scratch, json_object_get_string(record_at(report, "control"))));
  if (record_at(report, "mesh_error"))
    put(stdout, "Estimated error from the mesh: %.*g %% of %s\n",
        record_value(report, "mesh_error") < 0.99 ? 2 : 4, 100 * record_value(report, "mesh_error"),
        printable(&scratch, json_object_get_string(record_at(report, "mesh_error_of"))));
  RECORD(reports) = list_new();
  list_add(reports, json_object_get(report));
  for (const table *t = flow_tables + 1; t->name; t++)
    if (in_full || t->columns == probe_columns || strcmp(t->name, "adaptation") == 0)
      table_print(stdout, t, reports);
}
