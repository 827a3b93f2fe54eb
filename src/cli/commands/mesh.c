/* bfsens mesh: what a mesh file holds. */
#include "commands/view.h"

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

static void print_summary(const record *document) {
#define VALUE(key) record_value(document, key)
  put(stdout, "Triangles  %.0f, of which %.0f are curved\n", VALUE("triangles"), VALUE("curved_triangles"));
  put(stdout, "Nodes      %.0f\nArea       %.9g\n", VALUE("nodes"), VALUE("area"));
  put(stdout, "Angles     %.1f to %.1f degrees\n", VALUE("smallest_angle"), VALUE("largest_angle"));
  put(stdout, "Edges      %.3g to %.3g long\n", VALUE("shortest_edge"), VALUE("longest_edge"));
  put(stdout, "Order      %.0f, unless --order is given\n", VALUE("default_order"));
#undef VALUE
}

static bfsens_status show(const job *j, record *document) {
  RECORD(documents) = list_new();
  list_add(documents, json_object_get(document));
  if (j->speaks && job_folder(j)) {
    HANDLE(mesh, mesh);
    TRY(bfsens_study_mesh(j->study, &mesh));
    FIGURE(f);
    figure_add_mesh(f, NULL, mesh);
    TRY(figure_write(f, job_folder(j), "mesh"));
    TRY(table_write(&boundaries, documents, job_folder(j)));
  }

  if (job_prints_tables(j)) {
    print_summary(document);
    table_print(stdout, &boundaries, documents);
  }
  return job_publish(j, document);
}

const view mesh_view = {.name = "mesh", .whole = show};
