#include "study/control.h"

#include "sensitivity/actuation.h"
#include "study/objective.h"

#include <string.h>

/* The paper's filter, which keeps a deformation off the step's corner. */
static const double paper_filter_edge = -0.02, paper_filter_steepness = 500;

static bfsens_actuator actuator_of(const bfs_settings *o) {
  return (bfsens_actuator)bfs_setting_choice(o, BFS_OPT_ACTUATOR);
}

bfsens_goal bfs_control_goal(const bfs_settings *o) {
  return o->given[BFS_OPT_MAXIMIZE] ? BFSENS_MAXIMIZE : BFSENS_MINIMIZE;
}

bfsens_parity bfs_control_parity(const bfs_settings *o) {
  if (o->given[BFS_OPT_CONTROL_PARITY])
    return (bfsens_parity)bfs_setting_choice(o, BFS_OPT_CONTROL_PARITY);
  const bool is_about_modes = o->given[BFS_OPT_BLOCH] || bfs_settings_have_eigenvalue(o);
  return o->given[BFS_OPT_ANTISYMMETRIC] && !is_about_modes ? BFSENS_ODD : BFSENS_EVEN;
}

static bfsens_status set_filter(const bfs_subject *s) {
  const bfs_settings *o = s->settings;
  const bfs_option_value *filter = o->values[BFS_OPT_FILTER];
  if (filter)
    return bfsens_control_set_filter(s->control, filter->numbers[0], filter->numbers[1]);
  const bool is_free = !o->given[BFS_OPT_PROFILE] && !o->given[BFS_OPT_BASIS] && !o->given[BFS_OPT_SLOTS];
  const bool is_the_papers = is_free && s->is_step && actuator_of(o) == BFSENS_DEFORMATION &&
                             (strcmp(bfs_setting_text(o, BFS_OPT_WALL), "upstream") == 0 ||
                              strcmp(bfs_setting_text(o, BFS_OPT_WALL), "4") == 0);
  return is_the_papers ? bfsens_control_set_filter(s->control, paper_filter_edge, paper_filter_steepness)
                       : BFSENS_OK;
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
    values[k] = k == at->component && t > 0 && t < 1 ? pow(sin(BFS_PI * t), 2) : 0;
  return 0;
}

/* The span of arc length that the control covers within its window. */
static bfsens_status arc_span(const bfs_subject *s, double span[2]) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index count = bfsens_control_point_count(s->control);
  double *points = BFS_NEW(&scratch, double, 3 * count);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfsens_control_points(s->control, points, 3 * count));
  const bfs_option_value *window = s->settings->values[BFS_OPT_WINDOW];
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

static bfsens_index slot_count(const bfs_settings *o) {
  const bfs_option_value *slots = o->values[BFS_OPT_SLOTS];
  return !slots ? 0 : (slots->count == 1 ? (bfsens_index)slots->numbers[0] : slots->count / 2);
}

/* Each slot has a shape for each component. */
static bfsens_status project_slots(const bfs_subject *s, double *shapes) {
  const bfs_option_value *slots = s->settings->values[BFS_OPT_SLOTS];
  const bfsens_index size = bfsens_control_size(s->control);
  slot at = {.by_arc = slots->count == 1, .components = bfsens_control_component_count(s->control)};
  double span[2];
  BFS_TRY(arc_span(s, span));
  const double width = (span[1] - span[0]) / (double)slot_count(s->settings);
  for (bfsens_index i = 0; i < slot_count(s->settings); i++) {
    at.from = at.by_arc ? span[0] + (double)i * width : slots->numbers[2 * i];
    at.to = at.by_arc ? at.from + width : slots->numbers[2 * i + 1];
    for (at.component = 0; at.component < at.components; at.component++, shapes += size)
      BFS_TRY(bfsens_control_project(s->control, slot_profile, &at, shapes, size));
  }
  return BFSENS_OK;
}

