/* Holding the nodes at which a driven wall ends.
 *
 * A projection x = M^-1 b onto the wall's nodes becomes the one whose value at the node e is held at 0 by
 *
 *     x <- x - z x_e / z_e,     where M z is 1 at e and 0 elsewhere.
 *
 * The transpose makes a load on the wall blind to its entry at e, which holds the stress on the next
 * boundary. */
#ifndef BFS_SENSITIVITY_WALL_ENDS_H
#define BFS_SENSITIVITY_WALL_ENDS_H

#include "sensitivity/wall.h"

static inline bool bfs_wall_drives(const bfs_wall *wall, bfsens_index facet) {
  return wall->facet_nodes[facet * (wall->order + 1) + 1] >= 0;
}

/* Holds u and v of a state at every end. */
bfsens_status bfs_wall_hold_ends(const bfs_wall *wall, bool transpose, double *state);

/* Holds the velocity across each symmetry boundary at which the wall ends, as the mirrored wall would. */
bfsens_status bfs_wall_hold_at_mirrors(const bfs_wall *wall, bool transpose, double *state);

#endif
