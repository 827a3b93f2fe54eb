/* A set of global modes, and their adjoints. */
#ifndef BFS_OPERATOR_MODES_H
#define BFS_OPERATOR_MODES_H

#include "operator/operator.h"
#include "operator/spectrum.h"

struct bfsens_modes {
  bfs_object base;
  const bfsens_flow *flow;
  bfs_harmonic harmonic;
  bfsens_index count;
  bfs_mode *items;
  bfsens_index unstable_count; /* listed or not; -1 without a search */
  bool complete;
  bfs_uncleared uncleared; /* unless the search was complete */
};

/* As bfsens_modes_compute(). With `all_unstable`, it lists more than `count` if more grow. */
bfsens_status bfs_modes_search(bfsens_operator *op, bfsens_index count, bool all_unstable,
                               bfsens_modes **modes);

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
