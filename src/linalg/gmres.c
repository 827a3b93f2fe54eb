#include "linalg/gmres.h"

#include <math.h>

/* The flexible form keeps two vectors for each step, so it restarts sooner. */
enum { RESTART = 120, FLEXIBLE_RESTART = 80 };

typedef struct cycle {
  bfsens_index size;
  bool is_complex;
  double *basis[RESTART + 1];
  double *directions[RESTART];                   /* the preconditioned basis, or the basis itself */
  double complex triangle[RESTART][RESTART + 1]; /* by columns */
  double complex cosine[RESTART], load[RESTART + 1];
  double sine[RESTART];
} cycle;

/* Orthogonalises vector j + 1, and keeps the least-squares problem triangular by Givens rotations. */
static void absorb(cycle *c, int j) {
  double complex *h = c->triangle[j];
  double *v = c->basis[j + 1];
  for (int i = 0; i <= j; i++) {
    h[i] = bfs_inner(c->size, c->is_complex, c->basis[i], v);
    bfs_add_multiple(c->size, c->is_complex, -h[i], c->basis[i], v);
  }
  const double rest = bfs_norm(c->size, v);
  bfs_scale(c->size, rest > 0 ? 1 / rest : 0, v);

  for (int i = 0; i < j; i++) {
    const double complex upper = conj(c->cosine[i]) * h[i] + c->sine[i] * h[i + 1];
    h[i + 1] = c->cosine[i] * h[i + 1] - c->sine[i] * h[i];
    h[i] = upper;
  }

  const double length = hypot(cabs(h[j]), rest);
  c->cosine[j] = h[j] / length;
  c->sine[j] = rest / length;
  h[j] = length;
  c->load[j + 1] = -c->sine[j] * c->load[j];
  c->load[j] *= conj(c->cosine[j]);
}

static void add_solution(cycle *c, int steps, double *x) {
  for (int j = steps - 1; j >= 0; j--) {
    const double complex weight = c->load[j] / creal(c->triangle[j][j]);
    for (int i = 0; i < j; i++)
      c->load[i] -= weight * c->triangle[j][i];
    bfs_add_multiple(c->size, c->is_complex, weight, c->directions[j], x);
  }
}

/* Makes vector j + 1 the image of vector j. Vectors are allocated as they are first needed. */
static bfsens_status extend(cycle *c, bfs_pool *pool, const bfs_gmres *gmres, int j) {
  if (!c->basis[j + 1]) {
    c->basis[j + 1] = BFS_NEW(pool, double, c->size);
    c->directions[j] = gmres->precondition ? BFS_NEW(pool, double, c->size) : c->basis[j];
    BFS_ALLOCATED(pool);
  }
  if (gmres->precondition)
    BFS_TRY(gmres->precondition(gmres->data, c->basis[j], c->directions[j]));
  return gmres->apply(gmres->data, c->directions[j], c->basis[j + 1]);
}

static bool goes_on(const bfs_gmres *gmres) {
  return gmres->residual > gmres->tolerance && gmres->iterations < gmres->max_iterations;
}

bfsens_status bfs_gmres_solve(bfsens_context *context, bfs_gmres *gmres, double *x) {
  const bfsens_index n = gmres->size;
  const double size = bfs_norm(n, x);
  gmres->iterations = 0;
  gmres->residual = size == 0 ? 0 : size / size;

  BFS_SCRATCH(scratch, context);
  cycle *c = BFS_NEW(&scratch, cycle, 1);
  const double *b = BFS_COPY(&scratch, double, x, n);
  double *rest = BFS_NEW(&scratch, double, n);
  BFS_ALLOCATED(&scratch);
  c->size = n;
  c->is_complex = gmres->is_complex;
  c->basis[0] = rest;
  bfs_clear(n, x);

  while (goes_on(gmres)) {
    if (gmres->iterations > 0)
      BFS_TRY(gmres->apply(gmres->data, x, rest));
    bfs_axpy(n, -1, b, rest);
    c->load[0] = bfs_norm(n, rest);
    bfs_scale(n, -1 / creal(c->load[0]), rest);

    int j = 0;
    for (; j < (gmres->precondition ? FLEXIBLE_RESTART : RESTART) && goes_on(gmres); j++) {
      BFS_TRY(extend(c, &scratch, gmres, j));
      absorb(c, j);
      gmres->iterations++;
      gmres->residual = cabs(c->load[j + 1]) / size;
    }
    add_solution(c, j, x);
  }
  return BFSENS_OK;
}
