/* A curve through the mesh, and the signal along it whose zeros matter: the shear on a smooth stretch of
 * wall, or u on a line y = constant. */
#ifndef BFS_FEM_TRACE_H
#define BFS_FEM_TRACE_H

#include "fem/space.h"

typedef struct bfs_piece {
  bfsens_index cell, facet; /* a line has no facet: -1 */
  double start, end;        /* arc length on a wall, and x on a line */
  double size;              /* of the cell, along the trace */
} bfs_piece;

typedef struct bfs_trace {
  const bfsens_space *space;
  bfsens_index count;
  bfs_piece *pieces;
  const bfsens_index *links; /* as for bfs_facet_beside() */
  bool closed;               /* round a body, or through a periodic pair */
  bool backward;             /* it runs against its facets, with the fluid on its right */
  double y;                  /* of a line */
} bfs_trace;

typedef struct bfs_traces {
  bfsens_index count;
  bfs_trace *items;
} bfs_traces;

typedef struct bfs_trace_point {
  bfsens_index cell;
  double t; /* the parameter of the facet */
  double xy[2], reference[2];
  double tangent[2], normal[2];   /* the way that the trace runs, and into the fluid */
  double basis[3][BFS_MAX_NODES]; /* of the velocity */
  double signal[BFS_MAX_NODES];   /* the signal is this sum of the nodes' velocities along the tangent */
} bfs_trace_point;

/* The facet before this one (end 0) or after it (end 1). `links` lists those two for each facet, and may lead
 * across the seam of a periodic pair; NULL stands for the neighbours in the mesh. */
bfsens_index bfs_facet_beside(const bfsens_mesh *mesh, const bfsens_index *links, bfsens_index facet,
                              int end);

/* The angle by which the boundary turns to the left at that end, and whether that makes a corner. */
double bfs_joint_turn(const bfsens_mesh *mesh, const bfsens_index *links, bfsens_index facet, int end);
bool bfs_joint_is_corner(const bfsens_mesh *mesh, const bfsens_index *links, bfsens_index facet, int end);

/* Splits the selected facets at their corners. Directions are as ::bfsens_actuator says, and the traces are
 * sorted by where they start. */
bfsens_status bfs_wall_traces(bfs_pool *pool, const bfsens_space *space, const bool *selected,
                              bfs_traces *traces);

/* The same along `links`, which must outlive the traces. A closed trace through a seam starts there. */
bfsens_status bfs_linked_traces(bfs_pool *pool, const bfsens_space *space, const bfsens_index *links,
                                const bool *selected, bfs_traces *traces);

/* The parts of a line that are in the fluid. */
bfsens_status bfs_line_traces(bfs_pool *pool, const bfsens_space *space, double y, bfs_traces *traces);

static inline double bfs_trace_length(const bfs_trace *trace) {
  return trace->pieces[trace->count - 1].end - trace->pieces[0].start;
}

/* The piece that holds s, or the nearest. */
bfsens_index bfs_trace_find(const bfs_trace *trace, double s);

/* Brings s into the range of a closed trace. */
double bfs_trace_wrap(const bfs_trace *trace, double s);

/* The facet that comes before an open wall trace (end 0), or after it (end 1). */
bfsens_index bfs_trace_neighbour(const bfs_trace *trace, int end);

bfs_trace_point bfs_trace_at(const bfs_trace *trace, bfsens_index piece, double s);
double bfs_trace_signal(const bfs_trace *trace, const bfs_trace_point *point, const double *state);

#endif
