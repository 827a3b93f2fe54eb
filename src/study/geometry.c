#include "study/geometry.h"

/* A coordinate below this share of the domain's length is round-off. */
static const double coordinate_round_off = 1e-14;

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

bfsens_status bfs_boundary_boxes(bfs_pool *memory, const bfsens_mesh *mesh, double **boxes) {
  BFS_SCRATCH(scratch, memory->context);
  double *xy = BFS_NEW(&scratch, double, 2 * bfsens_mesh_node_count(mesh));
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfsens_mesh_nodes(mesh, xy, 2 * bfsens_mesh_node_count(mesh)));
  *boxes = BFS_NEW(memory, double, 4 * bfsens_mesh_boundary_count(mesh));
  BFS_ALLOCATED(memory);

  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    const bfsens_index count = 2 * bfsens_mesh_boundary_edge_count(mesh, b);
    bfsens_index *ends = BFS_NEW(&scratch, bfsens_index, count);
    BFS_ALLOCATED(&scratch);

    BFS_TRY(bfsens_mesh_boundary_edges(mesh, b, ends, count));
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
static bfsens_status wall_edges(bfs_pool *memory, const bfs_subject *s, const bfsens_mesh *mesh,
                                bfsens_index **ends, bfsens_index *length) {
  bfsens_index room = 0;
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++)
    room += 2 * bfsens_mesh_boundary_edge_count(mesh, b);
  *ends = BFS_NEW(memory, bfsens_index, room);
  BFS_ALLOCATED(memory);

  *length = 0;
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++) {
    const bfsens_index count = 2 * bfsens_mesh_boundary_edge_count(mesh, b);
    if (!bfsens_flow_is_wall(s->flow, b))
      continue;
    BFS_TRY(bfsens_mesh_boundary_edges(mesh, b, *ends + *length, count));
    *length += count;
  }
  return BFSENS_OK;
}

/* A body is a connected wall that is under half as wide, and under half as high, as the domain. */
static bfsens_status find_bodies(bfs_subject *s, const bfsens_mesh *mesh) {
  BFS_SCRATCH(scratch, s->context);
  const bfsens_index nodes = bfsens_mesh_node_count(mesh);
  double *xy = BFS_NEW(&scratch, double, 2 * nodes);
  double *boxes = BFS_NEW(&scratch, double, 4 * nodes); /* of each connected wall, at its root */
  bfsens_index *parents = BFS_NEW(&scratch, bfsens_index, nodes);
  BFS_ALLOCATED(&scratch);

  bfsens_index *ends = NULL;
  bfsens_index length = 0;
  BFS_TRY(bfsens_mesh_nodes(mesh, xy, 2 * nodes));
  BFS_TRY(wall_edges(&scratch, s, mesh, &ends, &length));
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

bfsens_status bfs_geometry_measure(bfs_subject *s) {
  BFS_SCRATCH(scratch, s->context);
  BFS_AUTO bfsens_mesh *mesh = NULL;
  double *boxes = NULL;
  BFS_TRY(bfsens_space_mesh(s->space, &mesh));
  BFS_TRY(bfs_boundary_boxes(&scratch, mesh, &boxes));
  box_clear(s->extent);
  for (bfsens_index b = 0; b < bfsens_mesh_boundary_count(mesh); b++)
    for (int corner = 0; corner < 2; corner++)
      box_include(s->extent, boxes[4 * b + corner], boxes[4 * b + 2 + corner]);
  return find_bodies(s, mesh);
}

double bfs_geometry_length(const bfs_subject *s) {
  const double half_width = fmin(s->extent[1] - s->extent[0], s->extent[3] - s->extent[2]) / 2;
  return s->is_step ? 1 : (s->body_size > 0 ? fmin(s->body_size, half_width) : half_width);
}

double bfs_geometry_coordinate(const bfs_subject *s, double value) {
  return fabs(value) < coordinate_round_off * (s->extent[1] - s->extent[0]) ? 0 : value;
}
