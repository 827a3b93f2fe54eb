/* From the options to a control. */
#include "study/study.h"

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
  const bool is_about_modes = o->given[OPT_BLOCH] || options_have_eigenvalue(o);
  return o->given[OPT_ANTISYMMETRIC] && !is_about_modes ? BFSENS_ODD : BFSENS_EVEN;
}

static bfsens_status set_filter(const study *s) {
  const options *o = s->options;
  const option_value *filter = o->values[OPT_FILTER];
  if (filter)
    return bfsens_control_set_filter(s->control, filter->numbers[0], filter->numbers[1]);
  const bool is_free = !o->given[OPT_PROFILE] && !o->given[OPT_BASIS] && !o->given[OPT_SLOTS];
  const bool is_the_papers =
      is_free && s->is_step && actuator_of(o) == BFSENS_DEFORMATION &&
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
  double *shapes = NEW(&scratch, double, count *size);
  double *next = shapes;
  for (const option_value *file = o->values[OPT_BASIS]; file; file = file->next, next += size)
    TRY(bfsens_control_read(s->control, file->text, next, size));
  if (o->given[OPT_SLOTS])
    TRY(project_slots(s, next));
  return bfsens_control_set_basis(s->control, shapes, count * size);
}

const char *control_name(arena *memory, const study *s) {
  static const char *const names[] = {"normal velocity", "tangential velocity", "spanwise velocity",
                                      "velocity",        "deformation",         "body force"};
  const char *walls = option_text(s->options, OPT_WALL);
  return arena_format(memory, "%s%s%s", names[actuator_of(s->options)], walls ? " of " : "",
                      walls ? walls : "");
}

bfsens_status control_prepare(study *s) {
  const options *o = s->options;
  record_text(s->report, "control", control_name(&s->memory, s));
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
  return bfsens_control_read(s->control, option_text(o, OPT_PROFILE), s->vector,
                             bfsens_control_size(s->control));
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
