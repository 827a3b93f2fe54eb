#include "show/control_plot.h"

#include "show/fields.h"

#include <stdlib.h>
#include <strings.h>

enum { MOST_CURVES = 8 };

static bool is_force(const scene *s) {
  return strcasecmp(bfsens_study_setting(s->study, "actuator"), "force") == 0;
}

/* As the header of a profile has it. */
static const char *component_name(const scene *s, int component) {
  static const char *const names[][3] = {{"normal", "tangential", "spanwise"},
                                         {"force_x", "force_y", "force_z"}};
  return bfsens_control_component_count(s->control) == 1 ? "value" : names[is_force(s)][component % 3];
}

static bfsens_index profile_length(const scene *s) {
  return bfsens_control_component_count(s->control) * bfsens_control_point_count(s->control);
}

/* What a control vector applies at the points, component by component. */
static bfsens_status read_profile(arena *memory, const scene *s, const double *vector, double **profile) {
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

} wall;

static bfsens_status read_wall(arena *memory, const scene *s, wall *w) {
  w->count = bfsens_control_point_count(s->control);
  w->points = NEW(memory, double, 3 * w->count);
  TRY(bfsens_control_points(s->control, w->points, 3 * w->count));
  w->by_x = true;
  for (bfsens_index i = 1; i < w->count; i++)
    w->by_x &= w->points[3 * i] > w->points[3 * i - 3];
  w->positions = NEW(memory, double, w->count);
  for (bfsens_index i = 0; i < w->count; i++)
    w->positions[i] = w->by_x ? w->points[3 * i] : w->points[3 * i + 2];

  return BFSENS_OK;
}

static double peak_of(const scene *s, const double *profile) {
  double peak = 0;
  for (bfsens_index i = 0; i < profile_length(s); i++)
    peak = fmax(peak, fabs(profile[i]));
  return peak;
}

