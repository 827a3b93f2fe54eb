/* A small flow that has every kind of condition, for the tests of files.
 *
 * It is half a channel, [0, 4] x [0, 1], in sixteen triangles whose diagonals are curved. The boundaries are
 * the inlet (1), the axis (2), a wall up to x = 2 (3), two stretches of given velocity after it (4 and 5),
 * and the outlet, which has no tag. A body force adds to the pressure alone, so from order 5 the flow is
 * exact. */
#ifndef TESTS_HALF_CHANNEL_H
#define TESTS_HALF_CHANNEL_H

#include <bfsens.h>
#include <stdbool.h>

#define HALF_CHANNEL_INLET                                                                                   \
  "Entr\xc3\xa9"                                                                                             \
  "e <a> & \"b\", c"

/* u, v, w and p. */
void half_channel_exact(double x, double y, double values[4]);

bfsens_status half_channel_mesh(bfsens_context *context, bfsens_mesh **mesh);

/* With `callbacks`, the force and the velocity on 5 come from callbacks instead of formulas. */
bfsens_status half_channel_flow(bfsens_context *context, int order, bool callbacks, bfsens_flow **flow);

/* The effect of one control on the wall, at order 2 and beta = 2, and its steady flow at amplitude 0. */
bfsens_status half_channel_response(bfsens_context *context, bfsens_actuator actuator,
                                    bfsens_response **response, bfsens_steady **steady);

/* A simulation at time 0 with a probe, under blowing of this amplitude. */
bfsens_status half_channel_simulation(bfsens_context *context, double amplitude,
                                      bfsens_simulation **simulation);

#endif
