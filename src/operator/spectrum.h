/* Global modes by shift and invert: lambda M q = -A q makes 1 / (shift - lambda) an eigenvalue of
 * (A + shift M)^-1 M. */
#ifndef BFS_OPERATOR_SPECTRUM_H
#define BFS_OPERATOR_SPECTRUM_H

#include "linalg/arnoldi.h"
#include "operator/search.h"

typedef struct bfs_mode {
  double complex value;
  double residual;
  double *state;   /* complex */
  double *adjoint; /* complex b with b^T (lambda M + A) = 0 and b^T M q = 1; NULL until it is needed */
  double gap;      /* found with the adjoint: about the distance to the nearest other eigenvalue */
} bfs_mode;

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

/* Runs bfs_search() on A at a harmonic, and appends the modes that it finds. It gives no warning, and A may
 * be singular. The findings are in the list's pool. */
bfsens_status bfs_search_modes(const bfs_jacobian *jacobian, bfs_harmonic harmonic, bfs_mode_bounds bounds,
                               bfs_search_goal goal, bfs_mode_list *list, bfs_findings *findings);

/* The least stable eigenvalue near a guess, whose error may be about `reach`; NaN if none converges. Its
 * frequency is not negative. It takes one factorisation, and no lock. */
bfsens_status bfs_eigenvalue_near(const bfs_jacobian *jacobian, bfs_harmonic harmonic, double complex guess,
                                  double reach, double complex *value);

/* Puts the least stable first, and the positive frequency of a pair before the negative one. */
void bfs_sort_modes(bfs_mode_list *list);

#endif