static bfsens_status set_basis(const bfs_subject *s) {
  BFS_SCRATCH(scratch, s->context);
  const bfs_settings *o = s->settings;
  const bfsens_index size = bfsens_control_size(s->control);
  bfsens_index count = slot_count(o) * bfsens_control_component_count(s->control);
  for (const bfs_option_value *file = o->values[BFS_OPT_BASIS]; file; file = file->next)
    count++;
  if (count == 0)
    return BFSENS_OK;
  double *shapes = BFS_NEW(&scratch, double, count *size);
  BFS_ALLOCATED(&scratch);

  double *next = shapes;
  for (const bfs_option_value *file = o->values[BFS_OPT_BASIS]; file; file = file->next, next += size)
    BFS_TRY(s->run->files->read_control(s->control, file->file, next, size));
  if (o->given[BFS_OPT_SLOTS])
    BFS_TRY(project_slots(s, next));
  return bfsens_control_set_basis(s->control, shapes, count * size);
}

/* Such as "normal velocity of upper". */
static const char *control_name(const bfs_subject *s) {
  static const char *const names[] = {"normal velocity", "tangential velocity", "spanwise velocity",
                                      "velocity",        "deformation",         "body force"};
  const bfs_control_settings *made = &s->control->actuation->settings;
  const bool on_wall = made->actuator != BFSENS_FORCE;
  return bfs_format(s->store, "%s%s%s", names[made->actuator], on_wall ? " of " : "",
                    on_wall ? made->walls : "");
}

static bfsens_status make_control(bfs_subject *s) {
  const bfs_settings *o = s->settings;
  BFS_TRY(bfsens_control_create(s->flow, actuator_of(o), bfs_setting_text(o, BFS_OPT_WALL), &s->control));
  if (o->given[BFS_OPT_WINDOW]) {
    const double *box = o->values[BFS_OPT_WINDOW]->numbers;
    BFS_TRY(bfsens_control_set_window(s->control, box[0], box[1], box[2], box[3]));
  }
  if (o->given[BFS_OPT_TAPER])
    BFS_TRY(bfsens_control_set_taper(s->control, bfs_setting_number(o, BFS_OPT_TAPER)));
  if (o->given[BFS_OPT_SMOOTHING])
    BFS_TRY(bfsens_control_set_smoothing(s->control, bfs_setting_number(o, BFS_OPT_SMOOTHING)));
  BFS_TRY(set_filter(s));
  return set_basis(s);
}

/* Only the steady nonlinear flow can have a control of several harmonics. */
static bfsens_status take_profile(bfs_subject *s, const bfs_option_value *profile) {
  const bool takes_several = s->settings->kind == BFS_KIND_VALIDATE || s->settings->kind == BFS_KIND_DESIGN;
  if (profile->file) {
    BFS_TRY(s->run->files->read_harmonics(&s->memory, s->control, profile->file, &s->vector,
                                          &s->vector_harmonics));
    BFS_REQUIRE(s->context, s->vector_harmonics == 1 || takes_several,
                "\"%.400s\" holds %d spanwise harmonics, which only validate and design take. Remove the "
                "columns of all but the first.",
                profile->file, s->vector_harmonics);
    return BFSENS_OK;
  }

  const bfsens_index size = bfsens_control_size(s->control);
  s->vector_harmonics = takes_several && profile->count > size ? (int)(profile->count / size) : 1;
  BFS_REQUIRE(s->context, profile->count == s->vector_harmonics * size,
              "The control vector that was given has %lld values, but this control needs %lld. Give a vector "
              "of that control, or a profile.",
              (long long)profile->count, (long long)size);
  s->vector = BFS_COPY(&s->memory, double, profile->numbers, profile->count);
  return bfs_pool_check(&s->memory);
}

bfsens_status bfs_carry_harmonics(bfs_pool *pool, const bfsens_control *from, const double *vectors,
                                  int harmonics, const bfsens_control *to, double **carried) {
  const bfsens_index old_size = bfsens_control_size(from);
  const bfsens_index size = bfsens_control_size(to);
  *carried = BFS_NEW(pool, double, harmonics *size);
  BFS_ALLOCATED(pool);

  for (int k = 0; k < harmonics; k++)
    BFS_TRY(
        bfsens_control_carry_vector(from, vectors + k * old_size, old_size, to, *carried + k * size, size));
  return BFSENS_OK;
}

