/* Small dense problems, by LAPACK. Matrices are stored by columns, and are overwritten. */
#ifndef BFS_LINALG_DENSE_H
#define BFS_LINALG_DENSE_H

#include "linalg/vector.h"

/* Ascending eigenvalues of a symmetric matrix, which becomes its eigenvectors. */
bfsens_status bfs_dense_symmetric(bfsens_context *context, int n, double *matrix, double *values);

/* Eigenpairs `first` to `first + count - 1`, in ascending order, of a symmetric tridiagonal matrix. */
bfsens_status bfs_dense_tridiagonal(bfsens_context *context, int n, const double *diagonal,
                                    const double *beside, int first, int count, double *values,
                                    double *vectors);

/* Eigenvalues and unit eigenvectors of any complex matrix. */
bfsens_status bfs_dense_general(bfsens_context *context, int n, double complex *matrix,
                                double complex *values, double complex *vectors);

/* Overwrites x with the solution of `matrix y = x`. */
bfsens_status bfs_dense_solve_complex(bfsens_context *context, int n, double complex *matrix,
                                      double complex *x);

#endif
