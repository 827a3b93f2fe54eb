/* A factored A(beta) + shift M, which also takes care of the pressure's level in a closed domain. */
#ifndef BFS_FLOW_SOLVER_H
#define BFS_FLOW_SOLVER_H

#include "flow/equations.h"

/* A counted object. Solves may run in parallel. */
typedef struct bfs_solver {
  bfs_object base;
  const bfs_jacobian *jacobian;
  bfs_harmonic harmonic;
  bfs_system system;
  const bfs_lu *lu;
  bool closed;
  double *border, *bordered[2]; /* of a closed domain at beta > 0 */
} bfs_solver;

bfsens_status bfs_solver_create(const bfs_jacobian *jacobian, bfs_harmonic harmonic, bfs_solver **solver);

/* As bfs_lu_solve(). Vectors are complex if the shift is. */
bfsens_status bfs_solver_solve(const bfs_solver *solver, bool transpose, const double *load, double *x);

/* The same for a complex vector, in place, whatever the shift. */
bfsens_status bfs_solver_solve_complex(const bfs_solver *solver, bool transpose, double *x);

/* For x that solves A^T x = load, leaves `load - A^T x` in `load`: the reactions at the nodes on boundaries.
 * It is 0 elsewhere, so only their rows are computed. */
void bfs_solver_transposed_reaction(const bfs_solver *solver, const double *x, double *load);

/* About the memory that making such a solver takes. */
bfsens_status bfs_solver_bytes(const bfs_jacobian *jacobian, bfs_harmonic harmonic, double *bytes);

/* Shifts the pressure of a state to a mean of 0. */
void bfs_remove_mean_pressure(const bfsens_space *space, double *state);

/* The transpose of that: spreads a net source of mass evenly, so that none is left. */
void bfs_remove_net_source(const bfsens_space *space, double *load);

#endif
