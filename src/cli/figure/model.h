/* What a figure holds until it is written. */
#ifndef BFSENS_CLI_FIGURE_MODEL_H
#define BFSENS_CLI_FIGURE_MODEL_H

#include "style.h"
#include "support.h"

#include <math.h>

typedef struct interval {
  double low, high;
} interval;

/* The least interval that also holds a value. NaN is passed over. */
static inline interval interval_include(interval range, double value) {
  return (interval){fmin(range.low, value), fmax(range.high, value)};
}

/* What a line is for. Only data are written to CSV and move the axes of a field. */
typedef enum series_role {
  ROLE_DATA,
  ROLE_BOUNDARY,
  ROLE_OUTLINE,
  ROLE_CONTOUR,
  ROLE_STREAMLINE
} series_role;

typedef struct series {
  const char *name;
  double *xy; /* NaN lifts the pen */
  bfsens_index count;
  figure_style style;
  series_role role;
  struct series *next;
} series;

typedef enum panel_kind { PANEL_CHART, PANEL_FIELD, PANEL_GRID, PANEL_MESH } panel_kind;

struct panel {
  figure *owner;
  panel_kind kind;
  bool continues_row;
  const char *title, *labels[2], *colour_label;
  interval ranges[2], colour_range; /* NaN follows the data */
  double height;                    /* 0 leaves it to the layout */
  bool logarithmic[2];
  figure_scale scale;
  series *first, *last;
  int colours_used;

  /* All but a chart have triangles, which share one orientation. Only a mesh's can have six nodes. */
  bfsens_index node_count, triangle_count;
  int nodes_per_triangle;
  double *xy, *values;
  bfsens_index *triangles;
  panel *next;
};

struct figure {
  arena memory;
  bfsens_status status; /* the first failure */
  bool continues_row;
  panel *first, *last;
};

/* Notes the status of a call to the library, and tells whether the figure is still sound. */
bool figure_check(figure *f, bfsens_status status);

/* A copy that is valid UTF-8 without control characters; NULL for NULL. */
const char *figure_copy_text(figure *f, const char *text);

/* NULL if the figure has failed. */
panel *figure_add_panel(figure *f, panel_kind kind, const char *title, const char *x_label,
                        const char *y_label);

/* Appends a series of `count` points for the caller to fill. */
series *panel_new_series(panel *p, const char *name, bfsens_index count, figure_style style,
                         series_role role);

/* Adds the line on which `values` equal `level`. It leaves out what runs between nodes that `skip` marks,
 * which may be NULL. */
void panel_trace_level(panel *p, const double *values, double level, const bool *skip, series_role role);

/* Adds the sides that only one triangle has. */
void panel_trace_outline(panel *p);

/* Adds each boundary of the panel's mesh as a named line. */
void panel_trace_boundaries(panel *p, const bfsens_mesh *mesh);

#endif
