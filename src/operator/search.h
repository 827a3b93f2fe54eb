/* The least stable eigenvalues of any real pencil, lambda M q = -A q, wherever they lie in the plane. */
#ifndef BFS_OPERATOR_SEARCH_H
#define BFS_OPERATOR_SEARCH_H

#include "operator/pencil.h"

/* What is wanted: every unstable mode, and more. */
typedef struct bfs_search_goal {
  int count;            /* the least stable ones, where a complex pair counts as two; may be 0 */
  double margin, slant; /* those with a growth above -(margin + slant frequency); both may be 0 */
  double top;           /* if it is positive, higher frequencies are left out */
  bool one_unstable_is_enough;
} bfs_search_goal;

/* A rectangle in the upper half of the plane that a search has left in doubt. */
typedef struct bfs_uncleared {
  double growth[2], frequency[2];
} bfs_uncleared;

/* Of a complex pair, only the positive frequency is listed. The least stable come first. */
typedef struct bfs_findings {
  int count;
  double complex *values; /* converged */
  int sighting_count;
  double complex *sightings; /* other eigenvalues that came into view, to two or three digits */
  bool complete;
  bfs_uncleared uncleared; /* where a wanted mode may have been missed, unless the search is complete */
} bfs_findings;

/* A search that runs out of shifts is no failure: its findings are not complete. Thread-safe. */
bfsens_status bfs_search(bfs_pool *pool, const bfs_mode_pencil *pencil, bfs_search_goal goal,
                         bfs_findings *findings);

#endif
