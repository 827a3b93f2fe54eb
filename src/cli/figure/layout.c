/* Places the panels on the page, and draws their titles and axes. */
#include "draw.h"

#include <stdio.h>

enum { LEFT = 58, RIGHT = 14, RIGHT_OF_BAR = 72, TITLE = 14, BELOW = 31, TOP = 4, TICK = 3 };

/* The part of a row that one panel has. */
typedef struct slot {
  double left, width; /* of its axes */
  int letter;         /* its number, or -1 if it is the only panel */
  bool alone;         /* in its row */
} slot;

const char *panel_name(char name[PANEL_NAME_SIZE], int number) {
  (void)snprintf(name, PANEL_NAME_SIZE, number < 26 ? "%c" : "%d", number < 26 ? 'a' + number : number + 1);
  return name;
}

void draw_axis(cairo_t *cr, const axis *a, double position, int side, const char *label) {
  tick ticks[AXIS_MAX_TICKS];
  const text_style style = {.size = TICK_SIZE, .anchor = (1 - side) / 2.0};
  int count = 0;
  double widest = 0;
  for (int attempt = 0; attempt < 2; attempt++) { /* long labels in a row need a second, wider spacing */
    count = axis_ticks(a, side != 0 ? 17 : fmax(34, widest + 10), ticks);
    widest = 0;
    for (int i = 0; i < count; i++)
      widest = fmax(widest, text_width(cr, ticks[i].label, style));
  }
  for (int i = 0; i < count; i++) {
    const double at = axis_place(a, ticks[i].value);
    const double length = ticks[i].label[0] ? TICK : TICK / 2.0;
    cairo_move_to(cr, side != 0 ? position : at, side != 0 ? at : position);
    cairo_rel_line_to(cr, side * length, side != 0 ? 0 : length);
  }
  cairo_stroke(cr);
  for (int i = 0; i < count; i++) {
    const double at = axis_place(a, ticks[i].value);
    const double on_page = fmin(at, FIGURE_WIDTH - 2 - text_width(cr, ticks[i].label, style) / 2);
    text_draw(cr, side != 0 ? position + side * (TICK + 2) : on_page, side != 0 ? at : position + 9,
              ticks[i].label, style);
  }
  const double middle = (a->start + a->end) / 2;
  const text_style title = {.size = LABEL_SIZE, .anchor = 0.5, .upright = side != 0};
  if (side != 0)
    text_draw(cr, position + side * (widest + 13), middle, label, title);
  else
    text_draw(cr, middle, position + 21, label, title);
}

static void add_box(cairo_t *cr, const frame *view, double margin) {
  cairo_rectangle(cr, view->x.start - margin, view->y.end - margin, view->x.end - view->x.start + 2 * margin,
                  view->y.start - view->y.end + 2 * margin);
}

static void draw_zero_line(cairo_t *cr, const frame *view) {
  if (view->y.range.low >= 0 || view->y.range.high <= 0)
    return;
  set_colour(cr, 0xbbbbbb);
  cairo_move_to(cr, view->x.start, axis_place(&view->y, 0));
  cairo_line_to(cr, view->x.end, axis_place(&view->y, 0));
  cairo_stroke(cr);
  set_colour(cr, 0);
}

static bfsens_status draw_panel(cairo_t *cr, const frame *view) {
  const panel *p = view->panel;
  bfsens_status status = BFSENS_OK;
  set_colour(cr, 0);
  cairo_set_line_width(cr, 0.6);
  if (p->kind == PANEL_CHART)
    draw_zero_line(cr, view);
  else
    status = p->kind == PANEL_MESH ? draw_triangles(cr, view) : draw_field(cr, view);
  add_box(cr, view, 0);
  cairo_stroke(cr);
  draw_axis(cr, &view->x, view->y.start, 0, p->labels[FIGURE_X]);
  draw_axis(cr, &view->y, view->x.start, -1, p->labels[FIGURE_Y]);
  for (const series *s = p->first; s; s = s->next) {
    cairo_save(cr);
    add_box(cr, view, s->style.line == FIGURE_NO_LINE ? 3 : (s->role == ROLE_BOUNDARY ? 1 : 0.4));
    cairo_clip(cr);
    draw_series(cr, view, s);
    cairo_restore(cr);
  }
  return status;
}

