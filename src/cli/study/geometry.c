/* The size of a domain and of a body in it, from which come default ranges and views. */
#include "study/study.h"

static void box_clear(double box[4]) {
  box[0] = box[2] = INFINITY;
  box[1] = box[3] = -INFINITY;
}

static void box_include(double box[4], double x, double y) {
  box[0] = fmin(box[0], x);
  box[1] = fmax(box[1], x);
  box[2] = fmin(box[2], y);
  box[3] = fmax(box[3], y);
}

bfsens_status boundary_boxes(arena *memory, const bfsens_mesh *mesh, double **boxes) {
  SCRATCH(scratch);
  double *xy = NEW(&scratch, double, 2 * bfsens_mesh_node_count(mesh));
  TRY(bfsens_mesh_nodes(mesh, xy, 2 * bfsens_mesh_node_count(mesh)));
  *boxes = NEW(memory, double, 4 * bfsens_mesh_boundary_count(mesh));
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    const bfsens_index count = 2 * bfsens_mesh_boundary_edge_count(mesh, b);
    bfsens_index *ends = NEW(&scratch, bfsens_index, count);
    TRY(bfsens_mesh_boundary_edges(mesh, b, ends, count));
    box_clear(*boxes + 4 * b);
    for (bfsens_index i = 0; i < count; i++)
      box_include(*boxes + 4 * b, xy[2 * ends[i]], xy[2 * ends[i] + 1]);
  }
  return BFSENS_OK;
}

static bfsens_index root_of(bfsens_index *parents, bfsens_index node) {
  while (parents[node] != node)
    node = parents[node] = parents[parents[node]];
  return node;
}

/* The two vertices of every wall edge. */
static bfsens_status wall_edges(arena *memory, const study *s, const bfsens_mesh *mesh, bfsens_index **ends,
                                bfsens_index *length) {
  bfsens_index room = 0;
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++)
    room += 2 * bfsens_mesh_boundary_edge_count(mesh, b);
  *ends = NEW(memory, bfsens_index, room);
  *length = 0;
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    const bfsens_index count = 2 * bfsens_mesh_boundary_edge_count(mesh, b);
    if (!bfsens_flow_is_wall(s->flow, b))
      continue;
    TRY(bfsens_mesh_boundary_edges(mesh, b, *ends + *length, count));
    *length += count;
  }
  return BFSENS_OK;
}

/* A body is a connected wall that is under half as wide, and under half as high, as the domain. */
static bfsens_status find_bodies(study *s, const bfsens_mesh *mesh) {
  SCRATCH(scratch);
  const bfsens_index nodes = bfsens_mesh_node_count(mesh);
  double *xy = NEW(&scratch, double, 2 * nodes);
  double *boxes = NEW(&scratch, double, 4 * nodes); /* of each connected wall, at its root */
  bfsens_index *parents = NEW(&scratch, bfsens_index, nodes);
  bfsens_index *ends = NULL;
  bfsens_index length = 0;
  TRY(bfsens_mesh_nodes(mesh, xy, 2 * nodes));
  TRY(wall_edges(&scratch, s, mesh, &ends, &length));
  for (bfsens_index i = 0; i < length; i++) {
    parents[ends[i]] = ends[i];
    box_clear(boxes + 4 * ends[i]);
  }
  for (bfsens_index i = 0; i < length; i += 2) {
    const bfsens_index root = root_of(parents, ends[i]);
    parents[root] = root_of(parents, ends[i + 1]);
  }
  for (bfsens_index i = 0; i < length; i++)
    box_include(boxes + 4 * root_of(parents, ends[i]), xy[2 * ends[i]], xy[2 * ends[i] + 1]);
  box_clear(s->body);
  for (bfsens_index i = 0; i < length; i++) {
    const double *box = boxes + 4 * root_of(parents, ends[i]);
    if (2 * (box[1] - box[0]) < s->extent[1] - s->extent[0] &&
        2 * (box[3] - box[2]) < s->extent[3] - s->extent[2])
      box_include(s->body, xy[2 * ends[i]], xy[2 * ends[i] + 1]);
  }
  s->body_size = fmax(fmax(s->body[1] - s->body[0], s->body[3] - s->body[2]), 0);
  return BFSENS_OK;
}

bfsens_status geometry_measure(study *s) {
  SCRATCH(scratch);
  HANDLE(mesh, mesh);
  double *boxes = NULL;
  TRY(bfsens_space_mesh(s->space, &mesh));
  TRY(boundary_boxes(&scratch, mesh, &boxes));
  box_clear(s->extent);
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++)
    for (int corner = 0; corner < 2; corner++)
      box_include(s->extent, boxes[4 * b + corner], boxes[4 * b + 2 + corner]);
  return find_bodies(s, mesh);
}

double geometry_length(const study *s) {
  const double half_width = fmin(s->extent[1] - s->extent[0], s->extent[3] - s->extent[2]) / 2;
  return s->is_step ? 1 : (s->body_size > 0 ? fmin(s->body_size, half_width) : half_width);
}

double geometry_coordinate(const study *s, double value) {
  return fabs(value) < 1e-14 * (s->extent[1] - s->extent[0]) ? 0 : value;
}

void geometry_view_body(const study *s, panel *p) {
  const double size = s->body_size;
  if (size == 0 || s->extent[3] - s->extent[2] < 10 * size)
    return;
  panel_set_range(p, FIGURE_X, fmax(s->extent[0], s->body[0] - 3 * size),
                  fmin(s->extent[1], s->body[1] + 15 * size));
  panel_set_range(p, FIGURE_Y, fmax(s->extent[2], s->body[2] - 3 * size),
                  fmin(s->extent[3], s->body[3] + 3 * size));
}
