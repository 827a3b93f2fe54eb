/* Series and their legend. */
#include "draw.h"

static const double TURN = 6.28318530717958648;

/* Cairo's fixed-point coordinates wrap round at 2^23, so lines are cut off this far from the page. */
static const double REACH = 1e4;

static void set_pen(cairo_t *cr, const series *s) {
  static const uint32_t colours[] = {
      [FIGURE_BLUE] = 0x0072b2,   [FIGURE_RED] = 0xd55e00,    [FIGURE_GREEN] = 0x009e73,
      [FIGURE_ORANGE] = 0xe69f00, [FIGURE_PURPLE] = 0xcc79a7, [FIGURE_SKY] = 0x56b4e9,
      [FIGURE_BLACK] = 0x000000,  [FIGURE_GREY] = 0x8c8c8c};
  static const double widths[] = {[ROLE_DATA] = 1.2,
                                  [ROLE_BOUNDARY] = 2,
                                  [ROLE_OUTLINE] = 0.8,
                                  [ROLE_CONTOUR] = 0.8,
                                  [ROLE_STREAMLINE] = 0.3};
  const double width = widths[s->role] * (s->style.line == FIGURE_THICK ? 2 : 1);
  const double dashes[] = {s->style.line == FIGURE_DASHED ? 3 * width : 0.01, 2.4 * width};
  set_colour(cr, colours[s->style.colour]);
  cairo_set_line_width(cr, width);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_dash(cr, dashes, s->style.line == FIGURE_DASHED || s->style.line == FIGURE_DOTTED ? 2 : 0, 0);
}

static void draw_marker(cairo_t *cr, figure_marker marker, double x, double y) {
  const double r = 2.1;
  cairo_save(cr);
  cairo_set_dash(cr, NULL, 0, 0);
  cairo_set_line_width(cr, marker == FIGURE_CROSS ? 1.2 : 0.9);
  if (marker == FIGURE_CIRCLE || marker == FIGURE_RING)
    cairo_arc(cr, x, y, r + (marker == FIGURE_RING ? 0.2 : 0), 0, TURN);
  if (marker == FIGURE_SQUARE)
    cairo_rectangle(cr, x - 0.9 * r, y - 0.9 * r, 1.8 * r, 1.8 * r);
  for (int k = 0; k < 3 && marker == FIGURE_TRIANGLE; k++)
    cairo_line_to(cr, x + 1.4 * r * sin(k * TURN / 3), y - 1.4 * r * cos(k * TURN / 3));
  for (int sign = -1; sign <= 1 && marker == FIGURE_CROSS; sign += 2) {
    cairo_move_to(cr, x - r, y - sign * r);
    cairo_line_to(cr, x + r, y + sign * r);
  }
  if (marker == FIGURE_RING) {
    cairo_save(cr);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_fill_preserve(cr);
    cairo_restore(cr);
  }
  if (marker == FIGURE_RING || marker == FIGURE_CROSS)
    cairo_stroke(cr);
  else
    cairo_fill(cr);
  cairo_restore(cr);
}

static bool place(const frame *view, const series *s, bfsens_index i, double *point) {
  if (i < 0 || i >= s->count)
    return false;
  point[0] = axis_place(&view->x, s->xy[2 * i]);
  point[1] = axis_place(&view->y, s->xy[2 * i + 1]);
  return isfinite(point[0]) && isfinite(point[1]);
}

/* Moves the end `far` of a segment along it, to within reach. */
static void cut_off(const double *near, double *far) {
  for (int k = 0; k < 2; k++)
    if (fabs(far[k]) > REACH && far[k] != near[k]) {
      const double t = fmax(0, fmin(1, (copysign(REACH, far[k]) - near[k]) / (far[k] - near[k])));
      far[0] = near[0] + t * (far[0] - near[0]);
      far[1] = near[1] + t * (far[1] - near[1]);
    }
}

