/** @file
 * Triangle meshes with tagged boundaries, straight or curved.
 */
#ifndef BFSENS_MESH_H
#define BFSENS_MESH_H

#include "context.h"

#ifdef __cplusplus
extern "C" {
#endif

/** A checked mesh. Its triangles are counter-clockwise, and it has no unused node. */
typedef struct bfsens_mesh bfsens_mesh;

/** Figures that describe a mesh. */
typedef enum bfsens_mesh_measure {
  BFSENS_MESH_AREA = 0,           /**< The area, with curved edges followed. */
  BFSENS_MESH_SMALLEST_ANGLE = 1, /**< In degrees. */
  BFSENS_MESH_LARGEST_ANGLE = 2,  /**< In degrees. */
  BFSENS_MESH_SHORTEST_EDGE = 3,  /**< From end to end. */
  BFSENS_MESH_LONGEST_EDGE = 4,   /**< From end to end. */
  BFSENS_MESH_CURVED_CELLS = 5    /**< How many triangles have a curved edge. */
} bfsens_mesh_measure;

/** What refinement does to a triangle, at the least. */
typedef enum bfsens_mark {
  BFSENS_MARK_KEEP = 0,   /**< Nothing. */
  BFSENS_MARK_BISECT = 1, /**< Halves its longest edge, which gives two triangles. */
  BFSENS_MARK_QUARTER = 2 /**< Halves all its edges, which gives four similar triangles. */
} bfsens_mark;

/** The most triangles that a mesh may have. */
#define BFSENS_MAX_TRIANGLES 100000000

/** The usual corner angle of bfsens_mesh_smooth(), in degrees. A circle of 12 edges and a fillet of three are
 * curves with it, and an octagon and a chamfer are not. */
#define BFSENS_CORNER_ANGLE 35

/** Creates a mesh from arrays.
 *
 * @p xy holds x and y for each node. @p triangles holds @p nodes_per_triangle node indices for each
 * triangle, in either orientation: three vertices, then for six-node triangles the middles of the sides 0-1,
 * 1-2 and 2-0. @p edges holds two vertices for each tagged edge, and @p tags its tag, which is positive; both
 * may be NULL with a length of 0. An edge may be listed under several tags. Listed edges inside the fluid
 * have no effect until bfsens_mesh_cut() names them, and unused nodes are dropped. Pieces that overlap, or
 * touch without sharing their nodes, are refused. */
BFSENS_API bfsens_status bfsens_mesh_create(bfsens_context *context, const double *xy, bfsens_index xy_length,
                                            const bfsens_index *triangles, bfsens_index triangles_length,
                                            int nodes_per_triangle, const bfsens_index *edges,
                                            bfsens_index edges_length, const bfsens_index *tags,
                                            bfsens_index tags_length, bfsens_mesh **mesh);

/** Creates the backward-facing step, in step heights, with its corner at (0, 1).
 *
 * The inlet channel is `1 / (expansion_ratio - 1)` high. The boundaries are `inlet`, `outlet`, `upper`,
 * `upstream`, `step` and `lower`, with the tags 1 to 6. The paper's case is 2, 5 and 50. A @p density of 1
 * suits order 4 at Re = 100 to 750; 2 halves every cell. @p corner_cell is the size of the cells at the
 * corner, or 0 for `0.001 / density^2`. */
BFSENS_API bfsens_status bfsens_mesh_create_step(bfsens_context *context, double expansion_ratio,
                                                 double inlet_length, double outlet_length, double density,
                                                 double corner_cell, bfsens_mesh **mesh);

/** Makes the curves inside the fluid that @p tags lists into boundaries with two sides, as for a thin plate
 * or a fence. Both sides have the curve's tag. The list may name ordinary boundaries too, which stay as they
 * are. */
BFSENS_API bfsens_status bfsens_mesh_cut(const bfsens_mesh *mesh, const char *tags, bfsens_mesh **cut);

/** Bends the boundary edges onto the smooth wall through their nodes. Do this before any refinement.
 *
 * A node stays a corner if the boundary turns there by @p corner_angle degrees or more, or by much more than
 * at its neighbours; 0 keeps the mesh as it is. Straight stretches stay straight, circles are recovered, and
 * no vertex moves. Curved edges gain too, since they lose their kinks. @p tags lists the boundaries to bend,
 * or is NULL for all. @p changed receives the number of boundary edges that moved, and may be NULL. */
BFSENS_API bfsens_status bfsens_mesh_smooth(const bfsens_mesh *mesh, double corner_angle, const char *tags,
                                            bfsens_index *changed, bfsens_mesh **smooth);

/** Refines a mesh where it is marked, and as far around as keeps it conforming and its angles bounded.
 *
 * @p marks holds a ::bfsens_mark for each triangle. @p pairs holds four vertices for each pair of boundary
 * edges that split together, as periodic ones must; it may be NULL with a length of 0. The finer mesh covers
 * the same curved domain, and has the same tags and names. The old vertices keep their numbers. */
BFSENS_API bfsens_status bfsens_mesh_refine(const bfsens_mesh *mesh, const bfsens_index *marks,
                                            bfsens_index marks_length, const bfsens_index *pairs,
                                            bfsens_index pairs_length, bfsens_mesh **finer);

/** Refines a mesh everywhere. A @p density of 1.75 or more is rounded, and every edge is cut into that many
 * parts. One between 1 and 1.75 bisects every triangle, which gives about 1.6. Periodic pairs stay matched.
 */
BFSENS_API bfsens_status bfsens_mesh_refine_uniformly(const bfsens_mesh *mesh, double density,
                                                      bfsens_mesh **finer);

/** Gives up a mesh. */
BFSENS_API void bfsens_mesh_free(bfsens_mesh *mesh);

/** Names the boundary that has this tag. */
BFSENS_API bfsens_status bfsens_mesh_name_boundary(bfsens_mesh *mesh, bfsens_index tag, const char *name);

/** The number of nodes: the vertices first, then the middle nodes of a six-node mesh. */
BFSENS_API bfsens_index bfsens_mesh_node_count(const bfsens_mesh *mesh);

/** The number of triangles. */
BFSENS_API bfsens_index bfsens_mesh_triangle_count(const bfsens_mesh *mesh);

/** 6 if any edge is curved, otherwise 3. */
BFSENS_API int bfsens_mesh_nodes_per_triangle(const bfsens_mesh *mesh);

/** Copies x and y of each node. */
BFSENS_API bfsens_status bfsens_mesh_nodes(const bfsens_mesh *mesh, double *xy, bfsens_index xy_length);

/** Copies the nodes of each triangle, as bfsens_mesh_create() takes them. */
BFSENS_API bfsens_status bfsens_mesh_triangles(const bfsens_mesh *mesh, bfsens_index *triangles,
                                               bfsens_index triangles_length);

/** One figure of size or quality. */
BFSENS_API double bfsens_mesh_value(const bfsens_mesh *mesh, bfsens_mesh_measure measure);

/** The number of boundaries. They are sorted by tag; edges without a tag form the boundary with tag 0. */
BFSENS_API bfsens_index bfsens_mesh_boundary_count(const bfsens_mesh *mesh);

/** The tag of a boundary. */
BFSENS_API bfsens_index bfsens_mesh_boundary_tag(const bfsens_mesh *mesh, bfsens_index boundary);

/** The name of a boundary: the one it was given, or else its tag in digits, or `untagged`. */
BFSENS_API const char *bfsens_mesh_boundary_name(const bfsens_mesh *mesh, bfsens_index boundary);

/** The number of edges of a boundary. */
BFSENS_API bfsens_index bfsens_mesh_boundary_edge_count(const bfsens_mesh *mesh, bfsens_index boundary);

/** Copies the two vertices of each edge of a boundary, with the fluid on the left. */
BFSENS_API bfsens_status bfsens_mesh_boundary_edges(const bfsens_mesh *mesh, bfsens_index boundary,
                                                    bfsens_index *edges, bfsens_index edges_length);

#ifdef __cplusplus
}
#endif

#endif
