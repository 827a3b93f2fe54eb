#include "nonlinear/blocks.h"

#include "core/parallel.h"

static void release_solvers(void *resource) {
  bfs_blocks *blocks = resource;
  for (int j = 0; j < blocks->span.count; j++)
    bfs_release(blocks->solvers[j]);
}

/* The varicose wave whose factors a sinuous one shares, or -1. */
static int twin_of(const bfs_fourier *span, int wave) {
  return span->waves[wave].sinuous && span->waves[wave].beta > 0
             ? bfs_fourier_find(span, span->waves[wave].beta, false)
             : -1;
}

static bfsens_status factor_wave(void *data, bfsens_index wave) {
  bfs_blocks *blocks = data;
  if (wave < blocks->first || blocks->solvers[wave] || twin_of(&blocks->span, (int)wave) >= 0)
    return BFSENS_OK;
  return bfs_solver_create(blocks->jacobian, bfs_wave_harmonic(blocks->span.waves[wave], blocks->shift),
                           &blocks->solvers[wave]);
}

bfsens_status bfs_blocks_create(const bfs_jacobian *jacobian, const bfs_fourier *span, int first,
                                double complex shift, const bfs_blocks *known, bfs_blocks **blocks) {
  BFS_NEW_OBJECT(bfs_blocks, made, bfs_context_of(jacobian));
  made->jacobian = bfs_hold(&made->base.pool, jacobian);
  made->span = *span;
  made->first = first;
  made->shift = shift;
  BFS_ALLOCATED(&made->base.pool);
  BFS_TRY(bfs_pool_own(&made->base.pool, made, release_solvers));

  for (int j = first; known && j < known->span.count; j++)
    made->solvers[j] = bfs_retain(known->solvers[j]);
  BFS_TRY(bfs_parallel(
      bfs_context_of(made),
      &(bfs_loop){.count = span->count, .task = factor_wave, .data = made, .stage = "factoring harmonics"}));
  for (int j = first; j < span->count; j++)
    if (!made->solvers[j])
      made->solvers[j] = bfs_retain(made->solvers[twin_of(span, j)]);
  *blocks = bfs_retain(made);
  return BFSENS_OK;
}

typedef struct solve {
  const bfs_blocks *blocks;
  bool is_complex, transpose;
  double *series;
} solve;

static bfsens_status solve_wave(void *data, bfsens_index index) {
  const solve *s = data;
  const bfsens_index wave = s->blocks->first + index;
  const bfs_solver *solver = s->blocks->solvers[wave];
  const bfsens_index n = solver->system.size;
  double *real = s->series + wave * n;
  if (!s->is_complex)
    return bfs_solver_solve(solver, s->transpose, real, real);

  double *imaginary = real + s->blocks->span.count * n;
  BFS_SCRATCH(scratch, bfs_context_of(solver));
  double *both = BFS_NEW(&scratch, double, 2 * n);
  BFS_ALLOCATED(&scratch);
  bfs_copy(n, real, both);
  bfs_copy(n, imaginary, both + n);
  BFS_TRY(bfs_solver_solve_complex(solver, s->transpose, both));
  bfs_copy(n, both, real);
  bfs_copy(n, both + n, imaginary);
  return BFSENS_OK;
}

bfsens_status bfs_blocks_solve(const bfs_blocks *blocks, bool is_complex, bool transpose, double *series) {
  solve s = {.blocks = blocks, .is_complex = is_complex, .transpose = transpose};
  s.series = series;
  return bfs_parallel(
      bfs_context_of(blocks),
      &(bfs_loop){.count = blocks->span.count - blocks->first, .task = solve_wave, .data = &s});
}
