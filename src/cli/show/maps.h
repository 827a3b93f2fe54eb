/* The first-order maps of an objective. */
#ifndef BFSENS_CLI_SHOW_MAPS_H
#define BFSENS_CLI_SHOW_MAPS_H

#include "show/scene.h"

/* Writes NAME.vtu, NAME.png and NAME_blowing.csv. `title` names the objective. */
bfsens_status objective_write_maps(const scene *s, const bfsens_objective *objective, const char *name,
                                   const char *title);

#endif
