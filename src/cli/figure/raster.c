/* Fields and meshes, drawn as images so that the size of a file does not grow with the mesh. */
#include "draw.h"

/* Colours come in bands, which compress well and show the level lines. One band is centred on white. */
enum { BANDS = 33, STOPS = 9, OUTSIDE = 0xd9d9d9 };

typedef struct raster {
  int width, height;
  axis x, y; /* onto pixels */
  double *values;
} raster;

static uint32_t band_colour(figure_scale scale, double fraction) {
  /* Cynthia Brewer's RdBu, with a white middle, and her YlGnBu. */
  static const uint32_t stops[][STOPS] = {
      [FIGURE_DIVERGING] = {0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xffffff, 0xfddbc7, 0xf4a582, 0xd6604d,
                            0xb2182b},
      [FIGURE_SEQUENTIAL] = {0xffffd9, 0xedf8b1, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8, 0x253494,
                             0x081d58}};
  const double at = fmax(0, fmin(floor(fraction * BANDS), BANDS - 1)) * (STOPS - 1) / (BANDS - 1);
  const int stop = (int)fmin(at, STOPS - 2);
  uint32_t colour = 0;
  for (int shift = 0; shift < 24; shift += 8) {
    const double below = stops[scale][stop] >> shift & 255;
    const double above = stops[scale][stop + 1] >> shift & 255;
    colour |= (uint32_t)lround(below + (at - stop) * (above - below)) << shift;
  }
  return colour;
}

/* A diverging scale keeps white at 0 and one slope on both sides of it, whatever its ends. */
static uint32_t colour_of(figure_scale scale, interval range, double value) {
  value = fmax(range.low, fmin(value, range.high));
  if (scale == FIGURE_DIVERGING)
    return band_colour(scale, 0.5 + 0.5 * value / fmax(fabs(range.low), fabs(range.high)));
  return band_colour(scale, (value - range.low) / (range.high - range.low));
}

static raster raster_of(const frame *view) {
  raster r = {(int)ceil((view->x.end - view->x.start) * PIXELS_PER_POINT),
              (int)ceil((view->y.start - view->y.end) * PIXELS_PER_POINT), view->x, view->y, NULL};
  r.x.start = r.y.end = 0;
  r.x.end = r.width;
  r.y.start = r.height;
  return r;
}

static int clamp(double value, int most) {
  return (int)fmax(0, fmin(value, most));
}

/* Interpolates at the centres of the pixels in one triangle. */
static void fill_triangle(raster *r, const panel *p, const bfsens_index *nodes) {
  double x[3];
  double y[3];
  for (int k = 0; k < 3; k++) {
    x[k] = axis_place(&r->x, p->xy[2 * nodes[k]]) - 0.5;
    y[k] = axis_place(&r->y, p->xy[2 * nodes[k] + 1]) - 0.5;
  }
  const double area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
  const int left = clamp(ceil(fmin(x[0], fmin(x[1], x[2]))), r->width);
  const int right = clamp(floor(fmax(x[0], fmax(x[1], x[2]))) + 1, r->width);
  const int bottom = clamp(floor(fmax(y[0], fmax(y[1], y[2]))) + 1, r->height);
  for (int j = clamp(ceil(fmin(y[0], fmin(y[1], y[2]))), r->height); j < bottom; j++)
    for (int i = left; i < right; i++) {
      const double s = ((i - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (j - y[0])) / area;
      const double t = ((x[1] - x[0]) * (j - y[0]) - (i - x[0]) * (y[1] - y[0])) / area;
      if (s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9)
        r->values[j * r->width + i] =
            (1 - s - t) * p->values[nodes[0]] + s * p->values[nodes[1]] + t * p->values[nodes[2]];
    }
}

/* The range of the pixels. A peak that covers under 0.1 % of them, and would take over half of the scale, is
 * left out: it is a singular corner. */
static interval choose_range(const raster *r, const panel *p, interval all) {
  bfsens_index seen = 0;
  for (int i = 0; i < r->width * r->height; i++)
    seen += isfinite(r->values[i]) != 0;
  interval range = all;
  for (int halvings = 0; halvings < 8; halvings++) {
    const double limit = fmax(fabs(range.low), fabs(range.high)) / 2;
    bfsens_index beyond = 0;
    for (int i = 0; i < r->width * r->height; i++)
      beyond += fabs(r->values[i]) > limit;
    if (1000 * beyond >= seen)
      break;
    range = (interval){fmax(range.low, -limit), fmin(range.high, limit)};
  }
  if (p->scale == FIGURE_DIVERGING)
    range = interval_include(range, 0);
  return axis_widen((interval){isfinite(p->colour_range.low) ? p->colour_range.low : range.low,
                               isfinite(p->colour_range.high) ? p->colour_range.high : range.high});
}

static bfsens_status paint(cairo_t *cr, cairo_surface_t *image, double x, double y, double width,
                           double height) {
  const bool sound = cairo_surface_status(image) == CAIRO_STATUS_SUCCESS;
  if (sound) {
    cairo_surface_mark_dirty(image);
    cairo_save(cr);
    cairo_translate(cr, x, y);
    cairo_scale(cr, width / cairo_image_surface_get_width(image),
                height / cairo_image_surface_get_height(image));
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    cairo_paint(cr);
    cairo_restore(cr);
  }
  cairo_surface_destroy(image);
  return sound ? BFSENS_OK : FAIL(BFSENS_ERROR_MEMORY, "Out of memory for the image of a figure.");
}

static bfsens_status paint_view(cairo_t *cr, cairo_surface_t *image, const frame *view) {
  return paint(cr, image, view->x.start, view->y.end, view->x.end - view->x.start,
               view->y.start - view->y.end);
}

static cairo_surface_t *colour_image(const raster *r, figure_scale scale, interval range) {
  cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, r->width, r->height);
  unsigned char *data = cairo_image_surface_get_data(image);
  for (int j = 0; data && j < r->height; j++) {
    uint32_t *row = (uint32_t *)(data + j * cairo_image_surface_get_stride(image));
    for (int i = 0; i < r->width; i++) {
      const double value = r->values[j * r->width + i];
      row[i] = 0xff000000 | (isnan(value) ? OUTSIDE : colour_of(scale, range, value));
    }
  }
  return image;
}