static bool off_one_side(const frame *view, const double *a, const double *b) {
  return fmax(a[0], b[0]) < view->x.start - 3 || fmin(a[0], b[0]) > view->x.end + 3 ||
         fmax(a[1], b[1]) < view->y.end - 3 || fmin(a[1], b[1]) > view->y.start + 3;
}

/* Whether the line may go straight from `pen` to `next`, without `point`. This keeps SVG files small. */
static bool needless(const double *pen, const double *point, const double *next) {
  const double in[] = {point[0] - pen[0], point[1] - pen[1]};
  const double out[] = {next[0] - point[0], next[1] - point[1]};
  const double length = hypot(in[0], in[1]);
  const double turn = fabs(in[0] * out[1] - in[1] * out[0]);
  return length < 0.2 ||
         (in[0] * out[0] + in[1] * out[1] > 0 && turn < 0.02 * fmin(length, hypot(out[0], out[1])));
}

static void draw_line(cairo_t *cr, const frame *view, const series *s) {
  double pen[2] = {NAN, NAN};
  for (bfsens_index i = 1; i < s->count; i++) {
    double a[2];
    double b[2];
    double next[2];
    if (!place(view, s, i - 1, a) || !place(view, s, i, b) || off_one_side(view, a, b)) {
      pen[0] = NAN;
      continue;
    }
    const bool goes_on = place(view, s, i + 1, next) && !off_one_side(view, b, next);
    cut_off(b, a);
    cut_off(a, b);
    if (isnan(pen[0])) {
      cairo_move_to(cr, a[0], a[1]);
      pen[0] = a[0];
      pen[1] = a[1];
    }
    if (goes_on && needless(pen, b, next))
      continue;
    cairo_line_to(cr, b[0], b[1]);
    pen[0] = b[0];
    pen[1] = b[1];
  }
  cairo_stroke(cr);
}

void draw_series(cairo_t *cr, const frame *view, const series *s) {
  cairo_save(cr);
  set_pen(cr, s);
  if (s->style.line != FIGURE_NO_LINE)
    draw_line(cr, view, s);
  for (bfsens_index i = 0; i < s->count && s->role == ROLE_DATA; i++) {
    double point[2];
    double other[2];
    if (!place(view, s, i, point) || off_one_side(view, point, point))
      continue;
    if (s->style.marker != FIGURE_NO_MARKER)
      draw_marker(cr, s->style.marker, point[0], point[1]);
    else if (!place(view, s, i - 1, other) && !place(view, s, i + 1, other)) /* no line shows this point */
      draw_marker(cr, FIGURE_CIRCLE, point[0], point[1]);
  }
  cairo_restore(cr);
}

static void draw_sample(cairo_t *cr, const series *s, double x, double y, double length) {
  cairo_save(cr);
  set_pen(cr, s);
  if (s->style.line != FIGURE_NO_LINE) {
    cairo_move_to(cr, x, y);
    cairo_line_to(cr, x + length, y);
    cairo_stroke(cr);
  }
  if (s->style.marker != FIGURE_NO_MARKER)
    draw_marker(cr, s->style.marker, x + length / 2, y);
  cairo_restore(cr);
}

/* The legend stands above the axes, where it can cover no data. */
double draw_legend(cairo_t *cr, const panel *p, double x, double y, double width, bool visible) {
  const double row = 12;
  double used = INFINITY;
  double height = 0;
  for (const series *s = p->first; s; s = s->next) {
    if (!s->name)
      continue;
    const text_style style = {.size = TICK_SIZE, .verbatim = s->role == ROLE_BOUNDARY};
    const double sample = s->style.line == FIGURE_NO_LINE ? 6 : 17;
    const double entry = sample + 4 + text_width(cr, s->name, style);
    if (used + entry > width) {
      used = 0;
      height += row;
    }
    if (visible) {
      draw_sample(cr, s, x + used, y + height - row / 2, sample);
      text_draw(cr, x + used + sample + 4, y + height - row / 2, s->name, style);
    }
    used += entry + 10;
  }
  return height;
}
