/* A control at its amplitude, as a function of place and z. */
#ifndef BFS_IO_EXPORT_DESIGN_H
#define BFS_IO_EXPORT_DESIGN_H

#include "io/file.h"
#include "sensitivity/actuation.h"

typedef struct bfs_export {
  const bfs_actuation *actuation;
  int harmonics;
  int intervals;   /* between the planes of z */
  double span;     /* one wavelength */
  bool is_uniform; /* along z */
  const double
      *values; /* for each harmonic, each component at each point of the control, times the amplitude */
} bfs_export;

/* A point of the boundary at which the design is written. */
typedef struct bfs_export_point {
  bfsens_index facet;
  double xy[2], normal[2]; /* which points into the fluid */
  double base[2];          /* the velocity without control */
  const double *waves;     /* x, y and z of each harmonic; NULL where the control does not act */
  bool repeats;            /* the point before it round the boundary is at the same place */
  bool at_corner;          /* and the boundary has a corner there */
  bool at_edge;            /* it lies just beside the stretch that is controlled */
} bfs_export_point;

/* The points of every facet, in the facet's direction: those of facet f run from starts[f] to starts[f + 1].
 */
typedef struct bfs_export_points {
  bfs_export_point *items;
  bfsens_index *starts;
  bool *selected;     /* the facets of the control's walls */
  const char **names; /* of a boundary that holds each facet; of the control's walls if there is a choice */
} bfs_export_points;

bfsens_status bfs_export_sample(bfs_pool *pool, const bfs_export *design, bfs_export_points *points);

static inline double bfs_export_z(const bfs_export *design, int plane) {
  return design->span * plane / design->intervals;
}

/* Sums the harmonics on a plane. `waves` may be NULL. */
void bfs_export_sum(const bfs_export *design, const double *waves, int plane, double vector[3]);

/* A name that suits a folder and a patch: other characters than letters, digits and _-+.@ become underscores.
 */
const char *bfs_export_name(bfs_pool *pool, const char *name);

void bfs_export_print(bfs_output *output, const char *format, ...) BFS_PRINTF(2);

#endif
