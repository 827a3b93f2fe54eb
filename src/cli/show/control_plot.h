/* Figures of controls. The study itself writes their profiles. */
#ifndef BFSENS_CLI_SHOW_CONTROL_PLOT_H
#define BFSENS_CLI_SHOW_CONTROL_PLOT_H

#include "show/scene.h"

/* Draws the control that the study shows as NAME_plot, and writes a force as NAME.vtu. */
bfsens_status control_draw_shown(const scene *s);

/* Draws the profiles that the results at a positive wavenumber keep, in one chart. */
bfsens_status control_draw_kept(const scene *s, const record *results);

/* Draws the "_profiles" of designs by rising amplitude, with a chart for each harmonic of the control. */
bfsens_status control_draw_designs(const scene *s, const record *results);

#endif
