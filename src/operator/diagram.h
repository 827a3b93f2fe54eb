/* The handle to a bifurcation diagram. */
#ifndef BFS_OPERATOR_DIAGRAM_H
#define BFS_OPERATOR_DIAGRAM_H

#include "operator/station.h"

enum { BFS_MOST_DIAGRAM_POINTS = 1000 };

typedef struct bfs_diagram_point {
  int branch, stable;
  bfsens_index previous;
  bfsens_parity parity; /* of the least stable mode */
  bfsens_bifurcation event;
  double values[BFSENS_DIAGRAM_GAP + 1], residual;
  const double *state;
} bfs_diagram_point;

struct bfsens_diagram {
  bfs_object base;
  const bfsens_flow *origin;
  bfsens_index count;
  double outlet_viscosity; /* the highest at which the outlet may distort a bubble, or 0 */
  bfs_diagram_point points[BFS_MOST_DIAGRAM_POINTS];
};

/* Appends a station. The caller sees to it that there is room. */
bfsens_status bfs_diagram_add(bfsens_diagram *diagram, const bfs_station *station, int branch,
                              bfsens_index previous);

#endif
