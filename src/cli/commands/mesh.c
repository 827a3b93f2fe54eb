/* bfsens mesh: what a mesh file holds. */
#include "commands/commands.h"

static const table boundaries = {.name = "boundaries",
                                 .title = "Boundaries, which --bc and --wall take by tag or by name",
                                 .rows = "boundaries",
                                 .columns = (const column[]){{"tag", "*/tag", .digits = 15},
                                                             {"name", "*/name", .traits = 0},
                                                             {"edges", "*/edges", .digits = 15},
                                                             {"x_min", "*/x_min", .traits = 0},
                                                             {"x_max", "*/x_max", .traits = 0},
                                                             {"y_min", "*/y_min", .traits = 0},
                                                             {"y_max", "*/y_max", .traits = 0},
                                                             {0}}};

static bfsens_status describe(const bfsens_mesh *mesh, record *document) {
  static const char *const measures[] = {"area", "smallest_angle", "largest_angle", "shortest_edge",
                                         "longest_edge"};
  static const char *const sides[] = {"x_min", "x_max", "y_min", "y_max"};
  SCRATCH(scratch);
  record_integer(document, "triangles", bfsens_mesh_triangle_count(mesh));
  record_integer(document, "nodes", bfsens_mesh_node_count(mesh));
  record_integer(document, "curved_triangles",
                 (bfsens_index)bfsens_mesh_value(mesh, BFSENS_MESH_CURVED_CELLS));
  for (int k = 0; k < COUNT_OF(measures); k++)
    record_number(document, measures[k], bfsens_mesh_value(mesh, (bfsens_mesh_measure)k));
  record_integer(document, "default_order", default_order(mesh));
  double *boxes = NULL;
  TRY(boundary_boxes(&scratch, mesh, &boxes));
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    record *boundary = list_add(record_list(document, "boundaries"), record_new());
    record_integer(boundary, "tag", bfsens_mesh_boundary_tag(mesh, b));
    record_text(boundary, "name", bfsens_mesh_boundary_name(mesh, b));
    record_integer(boundary, "edges", bfsens_mesh_boundary_edge_count(mesh, b));
    for (int k = 0; k < 4; k++)
      record_number(boundary, sides[k], boxes[4 * b + k]);
  }
  return BFSENS_OK;
}

static void print_summary(const record *document) {
#define VALUE(key) record_value(document, key)
  put(stdout, "Triangles  %.0f, of which %.0f are curved\n", VALUE("triangles"), VALUE("curved_triangles"));
  put(stdout, "Nodes      %.0f\nArea       %.9g\n", VALUE("nodes"), VALUE("area"));
  put(stdout, "Angles     %.1f to %.1f degrees\n", VALUE("smallest_angle"), VALUE("largest_angle"));
  put(stdout, "Edges      %.3g to %.3g long\n", VALUE("shortest_edge"), VALUE("longest_edge"));
  put(stdout, "Order      %.0f, unless --order is given\n", VALUE("default_order"));
#undef VALUE
}

bfsens_status mesh_command(job *j) {
  const options *o = &j->options;
  HANDLE(mesh, mesh);
  TRY(bfsens_mesh_read(j->context, option_text(o, OPT_MESH), option_text(o, OPT_REGION), &mesh));
  RECORD(documents) = list_new();
  record *document = list_add(documents, record_new());
  TRY(describe(mesh, document));
  if (j->speaks && o->given[OPT_OUT]) {
    FIGURE(f);
    figure_add_mesh(f, NULL, mesh);
    TRY(figure_write(f, option_text(o, OPT_OUT), "mesh"));
    TRY(table_write(&boundaries, documents, option_text(o, OPT_OUT)));
  }
  if (job_prints_tables(j)) {
    print_summary(document);
    table_print(stdout, &boundaries, documents);
  }
  return job_publish(j, document);
}
