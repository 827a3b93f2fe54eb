#include "linalg/gmres.h"

#include <math.h>

enum { RESTART = 120 };

typedef struct cycle {
  double *basis[RESTART + 1];
  double triangle[RESTART][RESTART + 1]; /* by columns */
  double cosine[RESTART], sine[RESTART], load[RESTART + 1];
} cycle;

/* Orthogonalises vector j + 1, and keeps the least-squares problem triangular by Givens rotations. */
static void absorb(cycle *c, bfsens_index n, int j) {
  double *h = c->triangle[j];
  double *v = c->basis[j + 1];
  for (int i = 0; i <= j; i++) {
    h[i] = bfs_dot(n, c->basis[i], v);
    bfs_axpy(n, -h[i], c->basis[i], v);
  }
  h[j + 1] = bfs_norm(n, v);
  bfs_scale(n, h[j + 1] > 0 ? 1 / h[j + 1] : 0, v);
  for (int i = 0; i < j; i++) {
    const double upper = c->cosine[i] * h[i] + c->sine[i] * h[i + 1];
    h[i + 1] = c->cosine[i] * h[i + 1] - c->sine[i] * h[i];
    h[i] = upper;
  }
  const double length = hypot(h[j], h[j + 1]);
  c->cosine[j] = h[j] / length;
  c->sine[j] = h[j + 1] / length;
  h[j] = length;
  c->load[j + 1] = -c->sine[j] * c->load[j];
  c->load[j] *= c->cosine[j];
}

static void add_solution(cycle *c, bfsens_index n, int steps, double *x) {
  for (int j = steps - 1; j >= 0; j--) {
    const double weight = c->load[j] / c->triangle[j][j];
    bfs_axpy(j, -weight, c->triangle[j], c->load);
    bfs_axpy(n, weight, c->basis[j], x);
  }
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
  c->basis[0] = rest;
  bfs_zero(n, x);
  while (gmres->residual > gmres->tolerance && gmres->iterations < gmres->max_iterations) {
    if (gmres->iterations > 0)
      BFS_TRY(gmres->apply(gmres->data, x, rest));
    bfs_axpy(n, -1, b, rest);
    c->load[0] = bfs_norm(n, rest);
    bfs_scale(n, -1 / c->load[0], rest);
    int j = 0;
    for (; j < RESTART && gmres->residual > gmres->tolerance && gmres->iterations < gmres->max_iterations;
         j++) {
      if (!c->basis[j + 1])
        c->basis[j + 1] = BFS_NEW(&scratch, double, n);
      BFS_ALLOCATED(&scratch);
      BFS_TRY(gmres->apply(gmres->data, c->basis[j], c->basis[j + 1]));
      absorb(c, n, j);
      gmres->iterations++;
      gmres->residual = fabs(c->load[j + 1]) / size;
    }
    add_solution(c, n, j, x);
  }
  return BFSENS_OK;
}
