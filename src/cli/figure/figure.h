/* Figures: panels of curves, fields and meshes, written as SVG and PNG with their data as CSV.
 *
 *     FIGURE(f);
 *     panel *p = figure_add_chart(f, "Optimal gain", "$β$", "$G$");
 *     panel_add_series(p, "upper", betas, gains, count, (figure_style){.marker = FIGURE_CIRCLE});
 *     return figure_write(f, folder, "gain");
 *
 * Arrays and strings are copied. A figure remembers a failure and every call accepts a NULL panel,
 * so only figure_write() needs checking. Text is UTF-8. Between two dollar signs, letters are in italics, and
 * _{...} and ^{...} are sub- and superscripts. A title or a series' name may be NULL. */
#ifndef BFSENS_CLI_FIGURE_H
#define BFSENS_CLI_FIGURE_H

#include "style.h"

#include <bfsens.h>
#include <stdbool.h>

figure *figure_create(void);
void figure_free(figure *f);

/* Declares a new figure that is freed at the end of its block. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a declaration */
#define FIGURE(name) __attribute__((cleanup(figure_free_at))) figure *name = figure_create()
void figure_free_at(figure **f);

/* Panels are stacked, and lettered if there are several. Those with the same x label share that axis. After
 * this call, the next goes beside the last. */
void figure_continue_row(figure *f);

panel *figure_add_chart(figure *f, const char *title, const char *x_label, const char *y_label);

/* Colours a value for each velocity node of a space, and outlines the domain. Component k of a state starts
 * at `state + k * bfsens_space_node_count(space)`. `label` names the colour bar. */
panel *figure_add_field(figure *f, const char *title, const bfsens_space *space, const double *values,
                        const char *label, figure_scale scale);

/* Colours `values[j * x_count + i]`, given at (x[i], y[j]). */
panel *figure_add_grid(figure *f, const char *title, const char *x_label, const double *x,
                       bfsens_index x_count, const char *y_label, const double *y, bfsens_index y_count,
                       const double *values, const char *label, figure_scale scale);

/* The triangles of a mesh, with each boundary in a colour and its name in the legend. */
panel *figure_add_mesh(figure *f, const char *title, bfsens_mesh *mesh);

/* Adds a curve or markers to any panel. A named series is in the legend. A point that is not finite, or not
 * positive on a logarithmic axis, leaves a gap. */
void panel_add_series(panel *p, const char *name, const double *x, const double *y, bfsens_index count,
                      figure_style style);

/* Fixes the ends of an axis. An end that is NaN follows the data. */
void panel_set_range(panel *p, figure_axis axis, double low, double high);

/* Fixes the height of the axes, in points. */
void panel_set_height(panel *p, double height);

/* Makes an axis of a chart logarithmic. */
void panel_set_log(panel *p, figure_axis axis);

/* Fixes the ends of a colour bar. Otherwise they follow the values in view, but for singular peaks. */
void panel_set_colour_range(panel *p, double low, double high);

/* Narrows a field's view to where `values`, one for each node, are not negligible. */
void panel_focus(panel *p, const double *values);

/* Draws over a field or a grid the dashed line on which `values`, one for each node, equal `level`. */
void panel_add_contour(panel *p, const double *values, double level);

/* Draws over a field the streamlines of a 2D state on its space: dashed ones that bound the bubbles, and
 * about `count` others, which may be 0. */
void panel_add_streamlines(panel *p, const bfsens_space *space, const double *state, int count);

/* Writes NAME.svg, NAME.png and NAME.csv in a folder that exists. With several panels, their data go to
 * NAME_a.csv, NAME_b.csv and so on. Series over a field go to NAME_lines.csv. */
bfsens_status figure_write(const figure *f, const char *folder, const char *name);

#endif