/* The frame of a panel whose axes start at the top of the page. A domain keeps its shape, unless it is too
 * slender to show anything. */
static frame size_frame(const panel *p, slot place) {
  const panel *leader = panel_leader(p);
  frame view = {.panel = p,
                .x = axis_shared(leader, FIGURE_X),
                .y = panel_shows_domain(p) ? axis_shared(leader, FIGURE_Y) : axis_of_panel(p, FIGURE_Y)};
  double width = place.width;
  double height = p->kind == PANEL_GRID && place.alone ? 110 : 150;
  if (panel_shows_domain(leader)) {
    const interval across = axis_shared(leader, FIGURE_Y).range;
    const double aspect = (across.high - across.low) / (view.x.range.high - view.x.range.low);
    const double domain_height = fmax(58, fmin(width * aspect, 300));
    width = fmax(58, fmin(width, domain_height / aspect));
    height = panel_shows_domain(p) ? domain_height : height;
  }
  if (p->kind == PANEL_CHART && place.alone)
    height = place.letter < 0 ? 200 : 110;
  if (p->height > 0)
    height = p->height;

  view.x.start = place.left;
  view.x.end = place.left + round(width);
  view.y.start = round(height);
  view.y.end = 0;
  return view;
}

/* Sets the title and the legend from `top` down, and returns their height. */
static double draw_heading(cairo_t *cr, const panel *p, slot place, double top, bool visible) {
  const double title = p->title || place.letter >= 0 ? TITLE : 0;
  if (visible && title > 0) {
    const text_style style = {.size = LABEL_SIZE};
    char name[PANEL_NAME_SIZE];
    char letter[PANEL_NAME_SIZE + 3] = "";
    if (place.letter >= 0)
      (void)snprintf(letter, sizeof letter, "(%s) ", panel_name(name, place.letter));
    text_draw(cr, place.left, top + TITLE / 2.0, letter, style);
    text_draw(cr, place.left + text_width(cr, letter, style), top + TITLE / 2.0, p->title ? p->title : "",
              style);
  }
  return title + draw_legend(cr, p, place.left, top + title, place.width + RIGHT - 2, visible) + 3;
}

/* A panel that fills its row leaves room for any other's colour bar, so that stacked axes line up. */
static slot slot_of(const figure *f, const panel *p, int column, int columns) {
  bool bar = p->values != NULL;
  int letter = f->first->next ? 0 : -1;
  for (const panel *other = f->first; other && columns == 1; other = other->next)
    bar = bar || other->values;
  for (const panel *before = f->first; before != p; before = before->next)
    letter++;
  const double share = floor((double)FIGURE_WIDTH / columns);
  return (slot){column * share + LEFT, fmax(20, share - LEFT - (bar ? RIGHT_OF_BAR : RIGHT)), letter,
                columns == 1};
}

double figure_draw(cairo_t *cr, const figure *f, bool visible, bfsens_status *status) {
  double top = TOP;
  for (const panel *row = f->first; row;) {
    int columns = 1;
    for (const panel *p = row->next; p && p->continues_row; p = p->next)
      columns++;
    double heading = 0;
    const panel *p = row;
    for (int column = 0; column < columns; column++, p = p->next)
      heading = fmax(heading, draw_heading(cr, p, slot_of(f, p, column, columns), top, visible));
    double height = 0;
    for (int column = 0; column < columns; column++, row = row->next) {
      frame view = size_frame(row, slot_of(f, row, column, columns));
      height = fmax(height, view.y.start);
      view.y.start += top + heading;
      view.y.end += top + heading;
      if (visible && *status == BFSENS_OK)
        *status = draw_panel(cr, &view);
    }
    top += heading + height + BELOW;
  }
  return top;
}
