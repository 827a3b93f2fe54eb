/* The mirror symmetries of a domain and of a flow, which the mesh need not share. */
#ifndef BFS_FLOW_REFLECTION_H
#define BFS_FLOW_REFLECTION_H

#include "fem/space.h"

enum { BFS_MOST_REFLECTIONS = 6 };

typedef struct bfs_reflection {
  double point[2], normal[2]; /* of the mirror line */
} bfs_reflection;

/* Lists the lines in which the boundary is its own image, and returns their number. */
int bfs_reflections_of(const bfsens_space *space, bfs_reflection reflections[BFS_MOST_REFLECTIONS]);

/* Stores the odd part of a velocity, (u - its image) / 2, in u and v of `odd`. True if that is no more than a
 * mesh's error. */
bool bfs_reflection_odd_part(const bfs_reflection *reflection, const bfsens_space *space, const double *state,
                             double *odd);

#endif
