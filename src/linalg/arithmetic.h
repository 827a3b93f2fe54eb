/* The dense steps of a condensation, once for each kind of number. Matrices are stored by columns, and
 * complex numbers as pairs. */
#ifndef BFS_LINALG_ARITHMETIC_H
#define BFS_LINALG_ARITHMETIC_H

#include "linalg/system.h"

/* Single precision halves the memory and the time, and suits a preconditioner. */
typedef enum bfs_precision { BFS_DOUBLE, BFS_SINGLE } bfs_precision;

/* Some of the values of a vector of doubles, each with a weight. */
typedef struct bfs_selection {
  int count;
  const int32_t *from, *to;
  const double *weights;
} bfs_selection;

/* A block of a matrix, whose columns are `stride` numbers apart. */
typedef struct bfs_block_view {
  char *numbers;
  int rows, columns, stride;
} bfs_block_view;

enum { BFS_INVERSION_COLUMNS = 64 }; /* LAPACK's own width for the panels of an inversion */

/* A solve reads each block of the factors once, so its pace is that of the memory. The BLAS reach half of
 * that pace on small blocks, since they cannot know what is read next. */
typedef struct bfs_stream {
  bool transpose;
  bool is_backward; /* the blocks are read from the last in memory to the first */
  void *work; /* room for BFS_STREAM_VECTORS of the longest vectors, each with BFS_OVERRUN more numbers */
} bfs_stream;

enum { BFS_OVERRUN = 8, BFS_STREAM_VECTORS = 3 };

typedef struct bfs_arithmetic {
  size_t size; /* of one number */

  /* to[places[i]] += from[i]. */
  void (*scatter)(int count, const void *from, const int32_t *places, void *to);

  /* to[i] = from[places[i]]. */
  void (*gather)(int count, const void *from, const int32_t *places, void *to);

  /* to[s.to[i]] += factor s.weights[i] from[s.from[i]], whose imaginary parts are `split` further on. */
  void (*add_selected)(const bfs_selection *s, double factor, const double *from, bfsens_index split,
                       void *to);

  /* to += P^T whole, and whole = P from, where unknown k is at `places[k]`. A complex whole vector is split.
   */
  void (*take_whole)(const bfs_layout *layout, const int32_t *places, const double *whole, void *to);
  void (*give_whole)(const bfs_layout *layout, const int32_t *places, const void *from, double *whole);

  /* Replaces a matrix by its inverse, with partial pivoting. False if a pivot is 0. `work` has room for
   * BFS_INVERSION_COLUMNS columns. */
  bool (*invert)(int n, void *matrix, int *pivots, void *work);

  /* C = factor A B + kept C. */
  void (*multiply)(double factor, bfs_block_view a, bfs_block_view b, double kept, bfs_block_view c);

  /* y = factor A x + kept y, or the same with A^T, for a block with no gaps. It reads up to BFS_OVERRUN
   * columns past the block, which must hold finite numbers. */
  void (*apply)(const bfs_stream *stream, double factor, bfs_block_view a, const void *x, double kept,
                void *y);
} bfs_arithmetic;

const bfs_arithmetic *bfs_arithmetic_of(bool is_complex, bfs_precision precision);

#endif
