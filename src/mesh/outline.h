/* The boundary as closed chains of straight links through its nodes, and what those nodes tell of the wall
 * that they were taken from: its corners, its straight stretches and its circular arcs. */
#ifndef BFS_MESH_OUTLINE_H
#define BFS_MESH_OUTLINE_H

#include "mesh/mesh.h"

typedef enum bfs_link_kind {
  BFS_LINK_FREE,     /* part of a curve that is still to be found */
  BFS_LINK_STRAIGHT, /* part of a straight stretch */
  BFS_LINK_ARC,      /* part of a circle */
  BFS_LINK_GIVEN     /* an edge that is of the highest degree already */
} bfs_link_kind;

/* Angles are in radians, and positive to the left, toward the fluid. */
typedef struct bfs_link {
  bfsens_index previous, next;
  double from[2], to[2], length;
  bfs_link_kind kind;
  bool is_facet; /* rather than a part of a curved one */
  double lead,
      trail; /* from the wall's tangent at the start to the link, and from that to the one at the end */

  /* The node at the end. */
  double turn;      /* from this link to the next */
  double curvature; /* of the circle through it and its two neighbours */
  bool corner;
} bfs_link;

typedef struct bfs_outline {
  bfsens_index count;
  bfs_link *links;
  bfsens_index *first; /* facet f has the links from first[f] to before first[f + 1] */
} bfs_outline;

/* The links of the kinds that are not free get their lead and trail. The corner angle is in degrees. */
bfsens_status bfs_outline_create(bfs_pool *pool, const bfsens_mesh *mesh, double corner_angle,
                                 bfs_outline *outline);

#endif
