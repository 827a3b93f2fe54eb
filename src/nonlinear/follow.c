/* Newton's method on the eigenpair, from the mode of the base flow. The correction
 * of the vector has no share of that mode, as its adjoint measures it. So, as in corrector.c, the share s of
 * a solution y is free to carry the correction of the eigenvalue:
 *
 *     (J + lambda M - d row^T) y = (J + lambda M) v,     d = (J + lambda M) v - offset M v,
 *     v -= y - s v,     lambda -= s offset,     s = row . y,     row . v = 1.
 *
 * Factors at a shift of `offset` from the eigenvalue precondition that. */
#include "nonlinear/follow.h"

#include "nonlinear/bloch.h"
#include "operator/modes.h"

#include <math.h>

enum { MOST_STEPS = 15 };

/* The offset, as a share of the distance to the next eigenvalue. */
static const double offset_share = 1e-2;

/* Of a linear solve, and of the change of the eigenvalue; and round-off, against the eigenvalue's scale. */
static const double tolerance = 1e-4;
static const double round_off = 1e-12;

typedef struct pair {
  bfs_bloch *bloch;
  double *vector, *row, *column, *step;
  double offset;
} pair;

static bfsens_status start(bfs_pool *pool, const bfs_mode *mode, pair *p) {
  const bfs_planes *planes = p->bloch->linear.planes;
  const bfsens_space *space = planes->prisms.space;
  p->vector = BFS_NEW(pool, double, 2 * planes->size);
  p->row = BFS_NEW(pool, double, 2 * planes->size);
  p->column = BFS_NEW(pool, double, 2 * planes->size);
  p->step = BFS_NEW(pool, double, 2 * planes->size);
  BFS_ALLOCATED(pool);

  for (int part = 0; part < 2; part++) {
    bfs_copy(space->size, mode->state + part * space->size, p->vector + part * planes->size);
    bfs_space_add_mass(space, 1, mode->adjoint + part * space->size, p->row + part * planes->size);
  }
  bfs_complex_scale(planes->size, 1 / bfs_complex_dot(planes->size, p->row, p->vector), p->row);

  BFS_TRY(bfs_bloch_set_shift(p->bloch, mode->value + p->offset));
  p->bloch->linear.is_complex = true;
  p->bloch->linear.shift = mode->value;
  return BFSENS_OK;
}

static bfsens_status improve(const pair *p, double complex *correction) {
  bfs_linearization *linear = &p->bloch->linear;
  const bfsens_index n = linear->planes->size;
  BFS_TRY(bfs_linearization_apply(linear, p->vector, p->step));
  BFS_TRY(bfs_bloch_weigh(p->bloch, p->vector, p->column));
  bfs_scale(2 * n, -p->offset, p->column);
  bfs_axpy(2 * n, 1, p->step, p->column);
  const bfs_linear_task task = {
      .linear = *linear, .column = p->column, .row = p->row, .tolerance = tolerance};
  BFS_TRY(bfs_bloch_solve(p->bloch, task, p->step));

  const double complex share = bfs_complex_dot(n, p->row, p->step);
  bfs_complex_scale(n, 1 + share, p->vector);
  bfs_axpy(2 * n, -1, p->step, p->vector);
  *correction = share * p->offset;
  linear->shift -= *correction;
  return BFSENS_OK;
}

bfsens_status bfs_bloch_follow(const bfsens_steady *steady, const bfs_functional *functional,
                               double *change) {
  const bfs_mode *mode = functional->mode;
  const double scale = bfs_eigenvalue_scale(steady->forcing->flow, mode->value);
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  pair p = {.offset = offset_share * fmin(scale, mode->gap)};
  BFS_TRY(bfs_bloch_create(&scratch,
                           (bfs_disturbances){.steady = steady,
                                              .family = BFSENS_FUNDAMENTAL_VARICOSE,
                                              .parity = functional->parity},
                           &p.bloch));
  BFS_TRY(start(&scratch, mode, &p));

  for (int k = 0; k < MOST_STEPS; k++) {
    double complex correction = 0;
    BFS_TRY(improve(&p, &correction));
    const double complex moved = p.bloch->linear.shift - mode->value;
    *change = creal(functional->projection * moved);
    if (k > 0 && cabs(correction) < tolerance * cabs(moved) + round_off * scale)
      return BFSENS_OK;
  }
  return BFS_FAIL(scratch.context, BFSENS_ERROR_CONVERGENCE,
                  "The mode cannot be followed to an amplitude of %g. Lower it, or look for the Bloch "
                  "eigenvalues near a shift.",
                  bfsens_steady_amplitude(steady));
}
