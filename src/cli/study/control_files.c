/* From a control vector to its files. */
#include "study/study.h"

#include <stdlib.h>

enum { MOST_CURVES = 8 };

static bool is_force(const study *s) {
  return option_choice(s->options, OPT_ACTUATOR) == BFSENS_FORCE;
}

/* As the header of a profile has it. */
static const char *component_name(const study *s, int component) {
  static const char *const names[][3] = {{"normal", "tangential", "spanwise"},
                                         {"force_x", "force_y", "force_z"}};
  return bfsens_control_component_count(s->control) == 1 ? "value" : names[is_force(s)][component % 3];
}

static bfsens_index profile_length(const study *s) {
  return bfsens_control_component_count(s->control) * bfsens_control_point_count(s->control);
}

/* What a control vector applies at the points, component by component. */
static bfsens_status read_profile(arena *memory, const study *s, const double *vector, double **profile) {
  *profile = NEW(memory, double, profile_length(s));
  return bfsens_control_profile(s->control, vector, bfsens_control_size(s->control), *profile,
                                profile_length(s));
}

/* The points of a wall control. */
typedef struct wall {
  bfsens_index count;
  double *points;    /* x, y and s of each */
  bool by_x;         /* whether x will do as a coordinate, or the arc length is needed */
  double *positions; /* that coordinate */
  double closing;    /* of a loop, the arc length at which it is back at its first point; otherwise 0 */
} wall;

static bfsens_status read_wall(arena *memory, const study *s, wall *w) {
  w->count = bfsens_control_point_count(s->control);
  w->points = NEW(memory, double, 3 * w->count);
  TRY(bfsens_control_points(s->control, w->points, 3 * w->count));
  w->by_x = true;
  for (bfsens_index i = 1; i < w->count; i++)
    w->by_x &= w->points[3 * i] > w->points[3 * i - 3];
  w->positions = NEW(memory, double, w->count);
  for (bfsens_index i = 0; i < w->count; i++)
    w->positions[i] = w->by_x ? geometry_coordinate(s, w->points[3 * i]) : w->points[3 * i + 2];
  w->closing = 0;
  if (!w->by_x && w->count > 4) {
    const double *last = w->points + 3 * (w->count - 1);
    const double gap = hypot(last[0] - w->points[0], last[1] - w->points[1]);
    w->closing = gap > 0 && gap < 1.2 * (last[2] - last[-1]) ? last[2] + gap : 0;
  }
  return BFSENS_OK;
}

static double peak_of(const study *s, const double *profile) {
  double peak = 0;
  for (bfsens_index i = 0; i < profile_length(s); i++)
    peak = fmax(peak, fabs(profile[i]));
  return peak;
}

/* The largest value on evenly spaced samples, which miss a singular peak at a corner. */
static double bulk_of(const study *s, const wall *w, const double *profile) {
  enum { SAMPLES = 1000 };
  double bulk = 0;
  bfsens_index at = 0;
  for (int i = 0; i < SAMPLES; i++) {
    const double position =
        w->positions[0] + (w->positions[w->count - 1] - w->positions[0]) * (i + 0.5) / SAMPLES;
    while (at + 1 < w->count && w->positions[at] + w->positions[at + 1] < 2 * position)
      at++;
    for (bfsens_index k = at; k < profile_length(s); k += w->count)
      bulk = fmax(bulk, fabs(profile[k]));
  }
  return bulk;
}

/* Leaves out the ends of the wall where the profile is negligible. */
static void trim_view(const study *s, panel *p, const wall *w, const double *profile, double bulk) {
  double ends[2] = {INFINITY, -INFINITY};
  for (bfsens_index i = 0; i < profile_length(s); i++)
    if (fabs(profile[i]) >= 0.002 * bulk) {
      ends[0] = fmin(ends[0], w->positions[i % w->count]);
      ends[1] = fmax(ends[1], w->positions[i % w->count]);
    }
  const double margin = (ends[1] - ends[0]) / 4;
  if (margin > 0)
    panel_set_range(p, FIGURE_X, ends[0] - margin > w->positions[0] ? ends[0] - margin : NAN,
                    ends[1] + margin < w->positions[w->count - 1] ? ends[1] + margin : NAN);
}

static void draw_coordinates(figure *f, const wall *w) {
  SCRATCH(scratch);
  panel *p = figure_add_chart(f, "The wall", "arc length $s$", "coordinate");
  double *values = NEW(&scratch, double, w->count);
  for (int k = 0; k < 2; k++) {
    for (bfsens_index i = 0; i < w->count; i++)
      values[i] = w->points[3 * i + k];
    panel_add_series(p, k ? "$y$" : "$x$", w->positions, values, w->count, (figure_style){0});
  }
}

