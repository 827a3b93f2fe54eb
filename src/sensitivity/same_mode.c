#include "sensitivity/same_mode.h"

#include <math.h>

/* Two modes are the same if the cosine of the angle between them is at least `alike`. From `surely_alike` on,
 * no other is sought: neighbouring modes of an open flow can be as alike as 0.9. */
static const double alike = 0.5, surely_alike = 0.98;

/* The shift keeps this share of the eigenvalue's scale away from it, lest the matrix be singular. */
static const double shift_offset = 1e-4;

enum { CANDIDATES = 6 }; /* the modes that are looked at when the nearest is not surely the same */

/* A growth rate of this share of the frequency changes the amplitude by only 6 % in a period. */
static const double share_of_frequency = 0.01;

/* The eigenvalue scale of 0 is the rate of viscous decay across the domain. */
double bfs_least_growth_scale(const bfsens_flow *flow, double complex value) {
  return fmax(bfs_eigenvalue_scale(flow, 0), share_of_frequency * fabs(cimag(value)));
}

static double norm_of(const bfsens_space *space, const double *state) {
  return sqrt(bfs_space_energy(space, state) + bfs_space_energy(space, state + space->size));
}

/* The mode q with the largest |q^H M old| / |q|, where `weighed` is M old / |old|. Gives that cosine. */
static double find_most_alike(const bfsens_modes *modes, const double *weighed, bfsens_index *best) {
  const bfsens_space *space = modes->flow->space;
  double largest = -1;
  for (bfsens_index k = 0; k < modes->count; k++) {
    const double *state = modes->items[k].state;
    const double cosine = cabs(bfs_inner(2 * space->size, true, state, weighed)) / norm_of(space, state);
    if (cosine > largest) {
      largest = cosine;
      *best = k;
    }
  }
  return largest;
}

bfsens_status bfs_find_same_mode(const bfsens_space *space, const bfs_mode *mode, bfs_harmonic harmonic,
                                 const bfsens_flow *flow, bfsens_modes **modes, bfsens_index *same) {
  const bfsens_index n = flow->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  double *old = BFS_NEW(&scratch, double, 2 * n);
  double *weighed = BFS_NEW(&scratch, double, 2 * n);
  BFS_ALLOCATED(&scratch);
  for (int part = 0; part < 2 && space; part++)
    bfs_space_interpolate(space, mode->state + part * space->size, flow->space, old + part * n);
  for (int part = 0; part < 2 && space; part++)
    bfs_space_add_mass(flow->space, 1 / norm_of(flow->space, old), old + part * n, weighed + part * n);

  BFS_AUTO bfsens_operator *op = NULL;
  BFS_TRY(bfsens_operator_create(flow, harmonic.beta, harmonic.parity, &op));
  const double complex shift = mode->value + shift_offset * bfs_eigenvalue_scale(flow, mode->value);
  for (bfsens_index count = 1; count <= CANDIDATES; count += CANDIDATES - 1) {
    BFS_AUTO bfsens_modes *found = NULL;
    const bfsens_status status = bfsens_modes_compute_near(op, count, creal(shift), cimag(shift), &found);
    if (status == BFSENS_ERROR_CONVERGENCE)
      continue;
    BFS_TRY(status);
    *same = 0;
    if (!space || find_most_alike(found, weighed, same) >= (count == 1 ? surely_alike : alike)) {
      *modes = bfs_retain(found);
      return BFSENS_OK;
    }
  }
  return BFS_FAIL(scratch.context, BFSENS_ERROR_NOT_FOUND,
                  "The other flow has no mode like that with the eigenvalue (%.5g, %.5g). Refine the mesh.",
                  creal(mode->value), cimag(mode->value));
}
