/* From the options to a control, and from a control vector to its files. */
#include "study/study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bfsens_actuator actuator_of(const options *o) {
  return (bfsens_actuator)option_choice(o, OPT_ACTUATOR);
}

bfsens_goal control_goal(const options *o) {
  return o->given[OPT_MAXIMIZE] ? BFSENS_MAXIMIZE : BFSENS_MINIMIZE;
}

bfsens_parity control_parity(const options *o) {
  if (o->given[OPT_CONTROL_PARITY])
    return (bfsens_parity)option_choice(o, OPT_CONTROL_PARITY);
  const bool is_about_modes = o->given[OPT_BLOCH] || options_have_objective(o, OBJECTIVE_GROWTH, OBJECTIVE_FREQUENCY);
  return o->given[OPT_ANTISYMMETRIC] && !is_about_modes ? BFSENS_ODD : BFSENS_EVEN;
}

static bfsens_status set_filter(const study *s) {
  const options *o = s->options;
  const option_value *filter = o->values[OPT_FILTER];
  if (filter)
    return bfsens_control_set_filter(s->control, filter->numbers[0], filter->numbers[1]);
  const bool is_free = !o->given[OPT_PROFILE] && !o->given[OPT_BASIS] && !o->given[OPT_SLOTS];
  const bool is_the_papers = is_free && s->is_step && actuator_of(o) == BFSENS_DEFORMATION &&
                             (strcmp(option_text(o, OPT_WALL), "upstream") == 0 || strcmp(option_text(o, OPT_WALL), "4") == 0);
  return is_the_papers ? bfsens_control_set_filter(s->control, -0.02, 500) : BFSENS_OK;
}

typedef struct slot {
  double from, to;
  bool by_arc;
  int component, components;
} slot;

static int slot_profile(void *data, double x, double y, double arc, double *values) {
  (void)y;
  const slot *at = data;
  const double t = ((at->by_arc ? arc : x) - at->from) / (at->to - at->from);
  for (int k = 0; k < at->components; k++)
    values[k] = k == at->component && t > 0 && t < 1 ? pow(sin(CLI_PI * t), 2) : 0;
  return 0;
}

/* The span of arc length that the control covers within its window. */
static bfsens_status arc_span(const study *s, double span[2]) {
  SCRATCH(scratch);
  const bfsens_index count = bfsens_control_point_count(s->control);
  double *points = NEW(&scratch, double, 3 * count);
  TRY(bfsens_control_points(s->control, points, 3 * count));
  const option_value *window = s->options->values[OPT_WINDOW];
  span[0] = INFINITY;
  span[1] = -INFINITY;
  for (const double *b = points + 3; b < points + 3 * count; b += 3) {
    const double *a = b - 3;
    double from = 0; /* the part of the way from a to b that is in the window */
    double to = 1;
    for (int k = 0; k < 2 && window; k++) {
      const double enter = (window->numbers[2 * k] - a[k]) / (b[k] - a[k]);
      const double leave = (window->numbers[2 * k + 1] - a[k]) / (b[k] - a[k]);
      from = b[k] == a[k] ? from : fmax(from, fmin(enter, leave));
      to = b[k] == a[k] ? to : fmin(to, fmax(enter, leave));
    }
    if (from < to) {
      span[0] = fmin(span[0], a[2] + from * (b[2] - a[2]));
      span[1] = fmax(span[1], a[2] + to * (b[2] - a[2]));
    }
  }
  return BFSENS_OK;
}

static bfsens_index slot_count(const options *o) {
  const option_value *slots = o->values[OPT_SLOTS];
  return !slots ? 0 : (slots->count == 1 ? (bfsens_index)slots->numbers[0] : slots->count / 2);
}

/* Each slot has a shape for each component. */
static bfsens_status project_slots(const study *s, double *shapes) {
  const option_value *slots = s->options->values[OPT_SLOTS];
  const bfsens_index size = bfsens_control_size(s->control);
  slot at = {.by_arc = slots->count == 1, .components = bfsens_control_component_count(s->control)};
  double span[2];
  TRY(arc_span(s, span));
  const double width = (span[1] - span[0]) / (double)slot_count(s->options);
  for (bfsens_index i = 0; i < slot_count(s->options); i++) {
    at.from = at.by_arc ? span[0] + (double)i * width : slots->numbers[2 * i];
    at.to = at.by_arc ? at.from + width : slots->numbers[2 * i + 1];
    for (at.component = 0; at.component < at.components; at.component++, shapes += size)
      TRY(bfsens_control_project(s->control, slot_profile, &at, shapes, size));
  }
  return BFSENS_OK;
}

static bfsens_status set_basis(const study *s) {
  SCRATCH(scratch);
  const options *o = s->options;
  const bfsens_index size = bfsens_control_size(s->control);
  bfsens_index count = slot_count(o) * bfsens_control_component_count(s->control);
  for (const option_value *file = o->values[OPT_BASIS]; file; file = file->next)
    count++;
  if (count == 0)
    return BFSENS_OK;
  double *shapes = NEW(&scratch, double, count * size);
  double *next = shapes;
  for (const option_value *file = o->values[OPT_BASIS]; file; file = file->next, next += size)
    TRY(bfsens_control_read(s->control, file->text, next, size));
  if (o->given[OPT_SLOTS])
    TRY(project_slots(s, next));
  return bfsens_control_set_basis(s->control, shapes, count * size);
}

