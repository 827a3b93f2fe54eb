/* Integrals along one facet of the boundary. */
#ifndef BFS_FEM_FACET_H
#define BFS_FEM_FACET_H

#include "fem/space.h"

/* Node i of a field, from 0 to its order, along a facet. */
bfsens_index bfs_field_facet_node(const bfsens_mesh *mesh, const bfs_field *field, bfsens_index facet, int i);

/* For each velocity node of a facet, the integral of its basis function times the normal into the fluid. */
void bfs_facet_normal_weights(const bfsens_space *space, bfsens_index facet,
                              double weights[BFS_MAX_ORDER + 1][2]);

/* The flux of a state into the fluid. */
double bfs_facet_inflow(const bfsens_space *space, bfsens_index facet, const double *state);

#endif
