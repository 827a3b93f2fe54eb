/* The files of a base flow: its field, its streamlines and its wall shear. */
#ifndef BFSENS_CLI_SHOW_FLOW_FIGURE_H
#define BFSENS_CLI_SHOW_FLOW_FIGURE_H

#include "show/scene.h"

bfsens_status flow_write(const scene *s);

#endif
