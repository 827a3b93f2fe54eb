#include "nonlinear/frame.h"

#include <math.h>

/* What is left of a vector below this share of it is round-off: the axes already span it. */
static const double spanned = 1e-10;

/* Also leaves N times the vector in `weighted`. */
static double weigh(const bfs_actuation *actuation, bfsens_index size, const double *vector,
                    double *weighted) {
  for (bfsens_index at = 0; at < size; at += actuation->size)
    bfs_actuation_apply_norm(actuation, vector + at, weighted + at);
  return sqrt(fmax(bfs_dot(size, vector, weighted), 0));
}

bfsens_status bfs_series_norm(const bfs_actuation *actuation, bfsens_index size, const double *vector,
                              double *norm) {
  BFS_SCRATCH(scratch, bfs_context_of(actuation));
  double *weighted = BFS_NEW(&scratch, double, size);
  BFS_ALLOCATED(&scratch);

  *norm = weigh(actuation, size, vector, weighted);
  return BFSENS_OK;
}

/* Gram and Schmidt's method, twice, which keeps the axes orthogonal to round-off. */
bfsens_status bfs_frame_take(bfs_frame *frame, const double *vector, double *coordinates) {
  const bfsens_index n = frame->size;
  BFS_SCRATCH(scratch, frame->pool->context);
  double *weighted = BFS_NEW(&scratch, double, n);
  double *rest = BFS_COPY(frame->pool, double, vector, n);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(frame->pool);

  const double whole = weigh(frame->actuation, n, rest, weighted);
  double left = whole;
  bfs_clear(BFS_FRAME_AXES, coordinates);
  for (int pass = 0; pass < 2; pass++) {
    for (int i = 0; i < frame->count; i++) {
      const double part = bfs_dot(n, frame->axes[i], weighted);
      coordinates[i] += part;
      bfs_axpy(n, -part, frame->axes[i], rest);
    }
    left = weigh(frame->actuation, n, rest, weighted);
  }

  if (left > spanned * whole) {
    bfs_scale(n, 1 / left, rest);
    coordinates[frame->count] = left;
    frame->axes[frame->count++] = rest;
  }
  return BFSENS_OK;
}

void bfs_frame_combine(const bfs_frame *frame, const double *coordinates, double *vector) {
  bfs_clear(frame->size, vector);
  for (int i = 0; i < frame->count; i++)
    bfs_axpy(frame->size, coordinates[i], frame->axes[i], vector);
}
