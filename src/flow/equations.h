/* The discrete Navier-Stokes equations, and their linearisation at any spanwise wavenumber. Against a test
 * state (a, b, c, q), the pressure terms are -p (a_x + b_y + beta c) - q (u_x + v_y + beta w). */
#ifndef BFS_FLOW_EQUATIONS_H
#define BFS_FLOW_EQUATIONS_H

#include "flow/domain.h"

/* The scalar matrices of a linearisation about one velocity. A counted object. */
typedef struct bfs_jacobian {
  bfs_object base;
  const bfs_domain *domain;
  double viscosity;
  bfs_sparse transport;      /* U . grad - nu lap */
  bfs_sparse gradient[2][2]; /* the mass matrix weighed by the derivative of U_i along x_j */
} bfs_jacobian;

/* Which A(beta) + shift M is meant. */
typedef struct bfs_harmonic {
  double beta;
  bfsens_parity parity;
  double complex shift;
  bool spanwise_only; /* at beta = 0: the equation of w, rather than those of u, v and p */
} bfs_harmonic;

/* The residual of a 2D state, in every row. Those of given velocities hold the force on the boundary. */
void bfs_residual(const bfs_domain *domain, double viscosity, const double *state, double *residual);

bfsens_status bfs_jacobian_create(const bfs_domain *domain, double viscosity, const double *state,
                                  bfs_jacobian **jacobian);

bfs_system bfs_harmonic_system(const bfs_jacobian *jacobian, bfs_harmonic harmonic);

static inline bfs_components bfs_harmonic_components(bfs_harmonic harmonic) {
  return harmonic.spanwise_only ? BFS_SPANWISE_ONLY : (harmonic.beta > 0 ? BFS_COMPLETE : BFS_PLANAR);
}

/* Its free unknowns, with no pressure pinned. */
bfsens_status bfs_harmonic_layout(const bfs_domain *domain, bfs_harmonic harmonic, const bfs_layout **layout);

#endif
