/* Axes: their ends, their ticks, and where a value falls. */
#ifndef BFSENS_CLI_FIGURE_AXIS_H
#define BFSENS_CLI_FIGURE_AXIS_H

#include "model.h"

enum { AXIS_MAX_TICKS = 128, AXIS_LABEL_SIZE = 48 };

typedef struct axis {
  interval range;
  bool logarithmic;
  double start, end; /* where the ends of the range are on the page */
} axis;

typedef struct tick {
  double value;
  char label[AXIS_LABEL_SIZE]; /* empty for a minor tick */
} tick;

/* The axis of a panel, not yet placed on the page. Its range is never empty. */
axis axis_of_panel(const panel *p, figure_axis which);

/* Widens a range that is too narrow to draw. */
interval axis_widen(interval range);

/* The place of a value on the page; not finite if the axis cannot show it. */
double axis_place(const axis *a, double value);

/* Stores round values whose labels are at least `spacing` apart, and returns their number. */
int axis_ticks(const axis *a, double spacing, tick *ticks);

bool panel_shows_domain(const panel *p);

/* The panel that decides the view and the width of a stack: one of the domain if there is one. */
const panel *panel_leader(const panel *p);

/* An axis that holds the views of all the panels of a stack that are like this one. */
axis axis_shared(const panel *p, figure_axis which);

#endif