/* Whether the control cannot be made again from the settings, as a handle or a pipe cannot. */
static bool is_made_once(const bfs_subject *s) {
  static const bfs_option_id sources[] = {BFS_OPT_PROFILE, BFS_OPT_BASIS};
  for (int i = 0; i < BFS_COUNT_OF(sources); i++)
    for (const bfs_option_value *value = s->settings->values[sources[i]]; value; value = value->next)
      if (!value->file || !s->run->files->is_ordinary(value->file))
        return true;
  return bfs_setting_handle(s->settings, BFS_OPT_WALL) != NULL;
}

/* Makes the control on the flow that it was given for, with its profile, and keeps both for the run. */
static bfsens_status make_original(bfs_subject *s) {
  bfs_run *run = s->run;
  const bfs_option_value *profile = s->settings->values[BFS_OPT_PROFILE];
  s->control = bfs_retain(bfs_setting_handle(s->settings, BFS_OPT_WALL));
  if (!s->control)
    BFS_TRY(make_control(s));
  if (profile)
    BFS_TRY(take_profile(s, profile));
  if (!is_made_once(s))
    return BFSENS_OK;

  bfs_pool *pool = &run->store.pool;
  const double *vector =
      profile ? BFS_COPY(pool, double, s->vector, s->vector_harmonics *bfsens_control_size(s->control))
              : NULL;
  const bfsens_control *control = bfs_hold(pool, s->control);
  BFS_ALLOCATED(pool);
  run->original_control = control;
  run->original_vector = vector;
  run->original_harmonics = s->vector_harmonics;
  return BFSENS_OK;
}

static bfsens_status carry_original(bfs_subject *s) {
  const bfs_run *run = s->run;
  bfsens_control_free(s->control);
  BFS_TRY(bfsens_control_carry(run->original_control, s->flow, &s->control));
  if (!run->original_vector)
    return BFSENS_OK;

  s->vector_harmonics = run->original_harmonics;
  return bfs_carry_harmonics(&s->memory, run->original_control, run->original_vector, s->vector_harmonics,
                             s->control, &s->vector);
}

bfsens_status bfs_subject_prepare_control(bfs_subject *s) {
  if (!s->run->original_control)
    BFS_TRY(make_original(s));
  if (!s->control || s->control->actuation->flow != s->flow)
    BFS_TRY(carry_original(s));
  bfs_record_set_text(s->report, "control", control_name(s));
  return BFSENS_OK;
}

bfsens_status bfs_subject_prepare_tensor(bfs_subject *s) {
  BFS_TRY(bfs_subject_prepare_control(s)); /* first, since it is quick to refuse */
  return bfs_subject_prepare_objective(s);
}

bfsens_status bfs_subject_tensor(const bfs_subject *s, double beta, bfsens_tensor **tensor) {
  if (beta == 0)
    return bfsens_tensor_create_2d(s->objective, s->control, tensor);
  BFS_AUTO bfsens_operator *op = NULL;
  BFS_TRY(bfsens_operator_create(s->flow, beta, bfs_control_parity(s->settings), &op));
  return bfsens_tensor_create(op, s->objective, s->control, tensor);
}

bfsens_status bfs_control_choose(bfs_pool *memory, const bfs_subject *s, double beta, bfsens_tensor **tensor,
                                 const double **vector) {
  BFS_TRY(bfs_subject_tensor(s, beta, tensor));
  *vector = s->vector;
  if (s->vector)
    return BFSENS_OK;
  BFS_AUTO bfsens_optimum *optimum = NULL;
  BFS_TRY(bfsens_optimum_compute(*tensor, bfs_control_goal(s->settings), 1, &optimum));
  double *best = BFS_NEW(memory, double, bfsens_control_size(s->control));
  BFS_ALLOCATED(memory);

  *vector = best;
  return bfsens_optimum_control(optimum, 0, best, bfsens_control_size(s->control));
}
