/* Matrices and loads from integrals over the cells. */
#ifndef BFS_FEM_ASSEMBLE_H
#define BFS_FEM_ASSEMBLE_H

#include "fem/space.h"

/* A loop over fewer cells takes under a millisecond, and does not pay for starting threads. */
enum { BFS_CELLS_FOR_THREADS = 400 };

/* A part of a test function, times a part of a velocity trial function, times a part of a coefficient. */
typedef struct bfs_integrand {
  bfs_sparse *matrix;
  const double *coefficient; /* at the velocity nodes; NULL for 1 */
  bfs_part test, trial, of_coefficient;
} bfs_integrand;

/* Adds each integral to its matrix. These have the pattern of the mass matrix, or with the pressure as
 * `test`, that of the divergence. */
bfsens_status bfs_assemble(const bfsens_space *space, const bfs_field *test, int count,
                           const bfs_integrand *integrands);

/* The convection form of three states, with the spanwise derivative of `carried` reduced to a factor:
 *
 *     c = integral of test . (u d/dx + v d/dy + spanwise w) carried,     where (u, v, w) is `carrier`.
 *
 * Exactly one of the three is NULL. */
typedef struct bfs_convection {
  const double *test, *carrier, *carried;
  double spanwise;
  bool planar; /* leaves out the w of `test` and `carried` */
} bfs_convection;

/* Adds to a load `factor` times the derivative of c with respect to the missing state. */
void bfs_add_convection(const bfsens_space *space, double factor, bfs_convection form, double *load);

/* The derivative of c with respect to `spanwise`, for a test state without w. */
double bfs_spanwise_convection(const bfsens_space *space, const double *test, const double *carrier,
                               const double *carried);

#endif
