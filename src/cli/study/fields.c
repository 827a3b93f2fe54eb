/* Fields at probes, in figures and in files. */
#include "study/study.h"

bool study_writes(const study *s) {
  return s->folder && s->job->speaks;
}

const char *study_path(arena *memory, const study *s, const char *name, const char *extension) {
  return arena_format(memory, "%s/%s.%s", s->folder, name, extension);
}

bfsens_status study_write_figure(const study *s, const figure *f, const char *name) {
  return study_writes(s) ? figure_write(f, s->folder, name) : BFSENS_OK;
}

bfsens_status study_write_vtu(const study *s, const bfsens_vtu *vtu, const char *name) {
  SCRATCH(scratch);
  return study_writes(s) ? bfsens_vtu_write(vtu, study_path(&scratch, s, name, "vtu")) : BFSENS_OK;
}

bfsens_status study_write_csv(const study *s, const char *name, const csv_column *columns,
                              bfsens_index column_count, bfsens_index row_count) {
  SCRATCH(scratch);
  return study_writes(s) ? csv_write(study_path(&scratch, s, name, "csv"), columns, column_count, row_count)
                         : BFSENS_OK;
}

double *complex_part(arena *memory, const double *values, bfsens_index count, int part) {
  double *parts = NEW(memory, double, count);
  for (bfsens_index i = 0; i < count; i++)
    parts[i] = values[2 * i + part];
  return parts;
}

bfsens_status vtu_add_complex(const study *s, bfsens_vtu *vtu, const char *name, const double *state) {
  SCRATCH(scratch);
  const bfsens_index size = bfsens_space_size(s->space);
  for (int part = 0; part < 2; part++)
    TRY(bfsens_vtu_add_state(vtu, arena_format(&scratch, "%s_%s", name, part ? "imag" : "real"),
                             complex_part(&scratch, state, size, part), size));
  return BFSENS_OK;
}

const column probe_columns[] = {RESULT_COLUMNS,
                                {"omega", .traits = COLUMN_IF_VARIES},
                                {"rank", .traits = COLUMN_IF_VARIES},
                                {"amplitude", .traits = COLUMN_IF_VARIES},
                                {"x", "*/x", .traits = 0},
                                {"y", "*/y", .traits = 0},
                                {"z", "*/z", .traits = 0},
                                {"u", "*/u", 7, COLUMN_ESTIMATED},
                                {"v", "*/v", 7, COLUMN_ESTIMATED},
                                {"w", "*/w", 7, COLUMN_ESTIMATED | COLUMN_IF_NONZERO},
                                {"p", "*/p", 7, COLUMN_ESTIMATED},
                                {"u_imag", "*/u_imag", 7, COLUMN_ESTIMATED | COLUMN_IF_NONZERO},
                                {"v_imag", "*/v_imag", 7, COLUMN_ESTIMATED | COLUMN_IF_NONZERO},
                                {"w_imag", "*/w_imag", 7, COLUMN_ESTIMATED | COLUMN_IF_NONZERO},
                                {"p_imag", "*/p_imag", 7, COLUMN_ESTIMATED | COLUMN_IF_NONZERO},
                                {"frequency", "*/frequency", 4, COLUMN_ESTIMATED},
                                {0}};

static bfsens_status probe_part(const study *s, record *r, const double *state, const char *suffix) {
  SCRATCH(scratch);
  bfsens_index index = 0;
  for (const option_value *probe = s->options->values[OPT_PROBE]; probe; probe = probe->next, index++) {
    double values[4];
    TRY(bfsens_space_probe(s->space, state, bfsens_space_size(s->space), probe->numbers, 2, values, 4));
    REQUIRE(!isnan(values[0]), "%s %s: This point is outside the mesh. Move it into the fluid.",
            probe->origin, probe->text);
    record *list = record_list(r, "probes");
    record *point = index < list_length(list) ? list_at(list, index) : list_add(list, record_new());
    record_number(point, "x", probe->numbers[0]);
    record_number(point, "y", probe->numbers[1]);
    for (int k = 0; k < 4; k++)
      record_number(point, arena_format(&scratch, "%c%s", "uvwp"[k], suffix), values[k]);
  }
  return BFSENS_OK;
}

bfsens_status probe_state(const study *s, record *r, const double *state) {
  return probe_part(s, r, state, "");
}

bfsens_status probe_complex_state(const study *s, record *r, const double *state) {
  SCRATCH(scratch);
  TRY(probe_part(s, r, complex_part(&scratch, state, bfsens_space_size(s->space), 0), ""));
  return probe_part(s, r, complex_part(&scratch, state, bfsens_space_size(s->space), 1), "_imag");
}

static bfsens_status draw_in_view(const study *s, figure *f, const char *title, const double *values,
                                  const double *focus, const char *label, figure_scale scale) {
  SCRATCH(scratch);
  double *base = NULL;
  TRY(base_flow_state(&scratch, s, &base));
  panel *p = figure_add_field(f, title, s->space, values, label, scale);
  panel_focus(p, focus);
  geometry_view_body(s, p);
  panel_add_streamlines(p, s->space, base, 0);
  return BFSENS_OK;
}

bfsens_status draw_magnitude(const study *s, figure *f, const char *title, const double *values,
                             const char *label) {
  return draw_in_view(s, f, title, values, values, label, FIGURE_SEQUENTIAL);
}

bfsens_status draw_component(const study *s, figure *f, const char *title, const double *state, int component,
                             const char *label) {
  SCRATCH(scratch);
  const bfsens_index nodes = bfsens_space_node_count(s->space);
  double *speed = NEW(&scratch, double, nodes); /* so that all components share one view */
  for (bfsens_index i = 0; i < nodes; i++)
    speed[i] = hypot(hypot(state[i], state[nodes + i]), state[2 * nodes + i]);
  return draw_in_view(s, f, title, state + component * nodes, speed, label, FIGURE_DIVERGING);
}

void draw_results(panel *p, const char *name, const record *results, const char *x, const char *y,
                  figure_style style) {
  SCRATCH(scratch);
  panel_add_series(p, name, list_values(&scratch, results, x), list_values(&scratch, results, y),
                   list_length(results), style);
}

void draw_level(panel *p, const char *name, double from, double to, double level, figure_style style) {
  panel_add_series(p, name, (const double[]){from, to}, (const double[]){level, level}, 2, style);
}

record *results_where(const record *results, const char *path, double value) {
  record *chosen = list_new();
  for (bfsens_index i = 0; i < list_length(results); i++)
    if (record_value(list_at(results, i), path) == value)
      list_add(chosen, json_object_get(list_at(results, i)));
  return chosen;
}