/* A chart whose view suits `profile`. Along an arc, a second chart says where that is. */
static panel *add_wall_chart(const study *s, figure *f, const wall *w, const char *title,
                             const double *profile) {
  SCRATCH(scratch);
  const double peak = peak_of(s, profile);
  const double bulk = bulk_of(s, w, profile);
  const bool is_cut = bulk > 0 && peak > 2 * bulk;
  panel *p = figure_add_chart(
      f, is_cut ? arena_format(&scratch, "%s (its peak, %.3g, is off the scale)", title, peak) : title,
      w->by_x ? "$x$" : "arc length $s$", control_name(&scratch, s));
  double low = NAN;
  double high = NAN;
  for (bfsens_index i = 0; i < profile_length(s) && is_cut; i++) {
    low = fmin(low, fmin(fmax(profile[i], -1.5 * bulk), 0) - 0.05 * bulk);
    high = fmax(high, fmax(fmin(profile[i], 1.5 * bulk), 0) + 0.05 * bulk);
  }
  panel_set_range(p, FIGURE_Y, low, high);
  if (w->by_x)
    trim_view(s, p, w, profile, bulk);
  else
    draw_coordinates(f, w);
  return p;
}

/* Writes `count` columns from columns[1] on. The array has room for one before them, and two after. A loop
 * ends with its first point again. */
static bfsens_status write_along(const study *s, const wall *w, const char *name, csv_column *columns,
                                 bfsens_index count) {
  SCRATCH(scratch);
  columns[0] = (csv_column){w->by_x ? "x" : "s", w->positions, 1};
  columns[count + 1] = (csv_column){"wall_x", w->points, 3};
  columns[count + 2] = (csv_column){"wall_y", w->points + 1, 3};
  for (bfsens_index k = 0; k < count + 3 && w->closing > 0; k++) {
    double *values = NEW(&scratch, double, w->count + 1);
    for (bfsens_index i = 0; i < w->count; i++)
      values[i] = columns[k].values[i * columns[k].stride];
    values[w->count] = k == 0 ? w->closing : values[0];
    columns[k] = (csv_column){columns[k].name, values, 1};
  }
  return study_write_csv(s, name, columns, count + (w->by_x ? 1 : 3), w->count + (w->closing > 0));
}

static int compare_points(const void *first, const void *second) {
  const double *a = first;
  const double *b = second;
  return a[0] != b[0] ? (a[0] > b[0]) - (a[0] < b[0]) : (a[1] > b[1]) - (a[1] < b[1]);
}

/* The points of a force are velocity nodes, which are found again by their coordinates. */
static bfsens_status force_as_state(arena *memory, const study *s, const double *profile, double **state) {
  const bfsens_index count = bfsens_control_point_count(s->control);
  const bfsens_index nodes = bfsens_space_node_count(s->space);
  double *points = NEW(memory, double, 3 * count);
  double *xy = NEW(memory, double, 2 * nodes);
  TRY(bfsens_control_points(s->control, points, 3 * count));
  TRY(bfsens_space_nodes(s->space, xy, 2 * nodes));
  for (bfsens_index i = 0; i < count; i++)
    points[3 * i + 2] = (double)i;
  qsort(points, (size_t)count, 3 * sizeof(double), compare_points);
  *state = NEW(memory, double, bfsens_space_size(s->space));
  for (bfsens_index node = 0; node < nodes; node++) {
    const double *point = bsearch(xy + 2 * node, points, (size_t)count, 3 * sizeof(double), compare_points);
    for (int k = 0; k < 3 && point; k++)
      (*state)[k * nodes + node] = profile[k * count + (bfsens_index)point[2]];
  }
  return BFSENS_OK;
}

static bfsens_status write_force(const study *s, const double *profile, const char *name, const char *title,
                                 figure *f) {
  SCRATCH(scratch);
  double *state = NULL;
  TRY(force_as_state(&scratch, s, profile, &state));
  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  const bfsens_index nodes = bfsens_space_node_count(s->space);
  for (int k = 0; k < 3; k++) {
    TRY(bfsens_vtu_add_scalar(vtu, component_name(s, k), state + k * nodes, nodes));
    TRY(draw_component(s, f, k == 0 ? title : NULL, state, k, arena_format(&scratch, "$f_{%c}$", "xyz"[k])));
  }
  return study_write_vtu(s, vtu, name);
}

