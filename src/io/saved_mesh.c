/* The mesh of a saved flow: its nodes, its triangles, and the tag, name and edges of each boundary. */
#include "io/saved_flow.h"

#include "mesh/polygons.h"

/* The width that stands for triangles with sides of degree 4. They list three vertices, and their bends
 * follow. */
enum { QUARTIC = 12, BEND_LENGTH = sizeof(bfs_bend) / sizeof(double) };

static bfsens_status pack_boundary(bfs_packer *packer, const bfsens_mesh *mesh, bfsens_index boundary) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  const bfsens_index length = 2 * bfsens_mesh_boundary_edge_count(mesh, boundary);
  bfsens_index *edges = BFS_NEW(&scratch, bfsens_index, length);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfsens_mesh_boundary_edges(mesh, boundary, edges, length));
  bfs_pack_integer(packer, bfsens_mesh_boundary_tag(mesh, boundary));
  bfs_pack_text(packer, bfsens_mesh_boundary_name(mesh, boundary));
  bfs_pack_array(packer, edges, length);
  return BFSENS_OK;
}

static bfsens_status pack_quartic_triangles(bfs_packer *packer, const bfsens_mesh *mesh) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  bfs_plan plan;
  BFS_TRY(bfs_plan_of(mesh, &scratch, &plan));
  bfs_pack_array(packer, plan.xy, 2 * plan.node_count);
  bfs_pack_integer(packer, QUARTIC);
  bfs_pack_array(packer, plan.cells, 3 * plan.cell_count);
  bfs_pack_array(packer, plan.bends, 3 * plan.cell_count * BEND_LENGTH);
  return BFSENS_OK;
}

static bfsens_status pack_triangles(bfs_packer *packer, const bfsens_mesh *mesh) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  const int width = bfsens_mesh_nodes_per_triangle(mesh);
  const bfsens_index xy_length = 2 * bfsens_mesh_node_count(mesh);
  const bfsens_index triangles_length = width * bfsens_mesh_triangle_count(mesh);
  double *xy = BFS_NEW(&scratch, double, xy_length);
  bfsens_index *triangles = BFS_NEW(&scratch, bfsens_index, triangles_length);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfsens_mesh_nodes(mesh, xy, xy_length));
  BFS_TRY(bfsens_mesh_triangles(mesh, triangles, triangles_length));
  bfs_pack_array(packer, xy, xy_length);
  bfs_pack_integer(packer, width);
  bfs_pack_array(packer, triangles, triangles_length);
  return BFSENS_OK;
}

bfsens_status bfs_pack_mesh(bfs_packer *packer, const bfsens_mesh *mesh) {
  BFS_TRY(mesh->bends ? pack_quartic_triangles(packer, mesh) : pack_triangles(packer, mesh));

  /* Untagged edges are not listed. */
  bfs_pack_integer(packer, mesh->boundary_count - (bfs_tag_name(mesh, 0) != NULL));
  for (bfsens_index boundary = 0; boundary < mesh->boundary_count; boundary++)
    if (mesh->boundaries[boundary].tag != 0)
      BFS_TRY(pack_boundary(packer, mesh, boundary));
  return BFSENS_OK;
}

typedef struct saved_boundary {
  bfsens_index tag, *edges, length;
  const char *name;
} saved_boundary;

/* The boundaries as the file lists them, and then as a plan takes them. */
typedef struct outline {
  saved_boundary *boundaries;
  bfsens_index boundary_count, edge_count, *edges, *tags;
} outline;

static bfsens_status unpack_outline(bfs_pool *pool, bfs_scanner *s, outline *o) {
  o->boundary_count = bfs_unpack_count(s, 3);
  o->boundaries = BFS_NEW(pool, saved_boundary, o->boundary_count);
  BFS_ALLOCATED(pool);
  for (saved_boundary *b = o->boundaries; b < o->boundaries + o->boundary_count; b++) {
    b->tag = bfs_unpack_integer(s);
    BFS_TRY(bfs_unpack_text(pool, s, &b->name));
    BFS_TRY(bfs_unpack_integers(pool, s, &b->edges, &b->length));
    BFS_TRY(bfs_unpack_check(s, b->length % 2 == 0 && b->tag != 0, "list of edges"));
    o->edge_count += b->length / 2;
  }
  o->edges = BFS_NEW(pool, bfsens_index, 2 * o->edge_count);
  o->tags = BFS_NEW(pool, bfsens_index, o->edge_count);
  BFS_ALLOCATED(pool);
  bfsens_index end = 0;
  for (const saved_boundary *b = o->boundaries; b < o->boundaries + o->boundary_count; b++)
    for (bfsens_index i = 0; i < b->length; i++, end++) {
      o->edges[end] = b->edges[i];
      o->tags[end / 2] = b->tag;
    }
  return s->status;
}

/* The mesh is taken as it was saved, without the checks of its pieces that a new one gets. */
bfsens_status bfs_unpack_mesh(bfs_scanner *s, bfsens_mesh **mesh) {
  BFS_SCRATCH(scratch, s->context);
  double *xy = NULL, *bends = NULL;
  bfsens_index *triangles = NULL, xy_length = 0, triangles_length = 0, bends_length = 0;
  BFS_TRY(bfs_unpack_reals(&scratch, s, &xy, &xy_length));
  const bfsens_index width = bfs_unpack_integer(s);
  BFS_TRY(bfs_unpack_check(s, width == 3 || width == 6 || width == QUARTIC, "number of nodes of a triangle"));
  BFS_TRY(bfs_unpack_integers(&scratch, s, &triangles, &triangles_length));
  if (width == QUARTIC)
    BFS_TRY(bfs_unpack_reals(&scratch, s, &bends, &bends_length));
  const int order = width == 6 ? 2 : 1;
  BFS_TRY(bfs_unpack_check(s,
                           xy_length % 2 == 0 && triangles_length % (3 * order) == 0 &&
                               (width != QUARTIC || bends_length == BEND_LENGTH * triangles_length),
                           "list of triangles"));
  outline o = {0};
  BFS_TRY(unpack_outline(&scratch, s, &o));

  const bfs_polygons polygons = {.node_count = xy_length / 2,
                                 .count = triangles_length / (3 * order),
                                 .edge_count = o.edge_count,
                                 .order = order,
                                 .xy = xy,
                                 .nodes = triangles,
                                 .edges = o.edges,
                                 .tags = o.tags};
  bfs_plan plan;
  BFS_TRY(bfs_plan_polygons(&scratch, &polygons, &plan));
  if (width == QUARTIC)
    plan.bends = (const bfs_bend *)bends;
  BFS_TRY(bfs_mesh_build(s->context, &plan, mesh));
  for (const saved_boundary *b = o.boundaries; b < o.boundaries + o.boundary_count; b++)
    BFS_TRY(bfsens_mesh_name_boundary(*mesh, b->tag, b->name));
  return BFSENS_OK;
}
