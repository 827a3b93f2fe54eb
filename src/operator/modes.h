/* Global modes by shift and invert: lambda M q = -A q makes 1 / (shift - lambda) an eigenvalue of
 * (A + shift M)^-1 M. */
#ifndef BFS_OPERATOR_MODES_H
#define BFS_OPERATOR_MODES_H

#include "linalg/arnoldi.h"
#include "operator/operator.h"

typedef struct bfs_mode {
  double complex value;
  double residual;
  double *state;   /* complex */
  double *adjoint; /* complex b with b^T (lambda M + A) = 0 and b^T M q = 1; NULL until it is needed */
  double gap;      /* found with the adjoint: about the distance to the nearest other eigenvalue */
} bfs_mode;

struct bfsens_modes {
  bfs_object base;
  const bfsens_flow *flow;
  bfs_harmonic harmonic;
  bfsens_index count;
  bfs_mode *items;
};

/* Modes as they are found, in a scratch pool. */
typedef struct bfs_mode_list {
  bfs_pool *pool;
  int count;
  bfs_mode *items;
} bfs_mode_list;

/* Appends the modes nearest to the solver's shift that converge within so many restarts. */
bfsens_status bfs_find_modes(const bfs_solver *solver, int count, int restarts, bfs_mode_list *list);

/* Estimates of the eigenvalues round the solver's shift, from a few steps of Arnoldi's method. */
bfsens_status bfs_glimpse_modes(bfs_pool *pool, const bfs_solver *solver, int steps,
                                bfs_eigenpairs *estimates);

/* Appends the `count` least stable modes, and perhaps others. Of a pair, only the positive frequency. */
bfsens_status bfs_search_modes(bfsens_operator *op, int count, bfs_mode_list *list);

/* Puts the least stable first, and the positive frequency of a pair before the negative one. */
void bfs_sort_modes(bfs_mode_list *list);

/* Drops all but the nearest to a shift, and sorts those. */
void bfs_keep_nearest_modes(bfs_mode_list *list, double complex shift, int count);

/* Refuses a mode that is not there. */
bfsens_status bfs_modes_check(const bfsens_modes *modes, bfsens_index mode);

bfsens_status bfs_modes_find_adjoint(bfsens_modes *modes, bfsens_index mode);

/* The rate against which differences of eigenvalues are judged. */
double bfs_eigenvalue_scale(const bfsens_flow *flow, double complex value);

/* About the distance from the solver's shift to the nearest eigenvalue, other than that of `known` if given.
 */
bfsens_status bfs_distance_to_spectrum(const bfs_solver *solver, const bfs_mode *known, double *distance);

#endif
