/* An orthonormal basis of a Krylov space that grows one step at a time, by Arnoldi's method:
 *
 *     T v_j = sum over i <= j + 1 of h_ij v_i + (a part within the locked space).
 *
 * The locked space is a real invariant subspace that is already known. Its eigenvalues are left out. */
#ifndef BFS_LINALG_BASIS_H
#define BFS_LINALG_BASIS_H

#include "linalg/vector.h"

typedef struct bfs_eigenproblem {
  bfsens_index size; /* in real or complex values */
  bool is_complex;
  bfs_linear_fn apply;
  void *data;
  const double *start; /* NULL for a random vector */
} bfs_eigenproblem;

/* Orthonormal real vectors, one after another. */
typedef struct bfs_subspace {
  int count;
  double *vectors;
} bfs_subspace;

typedef struct bfs_krylov_basis {
  bfs_eigenproblem problem;
  int locked, steps, capacity;
  int locked_images; /* how many of the locked vectors have their column in the matrix */
  bool exhausted;    /* the space is invariant, so no step can follow */
  double *vectors;   /* the locked ones first; complex values are in pairs */
  double *work;
  double complex *matrix, *shares; /* the matrix of T on all the vectors, by columns */
} bfs_krylov_basis;

/* The eigenpairs of h. */
typedef struct bfs_ritz_pairs {
  int count;
  double complex *values, *weights;
  double *residuals; /* relative to the values */
} bfs_ritz_pairs;

/* Makes room for `capacity` steps from the problem's start, which must be given. */
bfsens_status bfs_krylov_open(bfs_pool *pool, const bfs_eigenproblem *problem, bfs_subspace locked,
                              int capacity, bfs_krylov_basis *basis);

bfsens_status bfs_krylov_step(bfsens_context *context, bfs_krylov_basis *basis);

/* Column j of h, which has j + 2 entries. */
const double complex *bfs_krylov_column(const bfs_krylov_basis *basis, int j);

/* Copies the newest vector, which is real or complex like the problem. */
void bfs_krylov_newest(const bfs_krylov_basis *basis, double *vector);

bfsens_status bfs_krylov_ritz_pairs(bfs_pool *pool, const bfs_krylov_basis *basis, bfs_ritz_pairs *pairs);

/* The complex Ritz vector of pair k: of unit norm, and orthogonal to the locked space. */
void bfs_krylov_ritz_vector(const bfs_krylov_basis *basis, const bfs_ritz_pairs *pairs, int k,
                            double *vector);

/* The same with its part within the locked space, which makes it an eigenvector of T itself. */
bfsens_status bfs_krylov_eigenvector(bfsens_context *context, bfs_krylov_basis *basis,
                                     const bfs_ritz_pairs *pairs, int k, double *vector);

/* Makes a real vector orthogonal to a subspace and of unit norm. Gives the norm that was left of it. */
double bfs_subspace_remove(bfs_subspace subspace, bfsens_index size, double *vector);

#endif
