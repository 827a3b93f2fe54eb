/* Builds a figure's panels and series. */
#include "figure.h"

#include "model.h"

figure *figure_create(void) {
  arena memory = {NULL};
  figure *f = NEW(&memory, figure, 1);
  f->memory = memory;
  return f;
}

void figure_free(figure *f) {
  arena memory = f ? f->memory : (arena){NULL};
  arena_release(&memory);
}

void figure_free_at(figure **f) {
  figure_free(*f);
}

void figure_continue_row(figure *f) {
  f->continues_row = f->last != NULL;
}

panel *figure_add_chart(figure *f, const char *title, const char *x_label, const char *y_label) {
  return figure_add_panel(f, PANEL_CHART, title, x_label, y_label);
}

void panel_add_series(panel *p, const char *name, const double *x, const double *y, bfsens_index count,
                      figure_style style) {
  series *s = p ? panel_new_series(p, name, count, style, ROLE_DATA) : NULL;
  for (bfsens_index i = 0; s && i < count; i++) {
    s->xy[2 * i] = x[i];
    s->xy[2 * i + 1] = y[i];
  }
}

void panel_set_range(panel *p, figure_axis axis, double low, double high) {
  if (p)
    p->ranges[axis] = (interval){low, high};
}

void panel_set_height(panel *p, double height) {
  if (p)
    p->height = height;
}

void panel_set_log(panel *p, figure_axis axis) {
  if (p)
    p->logarithmic[axis] = p->kind == PANEL_CHART;
}

void panel_set_colour_range(panel *p, double low, double high) {
  if (p)
    p->colour_range = (interval){low, high};
}
