/* A mesh from arrays: checks, orientation, curved edges, and the way back to arrays. */
#include "mesh/mesh.h"

#include <math.h>
#include <string.h>

/* The caller's arrays. */
typedef struct input {
  const double *xy;
  const bfsens_index *triangles;
  bfsens_index node_count;
  int width;
} input;

static bfsens_status check_indices(bfsens_context *context, const char *what, const bfsens_index *indices,
                                   bfsens_index count, bfsens_index node_count) {
  for (bfsens_index i = 0; i < count; i++)
    BFS_REQUIRE(context, indices[i] >= 0 && indices[i] < node_count,
                "Entry %lld of the %s is node %lld, but there are %lld nodes. Number the nodes from 0.",
                (long long)i, what, (long long)indices[i], (long long)node_count);
  return BFSENS_OK;
}

/* Keeps the nodes that are vertices, in the order given. */
static bfsens_status take_vertices(bfsens_mesh *mesh, const input *in, bfsens_index *vertex_of) {
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < 3; k++)
      vertex_of[in->triangles[in->width * cell + k]] = 1;
  for (bfsens_index node = 0; node < in->node_count; node++)
    vertex_of[node] = vertex_of[node] ? mesh->vertex_count++ : -1;
  mesh->xy = BFS_NEW(&mesh->base.pool, double, 2 * mesh->vertex_count);
  BFS_ALLOCATED(&mesh->base.pool);
  double low[2] = {INFINITY, INFINITY};
  double high[2] = {-INFINITY, -INFINITY};
  for (bfsens_index node = 0; node < in->node_count; node++)
    for (int d = 0; d < 2 && vertex_of[node] >= 0; d++) {
      const double value = mesh->xy[2 * vertex_of[node] + d] = in->xy[2 * node + d];
      low[d] = fmin(low[d], value);
      high[d] = fmax(high[d], value);
    }
  mesh->size = hypot(high[0] - low[0], high[1] - low[1]);
  return BFSENS_OK;
}

static bfsens_status take_cells(bfsens_mesh *mesh, const input *in, const bfsens_index *vertex_of,
                                bool *flipped) {
  mesh->cells = BFS_NEW(&mesh->base.pool, bfsens_index, 3 * mesh->cell_count);
  BFS_ALLOCATED(&mesh->base.pool);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++) {
    const bfsens_index *nodes = in->triangles + in->width * cell;
    const double *a = in->xy + 2 * nodes[0];
    const double *b = in->xy + 2 * nodes[1];
    const double *c = in->xy + 2 * nodes[2];
    const double twice_area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    const double reach = fmax(hypot(b[0] - a[0], b[1] - a[1]), hypot(c[0] - a[0], c[1] - a[1]));
    if (!(fabs(twice_area) > 1e-12 * reach * reach) || !isnormal(twice_area))
      return BFS_FAIL(
          mesh->base.pool.context, BFSENS_ERROR_FORMAT,
          "The triangle (%g, %g), (%g, %g), (%g, %g) is flat: it has no area. Remove it, or mesh again.",
          a[0], a[1], b[0], b[1], c[0], c[1]);
    flipped[cell] = twice_area < 0;
    for (int k = 0; k < 3; k++)
      mesh->cells[3 * cell + k] = vertex_of[nodes[flipped[cell] ? (3 - k) % 3 : k]];
  }
  return BFSENS_OK;
}

/* The determinant of a quadratic map is quadratic, so a modest lattice shows where it changes sign. */
static bfsens_status check_curved_cell(const bfsens_mesh *mesh, bfsens_index cell) {
  enum { STEPS = 6 };
  for (int i = 0; i <= STEPS; i++)
    for (int j = 0; i + j <= STEPS; j++) {
      const bfs_cell_map map = bfs_cell_map_at(mesh, cell, (double[]){(double)i / STEPS, (double)j / STEPS});
      if (!(map.determinant > 0))
        return BFS_FAIL(mesh->base.pool.context, BFSENS_ERROR_FORMAT,
                        "The curved triangle at (%g, %g) is folded: an edge bends too far for its size. "
                        "Refine the mesh there.",
                        map.xy[0], map.xy[1]);
    }
  return BFSENS_OK;
}

static bfsens_status take_middles(bfsens_mesh *mesh, const input *in, const bool *flipped) {
  double *bulges = BFS_NEW(&mesh->base.pool, double, 2 * mesh->edge_count);
  BFS_ALLOCATED(&mesh->base.pool);
  bfsens_index edges_met = 0; /* they are numbered in this order */
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < 3; k++) {
      const double *middle = in->xy + 2 * in->triangles[6 * cell + 3 + (flipped[cell] ? 2 - k : k)];
      const double *a = mesh->xy + 2 * mesh->cells[3 * cell + k];
      const double *b = mesh->xy + 2 * mesh->cells[3 * cell + (k + 1) % 3];
      const double bulge[2] = {middle[0] - (a[0] + b[0]) / 2, middle[1] - (a[1] + b[1]) / 2};
      const bfsens_index edge = mesh->cell_edges[3 * cell + k];
      const double length = hypot(b[0] - a[0], b[1] - a[1]);
      const double change = hypot(bulge[0] - bulges[2 * edge], bulge[1] - bulges[2 * edge + 1]);
      if (edge < edges_met && change > 1e-5 * length)
        return BFS_FAIL(
            mesh->base.pool.context, BFSENS_ERROR_FORMAT,
            "The edge from (%g, %g) to (%g, %g) has two middles, one from each triangle. List the "
            "vertices, then the middles of the sides 0-1, 1-2 and 2-0.",
            a[0], a[1], b[0], b[1]);
      /* Meshers place the middles of straight edges only to the tolerance of their geometry kernel. */
      if (edge == edges_met && change > 1e-8 * length) {
        memcpy(bulges + 2 * edge, bulge, sizeof bulge);
        mesh->bulges = bulges;
      }
      edges_met += edge == edges_met;
    }
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    if (bfs_cell_is_curved(mesh, cell))
      BFS_TRY(check_curved_cell(mesh, cell));
  return BFSENS_OK;
}

