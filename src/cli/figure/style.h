/* The types through which a figure is described. */
#ifndef BFSENS_CLI_FIGURE_STYLE_H
#define BFSENS_CLI_FIGURE_STYLE_H

typedef struct figure figure;
typedef struct panel panel; /* lives as long as its figure */

typedef enum figure_axis { FIGURE_X, FIGURE_Y } figure_axis;
typedef enum figure_line {
  FIGURE_SOLID,
  FIGURE_DASHED,
  FIGURE_DOTTED,
  FIGURE_THICK,
  FIGURE_NO_LINE
} figure_line;

typedef enum figure_marker {
  FIGURE_NO_MARKER,
  FIGURE_CIRCLE,
  FIGURE_RING,
  FIGURE_SQUARE,
  FIGURE_TRIANGLE,
  FIGURE_CROSS
} figure_marker;

/* Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
typedef enum figure_colour {
  FIGURE_NEXT_COLOUR,
  FIGURE_BLUE,
  FIGURE_RED,
  FIGURE_GREEN,
  FIGURE_ORANGE,
  FIGURE_PURPLE,
  FIGURE_SKY,
  FIGURE_BLACK,
  FIGURE_GREY
} figure_colour;

/* All zero is a solid line without markers, in the next colour. */
typedef struct figure_style {
  figure_line line;
  figure_marker marker;
  figure_colour colour;
} figure_style;

typedef enum figure_scale {
  FIGURE_DIVERGING, /* blue, white and red, with white at 0 */
  FIGURE_SEQUENTIAL /* light to dark */
} figure_scale;

#endif
