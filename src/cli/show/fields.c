#include "show/fields.h"

double *complex_part(arena *memory, const double *values, bfsens_index count, int part) {
  double *parts = NEW(memory, double, count);
  for (bfsens_index i = 0; i < count; i++)
    parts[i] = values[2 * i + part];
  return parts;
}

bfsens_status vtu_add_complex(const scene *s, bfsens_vtu *vtu, const char *name, const double *state) {
  SCRATCH(scratch);
  const bfsens_index size = bfsens_space_size(s->space);
  for (int part = 0; part < 2; part++)
    TRY(bfsens_vtu_add_state(vtu, arena_format(&scratch, "%s_%s", name, part ? "imag" : "real"),
                             complex_part(&scratch, state, size, part), size));
  return BFSENS_OK;
}

void view_body(const scene *s, panel *p) {
  const double size = s->body_size;
  if (size == 0 || s->extent[3] - s->extent[2] < 10 * size)
    return;
  panel_set_range(p, FIGURE_X, fmax(s->extent[0], s->body[0] - 3 * size),
                  fmin(s->extent[1], s->body[1] + 15 * size));
  panel_set_range(p, FIGURE_Y, fmax(s->extent[2], s->body[2] - 3 * size),
                  fmin(s->extent[3], s->body[3] + 3 * size));
}

static bfsens_status draw_in_view(const scene *s, figure *f, const char *title, const double *values,
                                  const double *focus, const char *label, figure_scale scale) {
  SCRATCH(scratch);
  double *base = NULL;
  TRY(base_flow_state(&scratch, s, &base));
  panel *p = figure_add_field(f, title, s->space, values, label, scale);
  panel_focus(p, focus);
  view_body(s, p);
  panel_add_streamlines(p, s->space, base, 0);
  return BFSENS_OK;
}

bfsens_status draw_magnitude(const scene *s, figure *f, const char *title, const double *values,
                             const char *label) {
  return draw_in_view(s, f, title, values, values, label, FIGURE_SEQUENTIAL);
}

bfsens_status draw_component(const scene *s, figure *f, const char *title, const double *state, int component,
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
