/* Text with italics, subscripts and superscripts. */
#ifndef BFSENS_CLI_FIGURE_TEXT_H
#define BFSENS_CLI_FIGURE_TEXT_H

#include <cairo.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct text_style {
  double size;
  double anchor; /* the fraction of the text that lies before its point */
  bool upright;  /* it reads upward */
  bool verbatim; /* it has no markup */
} text_style;

double text_width(cairo_t *cr, const char *text, text_style style);

/* Draws in black, with the middle of the digits' height at the point. */
void text_draw(cairo_t *cr, double x, double y, const char *text, text_style style);

/* Copies a text without its markup, as far as it fits. */
void text_plain(const char *text, char *plain, size_t size);

#endif
