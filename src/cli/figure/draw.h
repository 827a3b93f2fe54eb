/* Draws a figure on any cairo surface. Lengths are in points, and y runs down the page. */
#ifndef BFSENS_CLI_FIGURE_DRAW_H
#define BFSENS_CLI_FIGURE_DRAW_H

#include "axis.h"
#include "text.h"

enum {
  FIGURE_WIDTH = 480,   /* the two columns of a journal's page */
  PIXELS_PER_POINT = 3, /* in a PNG file, and in the fields of an SVG file */
  TICK_SIZE = 8,
  LABEL_SIZE = 9
};

/* A panel in its place. */
typedef struct frame {
  const panel *panel;
  axis x, y;
} frame;

static inline void set_colour(cairo_t *cr, uint32_t rgb) {
  cairo_set_source_rgb(cr, (rgb >> 16 & 255) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0);
}

/* What the panel with this number is called: a to z, then its number from 1. */
enum { PANEL_NAME_SIZE = 12 };
const char *panel_name(char name[PANEL_NAME_SIZE], int number);

/* Lays out a figure and returns its height. Draws it too if `visible`. */
double figure_draw(cairo_t *cr, const figure *f, bool visible, bfsens_status *status);

void draw_series(cairo_t *cr, const frame *view, const series *s);

/* Sets the legend in rows of this width, from the point (x, y) down, and returns its height. */
double draw_legend(cairo_t *cr, const panel *p, double x, double y, double width, bool visible);

/* Ticks and their labels on the line at `position`. `side` is -1 left of a vertical axis, 1 right of it, and
 * 0 under a horizontal one. */
void draw_axis(cairo_t *cr, const axis *a, double position, int side, const char *label);

/* The colours of a field or a grid, and its colour bar. */
bfsens_status draw_field(cairo_t *cr, const frame *view);

bfsens_status draw_triangles(cairo_t *cr, const frame *view);

#endif