/* The largest value on evenly spaced samples, which miss a singular peak at a corner. */
static double bulk_of(const scene *s, const wall *w, const double *profile) {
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
static void trim_view(const scene *s, panel *p, const wall *w, const double *profile, double bulk) {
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
static panel *add_wall_chart(const scene *s, figure *f, const wall *w, const char *title,
                             const double *profile) {
  SCRATCH(scratch);
  const double peak = peak_of(s, profile);
  const double bulk = bulk_of(s, w, profile);
  const bool is_cut = bulk > 0 && peak > 2 * bulk;
  panel *p = figure_add_chart(
      f, is_cut ? arena_format(&scratch, "%s (its peak, %.3g, is off the scale)", title, peak) : title,
      w->by_x ? "$x$" : "arc length $s$", control_name(s));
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

static int compare_points(const void *first, const void *second) {
  const double *a = first;
  const double *b = second;
  return a[0] != b[0] ? (a[0] > b[0]) - (a[0] < b[0]) : (a[1] > b[1]) - (a[1] < b[1]);
}

/* The points of a force are velocity nodes, which are found again by their coordinates. */
static bfsens_status force_as_state(arena *memory, const scene *s, const double *profile, double **state) {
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

static bfsens_status write_force(const scene *s, const double *profile, const char *name, const char *title,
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
  return scene_write_vtu(s, vtu, name);
}

static bfsens_status draw_wall(const scene *s, const double *profile, const char *title, figure *f) {
  SCRATCH(scratch);
  wall w;
  TRY(read_wall(&scratch, s, &w));
  const int components = bfsens_control_component_count(s->control);
  panel *p = add_wall_chart(s, f, &w, title, profile);
  for (int k = 0; k < components; k++)
    panel_add_series(p, components > 1 ? component_name(s, k) : NULL, w.positions, profile + k * w.count,
                     w.count, (figure_style){0});
  return BFSENS_OK;
}

bfsens_status control_draw_shown(const scene *s) {
  SCRATCH(scratch);
  const char *name = record_string(s->present, "shown/name");
  const double beta = record_value(s->present, "shown/beta");
  const double omega = record_value(s->present, "omega");
  const char *title = arena_format(&scratch, "%s at %s%s", record_string(s->present, "shown/title"),
                                   isnan(beta) ? s->caption : scene_place(&scratch, s, beta),
                                   isnan(omega) ? "" : arena_format(&scratch, ", $ω$ = %g", omega));

  double *vector = NULL;
  double *profile = NULL;
  TRY(scene_field(&scratch, s, "shown", &vector));
  TRY(read_profile(&scratch, s, vector, &profile));
  FIGURE(f);
  TRY(is_force(s) ? write_force(s, profile, name, title, f) : draw_wall(s, profile, title, f));
  return scene_write_figure(s, f, arena_format(&scratch, "%s_plot", name));
}

/* The figure has the first component only, at a few wavenumbers. */
bfsens_status control_draw_kept(const scene *s, const record *results) {
  SCRATCH(scratch);
  RECORD(kept) = list_new();
  for (bfsens_index i = 0; i < list_length(results); i++)
    if (list_length(record_at(list_at(results, i), "_profile")) == profile_length(s) &&
        record_value(list_at(results, i), "beta") > 0)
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
  for (bfsens_index i = 0; i < count; i += (count + MOST_CURVES - 1) / MOST_CURVES)
    panel_add_series(p, arena_format(&scratch, "$β$ = %.4g", record_value(list_at(kept, i), "beta")),
                     w.positions, list_values(&scratch, record_at(list_at(kept, i), "_profile"), ""), w.count,
                     (figure_style){0});
  return scene_write_figure(s, f, count == 1 ? "control_plot" : "controls_plot");
}

/* The figure has the first component only, at a few amplitudes that end with the last. */
bfsens_status control_draw_designs(const scene *s, const record *results) {
  SCRATCH(scratch);
  const bfsens_index count = list_length(results);
  const bfsens_index stride = (count + MOST_CURVES - 1) / MOST_CURVES;
  const record *last = list_at(results, count - 1);
  if (list_length(record_at(last, "_profile")) != profile_length(s))
    return BFSENS_OK;
  wall w;
  TRY(read_wall(&scratch, s, &w));

  FIGURE(f);
  const bfsens_index harmonics = list_length(record_at(last, "_profiles"));
  for (bfsens_index k = 0; k < harmonics; k++) {
    const char *path = arena_format(&scratch, "_profiles/%d/_profile", (int)k);
    const char *title =
        arena_format(&scratch, "Design at %s%s%s", s->caption,
                     harmonics > 1 ? arena_format(&scratch, ", harmonic %d", (int)k + 1) : "",
                     bfsens_control_component_count(s->control) > 1 ? ": normal component" : "");
    const double *profile = list_values(&scratch, record_at(last, path), "");
    panel *p = k == 0 ? add_wall_chart(s, f, &w, title, profile)
                      : figure_add_chart(f, title, w.by_x ? "$x$" : "arc length $s$", control_name(s));

    const record *linear = k == 0 ? record_at(last, "_linear/_profile") : NULL;
    if (list_length(linear) == profile_length(s))
      panel_add_series(p, "$ε$ → 0", w.positions, list_values(&scratch, linear, ""), w.count,
                       (figure_style){.line = FIGURE_DASHED, .colour = FIGURE_BLACK});
    for (bfsens_index i = (count - 1) % stride; i < count; i += stride)
      if (list_length(record_at(list_at(results, i), path)) == profile_length(s))
        panel_add_series(
            p, arena_format(&scratch, "$ε$ = %g", record_value(list_at(results, i), "amplitude")),
            w.positions, list_values(&scratch, record_at(list_at(results, i), path), ""), w.count,
            (figure_style){.colour =
                               (figure_colour)(FIGURE_BLUE + i / stride % (FIGURE_BLACK - FIGURE_BLUE))});
  }
  return scene_write_figure(s, f, "control_plot");
}
