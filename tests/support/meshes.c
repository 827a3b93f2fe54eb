/* The meshes of flows.h. */
#include "support/flows.h"

typedef struct arrays {
  double *xy;
  bfsens_index *triangles, *edges, *tags;
  bfsens_index node_count, triangle_count, edge_count;
} arrays;

static arrays make_room(sandbox *box, bfsens_index nodes, bfsens_index triangles) {
  return (arrays){zeros(box, 2 * nodes), indices(box, 6 * triangles), indices(box, 6 * triangles),
                  indices(box, 3 * triangles), .node_count = nodes};
}

static void add_edge(arrays *a, bfsens_index from, bfsens_index to, bfsens_index tag) {
  a->edges[2 * a->edge_count] = from;
  a->edges[2 * a->edge_count + 1] = to;
  a->tags[a->edge_count++] = tag;
}

static bfsens_mesh *finish(sandbox *box, const arrays *a) {
  MAKE(mesh, mesh, bfsens_mesh_create, box->context, a->xy, 2 * a->node_count, a->triangles,
       6 * a->triangle_count, 6, a->edges, 2 * a->edge_count, a->tags, a->edge_count);
  return mesh;
}

/* Six-node triangles on the image of the unit square. */
typedef struct grid {
  int columns, rows;
  bool periodic; /* the last column of nodes is the first */
  warp_fn warp;
  const void *data;
  int tags[5]; /* bottom, right, top, left, and the top where x < 0 */
  const char *names[4];
} grid;

static bfsens_index grid_node(const grid *g, int i, int j) {
  return (g->periodic ? i % (2 * g->columns) : i) * (2 * g->rows + 1) + j;
}

static void add_cell(const grid *g, arrays *a, int i, int j) {
  static const int halves[2][2][3][2] = {{{{0, 0}, {2, 0}, {0, 2}}, {{2, 0}, {2, 2}, {0, 2}}},
                                         {{{0, 0}, {2, 0}, {2, 2}}, {{0, 0}, {2, 2}, {0, 2}}}};
  const bool rising = ((g->periodic ? 2 * i % (2 * g->columns) : i) < g->columns) == (j < g->rows);
  for (int half = 0; half < 2; half++) {
    const int(*v)[2] = halves[rising][half];
    bfsens_index *nodes = a->triangles + 6 * a->triangle_count++;
    for (int k = 0; k < 3; k++) {
      const int *next = v[(k + 1) % 3];
      nodes[k] = grid_node(g, i + v[k][0], j + v[k][1]);
      nodes[3 + k] = grid_node(g, i + (v[k][0] + next[0]) / 2, j + (v[k][1] + next[1]) / 2);
    }
  }
  if (j == 0)
    add_edge(a, grid_node(g, i, j), grid_node(g, i + 2, j), g->tags[0]);
  if (i == 2 * g->columns - 2 && !g->periodic)
    add_edge(a, grid_node(g, i + 2, j), grid_node(g, i + 2, j + 2), g->tags[1]);
  if (j == 2 * g->rows - 2)
    add_edge(a, grid_node(g, i, j + 2), grid_node(g, i + 2, j + 2),
             g->tags[a->xy[2 * grid_node(g, i + 1, j + 2)] < 0 ? 4 : 2]);
  if (i == 0 && !g->periodic)
    add_edge(a, grid_node(g, i, j), grid_node(g, i, j + 2), g->tags[3]);
}

static bfsens_mesh *grid_mesh(sandbox *box, const grid *g) {
  arrays a = make_room(box, (2 * g->columns + 1) * (2 * g->rows + 1), 2 * g->columns * g->rows);
  for (int i = 2 * g->columns; i >= 0; i--)
    for (int j = 0; j <= 2 * g->rows; j++) {
      double *xy = a.xy + 2 * grid_node(g, i, j);
      xy[0] = 0.5 * i / g->columns;
      xy[1] = 0.5 * j / g->rows;
      g->warp(g->data, xy);
    }
  for (int i = 0; i < 2 * g->columns; i += 2)
    for (int j = 0; j < 2 * g->rows; j += 2)
      add_cell(g, &a, i, j);
  bfsens_mesh *mesh = finish(box, &a);
  for (int tag = 1; tag <= bfsens_mesh_boundary_count(mesh); tag++)
    OK(bfsens_mesh_name_boundary(mesh, tag, g->names[tag - 1]));
  return mesh;
}

static void stretch(const void *data, double xy[2]) {
  for (int d = 0; d < 2; d++)
    xy[d] *= ((const double *)data)[d];
}

bfsens_mesh *rectangle_mesh(sandbox *box, int columns, int rows, double width, double height) {
  const double sides[2] = {width, height};
  return grid_mesh(
      box,
      &(grid){columns, rows, false, stretch, sides, {1, 2, 3, 4, 3}, {"bottom", "right", "top", "left"}});
}

