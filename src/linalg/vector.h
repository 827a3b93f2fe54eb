/* Dense vectors. A complex one is split: all its real parts, then all its imaginary parts. */
#ifndef BFS_LINALG_VECTOR_H
#define BFS_LINALG_VECTOR_H

#include "core/memory.h"

#include <complex.h>

/* Stores in y the image of x under a linear map. */
typedef bfsens_status (*bfs_linear_fn)(void *data, const double *x, double *y);

void bfs_clear(bfsens_index n, double *x);
void bfs_copy(bfsens_index n, const double *x, double *y);
void bfs_scale(bfsens_index n, double a, double *x);
void bfs_axpy(bfsens_index n, double a, const double *x, double *y);
double bfs_dot(bfsens_index n, const double *x, const double *y);
double bfs_norm(bfsens_index n, const double *x);

/* The largest magnitude; NaN if any value is. */
double bfs_largest(bfsens_index n, const double *x);

/* Values in (-1, 1) that depend on the seed alone. */
void bfs_random(bfsens_index n, uint64_t seed, double *x);

/* The roots of a t^2 + b t + c, without cancellation. One that does not exist is NaN or infinite. */
void bfs_quadratic_roots(double a, double b, double c, double roots[2]);

static inline double complex bfs_complex(double real, double imaginary) {
  return real + imaginary * (double complex)I;
}

/* x^H y, and y += a x, for real or complex vectors of `length` doubles. For real ones, a is real. */
double complex bfs_inner(bfsens_index length, bool is_complex, const double *x, const double *y);
void bfs_add_multiple(bfsens_index length, bool is_complex, double complex a, const double *x, double *y);

/* n counts complex values. The product does not conjugate. */
void bfs_complex_scale(bfsens_index n, double complex a, double *x);
double complex bfs_complex_dot(bfsens_index n, const double *x, const double *y);
void bfs_interleave(bfsens_index n, const double *split, double *pairs);
void bfs_split(bfsens_index n, const double *pairs, double *split);

#endif
