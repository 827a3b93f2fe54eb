/* Writes a figure's files. */
#include "draw.h"
#include "figure.h"
#include "files.h"

#include <cairo-svg.h>

static cairo_status_t write_bytes(void *stream, const unsigned char *bytes, unsigned length) {
  (void)fwrite(bytes, 1, length, stream); /* file_commit() reports a failure */
  return CAIRO_STATUS_SUCCESS;
}

static bfsens_status check_cairo(cairo_status_t status) {
  if (status == CAIRO_STATUS_SUCCESS)
    return BFSENS_OK;
  return FAIL(status == CAIRO_STATUS_NO_MEMORY ? BFSENS_ERROR_MEMORY : BFSENS_ERROR_FILE,
              "Cannot draw a figure: %s.", cairo_status_to_string(status));
}

/* Draws on a surface, or only measures the height if `scale` is 0. */
static bfsens_status render(const figure *f, cairo_surface_t *surface, double scale, double *height) {
  cairo_t *cr = cairo_create(surface);
  cairo_font_options_t *options = cairo_font_options_create(); /* the same widths at every resolution */
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(cr, options);
  cairo_font_options_destroy(options);
  if (scale > 0) {
    cairo_scale(cr, scale, scale);
    set_colour(cr, 0xffffff);
    cairo_paint(cr);
  }
  bfsens_status status = BFSENS_OK;
  *height = ceil(figure_draw(cr, f, scale > 0, &status));
  if (status == BFSENS_OK)
    status = check_cairo(cairo_status(cr));
  cairo_destroy(cr);
  return status;
}

static void destroy_surface_at(cairo_surface_t **surface) {
  cairo_surface_destroy(*surface);
}

/* NOLINTNEXTLINE(bugprone-macro-parentheses): a declaration */
#define SURFACE(name) __attribute__((cleanup(destroy_surface_at))) cairo_surface_t *name

static bfsens_status write_svg(const figure *f, const char *path, double height) {
  OUTPUT_FILE(file);
  TRY(file_open(&file, path));
  SURFACE(page) = cairo_svg_surface_create_for_stream(write_bytes, file.stream, FIGURE_WIDTH, height);
  cairo_svg_surface_set_document_unit(page, CAIRO_SVG_UNIT_PT);
  TRY(render(f, page, 1, &height));
  cairo_surface_finish(page);
  TRY(check_cairo(cairo_surface_status(page)));
  return file_commit(&file);
}

static bfsens_status write_png(const figure *f, const char *path, double height) {
  OUTPUT_FILE(file);
  TRY(file_open(&file, path));
  SURFACE(image) = cairo_image_surface_create(CAIRO_FORMAT_RGB24, FIGURE_WIDTH * PIXELS_PER_POINT,
                                              (int)height * PIXELS_PER_POINT);
  TRY(render(f, image, PIXELS_PER_POINT, &height));
  TRY(check_cairo(cairo_surface_write_to_png_stream(image, write_bytes, file.stream)));
  return file_commit(&file);
}

static void put_label(FILE *stream, const char *label, const char *separator) {
  char plain[512];
  text_plain(label, plain, sizeof plain);
  csv_text(stream, plain);
  put(stream, "%s", separator);
}

static bool is_data(const series *s) {
  return s->role == ROLE_DATA || s->role == ROLE_BOUNDARY;
}

/* A row for each point of each series. */
static bfsens_status write_series(const panel *p, const char *path) {
  OUTPUT_FILE(file);
  TRY(file_open(&file, path));
  put(file.stream, "series,");
  put_label(file.stream, p->labels[FIGURE_X], ",");
  put_label(file.stream, p->labels[FIGURE_Y], "\n");
  int number = 1;
  for (const series *s = p->first; s; number += is_data(s), s = s->next)
    for (bfsens_index i = 0; i < s->count && is_data(s); i++) {
      if (!s->name)
        put(file.stream, "%d", number);
      else if (s->role == ROLE_BOUNDARY)
        csv_text(file.stream, s->name);
      else
        put_label(file.stream, s->name, "");
      for (int k = 0; k < 2; k++) {
        put(file.stream, ",");
        csv_number(file.stream, s->xy[2 * i + k]);
      }
      put(file.stream, "\n");
    }
  return file_commit(&file);
}

/* A row for each node in view, with the digits that a picture needs. */
static bfsens_status write_nodes(const panel *p, const char *path) {
  OUTPUT_FILE(file);
  TRY(file_open(&file, path));
  put_label(file.stream, p->labels[FIGURE_X], ",");
  put_label(file.stream, p->labels[FIGURE_Y], ",");
  put_label(file.stream, p->colour_label, "\n");
  const interval x = p->ranges[FIGURE_X];
  const interval y = p->ranges[FIGURE_Y];
  for (bfsens_index i = 0; i < p->node_count; i++) {
    const double *at = p->xy + 2 * i;
    if (!(at[0] < x.low || at[0] > x.high || at[1] < y.low || at[1] > y.high))
      put(file.stream, isnan(p->values[i]) ? "%.7g,%.7g,\n" : "%.7g,%.7g,%.6g\n", at[0], at[1], p->values[i]);
  }
  return file_commit(&file);
}

static bfsens_status write_data(const panel *p, const char *stem) {
  SCRATCH(scratch);
  if (!p->values)
    return write_series(p, arena_format(&scratch, "%s.csv", stem));
  TRY(write_nodes(p, arena_format(&scratch, "%s.csv", stem)));
  for (const series *s = p->first; s; s = s->next)
    if (is_data(s))
      return write_series(p, arena_format(&scratch, "%s_lines.csv", stem));
  return BFSENS_OK;
}

bfsens_status figure_write(const figure *f, const char *folder, const char *name) {
  TRY(f->status);
  SCRATCH(scratch);
  const char *stem = arena_format(&scratch, "%s/%s", folder, name);
  double height = 0;
  SURFACE(pixel) = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1, 1);
  TRY(render(f, pixel, 0, &height));
  TRY(write_svg(f, arena_format(&scratch, "%s.svg", stem), height));
  TRY(write_png(f, arena_format(&scratch, "%s.png", stem), height));
  int number = 0;
  for (const panel *p = f->first; p; p = p->next, number++) {
    char letters[PANEL_NAME_SIZE];
    TRY(write_data(p, f->first->next ? arena_format(&scratch, "%s_%s", stem, panel_name(letters, number))
                                     : stem));
  }
  return BFSENS_OK;
}
