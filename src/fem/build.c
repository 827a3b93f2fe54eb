/* Building a space: its quadrature, its nodes, and the matrices that depend on no flow. */
#include "core/gauss.h"
#include "fem/assemble.h"

/* A Gauss rule on the square, collapsed onto the triangle. It is exact for a product of three velocities. */
static void choose_rule(bfsens_space *space, int order) {
  const int degree = 3 * order + (space->mesh->bulges ? 1 : 0);
  const bfs_gauss *across = bfs_gauss_rule(degree / 2 + 1);
  const bfs_gauss *up = bfs_gauss_rule((degree + 1) / 2 + 1);
  int q = 0;
  for (int j = 0; j < up->count; j++)
    for (int i = 0; i < across->count; i++, q++) {
      space->points[q][0] = across->point[i] * (1 - up->point[j]);
      space->points[q][1] = up->point[j];
      space->weights[q] = across->weight[i] * up->weight[j] * (1 - up->point[j]);
    }
  space->point_count = (q + 3) / 4 * 4;
}

/* The entity that a node of a cell lies on, and a place for it that is the same from every cell. */
static bfsens_index identify(const bfsens_mesh *mesh, const bfs_element *element, bfsens_index cell, int i,
                             bfsens_index *place) {
  const int inside = element->order - 1;
  const bfsens_index *vertices = mesh->cells + 3 * cell;
  if (i < 3)
    return *place = vertices[i];
  if (i >= 3 * element->order) {
    *place = -1;
    return mesh->vertex_count + mesh->edge_count + cell;
  }
  const int side = (i - 3) / inside;
  const int along = (i - 3) % inside;
  const bfsens_index edge = mesh->cell_edges[3 * cell + side];
  *place = mesh->vertex_count + edge * inside +
           (vertices[side] < vertices[(side + 1) % 3] ? along : inside - 1 - along);
  return mesh->vertex_count + edge;
}

static bfsens_status number_nodes(bfs_pool *pool, const bfsens_mesh *mesh, bfs_field *field) {
  const bfs_element *element = &field->element;
  const bfsens_index shared = mesh->vertex_count + mesh->edge_count * (element->order - 1);
  const bfsens_index count = shared + mesh->cell_count * (element->count - 3 * element->order);
  BFS_SCRATCH(scratch, pool->context);
  bfsens_index *node_at = BFS_NEW(&scratch, bfsens_index, shared); /* from 1 */
  field->cells = BFS_NEW(pool, bfsens_index, mesh->cell_count * element->count);
  field->entity = BFS_NEW(pool, bfsens_index, count);
  field->xy = BFS_NEW(pool, double, 2 * count);
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(pool);
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    for (int i = 0; i < element->count; i++) {
      bfsens_index place = 0;
      const bfsens_index entity = identify(mesh, element, cell, i, &place);
      const bool is_new = place < 0 || !node_at[place];
      const bfsens_index node = is_new ? field->count++ : node_at[place] - 1;
      field->cells[cell * element->count + i] = node;
      if (!is_new)
        continue;
      if (place >= 0)
        node_at[place] = node + 1;
      double reference[2];
      bfs_element_node(element, i, reference);
      const bfs_cell_map map = bfs_cell_map_at(mesh, cell, reference);
      bfs_copy(2, i < 3 ? mesh->xy + 2 * entity : map.xy, field->xy + 2 * node);
      field->entity[node] = entity;
    }
  return BFSENS_OK;
}

static bfsens_status build_field(bfsens_space *space, int order, bfs_field *field) {
  field->element = bfs_element_of(order);
  for (int q = 0; q < space->point_count; q++) {
    double basis[3][BFS_MAX_NODES];
    bfs_element_basis(&field->element, space->points[q], basis);
    for (int part = 0; part < 3; part++)
      for (int i = 0; i < field->element.count; i++)
        field->by_node[part][i][q] = field->by_point[part][q][i] = basis[part][i];
  }
  return number_nodes(&space->base.pool, space->mesh, field);
}

static bfsens_status build_matrices(bfsens_space *space) {
  bfs_pool *pool = &space->base.pool;
  const bfs_field *velocity = &space->velocity;
  const bfs_field *pressure = &space->pressure;
  const bfs_incidence nodes = {velocity->cells, velocity->element.count, velocity->count};
  const bfs_incidence pressure_nodes = {pressure->cells, pressure->element.count, pressure->count};
  BFS_TRY(bfs_sparse_create(pool, space->mesh->cell_count, nodes, nodes, &space->mass));
  BFS_TRY(bfs_sparse_create(pool, space->mesh->cell_count, pressure_nodes, nodes, &space->divergence[0]));
  space->stiffness = bfs_sparse_like(pool, &space->mass);
  space->divergence[1] = bfs_sparse_like(pool, &space->divergence[0]);
  space->divergence[2] = bfs_sparse_like(pool, &space->divergence[0]);
  space->pressure_weights = BFS_NEW(pool, double, pressure->count);
  BFS_ALLOCATED(pool);

  BFS_TRY(bfs_entries_create(pool, space->mesh->cell_count, 4,
                             (const bfs_incidence[]){nodes, nodes, nodes, pressure_nodes}, &space->entries));
  BFS_TRY(bfs_entries_add_pattern(pool, space->entries, &space->mass, BFS_U, BFS_U));
  BFS_TRY(bfs_entries_add_pattern(pool, space->entries, &space->divergence[0], BFS_P, BFS_U));

  const bfs_integrand square[] = {{.matrix = &space->mass},
                                  {.matrix = &space->stiffness, .test = BFS_DX, .trial = BFS_DX},
                                  {.matrix = &space->stiffness, .test = BFS_DY, .trial = BFS_DY}};
  const bfs_integrand mixed[] = {{.matrix = &space->divergence[0], .trial = BFS_DX},
                                 {.matrix = &space->divergence[1], .trial = BFS_DY},
                                 {.matrix = &space->divergence[2]}};
  BFS_TRY(bfs_assemble(space, velocity, 3, square));
  BFS_TRY(bfs_assemble(space, pressure, 3, mixed));

  BFS_TRY(bfs_sparse_transpose(pool, 3, space->divergence, space->gradient));
  BFS_TRY(bfs_entries_add_pattern(pool, space->entries, &space->gradient[0], BFS_U, BFS_P));

  const bfs_sparse *product = &space->divergence[2];
  for (bfsens_index k = 0; k < product->starts[product->columns]; k++)
    space->pressure_weights[product->indices[k]] += product->values[k];
  return BFSENS_OK;
}

bfsens_status bfsens_space_create(const bfsens_mesh *mesh, int order, bfsens_space **space) {
  bfsens_context *context = bfs_context_of(mesh);
  BFS_OUTPUT(context, space);
  BFS_NOT_NULL(NULL, mesh);
  BFS_REQUIRE(context, order >= 2 && order <= BFS_MAX_ORDER, "The order is %d. Give one from 2 to %d.", order,
              BFS_MAX_ORDER);
  BFS_NEW_OBJECT(bfsens_space, made, context);
  made->mesh = bfs_hold(&made->base.pool, mesh);
  BFS_ALLOCATED(&made->base.pool);
  choose_rule(made, order);
  BFS_TRY(build_field(made, order, &made->velocity));
  BFS_TRY(build_field(made, order - 1, &made->pressure));
  made->size = 3 * made->velocity.count + made->pressure.count;
  BFS_TRY(build_matrices(made));
  *space = bfs_retain(made);
  return BFSENS_OK;
}
