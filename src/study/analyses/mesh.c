/* The study `mesh`: what a mesh file holds. */
#include "study/analysis.h"
#include "study/geometry.h"
#include "study/mesh_source.h"

static bfsens_status describe(bfs_subject *s) {
  static const char *const measures[] = {"area", "smallest_angle", "largest_angle", "shortest_edge",
                                         "longest_edge"};
  static const char *const sides[] = {"x_min", "x_max", "y_min", "y_max"};
  BFS_SCRATCH(scratch, s->context);
  BFS_TRY(bfs_source_mesh(s, &s->mesh));
  if (s->settings->given[BFS_OPT_CORNER_ANGLE])
    BFS_TRY(bfs_source_shape_walls(s, &s->mesh));
  const bfsens_mesh *mesh = s->mesh;
  bfs_record *document = s->run->document;

  bfs_record_set_integer(document, "triangles", bfsens_mesh_triangle_count(mesh));
  bfs_record_set_integer(document, "nodes", bfsens_mesh_node_count(mesh));
  bfs_record_set_integer(document, "curved_triangles",
                         (bfsens_index)bfsens_mesh_value(mesh, BFSENS_MESH_CURVED_CELLS));
  for (int k = 0; k < BFS_COUNT_OF(measures); k++)
    bfs_record_set_number(document, measures[k], bfsens_mesh_value(mesh, (bfsens_mesh_measure)k));
  bfs_record_set_integer(document, "default_order", bfs_default_order(mesh));

  double *boxes = NULL;
  BFS_TRY(bfs_boundary_boxes(&scratch, mesh, &boxes));
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    bfs_record *boundary = bfs_record_add_map(bfs_record_list(document, "boundaries"), NULL);
    bfs_record_set_integer(boundary, "tag", bfsens_mesh_boundary_tag(mesh, b));
    bfs_record_set_text(boundary, "name", bfsens_mesh_boundary_name(mesh, b));
    bfs_record_set_integer(boundary, "edges", bfsens_mesh_boundary_edge_count(mesh, b));
    for (int k = 0; k < 4; k++)
      bfs_record_set_number(boundary, sides[k], boxes[4 * b + k]);
  }
  return BFSENS_OK;
}

const bfs_analysis bfs_mesh_analysis = {.name = "mesh", .whole = describe, .single = true};
