/* Implicitly restarted Arnoldi, by ARPACK-ng. It keeps its state in static variables, so one lock is held
 * from its first call to its last. */
#include "linalg/arnoldi.h"
#include "linalg/blas.h"

#include <arpack.h>
#include <limits.h>
#include <math.h>

enum {
  SPARE_VECTORS = 24, /* beyond twice the wanted ones, so that a cluster converges in few restarts */
  TINY_PROBLEM = 8    /* times the size of the basis */
};

static pthread_mutex_t arpack_lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local bool holding_lock;

/* ARPACK's arrays, under its own names. Complex values are in pairs. */
typedef struct arpack {
  const bfs_eigenproblem *problem;
  a_int n, nev, ncv, lworkl, info, iparam[11], ipntr[14], *select;
  double tol, *resid, *v, *workd, *workl, *workev, *rwork, *values;
  double *x, *y; /* split */
} arpack;

static double complex *as_complex(double *pairs) {
  return (double complex *)pairs;
}

static bfsens_status iterate(bfsens_context *context, arpack *a) {
  const bfs_eigenproblem *p = a->problem;
  for (a_int ido = 0;;) {
    if (p->is_complex)
      znaupd_c(&ido, "I", a->n, "LM", a->nev, a->tol, as_complex(a->resid), a->ncv, as_complex(a->v), a->n,
               a->iparam, a->ipntr, as_complex(a->workd), as_complex(a->workl), a->lworkl, a->rwork,
               &a->info);
    else
      dnaupd_c(&ido, "I", a->n, "LM", a->nev, a->tol, a->resid, a->ncv, a->v, a->n, a->iparam, a->ipntr,
               a->workd, a->workl, a->lworkl, &a->info);
    if (ido != 1 && ido != -1)
      return BFSENS_OK;
    if (p->is_complex)
      bfs_split(a->n, a->workd + 2 * ((bfsens_index)a->ipntr[0] - 1), a->x);
    BFS_TRY(p->apply(p->data, p->is_complex ? a->x : a->workd + a->ipntr[0] - 1, a->y));
    if (!isfinite(bfs_largest(2 * p->size, a->y))) /* LAPACK would print, and stop the program */
      return BFS_FAIL(context, BFSENS_ERROR_SINGULAR, "The shift lies on an eigenvalue. Move it a little.");
    if (p->is_complex)
      bfs_interleave(a->n, a->y, a->workd + 2 * ((bfsens_index)a->ipntr[1] - 1));
    else
      bfs_copy(a->n, a->y, a->workd + a->ipntr[1] - 1);
  }
}

/* Leaves the eigenvectors in v, and returns their number. */
static int extract(arpack *a) {
  if (a->info < 0 || a->iparam[4] == 0)
    return 0;
  if (a->problem->is_complex)
    zneupd_c(1, "A", a->select, as_complex(a->values), as_complex(a->v), a->n, 0, as_complex(a->workev), "I",
             a->n, "LM", a->nev, a->tol, as_complex(a->resid), a->ncv, as_complex(a->v), a->n, a->iparam,
             a->ipntr, as_complex(a->workd), as_complex(a->workl), a->lworkl, a->rwork, &a->info);
  else
    dneupd_c(1, "A", a->select, a->values, a->values + a->ncv, a->v, a->n, 0, 0, a->workev, "I", a->n, "LM",
             a->nev, a->tol, a->resid, a->ncv, a->v, a->n, a->iparam, a->ipntr, a->workd, a->workl, a->lworkl,
             &a->info);
  return a->info == 0 ? a->iparam[4] : 0;
}

/* In a real problem, two columns hold the real and imaginary parts of a conjugate pair. */
static void unpack(const arpack *a, bfs_eigenpairs *pairs) {
  const bfsens_index n = a->n;
  bool second = false;
  for (int k = 0; k < pairs->count; k++) {
    double *vector = pairs->vectors + 2 * n * k;
    if (a->problem->is_complex) {
      pairs->values[k] = bfs_complex(a->values[2 * k], a->values[2 * k + 1]);
      bfs_split(n, a->v + 2 * n * k, vector);
      continue;
    }
    pairs->values[k] = bfs_complex(a->values[k], a->values[a->ncv + k]);
    const bool paired = cimag(pairs->values[k]) != 0;
    bfs_copy(paired ? 2 * n : n, a->v + n * (k - second), vector);
    if (second)
      bfs_scale(n, -1, vector + n);
    second = paired && !second;
  }
}

bfsens_status bfs_arpack(bfs_pool *pool, const bfs_eigenproblem *problem, int count, double tolerance,
                         int restarts, bfs_eigenpairs *pairs) {
  bfsens_context *context = pool->context;
  const bfsens_index n = problem->size;
  const int ncv = count == 1 ? SPARE_VECTORS / 2 : 2 * count + SPARE_VECTORS;
  if (n <= TINY_PROBLEM * ncv) /* the whole space is within reach, and may be too small for ARPACK */
    return bfs_arnoldi(pool, problem, (int)n, true, pairs);
  BFS_REQUIRE(context, n < INT_MAX / 3, "ARPACK cannot index %lld unknowns. Use a coarser mesh.",
              (long long)n);
  BFS_REQUIRE(context, !holding_lock,
              "Modes were asked for from a callback of another search for modes. Wait for that one to end.");
  const bfsens_index parts = problem->is_complex ? 2 : 1;
  BFS_SCRATCH(scratch, context);
  arpack a = {.problem = problem,
              .n = (a_int)n,
              .nev = count,
              .ncv = ncv,
              .lworkl = 3 * ncv * (ncv + 2),
              .info = 1,
              .iparam = {[0] = 1, [2] = restarts, [6] = 1},
              .tol = tolerance};
  a.select = BFS_NEW(&scratch, a_int, ncv);
  a.resid = BFS_NEW(&scratch, double, parts *n);
  a.v = BFS_NEW(&scratch, double, parts *n *ncv);
  a.workd = BFS_NEW(&scratch, double, parts * 3 * n);
  a.workl = BFS_NEW(&scratch, double, parts *a.lworkl);
  a.workev = BFS_NEW(&scratch, double, 4 * ncv);
  a.rwork = BFS_NEW(&scratch, double, ncv);
  a.values = BFS_NEW(&scratch, double, 2 * ncv);
  a.x = BFS_NEW(&scratch, double, 2 * n);
  a.y = BFS_NEW(&scratch, double, 2 * n);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_blas_reserve(&scratch));
  BFS_TRY(bfs_eigenproblem_start(context, problem, problem->is_complex ? a.x : a.resid));
  if (problem->is_complex)
    bfs_interleave(n, a.x, a.resid);

  pthread_mutex_lock(&arpack_lock);
  holding_lock = true;
  const bfsens_status status = iterate(context, &a);
  const int found = status == BFSENS_OK ? extract(&a) : 0;
  holding_lock = false;
  pthread_mutex_unlock(&arpack_lock);
  BFS_TRY(status);

  *pairs = (bfs_eigenpairs){found, BFS_NEW(pool, double complex, found), NULL,
                            BFS_NEW(pool, double, 2 * n * found)};
  BFS_ALLOCATED(pool);
  unpack(&a, pairs);
  return BFSENS_OK;
}
