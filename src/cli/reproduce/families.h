/* How the four families of Bloch modes are drawn. */
#ifndef BFSENS_CLI_REPRODUCE_FAMILIES_H
#define BFSENS_CLI_REPRODUCE_FAMILIES_H

#include "figure/figure.h"

#include <stddef.h>

enum { FAMILIES = 4 };

/* A subharmonic mode often lies on a fundamental one, so its marker leaves that in view. */
static inline void add_family(panel *p, int family, const double *x, const double *growths,
                              bfsens_index count) {
  static const figure_style styles[FAMILIES] = {{FIGURE_NO_LINE, FIGURE_CIRCLE, FIGURE_BLUE},
                                                {FIGURE_NO_LINE, FIGURE_TRIANGLE, FIGURE_GREEN},
                                                {FIGURE_NO_LINE, FIGURE_CROSS, FIGURE_RED},
                                                {FIGURE_NO_LINE, FIGURE_RING, FIGURE_ORANGE}};
  panel_add_series(p, bfsens_family_name((bfsens_family)family), x, growths, count, styles[family]);
}

static inline void add_neutral_line(panel *p, double from, double to) {
  panel_add_series(p, NULL, (const double[]){from, to}, (const double[]){0, 0}, 2,
                   (figure_style){.line = FIGURE_DOTTED, .colour = FIGURE_BLACK});
}

#endif
