#include "paper.h"

#include "progress.h"

#include <stdarg.h>
#include <stdio.h>

/* Closer where the leading mode changes, and where the flow turns unstable. */
const double PAPER_BETAS[BETA_COUNT] = {0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.85,
                                        0.9,  1.0, 1.1,  1.2, 1.3,  1.4, 1.5, 1.6,  1.8, 2.0, 2.3, 2.6, 3.0};

bfsens_status paper_progress(const paper *s, bfsens_index step, bfsens_index count) {
  const double share = (s->to - s->from) / (double)count;
  progress_part(s->stage, s->from + (double)step * share, s->from + (double)(step + 1) * share);
  return progress_check();
}

void paper_add_entry(paper *s, entry item) {
  s->entries = arena_grow(&s->memory, s->entries, s->entry_count, sizeof item);
  s->entries[s->entry_count++] = item;
}

bfsens_status paper_publish(paper *s, const figure *f, const char *name, const char *title,
                            const char *caption, ...) {
  char text[2048];
  va_list arguments;
  va_start(arguments, caption);
  (void)vsnprintf(text, sizeof text, caption, arguments);
  va_end(arguments);
  TRY(figure_write(f, s->folder, name));
  paper_add_entry(s, (entry){ENTRY_FIGURE, arena_format(&s->memory, "%s", text), name, title});
  return progress_check();
}

bfsens_status paper_sweep(const step_case *step, const char *kind, const char *settings,
                          bfsens_study **study) {
  SCRATCH(scratch);
  return step_run(step, kind, study, "%s beta=%s" UNCHECKED, settings,
                  list_text(&scratch, PAPER_BETAS, BETA_COUNT));
}

bfsens_status paper_column(const bfsens_study *study, const char *figure_path, double values[BETA_COUNT]) {
  return bfsens_study_numbers(study, "results", figure_path, values, BETA_COUNT);
}

panel *paper_add_field(const paper *s, figure *f, const char *title, const double *values, const char *label,
                       double x_max) {
  panel *p = figure_add_field(f, title, s->base.space, values, label, FIGURE_DIVERGING);
  panel_set_range(p, FIGURE_X, NAN, x_max);
  panel_add_streamlines(p, s->base.space, s->state, 0);
  return p;
}

static curve new_curve(arena *memory, bfsens_index count) {
  return (curve){NEW(memory, double, count), NEW(memory, double, count), count};
}

bfsens_status paper_profile(arena *memory, const bfsens_control *control, const double *vector,
                            curve *profile) {
  *profile = new_curve(memory, bfsens_control_point_count(control));
  double *points = NEW(memory, double, 3 * profile->count);
  TRY(bfsens_control_points(control, points, 3 * profile->count));
  for (bfsens_index i = 0; i < profile->count; i++)
    profile->x[i] = points[3 * i];
  return bfsens_control_profile(control, vector, bfsens_control_size(control), profile->y, profile->count);
}

bfsens_status paper_lower_shear(const paper *s, arena *memory, const double *state, curve *shear) {
  *shear = new_curve(memory, 501);
  double *samples = NEW(memory, double, 3 * shear->count);
  TRY(bfsens_flow_wall_shear(s->base.flow, "lower", state, s->size, samples, 3 * shear->count));
  for (bfsens_index i = 0; i < shear->count; i++) {
    shear->x[i] = samples[3 * i];
    shear->y[i] = samples[3 * i + 2];
  }
  return BFSENS_OK;
}

void paper_add_curve(panel *p, const char *name, curve line, figure_style style) {
  panel_add_series(p, name, line.x, line.y, line.count, style);
}

panel *paper_add_wall(figure *f, const char *title, curve profile, double beta, int wavelengths) {
  SCRATCH(scratch);
  const bfsens_index planes = 48 * wavelengths + 1;
  const double *z = paper_spread(&scratch, 0, 2 * CLI_PI * wavelengths / beta, planes);
  double *values = NEW(&scratch, double, profile.count *planes);
  for (bfsens_index i = 0; i < profile.count * planes; i++)
    values[i] = profile.y[i % profile.count] * cos(beta * z[i / profile.count]);
  return figure_add_grid(f, title, "$x$", profile.x, profile.count, "$z$", z, planes, values, "$c$ cos $βz$",
                         FIGURE_DIVERGING);
}

double *paper_spread(arena *memory, double first, double last, bfsens_index count) {
  double *values = NEW(memory, double, count);
  for (bfsens_index i = 0; i < count; i++)
    values[i] = first + (last - first) * (double)i / (double)(count - 1);
  return values;
}