/* An end of the bar is pointed where values go beyond it. */
static bfsens_status draw_colour_bar(cairo_t *cr, const frame *view, interval range, interval all) {
  enum { SAMPLES = 8 * BANDS, GAP = 7, WIDTH = 7, POINT = 4 };
  double values[SAMPLES];
  for (int i = 0; i < SAMPLES; i++)
    values[i] = range.high - (range.high - range.low) * (i + 0.5) / SAMPLES;
  const axis bar = {range, false, view->y.start, view->y.end};
  const double x = view->x.end + GAP;
  const figure_scale scale = view->panel->scale;
  const raster column = {.width = 1, .height = SAMPLES, .values = values};
  const bfsens_status status =
      paint(cr, colour_image(&column, scale, range), x, bar.end, WIDTH, bar.start - bar.end);
  const double slack = 0.02 * (range.high - range.low);
  for (int top = 0; top < 2; top++) {
    if (top ? all.high <= range.high + slack : all.low >= range.low - slack)
      continue;
    const uint32_t colour = colour_of(scale, range, top ? range.high : range.low);
    cairo_move_to(cr, x, top ? bar.end : bar.start);
    cairo_rel_line_to(cr, WIDTH / 2.0, top ? -POINT : POINT);
    cairo_rel_line_to(cr, WIDTH / 2.0, top ? POINT : -POINT);
    set_colour(cr, colour);
    cairo_fill_preserve(cr);
    set_colour(cr, 0);
    cairo_stroke(cr);
  }
  cairo_rectangle(cr, x, bar.end, WIDTH, bar.start - bar.end);
  cairo_stroke(cr);
  draw_axis(cr, &bar, x + WIDTH, 1, view->panel->colour_label);
  return status;
}

bfsens_status draw_field(cairo_t *cr, const frame *view) {
  const panel *p = view->panel;
  raster r = raster_of(view);
  SCRATCH(scratch);
  r.values = NEW(&scratch, double, r.width *r.height);
  for (int i = 0; i < r.width * r.height; i++)
    r.values[i] = NAN;
  for (bfsens_index t = 0; t < p->triangle_count; t++)
    fill_triangle(&r, p, p->triangles + 3 * t);
  interval all = {INFINITY, -INFINITY};
  for (int i = 0; i < r.width * r.height; i++)
    all = interval_include(all, isfinite(r.values[i]) ? r.values[i] : NAN);
  const interval range = choose_range(&r, p, all);
  TRY(paint_view(cr, colour_image(&r, p->scale, range), view));
  return draw_colour_bar(cr, view, range, all);
}

bfsens_status draw_triangles(cairo_t *cr, const frame *view) {
  static const int rim[][6] = {{0, 1, 2}, {0, 3, 1, 4, 2, 5}};
  const panel *p = view->panel;
  const raster r = raster_of(view);
  cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, r.width, r.height);
  cairo_t *pen = cairo_create(image);
  set_colour(pen, 0xffffff);
  cairo_paint(pen);
  set_colour(pen, 0x707070);
  cairo_set_line_width(pen, p->triangle_count > 20000 ? 0.25 : 0.5);
  cairo_set_line_join(pen, CAIRO_LINE_JOIN_BEVEL);
  cairo_set_antialias(pen, CAIRO_ANTIALIAS_FAST);
  for (bfsens_index t = 0; t < p->triangle_count; t++) {
    for (int k = 0; k < p->nodes_per_triangle; k++) {
      const double *xy =
          p->xy + 2 * p->triangles[p->nodes_per_triangle * t + rim[p->nodes_per_triangle / 6][k]];
      cairo_line_to(pen, axis_place(&r.x, xy[0]), axis_place(&r.y, xy[1]));
    }
    cairo_close_path(pen);
    cairo_stroke(pen);
  }
  cairo_destroy(pen);
  return paint_view(cr, image, view);
}
