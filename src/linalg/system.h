/* A block matrix, kept as a sum of scalar matrices that are assembled once. Changing the wavenumber or the
 * shift only changes their coefficients. */
#ifndef BFS_LINALG_SYSTEM_H
#define BFS_LINALG_SYSTEM_H

#include "linalg/sparse.h"

enum { BFS_MAX_TERMS = 32 };

typedef struct bfs_term {
  bfsens_index row, column; /* where the block starts */
  double complex coefficient;
  const bfs_sparse *block;
} bfs_term;

/* It acts on whole vectors, fixed values included. They are complex if any coefficient is. */
typedef struct bfs_system {
  bfsens_index size;
  bool is_complex;
  int term_count;
  bfs_term terms[BFS_MAX_TERMS];
} bfs_system;

/* The free unknowns: value i of a whole vector is `weight[i]` times unknown `index[i]`, or fixed if that is
 * negative. An unknown may drive several values: the two components along an oblique direction, or the two
 * sides of a periodic pair. This is a matrix P with orthonormal columns, and what is factored is P^T A P. */
typedef struct bfs_layout {
  bfsens_index size, count;
  bfsens_index *index;
  double *weight;
  bfsens_index *starts, *values; /* unknown k drives values[starts[k]] up to values[starts[k + 1] - 1] */
} bfs_layout;

/* Derives `starts` and `values` from `index`. */
bfsens_status bfs_layout_finish(bfs_pool *pool, bfs_layout *layout);

void bfs_system_add(bfs_system *system, bfsens_index row, bfsens_index column, double complex coefficient,
                    const bfs_sparse *block);

/* The number of doubles in a vector. */
static inline bfsens_index bfs_system_length(const bfs_system *system) {
  return system->is_complex ? 2 * system->size : system->size;
}

/* Adds `factor` times A x to y. The transpose is not conjugated. */
void bfs_system_apply(const bfs_system *system, bool transpose, double factor, const double *x, double *y);

/* The pattern of `count` columns of P^T A P from `first` on, with the whole diagonal. It has no values. */
bfsens_status bfs_system_pattern(bfs_pool *pool, const bfs_system *system, const bfs_layout *layout,
                                 bfsens_index first, bfsens_index count, bfs_sparse *pattern);

/* Gives such a pattern its values, in pairs if they are complex. */
bfsens_status bfs_system_fill(bfs_pool *pool, const bfs_system *system, const bfs_layout *layout,
                              bfsens_index first, bfs_sparse *matrix);

/* P^T, P and P P^T, on real vectors. */
void bfs_layout_gather(const bfs_layout *layout, const double *whole, double *unknowns);
void bfs_layout_scatter(const bfs_layout *layout, const double *unknowns, double *whole);
void bfs_layout_project(const bfs_layout *layout, double *whole);

#endif