bfsens_status control_prepare(study *s) {
  const options *o = s->options;
  TRY(bfsens_control_create(s->flow, actuator_of(o), option_text(o, OPT_WALL), &s->control));
  if (o->given[OPT_WINDOW]) {
    const double *box = o->values[OPT_WINDOW]->numbers;
    TRY(bfsens_control_set_window(s->control, box[0], box[1], box[2], box[3]));
  }
  if (o->given[OPT_TAPER])
    TRY(bfsens_control_set_taper(s->control, option_number(o, OPT_TAPER)));
  if (o->given[OPT_SMOOTHING])
    TRY(bfsens_control_set_smoothing(s->control, option_number(o, OPT_SMOOTHING)));
  TRY(set_filter(s));
  TRY(set_basis(s));
  if (!o->given[OPT_PROFILE])
    return BFSENS_OK;
  s->vector = NEW(&s->memory, double, bfsens_control_size(s->control));
  return bfsens_control_read(s->control, option_text(o, OPT_PROFILE), s->vector, bfsens_control_size(s->control));
}

bfsens_status tensor_prepare(study *s) {
  TRY(control_prepare(s)); /* first, since it is quick to refuse */
  return objective_prepare(s);
}

bfsens_status tensor_create(const study *s, double beta, bfsens_tensor **tensor) {
  if (beta == 0)
    return bfsens_tensor_create_2d(s->objective, s->control, tensor);
  HANDLE(operator, op);
  TRY(bfsens_operator_create(s->flow, beta, control_parity(s->options), &op));
  return bfsens_tensor_create(op, s->objective, s->control, tensor);
}

const char *control_component_name(const study *s, int component) {
  static const char *const of_velocity[] = {"normal", "tangential", "spanwise"};
  static const char *const of_force[] = {"force_x", "force_y", "force_z"};
  if (bfsens_control_component_count(s->control) == 1)
    return "value";
  return (actuator_of(s->options) == BFSENS_FORCE ? of_force : of_velocity)[component];
}

bfsens_status control_applied(arena *memory, const study *s, const double *vector, double **profile) {
  const bfsens_index length = bfsens_control_component_count(s->control) * bfsens_control_point_count(s->control);
  *profile = NEW(memory, double, length);
  return bfsens_control_profile(s->control, vector, bfsens_control_size(s->control), *profile, length);
}

bfsens_status control_abscissa(arena *memory, const bfsens_control *control, double **positions, const char **name) {
  const bfsens_index count = bfsens_control_point_count(control);
  double *points = NEW(memory, double, 3 * count);
  TRY(bfsens_control_points(control, points, 3 * count));
  bool rises = true;
  for (bfsens_index i = 1; i < count; i++)
    rises &= points[3 * i] > points[3 * i - 3];
  *positions = NEW(memory, double, count);
  for (bfsens_index i = 0; i < count; i++)
    (*positions)[i] = points[3 * i + (rises ? 0 : 2)];
  *name = rises ? "x" : "s";
  return BFSENS_OK;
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

static bfsens_status write_force(const study *s, const double *profile, const char *name, const char *title, figure *f) {
  SCRATCH(scratch);
  double *state = NULL;
  TRY(force_as_state(&scratch, s, profile, &state));
  HANDLE(vtu, vtu);
  TRY(bfsens_vtu_create(s->space, &vtu));
  const bfsens_index nodes = bfsens_space_node_count(s->space);
  for (int k = 0; k < 3; k++) {
    TRY(bfsens_vtu_add_scalar(vtu, control_component_name(s, k), state + k * nodes, nodes));
    if (f)
      TRY(draw_component(s, f, k == 0 ? title : NULL, state, k, arena_format(&scratch, "$f_{%c}$", "xyz"[k])));
  }
  return study_write_vtu(s, vtu, name);
}

bfsens_status control_write(const study *s, const double *vector, const char *name, const char *title, figure *f) {
  SCRATCH(scratch);
  double *profile = NULL;
  TRY(control_applied(&scratch, s, vector, &profile));
  if (actuator_of(s->options) == BFSENS_FORCE)
    return write_force(s, profile, name, title, f);
  const bfsens_index count = bfsens_control_point_count(s->control);
  const int components = bfsens_control_component_count(s->control);
  double *positions = NULL;
  const char *abscissa = NULL;
  TRY(control_abscissa(&scratch, s->control, &positions, &abscissa));
  double *points = NEW(&scratch, double, 3 * count);
  TRY(bfsens_control_points(s->control, points, 3 * count));
  const char *label = actuator_of(s->options) == BFSENS_DEFORMATION ? "displacement" : "wall velocity";
  panel *p = f ? figure_add_chart(f, title, *abscissa == 'x' ? "$x$" : "arc length $s$", label) : NULL;
  csv_column columns[6] = {{abscissa, positions, 1}};
  for (int k = 0; k < components; k++) {
    columns[1 + k] = (csv_column){control_component_name(s, k), profile + k * count, 1};
    panel_add_series(p, components > 1 ? columns[1 + k].name : NULL, positions, profile + k * count, count, (figure_style){0});
  }
  columns[1 + components] = (csv_column){"wall_x", points, 3};
  columns[2 + components] = (csv_column){"wall_y", points + 1, 3};
  return study_write_csv(s, name, columns, components + (*abscissa == 'x' ? 1 : 3), count);
}
