/* Lanczos' method in the inner product of N, with full reorthogonalisation and no restart. Our operators are
 * compact, so a few steps suffice. Unlike ARPACK it can stop after any step, and run on several threads. */
#include "linalg/lanczos.h"

#include "linalg/dense.h"

#include <math.h>

/* The error of an eigenvalue is about the square of its residual. */
static const double usual_tolerance = 1e-6;

/* At the last step, a residual of this size still gives the eigenvalue to six digits. */
static const double tolerance_at_limit = 1e-3;

/* A new direction that is this small beside the operator is round-off. */
static const double breakdown = 1e-13;

/* An eigenvalue in the cluster at 0 never converges relative to itself, so it is measured against at least
 * this part of the largest. */
static const double smallest_scale = 1e-4;

/* The limit on the steps. A dominant eigenvalue takes under ten, and one at the edge of the cluster a few
 * hundred. */
enum { MOST_STEPS = 500, STEPS_FOR_EACH_PAIR = 4 };

typedef struct lanczos {
  const bfs_pencil *pencil;
  bfs_pool *pool;
  int steps;
  double **basis, *weighted; /* `weighted` is N times the newest vector */
  double *diagonal, *beside;
  double scale; /* a lower bound on the norm of the operator */
} lanczos;

/* Makes vector j orthogonal to those before, and of unit norm. Gives the norm that was left. */
static bfsens_status orthonormalize(lanczos *l, int j, double *norm) {
  const bfs_pencil *p = l->pencil;
  double *v = l->basis[j];
  for (int pass = 0; pass < 2; pass++) {
    BFS_TRY(p->apply_norm(p->data, v, l->weighted));
    for (int i = 0; i < j; i++)
      bfs_axpy(p->size, -bfs_dot(p->size, l->basis[i], l->weighted), l->basis[i], v);
  }
  BFS_TRY(p->apply_norm(p->data, v, l->weighted));
  *norm = sqrt(fmax(bfs_dot(p->size, v, l->weighted), 0));
  bfs_scale(p->size, *norm > 0 ? 1 / *norm : 0, v);
  return BFSENS_OK;
}

static bfsens_status start_afresh(lanczos *l, int j) {
  double norm = 0;
  if (j == 0 && l->pencil->start)
    bfs_copy(l->pencil->size, l->pencil->start, l->basis[j]);
  else
    bfs_random(l->pencil->size, (uint64_t)j + 1, l->basis[j]);
  return orthonormalize(l, j, &norm);
}

/* beside[j] v[j + 1] = N^-1 T v[j], less its parts along the basis;   diagonal[j] = v[j] . T v[j] */
static bfsens_status step(lanczos *l) {
  const bfs_pencil *p = l->pencil;
  const int j = l->steps++;
  l->basis[j + 1] = BFS_NEW(l->pool, double, p->size);
  BFS_ALLOCATED(l->pool);

  if (p->solve_norm) {
    BFS_TRY(p->apply(p->data, l->basis[j], l->weighted));
    BFS_TRY(p->solve_norm(p->data, l->weighted, l->basis[j + 1]));
  } else {
    BFS_TRY(p->apply(p->data, l->basis[j], l->basis[j + 1]));
    BFS_TRY(p->apply_norm(p->data, l->basis[j + 1], l->weighted));
  }
  l->diagonal[j] = bfs_dot(p->size, l->basis[j], l->weighted);
  BFS_TRY(orthonormalize(l, j + 1, &l->beside[j]));

  l->scale = fmax(l->scale, hypot(l->diagonal[j], l->beside[j]));
  if (l->beside[j] > breakdown * l->scale)
    return BFSENS_OK;
  l->beside[j] = 0; /* the vectors span an invariant space */
  return start_afresh(l, j + 1);
}

/* Finds the Ritz pairs, and the worst of their residuals: |T x - mu N x| = the last of `beside`, times the
 * last weight of x. */
static bfsens_status assess(const lanczos *l, bool largest, bfs_extremes *e, double *weights, double *worst) {
  const int n = l->steps;
  BFS_TRY(bfs_dense_tridiagonal(l->pool->context, n, l->diagonal, l->beside, largest ? n - e->count : 0,
                                e->count, e->residuals, weights));
  for (int k = 0; k < e->count; k++)
    e->values[k] = e->residuals[largest ? e->count - 1 - k : k];

  *worst = 0;
  for (int k = 0; k < e->count; k++) {
    const double residual = fabs(l->beside[n - 1] * weights[(largest ? e->count - k : k + 1) * n - 1]);
    e->residuals[k] = residual > 0 ? residual / fabs(e->values[k]) : 0;
    if (residual > 0 && n < l->pencil->size)
      *worst = fmax(*worst, residual / fmax(fabs(e->values[k]), smallest_scale * l->scale));
  }
  return BFSENS_OK;
}

bfsens_status bfs_lanczos(bfs_pool *pool, const bfs_pencil *pencil, bool largest, int count,
                          bfs_extremes *extremes) {
  const bfsens_index n = pencil->size;
  const int limit = (int)fmin((double)n, MOST_STEPS + (double)STEPS_FOR_EACH_PAIR * count);
  BFS_SCRATCH(scratch, pool->context);
  lanczos l = {.pencil = pencil,
               .pool = &scratch,
               .basis = BFS_NEW(&scratch, double *, limit + 1),
               .weighted = BFS_NEW(&scratch, double, n),
               .diagonal = BFS_NEW(&scratch, double, limit),
               .beside = BFS_NEW(&scratch, double, limit)};
  double *first = BFS_NEW(&scratch, double, n);
  double *weights = BFS_NEW(&scratch, double, (bfsens_index)limit *count);
  *extremes = (bfs_extremes){count, 0, BFS_NEW(pool, double, count), BFS_NEW(pool, double, count),
                             BFS_NEW(pool, double, count *n)};
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);

  l.basis[0] = first;
  BFS_TRY(start_afresh(&l, 0));
  const double tolerance = pencil->tolerance > 0 ? pencil->tolerance : usual_tolerance;
  double worst = 1;
  while (worst > tolerance && l.steps < limit) {
    BFS_TRY(bfs_progress(pool->context, pencil->stage, log(worst) / log(tolerance)));
    BFS_TRY(step(&l));
    if (l.steps > count + 1 || l.steps == limit)
      BFS_TRY(assess(&l, largest, extremes, weights, &worst));
  }

  if (worst > fmax(tolerance_at_limit, tolerance))
    return BFS_FAIL(pool->context, BFSENS_ERROR_CONVERGENCE,
                    "The optimum still has a residual of %.2g after %d steps: no control stands out from the "
                    "rest. Ask for fewer optima or for the opposite one, or smooth the control.",
                    worst, l.steps);

  extremes->iterations = l.steps;
  for (int k = 0; k < count; k++)
    for (int j = 0; j < l.steps; j++)
      bfs_axpy(n, weights[(largest ? count - 1 - k : k) * l.steps + j], l.basis[j],
               extremes->vectors + k * n);
  return BFSENS_OK;
}
