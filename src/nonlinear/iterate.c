#include "nonlinear/iterate.h"

#include "nonlinear/frame.h"

#include <math.h>

/* A wavenumber this near to an end of its range, relative to it, is at that end. */
static const double at_end = 1e-7;

static bool leads_out(bfs_aim aim, double beta, double slope) {
  return slope > 0 ? beta <= aim.beta_low * (1 + at_end) : beta >= aim.beta_high * (1 - at_end);
}

bool bfs_aim_is_at_end(bfs_aim aim, double beta) {
  return aim.beta_low < aim.beta_high && (leads_out(aim, beta, 1) || leads_out(aim, beta, -1));
}

double bfs_aim_clamp(bfs_aim aim, double beta) {
  return fmin(fmax(beta, aim.beta_low), aim.beta_high);
}

/* With g the derivatives along the values of c, and N the norm matrix (docs/design.md, "The method"):
 *   radial = c . g        tangent = N^-1 g - radial c */
static bfsens_status project(bfs_iterate *iterate) {
  const bfs_forcing *forcing = iterate->steady->forcing;
  iterate->radial = bfs_dot(iterate->size, forcing->vector, iterate->tangent);
  for (bfsens_index at = 0; at < iterate->size; at += forcing->actuation->size)
    BFS_TRY(bfs_actuation_solve_norm(forcing->actuation, iterate->tangent + at));
  bfs_axpy(iterate->size, -iterate->radial, forcing->vector, iterate->tangent);
  return bfs_series_norm(forcing->actuation, iterate->size, iterate->tangent, &iterate->slope);
}

bfsens_status bfs_iterate_create(bfsens_steady *near, bfs_aim aim, double beta, const double *vector,
                                 bfsens_index size, bfs_iterate **iterate) {
  BFS_AUTO bfsens_steady *steady = NULL;
  BFS_TRY(bfsens_steady_vary(near, beta, vector, size, &steady));
  BFS_NEW_OBJECT(bfs_iterate, made, bfs_context_of(near));
  made->steady = bfs_hold(&made->base.pool, steady);
  made->size = size;
  made->tangent = BFS_NEW(&made->base.pool, double, size);
  BFS_ALLOCATED(&made->base.pool);

  const bool beta_is_free = aim.beta_low < aim.beta_high;
  BFS_TRY(bfsens_steady_gradient(steady, &made->change, beta_is_free ? &made->beta_slope : NULL,
                                 made->tangent, size));
  made->cost = aim.sign * made->change;
  made->beta_slope *= aim.sign * beta;
  bfs_scale(size, aim.sign, made->tangent);

  BFS_TRY(project(made));
  if (!leads_out(aim, beta, made->beta_slope))
    made->slope = hypot(made->slope, made->beta_slope);
  *iterate = bfs_retain(made);
  return BFSENS_OK;
}
