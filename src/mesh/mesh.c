/* The nodes and triangles of a mesh, as arrays. */
#include "mesh/mesh.h"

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
    const bfsens_index b = mesh->cells[bfs_next_side(side)];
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
