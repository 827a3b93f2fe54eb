/* The walls that carry a control, at their quadrature points.
 *
 * The control has its own elements, which end at the window and are not joined across corners. What it
 * applies is projected in L2 onto the wall's velocity nodes, so a window, a taper or a filter need not follow
 * the mesh. */
#ifndef BFS_SENSITIVITY_WALL_H
#define BFS_SENSITIVITY_WALL_H

#include "flow/flow.h"
#include "linalg/cholesky.h"

#include <bfsens/sensitivity.h>

typedef struct bfs_control_settings {
  bfsens_actuator actuator;
  const char *walls;
  double window[2][2]; /* the ranges of x and y */
  double taper, filter_edge, filter_steepness, smoothing;
  const double *shapes;
  bfsens_index shapes_length;
} bfs_control_settings;

/* One element of the control: the part of a facet that is in the window. */
typedef struct bfs_segment {
  const bfs_trace *trace;
  bfsens_index piece;
  double start, end;
  double offset;  /* the arc length of the walls before this trace */
  double room[2]; /* the distance from each end to a tapered end of its stretch; may be infinite */
} bfs_segment;

typedef struct bfs_wall_sample {
  bfsens_index segment;
  bfs_trace_point point;
  double weight, factor;           /* of the quadrature; of the taper and the filter */
  double curvature;                /* positive where the wall is convex */
  double shape[BFS_MAX_ORDER + 1]; /* the control's basis */
  double value[BFS_MAX_ORDER + 1],
      slope[BFS_MAX_ORDER + 1]; /* that of the facet's nodes, and along the trace */
} bfs_wall_sample;

/* A node that a periodic pair makes the same point as a driven one, whose place in `nodes` this is. */
typedef struct bfs_wall_twin {
  bfsens_index node, place;
} bfs_wall_twin;

typedef struct bfs_wall {
  const bfsens_flow *flow;
  bfs_control_settings settings;
  int order;
  bfsens_index segment_count, point_count, sample_count, node_count, twin_count;
  bfs_segment *segments;
  bfsens_index *segment_points; /* order + 1 points of the control for each segment */
  bfs_wall_sample *samples;
  bfsens_index *nodes; /* the velocity nodes that are driven */
  bfs_wall_twin *twins;
  bfsens_index *facet_nodes; /* order + 1 places in `nodes` for each facet of the mesh, or -1 */
  const bfs_cholesky *mass;  /* of those nodes */
  bfs_sparse repair;         /* adds to the projection what a held node would have carried of its integral */
} bfs_wall;

/* A wall velocity at a sample, or what weighs it. Besides its components it may hold a flux along the wall,
 * which stands for a normal velocity of minus its derivative. */
typedef struct bfs_wall_value {
  double component[3]; /* normal, tangential, spanwise */
  double flux;
} bfs_wall_value;

bfsens_status bfs_wall_create(bfs_pool *pool, const bfsens_flow *flow, const bfs_control_settings *settings,
                              const bfs_wall **wall);

/* The first stage of that: the segments and their points. */
bfsens_status bfs_wall_cut(bfs_pool *pool, bfs_wall *wall);

bool bfs_window_holds(const bfs_control_settings *settings, const bfsens_mesh *mesh, const double xy[2]);

/* The taper times the filter. */
double bfs_wall_factor(const bfs_wall *wall, const bfs_segment *segment, double s, double x);

/* Sets the driven nodes of a state from a value at each sample. */
bfsens_status bfs_wall_lift(const bfs_wall *wall, const bfs_wall_value *values, double *state);

/* Its transpose. */
bfsens_status bfs_wall_pull(const bfs_wall *wall, const double *load, bfs_wall_value *weights);

/* Finds a sharp corner that the control reaches at full strength. */
bool bfs_wall_reaches_corner(const bfs_wall *wall, double xy[2]);

#endif
