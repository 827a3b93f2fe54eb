/* The signal of a trace and its first two derivatives, seen through a smooth kernel. A finite-element shear
 * jumps between cells, so it has no derivatives at a point. The same functional serves the value, the adjoint
 * and the nonlinear check. */
#ifndef BFS_FEM_KERNEL_H
#define BFS_FEM_KERNEL_H

#include "fem/trace.h"

typedef struct bfs_kernel {
  const bfs_trace *trace;
  double at, width; /* it is 0 further than `width` from `at` */
} bfs_kernel;

/* A signal t at one point, with t' and t'' along the trace. */
typedef struct bfs_signal {
  double value, slope, curvature;
} bfs_signal;

/* The width that suits the cells round a point. It may reach past an end of the trace. */
double bfs_kernel_width(const bfs_trace *trace, double at);

/* The distance from a point to the nearer end of the trace; half the length of a closed one. */
double bfs_kernel_room(const bfs_trace *trace, double at);

/* Whether the kernel reaches into a piece. */
bool bfs_kernel_covers(const bfs_kernel *kernel, bfsens_index piece);

/* The point of the trace at which a kernel is centred. */
bfs_trace_point bfs_kernel_point(const bfs_kernel *kernel);

bfs_signal bfs_kernel_measure(const bfs_kernel *kernel, const double *state);

/* The transpose of bfs_kernel_measure(), added to a load. */
void bfs_kernel_spread(const bfs_kernel *kernel, bfs_signal amounts, double *load);

/* Moves the kernel onto a zero by Newton's method, and measures there. False, and no move, if it leaves the
 * range from `low` to `high`. */
bool bfs_kernel_centre(bfs_kernel *kernel, const double *state, double low, double high, bfs_signal *signal);

#endif
