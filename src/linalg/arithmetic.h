/* The dense steps of a condensation, once for each kind of number. Matrices are stored by columns, and
 * complex numbers as pairs. */
#ifndef BFS_LINALG_ARITHMETIC_H
#define BFS_LINALG_ARITHMETIC_H

#include "linalg/vector.h"

/* Single precision halves the memory and the time, and suits a preconditioner. */
typedef enum bfs_precision { BFS_DOUBLE, BFS_SINGLE } bfs_precision;

/* Some of the values of a vector of doubles, each with a weight. */
typedef struct bfs_selection {
  int count;
  const int32_t *from, *to;
  const double *weights;
} bfs_selection;

typedef struct bfs_arithmetic {
  size_t size; /* of one number */

  /* to[places[i] - shift] += from[i]. */
  void (*scatter)(int count, const void *from, const int32_t *places, int shift, void *to);

  /* to[i] = from[places[i]]. */
  void (*gather)(int count, const void *from, const int32_t *places, void *to);

  /* to[s.to[i] - shift] += factor s.weights[i] from[s.from[i]], whose imaginary parts are `split` further on.
   */
  void (*add_selected)(const bfs_selection *s, double factor, const double *from, bfsens_index split,
                       int shift, void *to);

  /* One number from its real and imaginary parts, added to what is there, and back. */
  void (*add_number)(double real, double imaginary, void *to);
  double complex (*number)(const void *from);

  /* Replaces D by its LU factors. False if a pivot is 0. */
  bool (*factor)(int n, void *d, int *pivots);

  /* x = D^-1 x, or D^-T x, for `columns` columns. */
  void (*solve)(bool transpose, int n, int columns, const void *d, const int *pivots, void *x);

  /* S -= B X, where B is `rows` by `inner`. */
  void (*subtract_product)(int rows, int columns, int inner, const void *b, const void *x, void *s);

  /* y -= A x, or A^T x. */
  void (*subtract_image)(bool transpose, int rows, int columns, const void *a, const void *x, void *y);
} bfs_arithmetic;

const bfs_arithmetic *bfs_arithmetic_of(bool is_complex, bfs_precision precision);

#endif
