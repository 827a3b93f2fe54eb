/* What runs of Arnoldi's method prove about the places where a pencil has no eigenvalue.
 *
 * The vectors of a run are v_j = p_j(T) v_0, where the polynomials p_j follow from its matrix h. If T has the
 * eigenvalue theta, with the unit left eigenvector y, then y^H v_j = p_j(theta) y^H v_0. The v_j are
 * orthonormal, so
 *
 *     |y^H v_0|^2  sum over j of |p_j(theta)|^2  <=  1.
 *
 * A random start has |y^H v_0| of about 1 / sqrt(n). So wherever the root of that sum, the gain, is far above
 * sqrt(n), there is no eigenvalue, or it would have shown. That needs no converged Ritz value, and holds
 * however far T is from normal. A run that starts from the last vector of the one before it inherits the gain
 * |p_m| of that one, whatever its shift. */
#ifndef BFS_OPERATOR_FILTER_H
#define BFS_OPERATOR_FILTER_H

#include "linalg/basis.h"

/* What is kept of one run. */
typedef struct bfs_filter {
  double complex shift;
  bool continues; /* it started from the last vector of the run before it */
  int steps;
  double complex *h;      /* the j + 2 entries of each column j, one column after another */
  double complex *values; /* room for the p_j at one point */
} bfs_filter;

bfsens_status bfs_filter_open(bfs_pool *pool, double complex shift, bool continues, int capacity,
                              bfs_filter *filter);

/* Takes in the steps that the run has made since. */
void bfs_filter_update(bfs_filter *filter, const bfs_krylov_basis *basis);

/* Whether successive runs on vectors of this size show that lambda is no eigenvalue. */
bool bfs_filters_clear(const bfs_filter *filters, int count, bfsens_index size, double complex lambda);

#endif
