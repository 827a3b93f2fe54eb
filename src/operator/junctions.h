/* The crossings of a diagram, and which of their arms are still to be followed. */
#ifndef BFS_OPERATOR_JUNCTIONS_H
#define BFS_OPERATOR_JUNCTIONS_H

#include "flow/crossing.h"
#include "operator/station.h"

/* Within this many gaps of a crossing, the branches have left their tangents to avoid each other. */
#define BFS_CROSSING_ZONE 3.0

/* Arms 2 k and 2 k + 1 run along and against tangent k. The even ones are on the side of
 * BFSENS_BRANCH_STABLE. */
enum { BFS_ARMS = 4 };

typedef struct bfs_junction {
  bfs_crossing crossing;
  const bfs_station *station;
  bfsens_index point; /* in the diagram */
  bool followed[BFS_ARMS];
  struct bfs_junction *next;
} bfs_junction;

/* How a branch comes to a crossing. */
typedef struct bfs_approach {
  bfs_crossing crossing;
  bool found;
  bool passed;      /* the newer station lies beyond the crossing, or too close to it */
  double clearance; /* from the newer station to the zone of the crossing; 0 if it has passed */
  int arm;          /* by which the branch arrives */
} bfs_approach;

/* Looks for a crossing on a branch, after the station `older` and within about a step of `newer`. At the
 * start of a diagram they are the same. The crossing `left`, which may be NULL, is ignored. */
bfsens_status bfs_approach_find(const bfs_path *path, const bfs_station *older, const bfs_station *newer,
                                double step, const bfs_junction *left, bfs_approach *approach);

/* Gives the junction of a list that is at this crossing, and appends one if there is none. A new one has no
 * station yet. */
bfsens_status bfs_junction_enter(bfs_pool *pool, const bfs_path *path, const bfs_crossing *crossing,
                                 bfs_junction **list, bfs_junction **junction);

/* The crossing as a point whose tangent runs along an arm. */
void bfs_junction_arm(const bfs_path *path, const bfs_junction *junction, int arm, bfs_path_point *point);

#endif
