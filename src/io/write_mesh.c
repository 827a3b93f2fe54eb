/* A mesh as text in Gmsh's format 2.2, with elements of the lowest order that holds its curves: 1, 2 or 4. */
#include "core/locale.h"
#include "io/file.h"
#include "mesh/mesh.h"

#include <stdarg.h>
#include <string.h>

typedef struct writer {
  const bfsens_mesh *mesh;
  bfs_output *output;
  int order;
  int inner_count; /* of nodes inside each triangle */
} writer;

/* Gmsh's types of lines and of triangles, by their order. */
static const int LINE_TYPES[] = {[1] = 1, [2] = 8, [4] = 27};
static const int TRIANGLE_TYPES[] = {[1] = 2, [2] = 9, [4] = 23};

BFS_PRINTF(2) static void print(const writer *w, const char *format, ...) {
  char text[160]; /* enough for a line of numbers */
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  bfs_output_write(w->output, text, strlen(text));
}

/* Gmsh reads a sign as an orientation, so negative tags move past the others. Their names stay. */
static long long group_of(const bfsens_mesh *mesh, bfsens_index tag) {
  const bfsens_index largest = mesh->tagged[mesh->tagged_count - 1].tag;
  return tag > 0 ? tag : (long long)((uint64_t)(largest > 0 ? largest : 0) - (uint64_t)tag);
}

static bool starts_tag(const bfsens_mesh *mesh, bfsens_index i) {
  return i == 0 || mesh->tagged[i].tag != mesh->tagged[i - 1].tag;
}

static void write_names(const writer *w) {
  const bfsens_mesh *mesh = w->mesh;
  long long count = 1;
  for (bfsens_index i = 0; i < mesh->tagged_count; i++)
    count += starts_tag(mesh, i);

  print(w, "$PhysicalNames\n%lld\n", count);
  for (bfsens_index i = 0; i < mesh->tagged_count; i++) {
    if (!starts_tag(mesh, i))
      continue;
    print(w, "1 %lld \"", group_of(mesh, mesh->tagged[i].tag));
    for (const char *c = bfs_tag_name(mesh, mesh->tagged[i].tag); *c; c++)
      bfs_output_write(w->output, strchr("\"\r\n", *c) ? "_" : c, 1);
    print(w, "\"\n");
  }
  print(w, "2 1 \"fluid\"\n$EndPhysicalNames\n");
}

/* Nodes count from 1: the vertices, those on each edge from its lower vertex, and those inside each cell. */
static long long node_on_side(const writer *w, bfsens_index side, int step) {
  const bfsens_mesh *mesh = w->mesh;
  const bool rising = mesh->cells[side] < mesh->cells[bfs_next_side(side)];
  return mesh->vertex_count + mesh->cell_edges[side] * (w->order - 1) + (rising ? step : w->order - step);
}

static long long inner_node(const writer *w, bfsens_index cell, int i) {
  return w->mesh->vertex_count + w->mesh->edge_count * (w->order - 1) + cell * w->inner_count + i + 1;
}

static void write_node(const writer *w, long long number, const double xy[2]) {
  print(w, "%lld %.17g %.17g 0\n", number, xy[0], xy[1]);
}

static void write_nodes(const writer *w) {
  static const double inner[3][2] = {{0.25, 0.25}, {0.5, 0.25}, {0.25, 0.5}};
  const bfsens_mesh *mesh = w->mesh;
  print(w, "$Nodes\n%lld\n", inner_node(w, mesh->cell_count, 0) - 1);
  for (bfsens_index v = 0; v < mesh->vertex_count; v++)
    write_node(w, v + 1, mesh->xy + 2 * v);

  for (bfsens_index side = 0, edge = 0; side < 3 * mesh->cell_count; side++) {
    if (mesh->cell_edges[side] != edge) /* edges are numbered as they are first met */
      continue;
    for (int step = 1; step < w->order; step++) {
      double xy[2];
      bfs_side_point(mesh, side, (double)step / w->order, xy);
      write_node(w, node_on_side(w, side, step), xy);
    }
    edge++;
  }

  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    for (int i = 0; i < w->inner_count; i++)
      write_node(w, inner_node(w, cell, i), bfs_cell_map_at(mesh, cell, inner[i]).xy);
  print(w, "$EndNodes\n");
}

static void write_side_nodes(const writer *w, bfsens_index side) {
  for (int step = 1; step < w->order; step++)
    print(w, " %lld", node_on_side(w, side, step));
}

/* An element is its number, its type, two tags (its group and its entity), and its nodes. */
static void write_elements(const writer *w) {
  const bfsens_mesh *mesh = w->mesh;
  long long number = 0;
  print(w, "$Elements\n%lld\n", (long long)mesh->tagged_count + mesh->cell_count);
  for (const bfs_tagged_side *t = mesh->tagged; t < mesh->tagged + mesh->tagged_count; t++) {
    const long long group = group_of(mesh, t->tag);
    print(w, "%lld %d 2 %lld %lld %lld %lld", ++number, LINE_TYPES[w->order], group, group,
          (long long)mesh->cells[t->side] + 1, (long long)mesh->cells[bfs_next_side(t->side)] + 1);
    write_side_nodes(w, t->side);
    print(w, "\n");
  }

  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++) {
    print(w, "%lld %d 2 1 1", ++number, TRIANGLE_TYPES[w->order]);
    for (int k = 0; k < 3; k++)
      print(w, " %lld", (long long)mesh->cells[3 * cell + k] + 1);
    for (int k = 0; k < 3; k++)
      write_side_nodes(w, 3 * cell + k);
    for (int i = 0; i < w->inner_count; i++)
      print(w, " %lld", inner_node(w, cell, i));
    print(w, "\n");
  }
  print(w, "$EndElements\n");
}

bfsens_status bfsens_mesh_write(const bfsens_mesh *mesh, const char *path) {
  BFS_NOT_NULL(NULL, mesh);
  BFS_NOT_NULL(bfs_context_of(mesh), path);
  BFS_C_LOCALE;
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  const int order = mesh->bends ? BFS_BEND_DEGREE : (mesh->bulges ? 2 : 1);
  writer w = {.mesh = mesh, .order = order, .inner_count = (order - 1) * (order - 2) / 2};
  BFS_TRY(bfs_output_open(&scratch, path, &w.output));

  print(&w, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n");
  write_names(&w);
  write_nodes(&w);
  write_elements(&w);
  return bfs_output_commit(w.output);
}