bfsens_status bfsens_mesh_create(bfsens_context *context, const double *xy, bfsens_index xy_length,
                                 const bfsens_index *triangles, bfsens_index triangles_length,
                                 int nodes_per_triangle, const bfsens_index *edges, bfsens_index edges_length,
                                 const bfsens_index *tags, bfsens_index tags_length, bfsens_mesh **mesh) {
  BFS_OUTPUT(context, mesh);
  BFS_NOT_NULL(NULL, context);
  BFS_REQUIRE(context, nodes_per_triangle == 3 || nodes_per_triangle == 6,
              "A triangle cannot have %d nodes. Give 3 or 6.", nodes_per_triangle);
  const input in = {xy, triangles, xy_length / 2, nodes_per_triangle};
  const bfsens_index cell_count = triangles_length / nodes_per_triangle;
  BFS_REQUIRE(context, cell_count > 0 && in.node_count > 0 && tags_length >= 0 && tags_length <= edges_length,
              "The mesh has %lld triangles, %lld nodes and %lld tags. Give at least one triangle, and two "
              "vertices for each tag.",
              (long long)cell_count, (long long)in.node_count, (long long)tags_length);
  BFS_REQUIRE(context, cell_count <= BFSENS_MAX_TRIANGLES,
              "The mesh has %lld triangles, past the limit of %d. Use a coarser one.", (long long)cell_count,
              BFSENS_MAX_TRIANGLES);
  BFS_FINITE_ARRAY(context, xy, 2 * in.node_count);
  BFS_ARRAY(context, triangles, cell_count * nodes_per_triangle);
  BFS_ARRAY(context, tags, edges_length / 2);
  BFS_ARRAY(context, edges, 2 * tags_length);
  BFS_TRY(check_indices(context, "triangles", triangles, triangles_length, in.node_count));
  BFS_TRY(check_indices(context, "edges", edges, edges_length, in.node_count));

  BFS_NEW_OBJECT(bfsens_mesh, made, context);
  BFS_SCRATCH(scratch, context);
  bfsens_index *vertex_of = BFS_NEW(&scratch, bfsens_index, in.node_count);
  bool *flipped = BFS_NEW(&scratch, bool, cell_count);
  BFS_ALLOCATED(&scratch);
  made->cell_count = cell_count;
  BFS_TRY(take_vertices(made, &in, vertex_of));
  BFS_TRY(take_cells(made, &in, vertex_of, flipped));
  BFS_TRY(bfs_mesh_connect(made));
  if (nodes_per_triangle == 6)
    BFS_TRY(take_middles(made, &in, flipped));
  for (bfsens_index facet = 0; facet < made->facet_count; facet++)
    made->facets[facet].length = bfs_facet_arc(made, facet, 1);
  BFS_TRY(bfs_mesh_tag(made, vertex_of, edges, tags, tags_length));
  BFS_TRY(bfs_mesh_build_locator(made));
  *mesh = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_mesh_free(bfsens_mesh *mesh) {
  bfs_release(mesh);
}

bfsens_index bfsens_mesh_node_count(const bfsens_mesh *mesh) {
  return mesh ? mesh->vertex_count + (mesh->bulges ? mesh->edge_count : 0) : -1;
}

bfsens_index bfsens_mesh_triangle_count(const bfsens_mesh *mesh) {
  return mesh ? mesh->cell_count : -1;
}

int bfsens_mesh_nodes_per_triangle(const bfsens_mesh *mesh) {
  return mesh ? (mesh->bulges ? 6 : 3) : -1;
}

bfsens_status bfsens_mesh_nodes(const bfsens_mesh *mesh, double *xy, bfsens_index xy_length) {
  BFS_NOT_NULL(NULL, mesh);
  BFS_ARRAY(bfs_context_of(mesh), xy, 2 * bfsens_mesh_node_count(mesh));
  for (bfsens_index i = 0; i < 2 * mesh->vertex_count; i++)
    xy[i] = mesh->xy[i];
  for (bfsens_index side = 0; side < 3 * mesh->cell_count && mesh->bulges; side++) {
    const bfsens_index edge = mesh->cell_edges[side];
    const bfsens_index a = mesh->cells[side];
    const bfsens_index b = mesh->cells[side - side % 3 + (side + 1) % 3];
    for (int d = 0; d < 2; d++)
      xy[2 * (mesh->vertex_count + edge) + d] =
          (mesh->xy[2 * a + d] + mesh->xy[2 * b + d]) / 2 + mesh->bulges[2 * edge + d];
  }
  return BFSENS_OK;
}

bfsens_status bfsens_mesh_triangles(const bfsens_mesh *mesh, bfsens_index *triangles,
                                    bfsens_index triangles_length) {
  BFS_NOT_NULL(NULL, mesh);
  const int width = bfsens_mesh_nodes_per_triangle(mesh);
  BFS_ARRAY(bfs_context_of(mesh), triangles, width * mesh->cell_count);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < width; k++)
      triangles[width * cell + k] =
          k < 3 ? mesh->cells[3 * cell + k] : mesh->vertex_count + mesh->cell_edges[3 * cell + k - 3];
  return BFSENS_OK;
}
