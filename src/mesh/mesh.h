/* The topology and geometry of a mesh. Side k of a cell runs from its vertex k to the next. */
#ifndef BFS_MESH_MESH_H
#define BFS_MESH_MESH_H

#include "core/memory.h"

#include <bfsens/mesh.h>

/* An edge on the boundary, directed so that the fluid is on its left. */
typedef struct bfs_facet {
  bfsens_index cell, from, to;
  bfsens_index previous, next; /* its neighbours round the boundary */
  int side;
  double length;
} bfs_facet;

typedef struct bfs_boundary {
  bfsens_index tag, count, *facets;
  const char *name;
} bfs_boundary;

struct bfsens_mesh {
  bfs_object base;
  bfsens_index vertex_count, cell_count, edge_count, facet_count, boundary_count;
  double *xy;               /* 2 for each vertex */
  bfsens_index *cells;      /* 3 vertices for each cell */
  bfsens_index *cell_edges; /* 3 edges for each cell */
  double *bulges; /* 2 for each edge: its middle, less the middle of its chord. NULL if all are straight */
  bfs_facet *facets;
  bfs_boundary *boundaries;
  double size; /* the diagonal of the bounding box */
  struct bfs_locator *locator;
};

/* The map from the reference triangle (0,0), (1,0), (0,1), at one point. */
typedef struct bfs_cell_map {
  double xy[2];
  double inverse[2][2]; /* inverse[r][d] is the derivative of reference coordinate r along x_d */
  double jacobian[2][2], determinant;
} bfs_cell_map;

/* A point of a facet, at the parameter t from 0 to 1. */
typedef struct bfs_facet_point {
  double reference[2];
  bfs_cell_map map;
  double tangent[2], normal[2]; /* unit; the normal points into the fluid */
  double speed;                 /* arc length for each unit of t */
} bfs_facet_point;

bool bfs_cell_is_curved(const bfsens_mesh *mesh, bfsens_index cell);
bfs_cell_map bfs_cell_map_at(const bfsens_mesh *mesh, bfsens_index cell, const double reference[2]);

/* The reference coordinates of a point, which may lie somewhat outside the cell. */
void bfs_cell_invert(const bfsens_mesh *mesh, bfsens_index cell, const double xy[2], double reference[2]);

bfs_facet_point bfs_facet_at(const bfsens_mesh *mesh, bfsens_index facet, double t);

/* The arc length from the start of a facet to the parameter t, and its inverse. */
double bfs_facet_arc(const bfsens_mesh *mesh, bfsens_index facet, double t);
double bfs_facet_parameter(const bfsens_mesh *mesh, bfsens_index facet, double arc);

/* The angle by which the boundary turns after a facet: negative round a corner that juts into the fluid. */
double bfs_facet_turn(const bfsens_mesh *mesh, bfsens_index facet);

/* Whether that turn is a corner, rather than a kink of a polygon that stands for a curve. */
bool bfs_facet_ends_at_corner(const bfsens_mesh *mesh, bfsens_index facet);

/* Marks the facets of the boundaries in a list of tags. */
bfsens_status bfs_mesh_select(const bfsens_mesh *mesh, bfs_pool *pool, const char *tags, bool **selected);

/* The name of a boundary that holds the facet. */
const char *bfs_facet_name(const bfsens_mesh *mesh, bfsens_index facet);

/* Finds the cell nearest to a point, and the point of it that is nearest. True if the point is in the mesh.
 */
bool bfs_mesh_locate(const bfsens_mesh *mesh, const double xy[2], bfsens_index *cell, double reference[2]);

/* The stages of bfsens_mesh_create(). `vertex_of` turns the caller's nodes into vertices, or -1. */
bfsens_status bfs_mesh_connect(bfsens_mesh *mesh);
bfsens_status bfs_mesh_tag(bfsens_mesh *mesh, const bfsens_index *vertex_of, const bfsens_index *edges,
                           const bfsens_index *tags, bfsens_index count);
bfsens_status bfs_mesh_build_locator(bfsens_mesh *mesh);

#endif