static bfsens_status write_wall(const study *s, const double *profile, const char *name, const char *title,
                                figure *f) {
  SCRATCH(scratch);
  wall w;
  TRY(read_wall(&scratch, s, &w));
  const int components = bfsens_control_component_count(s->control);
  panel *p = add_wall_chart(s, f, &w, title, profile);
  csv_column columns[6];
  for (int k = 0; k < components; k++) {
    columns[1 + k] = (csv_column){component_name(s, k), profile + k * w.count, 1};
    panel_add_series(p, components > 1 ? columns[1 + k].name : NULL, w.positions, columns[1 + k].values,
                     w.count, (figure_style){0});
  }
  return write_along(s, &w, name, columns, components);
}

bfsens_status control_write(const study *s, const double *vector, const char *name, const char *title) {
  SCRATCH(scratch);
  double *profile = NULL;
  TRY(read_profile(&scratch, s, vector, &profile));
  FIGURE(f);
  TRY((is_force(s) ? write_force : write_wall)(s, profile, name, title, f));
  return study_write_figure(s, f, arena_format(&scratch, "%s_plot", name));
}

bfsens_status control_keep(const study *s, record *result, const double *vector) {
  SCRATCH(scratch);
  if (!s->folder || is_force(s))
    return BFSENS_OK;
  double *profile = NULL;
  TRY(read_profile(&scratch, s, vector, &profile));
  record_set(result, "_profile", numbers_new(profile, profile_length(s)));
  return BFSENS_OK;
}

/* The figure has the first component only, at a few wavenumbers. */
bfsens_status control_write_kept(const study *s, const record *results) {
  SCRATCH(scratch);
  RECORD(kept) = list_new();
  for (bfsens_index i = 0; i < list_length(results); i++)
    if (list_length(record_at(list_at(results, i), "_profile")) == profile_length(s))
      list_add(kept, json_object_get(list_at(results, i)));
  const bfsens_index count = list_length(kept);
  if (count == 0)
    return BFSENS_OK;
  wall w;
  TRY(read_wall(&scratch, s, &w));
  const int components = bfsens_control_component_count(s->control);
  FIGURE(f);
  const char *title =
      arena_format(&scratch, "Control at %s%s", s->caption, components > 1 ? ": normal component" : "");
  panel *p = add_wall_chart(s, f, &w, title, list_values(&scratch, record_at(kept, "0/_profile"), ""));
  csv_column *columns = NEW(&scratch, csv_column, count * components + 3);
  for (bfsens_index i = 0; i < count; i++) {
    const double beta = record_value(list_at(kept, i), "beta");
    const double *profile = list_values(&scratch, record_at(list_at(kept, i), "_profile"), "");
    for (int k = 0; k < components; k++) {
      const char *name = count == 1 ? component_name(s, k)
                                    : arena_format(&scratch, "%s_beta_%.12g", component_name(s, k), beta);
      columns[1 + i * components + k] = (csv_column){name, profile + k * w.count, 1};
    }
    if (i % ((count + MOST_CURVES - 1) / MOST_CURVES) == 0)
      panel_add_series(p, arena_format(&scratch, "$β$ = %.4g", beta), w.positions, profile, w.count,
                       (figure_style){0});
  }
  TRY(study_write_figure(s, f, count == 1 ? "control_plot" : "controls_plot"));
  return write_along(s, &w, count == 1 ? "control" : "controls", columns, count * components);
}

static bfsens_status write_matrix(const study *s, const char *name, const double *matrix, bfsens_index size) {
  SCRATCH(scratch);
  if (!study_writes(s))
    return BFSENS_OK;
  OUTPUT_FILE(file);
  TRY(file_open(&file, study_path(&scratch, s, name, "csv")));
  for (bfsens_index i = 0; i < size * size; i++)
    put(file.stream, "%.17g%c", matrix[i], (i + 1) % size ? ',' : '\n');
  return file_commit(&file);
}

bfsens_status tensor_write(const study *s, bfsens_tensor *tensor) {
  SCRATCH(scratch);
  const bfsens_index size = bfsens_tensor_size(tensor);
  double *matrix = NEW(&scratch, double, size *size);
  TRY(bfsens_tensor_matrix(tensor, matrix, size * size));
  TRY(write_matrix(s, "tensor", matrix, size));
  double *unit = NEW(&scratch, double, size);
  for (bfsens_index i = 0; i < size; i++) {
    unit[i] = 1;
    TRY(bfsens_control_apply_norm(s->control, unit, size, matrix + i * size, size));
    unit[i] = 0;
  }
  TRY(write_matrix(s, "norm", matrix, size));
  wall w;
  TRY(read_wall(&scratch, s, &w));
  const csv_column columns[] = {{"x", w.points, 3}, {"y", w.points + 1, 3}, {"s", w.points + 2, 3}};
  return study_write_csv(s, "tensor_points", columns, COUNT_OF(columns), w.count);
}
