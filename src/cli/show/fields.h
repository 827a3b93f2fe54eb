/* Fields and results in figures and in files. */
#ifndef BFSENS_CLI_SHOW_FIELDS_H
#define BFSENS_CLI_SHOW_FIELDS_H

#include "show/scene.h"

/* Part 0 (real) or 1 (imaginary) of `count` complex numbers. */
double *complex_part(arena *memory, const double *values, bfsens_index count, int part);

/* Adds NAME_real and NAME_imag. */
bfsens_status vtu_add_complex(const scene *s, bfsens_vtu *vtu, const char *name, const double *state);

/* Narrows a field's view to the body and its near wake, if the domain is far larger. */
void view_body(const scene *s, panel *p);

/* Draws one velocity component of a state, with the bubbles of the base flow. */
bfsens_status draw_component(const scene *s, figure *f, const char *title, const double *state, int component,
                             const char *label);

/* Draws a positive value for each node, likewise. */
bfsens_status draw_magnitude(const scene *s, figure *f, const char *title, const double *values,
                             const char *label);

/* Draws one figure of the results against another. */
void draw_results(panel *p, const char *name, const record *results, const char *x, const char *y,
                  figure_style style);

/* Draws a level line. */
void draw_level(panel *p, const char *name, double from, double to, double level, figure_style style);

/* Another reference to those results whose figure at `path` has this value. */
record *results_where(const record *results, const char *path, double value);

#endif
