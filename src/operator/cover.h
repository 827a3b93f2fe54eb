/* The part of the plane that a search must clear, and the points of it that are still in doubt.
 *
 * The gain of a run (filter.h) has its dips at the Ritz values, and is smooth elsewhere. So it is tested
 * along the left edge of the region, at a few points inside, and at or beside each Ritz value. */
#ifndef BFS_OPERATOR_COVER_H
#define BFS_OPERATOR_COVER_H

#include "operator/filter.h"

/* The points with a frequency from 0 to `top`, and a growth from `floor - slant frequency` to `right`. */
typedef struct bfs_search_region {
  double floor, slant, right, top;
  double grain; /* the finest spacing of the points that are tested */
} bfs_search_region;

/* A Ritz value, as an estimate of an eigenvalue in the upper half of the plane. */
typedef struct bfs_estimate {
  double complex value;
  double residual, distance; /* its error is about their product; the distance is from its shift */
  int first_run;             /* the first that can refute it: a converged one outlives its own run */
  bool locked;
} bfs_estimate;

typedef struct bfs_cover {
  bfsens_index size; /* of the vectors */
  int run_count, estimate_count;
  bfs_filter *runs;
  bfs_estimate *estimates;
} bfs_cover;

/* A point where there may be an eigenvalue that is not yet known. */
typedef struct bfs_gap {
  double complex point;
  const bfs_estimate *estimate; /* NULL for a point of the grid */
  double stretch;               /* on the left edge: how far the gap goes on from here; otherwise 0 */
} bfs_gap;

typedef struct bfs_gaps {
  int count;
  bfs_gap *items;
} bfs_gaps;

static inline double bfs_region_edge(const bfs_search_region *region, double frequency) {
  return region->floor - region->slant * frequency;
}

/* Whether a point is within the region, or to the right of it. */
bool bfs_region_holds(const bfs_search_region *region, double complex point);

bool bfs_cover_clears(const bfs_cover *cover, const bfs_gap *gap);

/* Those on the left edge come first, by rising frequency; then the estimates; then the inside. */
bfsens_status bfs_cover_gaps(bfs_pool *pool, const bfs_cover *cover, const bfs_search_region *region,
                             bfs_gaps *gaps);

#endif
