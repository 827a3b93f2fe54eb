/* What every command says about its base flow. */
#include "study/study.h"

#define FLOW_COLUMNS                                                                                         \
  {"re", .traits = COLUMN_CSV_ONLY}, {                                                                       \
    "viscosity", .traits = COLUMN_CSV_ONLY                                                                   \
  }

const table flow_tables[] = {
    {.name = "flow",
     .title = "Summary",
     .columns = (const column[]){FLOW_COLUMNS,
                                 {"reattachment", NULL, 8, COLUMN_ESTIMATED},
                                 {"objective", "objective/name", .traits = 0},
                                 {"value", "objective/value", 8, COLUMN_ESTIMATED},
                                 {0}}},
    {.name = "shear_zeros",
     .title = "Zeros of the wall shear t, with its derivatives along the wall",
     .rows = "shear_zeros",
     .columns = (const column[]){FLOW_COLUMNS,
                                 {"wall", "*/wall", .traits = 0},
                                 {"kind", "*/kind", .traits = 0},
                                 {"x", "*/x", 7, COLUMN_ESTIMATED},
                                 {"y", "*/y", .digits = 7},
                                 {"t0'", "*/slope", 5, COLUMN_ESTIMATED},
                                 {"t0''", "*/curvature", 4, COLUMN_ESTIMATED},
                                 {0}}},
    {.name = "forces",
     .title = "Force of the fluid on each wall",
     .rows = "forces",
     .columns = (const column[]){FLOW_COLUMNS,
                                 {"wall", "#", .traits = 0},
                                 {"force_x", "*/0", 8, COLUMN_ESTIMATED},
                                 {"force_y", "*/1", 8, COLUMN_ESTIMATED},
                                 {0}}},
    {.name = "flow_probes", .title = "Base flow at the probes", .rows = "probes", .columns = probe_columns},
    {.name = "adjoint_probes",
     .title = "Adjoint base flow at the probes",
     .rows = "objective/probes",
     .columns = probe_columns},
    {0}};

const char *boundary_tag(arena *memory, const bfsens_mesh *mesh, bfsens_index boundary) {
  const long long tag = bfsens_mesh_boundary_tag(mesh, boundary); /* a name could hold a comma */
  return tag == 0 ? "untagged" : arena_format(memory, "%lld", tag);
}

bfsens_status flow_walls(arena *memory, const study *s, const char **tags) {
  HANDLE(mesh, mesh);
  TRY(bfsens_space_mesh(s->space, &mesh));
  *tags = NULL;
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++)
    if (bfsens_flow_is_wall(s->flow, b))
      *tags =
          arena_format(memory, "%s%s%s", *tags ? *tags : "", *tags ? "," : "", boundary_tag(memory, mesh, b));
  return BFSENS_OK;
}

static bfsens_status report_zeros(const study *s) {
  static const char *const keys[] = {"x", "y", "slope", "curvature"};
  bfsens_index found = 0;
  const bfsens_status status =
      bfsens_flow_find_zero(s->flow, BFSENS_REATTACHMENT, s->is_step ? "lower" : NULL, NAN, &found);
  if (status != BFSENS_ERROR_NOT_FOUND || (s->is_step && s->options->command == COMMAND_FLOW))
    TRY(status);
  record_number(s->report, "reattachment",
                status == BFSENS_OK ? bfsens_flow_zero_value(s->flow, found, BFSENS_ZERO_X) : NAN);
  record *zeros = record_list(s->report, "shear_zeros");
  for (bfsens_index i = 0; i < bfsens_flow_zero_count(s->flow); i++) {
    record *zero = list_add(zeros, record_new());
    record_text(zero, "wall", bfsens_flow_zero_wall(s->flow, i));
    record_text(zero, "kind",
                bfsens_flow_zero_kind(s->flow, i) == BFSENS_SEPARATION ? "separation" : "reattachment");
    for (int k = 0; k < COUNT_OF(keys); k++) {
      const double value = bfsens_flow_zero_value(s->flow, i, (bfsens_zero_quantity)k);
      record_number(zero, keys[k], k <= BFSENS_ZERO_Y ? geometry_coordinate(s, value) : value);
    }
  }
  return BFSENS_OK;
}

static bfsens_status report_forces(const study *s, const bfsens_mesh *mesh) {
  SCRATCH(scratch);
  record *forces = record_set(s->report, "forces", record_new());
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    if (!bfsens_flow_is_wall(s->flow, b))
      continue;
    double force[2];
    const char *name = bfsens_mesh_boundary_name(mesh, b);
    const char *tag = boundary_tag(&scratch, mesh, b);
    TRY(bfsens_flow_force(s->flow, tag, force, 2));
    record_set(forces,
               json_object_object_get(forces, name) ? arena_format(&scratch, "%s (%s)", name, tag) : name,
               numbers_new(force, 2));
  }
  return BFSENS_OK;
}

bfsens_status flow_report(study *s) {
  SCRATCH(scratch);
  HANDLE(mesh, mesh);
  TRY(bfsens_space_mesh(s->space, &mesh));
  s->report = record_new();
  record_number(s->report, "re", s->re);
  record_text(s->report, "re_definition",
              s->is_step ? "peak inflow speed times step height over viscosity"
                         : "none is implied: the units are the mesh's, and the density is 1");
  record_number(s->report, "viscosity", bfsens_flow_viscosity(s->flow));
  record_integer(s->report, "triangles", bfsens_mesh_triangle_count(mesh));
  record_integer(s->report, "order", bfsens_space_order(s->space));
  record_integer(s->report, "unknowns", bfsens_space_size(s->space));
  record_number(s->report, "residual", bfsens_flow_residual(s->flow));
  TRY(report_zeros(s));
  TRY(report_forces(s, mesh));
  if (!s->options->given[OPT_PROBE])
    return BFSENS_OK;
  double *state = NULL;
  TRY(base_flow_state(&scratch, s, &state));
  return probe_state(s, s->report, state);
}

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
  const char *objective = json_object_get_string(record_at(report, "objective/name"));
  if (in_full || (!objective && record_at(report, "re")))
    print_figure(report, "Reattachment at x =", "reattachment");
  if (objective)
    print_figure(report, arena_format(&scratch, "Objective: %s =", objective), "objective/value");
  if (record_at(report, "control"))
    put(stdout, "Control: %s\n", printable(&scratch, json_object_get_string(record_at(report, "control"))));
  RECORD(reports) = list_new();
  list_add(reports, json_object_get(report));
  for (const table *t = flow_tables + 1; t->name; t++)
    if (in_full || t->columns == probe_columns)
      table_print(stdout, t, reports);
}
