#include "operator/locked.h"

#include <math.h>
#include <stdlib.h>

/* A Ritz vector that adds less than this to the locked space would spoil it. If it is a mode of its own, the
 * next run finds it again. */
static const double least_novelty = 1e-4;

int bfs_compare_eigenvalues(const void *first, const void *second) {
  const double complex a = *(const double complex *)first;
  const double complex b = *(const double complex *)second;
  const double order = creal(a) != creal(b) ? creal(a) - creal(b) : cimag(a) - cimag(b);
  return (order < 0) - (order > 0);
}

/* Turns the vector of a real eigenvalue so that it is real, and conjugates that of a twin. */
static void align(bfsens_index n, const bfs_converged_pair *pair, double *vector) {
  if (cimag(pair->value) == 0) {
    bfs_complex_scale(n, cexp(bfs_complex(0, -carg(bfs_complex_dot(n, vector, vector)) / 2)), vector);
    bfs_clear(n, vector + n);
  } else if (pair->is_twin) {
    bfs_scale(n, -1, vector + n);
  }
}

static bfsens_status make_room(bfs_locked_modes *locked) {
  const bfsens_index n = locked->pencil->size;
  if (locked->space.count + 2 <= locked->room)
    return BFSENS_OK;
  locked->room = 2 * locked->room + 4;
  double *vectors = BFS_NEW(locked->pool, double, n * locked->room);
  double complex *values = BFS_NEW(locked->pool, double complex, locked->room);
  BFS_ALLOCATED(locked->pool);

  if (locked->count > 0)
    bfs_copy(locked->space.count * n, locked->space.vectors, vectors);
  for (int k = 0; k < locked->count; k++)
    values[k] = locked->values[k];
  locked->space.vectors = vectors;
  locked->values = values;
  return BFSENS_OK;
}

static bfsens_status offer(const bfs_locked_modes *locked, const bfs_converged_pair *pair, bool *genuine) {
  const bfs_mode_pencil *pencil = locked->pencil;
  BFS_SCRATCH(scratch, locked->pool->context);
  double *vector = BFS_NEW(&scratch, double, 2 * pencil->size);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_krylov_eigenvector(scratch.context, pair->basis, pair->pairs, pair->index, vector));
  align(pencil->size, pair, vector);
  return pencil->accept(pencil->data, pair->value, vector, genuine);
}

bfsens_status bfs_lock_mode(bfs_locked_modes *locked, bfs_converged_pair pair) {
  const bfsens_index n = locked->pencil->size;
  BFS_TRY(make_room(locked));

  /* The real and imaginary parts of the vector span the mode and its twin. */
  bfs_subspace wider = locked->space;
  double *parts = wider.vectors + wider.count * n;
  bfs_krylov_ritz_vector(pair.basis, pair.pairs, pair.index, parts);
  align(n, &pair, parts);
  double novelty = 0;
  for (int part = 0; part < (cimag(pair.value) == 0 ? 1 : 2); part++, wider.count++)
    novelty = fmax(novelty, bfs_subspace_remove(wider, n, parts + part * n));

  bool genuine = novelty >= least_novelty;
  if (genuine && locked->pencil->accept)
    BFS_TRY(offer(locked, &pair, &genuine));
  if (!genuine)
    return BFSENS_OK;

  locked->space = wider;
  locked->values[locked->count++] = pair.value;
  qsort(locked->values, (size_t)locked->count, sizeof *locked->values, bfs_compare_eigenvalues);
  return BFSENS_OK;
}
