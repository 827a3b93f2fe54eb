#include "nonlinear/problem.h"

#include <math.h>

bfsens_status bfs_problem_create(const bfs_forcing *forcing, const bfs_fourier *span, bfs_problem **problem) {
  BFS_NEW_OBJECT(bfs_problem, made, bfs_context_of(forcing));
  bfs_pool *pool = &made->base.pool;
  made->forcing = bfs_hold(pool, forcing);
  made->space = forcing->flow->space;
  made->span = *span;
  made->size = span->count * made->space->size;
  made->force = BFS_NEW(pool, double, made->size);
  made->source = BFS_NEW(pool, double, made->size);
  made->step = BFS_NEW(pool, double, made->size);
  BFS_ALLOCATED(pool);

  BFS_TRY(bfs_planes_create(pool, forcing, forcing->flow->domain, span, span, &made->planes));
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

/* Adds a multiple of the control's lift or load to the waves that it drives. */
static void add_control(const bfs_problem *problem, double factor, const double *control, double *series) {
  const bfsens_index n = problem->space->size;
  for (int k = 0; k < problem->forcing->harmonics; k++)
    bfs_axpy(n, factor, control + k * n,
             series + bfs_fourier_find(&problem->span, (k + 1) * problem->forcing->beta, false) * n);
}

void bfs_problem_impose(const bfs_problem *problem, double *series) {
  const double *base = problem->forcing->flow->state;
  const bfsens_index n = problem->space->size;
  bfs_axpy(n, -1, base, series);
  for (int j = 0; j < problem->span.count; j++)
    bfs_layout_project(problem->planes->layouts[j], series + j * n);
  bfs_axpy(n, 1, base, series);

  /* Where the wall ends on a symmetry boundary its node is given too, so the lift touches no free value. */
  add_control(problem, problem->amplitude, problem->forcing->lift, series);
}

bfsens_status bfs_problem_residual(bfs_problem *problem, const double *series, double *residual) {
  for (bfsens_index i = 0; i < problem->size; i++)
    problem->source[i] =
        problem->rate * series[i] + (problem->past ? problem->past[i] : 0) - problem->force[i];
  const bfs_terms terms = {.amplitude = problem->amplitude, .flow = series, .source = problem->source};
  BFS_TRY(bfs_planes_residual(problem->planes, terms, residual));

  bfs_axpy(problem->space->size, -1, problem->forcing->flow->reaction, residual);
  add_control(problem, -problem->amplitude, problem->forcing->load, residual);
  return BFSENS_OK;
}

bfs_linearization bfs_problem_linearize(const bfs_problem *problem, const double *series) {
  return (bfs_linearization){
      .planes = problem->planes, .amplitude = problem->amplitude, .flow = series, .shift = problem->rate};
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
