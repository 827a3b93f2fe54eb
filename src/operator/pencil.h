/* Any real eigenproblem lambda M q = -A q, as a search for its modes sees it. */
#ifndef BFS_OPERATOR_PENCIL_H
#define BFS_OPERATOR_PENCIL_H

#include "operator/bounds.h"

/* A pencil, known by T = (A + shift M)^-1 M, whose eigenvalues are 1 / (shift - lambda). Its vectors should
 * hold velocities alone, weighed so that their Euclidean norm is about the energy. */
typedef struct bfs_mode_pencil {
  bfsens_index size; /* of a real vector */
  void *data;
  bfsens_status (*factor)(void *data, double complex shift); /* replaces the factors of the last shift */
  bfs_linear_fn apply;                                       /* T; the vectors are complex if the shift is */

  /* Receives each converged eigenpair, with a complex vector, while its factors are still there. It may keep
   * the pair, and says whether its true residual is small. NULL accepts them all. */
  bfsens_status (*accept)(void *data, double complex value, const double *vector, bool *genuine);

  double tolerance; /* of a Ritz pair's relative residual; well above the error of `apply`. 0 for 1e-10 */
  int steps;        /* of Arnoldi's method at each shift: more where factors are dear. 0 for the usual */
  bfs_mode_bounds bounds;
} bfs_mode_pencil;

#endif
