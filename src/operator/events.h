/* What happens on a branch between two stations: folds, and modes that turn neutral. */
#ifndef BFS_OPERATOR_EVENTS_H
#define BFS_OPERATOR_EVENTS_H

#include "operator/station.h"

enum { BFS_MOST_EVENTS = 16 };

/* In their order along the arc. */
typedef struct bfs_events {
  bfs_pool *pool;
  int count;
  const bfs_station *stations[BFS_MOST_EVENTS];
  double fractions[BFS_MOST_EVENTS]; /* of the way along the arc */
} bfs_events;

/* Whether the growing modes at the two ends differ in a way that folds, Hopf points and odd pitchforks
 * explain, one at a time. If not, the step has jumped to another branch or passed too much, and should be
 * shorter. */
bool bfs_events_are_plain(const bfs_path *path, const bfs_station *from, const bfs_station *to);

/* Locates them, and warns of any that it cannot locate. Next to a crossing, the even steady modes are left to
 * that crossing. */
bfsens_status bfs_events_locate(const bfs_path *path, const bfs_station *from, const bfs_station *to,
                                bfs_events *events);

#endif
