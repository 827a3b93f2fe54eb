/* Inexact Newton steps by GMRES, preconditioned from the left, so that residuals are measured as velocities.
 */
#include "nonlinear/problem.h"

#include "linalg/gmres.h"

#include <math.h>

enum { MAX_NEWTON_STEPS = 12, MAX_GMRES_STEPS = 360 };

bfsens_status bfs_problem_create(const bfs_forcing *forcing, const bfs_fourier *span,
                                 const bfs_blocks *blocks, bfs_problem **problem) {
  BFS_NEW_OBJECT(bfs_problem, made, bfs_context_of(forcing));
  bfs_pool *pool = &made->base.pool;
  made->forcing = bfs_hold(pool, forcing);
  made->blocks = bfs_hold(pool, blocks);
  made->space = forcing->flow->space;
  made->span = *span;
  made->size = span->count * made->space->size;
  made->force = BFS_NEW(pool, double, made->size);
  made->source = BFS_NEW(pool, double, made->size);
  made->step = BFS_NEW(pool, double, made->size);
  BFS_ALLOCATED(pool);
  BFS_TRY(bfs_planes_create(pool, forcing, span, span, &made->planes));
  if (forcing->flow->domain->force)
    bfs_copy(made->space->size, forcing->flow->domain->force, made->force);
  *problem = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_problem_set_amplitude(bfs_problem *problem, double amplitude) {
  const bfs_source *force = problem->forcing->flow->conditions->force;
  const bfsens_index nodes = problem->space->velocity.count;
  if (force && problem->forcing->displacement) {
    double *xy = problem->step;
    double *on_plane = problem->step + problem->space->size;
    bfs_clear(problem->size, problem->source);
    bfs_clear(problem->space->size, on_plane);
    for (int plane = 0; plane < problem->span.planes; plane++) {
      bfs_forcing_nodes(problem->forcing, amplitude, bfs_fourier_z(&problem->span, plane), xy);
      for (bfsens_index node = 0; node < nodes; node++) {
        double value[2];
        BFS_TRY(bfs_source_value(force, xy + 2 * node, value));
        on_plane[node] = value[0];
        on_plane[nodes + node] = value[1];
      }
      bfs_series_add_plane(problem->space, &problem->span, plane, on_plane, problem->source);
    }
    bfs_copy(problem->size, problem->source, problem->force);
  }
  problem->amplitude = amplitude;
  return BFSENS_OK;
}

static double *driven_wave(const bfs_problem *problem, double *series) {
  return series + bfs_fourier_find(&problem->span, problem->forcing->beta, false) * problem->space->size;
}

bfsens_status bfs_problem_impose(const bfs_problem *problem, double *series) {
  const bfsens_flow *flow = problem->forcing->flow;
  const bfsens_index n = problem->space->size;
  bfs_axpy(n, -1, flow->state, series);
  for (int j = 0; j < problem->span.count; j++) {
    const bfs_layout *layout = NULL;
    BFS_TRY(bfs_harmonic_layout(flow->domain, bfs_wave_harmonic(problem->span.waves[j], 0), &layout));
    bfs_layout_project(layout, series + j * n);
  }
  bfs_axpy(n, 1, flow->state, series);
  /* Where the wall ends on a symmetry boundary its node is given too, so the lift touches no free value. */
  bfs_axpy(n, problem->amplitude, problem->forcing->lift, driven_wave(problem, series));
  return BFSENS_OK;
}

bfsens_status bfs_problem_residual(bfs_problem *problem, const double *series, double *residual) {
  const bfsens_index n = problem->space->size;
  for (bfsens_index i = 0; i < problem->size; i++)
    problem->source[i] =
        problem->rate * series[i] + (problem->past ? problem->past[i] : 0) - problem->force[i];
  BFS_TRY(bfs_planes_apply(problem->planes, &(bfs_terms){problem->amplitude, series, NULL, problem->source},
                           residual));
  bfs_axpy(n, -1, problem->forcing->flow->reaction, residual);
  bfs_axpy(n, -problem->amplitude, problem->forcing->load, driven_wave(problem, residual));
  return BFSENS_OK;
}

typedef struct newton {
  bfs_problem *problem;
  const double *series;
  const char *stage;
  double fraction;
} newton;

static bfsens_status apply_jacobian(void *data, const double *x, double *y) {
  const newton *n = data;
  bfs_problem *problem = n->problem;
  BFS_TRY(bfs_progress(bfs_context_of(problem), n->stage, n->fraction));
  for (bfsens_index i = 0; i < problem->size && problem->rate != 0; i++)
    problem->source[i] = problem->rate * x[i];
  const bfs_terms terms = {problem->amplitude, n->series, x, problem->rate != 0 ? problem->source : NULL};
  BFS_TRY(bfs_planes_apply(problem->planes, &terms, y));
  return bfs_blocks_solve(problem->blocks, 1, y);
}

bfsens_status bfs_problem_solve(bfs_problem *problem, bfs_tolerance tolerance, const char *stage,
                                double fraction, double *series) {
  bfsens_context *context = bfs_context_of(problem);
  newton n = {problem, series, stage, fraction};
  const double noise = 1e-9 * bfs_problem_speed(problem);
  double goal = tolerance.absolute;
  double previous = INFINITY;
  problem->iterations = 0;
  BFS_TRY(bfs_problem_impose(problem, series));
  for (int k = 0; k < MAX_NEWTON_STEPS; k++) {
    BFS_TRY(bfs_progress(context, stage, fraction));
    BFS_TRY(bfs_problem_residual(problem, series, problem->step));
    BFS_TRY(bfs_blocks_solve(problem->blocks, 1, problem->step));
    const double size = bfs_series_speed(problem->space, &problem->span, problem->step);
    bfs_log(context, BFSENS_LOG_DEBUG, "3D Newton at amplitude %g: residual %.2e after %d GMRES steps.",
            problem->amplitude, size, problem->iterations);
    goal += k == 0 ? tolerance.relative * size : 0;
    if (size <= goal || (size < noise && size > previous / 2))
      return BFSENS_OK;
    if (!(size < (k == 1 ? 4 : 1) * previous))
      break;
    bfs_gmres gmres = {problem->size, apply_jacobian, &n, fmin(fmax(0.3 * goal / size, 3e-3), 0.1),
                       .max_iterations = MAX_GMRES_STEPS};
    BFS_TRY(bfs_gmres_solve(context, &gmres, problem->step));
    problem->iterations += gmres.iterations;
    if (!(gmres.residual < 0.3))
      break;
    bfs_axpy(problem->size, -1, problem->step, series);
    previous = size;
  }
  return BFSENS_ERROR_CONVERGENCE;
}

double bfs_problem_speed(const bfs_problem *problem) {
  const bfs_forcing *forcing = problem->forcing;
  const bfsens_index n = bfs_offset(problem->space, BFS_P);
  return fmax(bfs_largest(n, forcing->flow->state),
              fabs(problem->amplitude) * bfs_largest(n, forcing->tangent));
}

double bfs_problem_energy(bfs_problem *problem, const double *series, int wave) {
  const bfsens_index n = problem->space->size;
  bfs_copy(n, series + wave * n, problem->step);
  if (wave == 0)
    bfs_axpy(n, -1, problem->forcing->flow->state, problem->step);
  return bfs_space_energy(problem->space, problem->step) / (problem->span.waves[wave].beta > 0 ? 2 : 1);
}

bfsens_status bfs_problem_plane(const bfs_problem *problem, const double *series, double z, double *state,
                                bfsens_index state_length) {
  BFS_TRY(bfs_check_finite(bfs_context_of(problem), "z", &z, 1));
  BFS_ARRAY(bfs_context_of(problem), state, problem->space->size);
  bfs_series_plane(problem->space, &problem->span, series, z, state);
  return BFSENS_OK;
}

bfsens_status bfs_problem_nodes(const bfs_problem *problem, double z, double *xy, bfsens_index xy_length) {
  BFS_TRY(bfs_check_finite(bfs_context_of(problem), "z", &z, 1));
  BFS_ARRAY(bfs_context_of(problem), xy, 2 * problem->space->velocity.count);
  bfs_forcing_nodes(problem->forcing, problem->amplitude, z, xy);
  return BFSENS_OK;
}
