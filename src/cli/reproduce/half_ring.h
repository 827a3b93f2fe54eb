/* A mesh for half of the flow round a cylinder, since the report reads no file. */
#ifndef BFSENS_CLI_REPRODUCE_HALF_RING_H
#define BFSENS_CLI_REPRODUCE_HALF_RING_H

#include "support.h"

/* The ring above y = 0 between a cylinder of diameter 1 and a circle of radius 30. Its tags are 1 on the
 * cylinder, 2 and 3 on the front and the back of the circle, and 4 on the axis. */
bfsens_status half_ring_create(bfsens_context *context, double density, bfsens_mesh **mesh);

#endif
