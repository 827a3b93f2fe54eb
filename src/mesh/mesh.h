/* The topology and geometry of a mesh. Side k of a cell runs from its vertex k to the next, and has the
 * number 3 cell + k in the mesh. */
#ifndef BFS_MESH_MESH_H
#define BFS_MESH_MESH_H

#include "core/memory.h"
#include "mesh/shape.h"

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

/* A tagged edge of the mesh, on the boundary or inside, by one of its sides. */
typedef struct bfs_tagged_side {
  bfsens_index tag, side;
} bfs_tagged_side;

typedef enum bfs_curve_kind {
  BFS_CURVE_INSIDE, /* between two cells */
  BFS_CURVE_LOOSE,  /* across the fluid, but not along the edges of its cells */
  BFS_CURVE_OUTSIDE /* away from the fluid */
} bfs_curve_kind;

/* Edges of one tag that bound no fluid. */
typedef struct bfs_curve {
  bfsens_index tag;
  bfs_curve_kind kind;
  double place[2];
  const char *name;
} bfs_curve;

struct bfsens_mesh {
  bfs_object base;
  bfsens_index vertex_count, cell_count, edge_count, facet_count, boundary_count, tagged_count, curve_count;
  double *xy;               /* 2 for each vertex */
  bfsens_index *cells;      /* 3 vertices for each cell */
  bfsens_index *cell_edges; /* 3 edges for each cell */
  double *bulges;  /* 2 for each edge: its middle, less the middle of its chord. NULL if all are straight */
  bfs_bend *bends; /* of each edge, from its lower vertex. NULL if the bulges say it all */
  bfs_facet *facets;
  bfs_boundary *boundaries;
  bfs_tagged_side *tagged; /* sorted by tag */
  bfs_curve *curves;       /* likewise */
  double size;             /* the diagonal of the bounding box */
  struct bfs_locator *locator;
};

/* A point of a facet, at the parameter t from 0 to 1. */
typedef struct bfs_facet_point {
  double reference[2];
  bfs_cell_map map;
  double tangent[2], normal[2]; /* unit; the normal points into the fluid */
  double speed;                 /* arc length for each unit of t */
} bfs_facet_point;

static inline bfsens_index bfs_next_side(bfsens_index side) {
  return side % 3 == 2 ? side - 2 : side + 1;
}

static inline bfsens_index bfs_facet_side(const bfsens_mesh *mesh, bfsens_index facet) {
  return 3 * mesh->facets[facet].cell + mesh->facets[facet].side;
}

/* The distance between the ends of a side, and its shape. */
double bfs_side_chord(const bfsens_mesh *mesh, bfsens_index side);
bfs_bend bfs_side_bend(const bfsens_mesh *mesh, bfsens_index side);

/* The point of a side at the parameter t. A coordinate that is constant along the side is exactly so. */
void bfs_side_point(const bfsens_mesh *mesh, bfsens_index side, double t, double xy[2]);

bfs_shape bfs_cell_shape(const bfsens_mesh *mesh, bfsens_index cell);
bool bfs_cell_is_curved(const bfsens_mesh *mesh, bfsens_index cell);
bfs_cell_map bfs_cell_map_at(const bfsens_mesh *mesh, bfsens_index cell, const double reference[2]);

/* The reference coordinates of a point, which may lie somewhat outside the cell. */
void bfs_cell_invert(const bfsens_mesh *mesh, bfsens_index cell, const double xy[2], double reference[2]);

bfs_facet_point bfs_facet_at(const bfsens_mesh *mesh, bfsens_index facet, double t);

/* The curvature of a facet: positive where the wall is convex, as on a cylinder. */
double bfs_facet_curvature(const bfsens_mesh *mesh, bfsens_index facet, double t);

/* The arc length from the start of a facet to the parameter t, and its inverse. */
double bfs_facet_arc(const bfsens_mesh *mesh, bfsens_index facet, double t);
double bfs_facet_parameter(const bfsens_mesh *mesh, bfsens_index facet, double arc);

/* The angle by which the boundary turns after a facet: negative round a corner that juts into the fluid. */
double bfs_facet_turn(const bfsens_mesh *mesh, bfsens_index facet);

/* Whether that turn is a corner, rather than a kink of a polygon that stands for a curve. */
bool bfs_facet_ends_at_corner(const bfsens_mesh *mesh, bfsens_index facet);

/* Pairs each side with the one that runs the other way, or with -1. */
bfsens_status bfs_mesh_find_twins(const bfsens_mesh *mesh, bfsens_index *twin);

typedef struct bfs_tag_set {
  bfsens_index count, *tags;
} bfs_tag_set;

/* The tags of the boundaries and curves in a list of names and numbers. */
bfsens_status bfs_mesh_find_tags(const bfsens_mesh *mesh, bfs_pool *pool, const char *list, bfs_tag_set *set);
bool bfs_tag_set_has(const bfs_tag_set *set, bfsens_index tag);

/* Marks the facets of the boundaries in such a list. Refuses a tag that bounds no fluid, and warns of one
 * that lies partly inside it. */
bfsens_status bfs_mesh_select(const bfsens_mesh *mesh, bfs_pool *pool, const char *tags, bool **selected);

/* The name of a boundary or a curve, or NULL if the mesh has no such tag. */
const char *bfs_tag_name(const bfsens_mesh *mesh, bfsens_index tag);

/* The name of a boundary that holds the facet. */
const char *bfs_facet_name(const bfsens_mesh *mesh, bfsens_index facet);

/* Finds the cell nearest to a point, and the point of it that is nearest. True if the point is in the mesh.
 */
bool bfs_mesh_locate(const bfsens_mesh *mesh, const double xy[2], bfsens_index *cell, double reference[2]);

/* An edge as it was listed with its tag. An end that is no vertex is -1. */
typedef struct bfs_tagged_edge {
  bfsens_index tag, from, to;
  double middle[2];
} bfs_tagged_edge;

/* The stages of bfs_mesh_build(). */
bfsens_status bfs_mesh_connect(bfsens_mesh *mesh);
bfsens_status bfs_mesh_build_locator(bfsens_mesh *mesh);
bfsens_status bfs_mesh_tag(bfsens_mesh *mesh, const bfs_tagged_edge *edges, bfsens_index count,
                           const bfsens_mesh *source);

#endif