static void bend(const void *data, double xy[2]) {
  const double *ring = data; /* the two radii, and the angle */
  const double radius = ring[0] * pow(ring[1] / ring[0], xy[1]);
  const double angle = ring[2] * xy[0];
  xy[0] = radius * cos(angle);
  xy[1] = fabs(sin(angle)) > 1e-14 ? radius * sin(angle) : 0;
}

bfsens_mesh *ring_mesh(sandbox *box, int around, int across, double inner, double outer, bool half) {
  const double ring[3] = {inner, outer, half ? BFS_PI : 2 * BFS_PI};
  const int columns = half ? around / 2 : around;
  return grid_mesh(
      box, &(grid){columns, across, !half, bend, ring, {1, 4, 3, 4, 2}, {"inner", "front", "back", "axis"}});
}

/* Cells crowd round the dent. */
static void dent(const void *data, double xy[2]) {
  (void)data;
  const double s = 2 * xy[0] - 1;
  const double x = s * (1.5 + 2.5 * s * s * s * s);
  xy[0] = 4 + x;
  xy[1] -= 0.7 * exp(-x * x / 0.64) * (1 - s * s) * (1 - xy[1]);
}

bfsens_mesh *dent_mesh(sandbox *box, int columns, int rows) {
  return grid_mesh(
      box, &(grid){columns, rows, false, dent, NULL, {1, 2, 3, 4, 3}, {"bottom", "right", "top", "left"}});
}

bfsens_mesh *step_mesh(sandbox *box) {
  MAKE(mesh, mesh, bfsens_mesh_create_step, box->context, 2, 1, 8, 0.6, 0.1);
  return mesh;
}

void place(const void *data, double xy[2]) {
  const placement *p = data;
  const double x = xy[0];
  xy[0] = p->x + p->scale * (cos(p->angle) * x - sin(p->angle) * xy[1]);
  xy[1] = p->y + p->scale * (sin(p->angle) * x + cos(p->angle) * xy[1]);
}

static bfsens_index *permutation(sandbox *box, bfsens_index n, bool shuffle) {
  bfsens_index *order = indices(box, n);
  for (bfsens_index i = 0; i < n; i++) {
    const bfsens_index j = shuffle ? (bfsens_index)(sandbox_random(box) * (double)(i + 1)) : i;
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}

/* The nodes of a space of order 2 are those of six-node triangles. */
bfsens_mesh *warped_mesh(sandbox *box, const bfsens_mesh *mesh, warp_fn warp, const void *data,
                         bool shuffle) {
  static const int orders[4][6] = {
      {0, 1, 2, 3, 4, 5}, {1, 2, 0, 4, 5, 3}, {2, 0, 1, 5, 3, 4}, {0, 2, 1, 5, 4, 3}};
  MAKE(space, space, bfsens_space_create, mesh, 2);
  const bfsens_index count = bfsens_mesh_triangle_count(mesh);
  const int width = bfsens_mesh_nodes_per_triangle(mesh);
  arrays a = make_room(box, bfsens_space_node_count(space), count);
  double *xy = zeros(box, 2 * a.node_count);
  bfsens_index *cells = indices(box, 6 * count);
  bfsens_index *vertices = indices(box, width * count);
  bfsens_index *node_of = indices(box, a.node_count);
  OK(bfsens_space_nodes(space, xy, 2 * a.node_count));
  OK(bfsens_space_cells(space, cells, 6 * count));
  OK(bfsens_mesh_triangles(mesh, vertices, width * count));
  const bfsens_index *new_node = permutation(box, a.node_count, shuffle);
  const bfsens_index *new_cell = permutation(box, a.triangle_count = count, shuffle);
  for (bfsens_index node = 0; node < a.node_count; node++) {
    warp(data, xy + 2 * node);
    bfs_copy(2, xy + 2 * node, a.xy + 2 * new_node[node]);
  }
  for (bfsens_index cell = 0; cell < count; cell++) {
    const int *order = orders[shuffle ? (int)(4 * sandbox_random(box)) : 0];
    for (int k = 0; k < 6; k++)
      a.triangles[6 * new_cell[cell] + k] = new_node[cells[6 * cell + order[k]]];
    for (int k = 0; k < 3; k++)
      node_of[vertices[width * cell + k]] = new_node[cells[6 * cell + k]];
  }
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    const bfsens_index length = 2 * bfsens_mesh_boundary_edge_count(mesh, b);
    OK(bfsens_mesh_boundary_edges(mesh, b, vertices, length));
    for (bfsens_index k = 0; k < length; k += 2)
      add_edge(&a, node_of[vertices[k]], node_of[vertices[k + 1]], bfsens_mesh_boundary_tag(mesh, b));
  }
  bfsens_mesh *made = finish(box, &a);
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++)
    OK(bfsens_mesh_name_boundary(made, bfsens_mesh_boundary_tag(mesh, b),
                                 bfsens_mesh_boundary_name(mesh, b)));
  return made;
}
