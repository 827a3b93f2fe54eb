/* Fields on a space, as Lagrange triangles. Our nodes are VTK's, so no value is interpolated but the
 * pressure, and that exactly. */
#include "io/grid.h"
#include "io/text.h"

#include <bfsens/io.h>
#include <string.h>

struct bfsens_vtu {
  bfs_object base;
  const bfsens_space *space;
  bfs_point_array *arrays; /* in the order given */
};

bfsens_status bfs_grid_spread_state(const bfsens_space *space, const double *state, double *velocity,
                                    double *pressure) {
  const bfsens_index nodes = bfsens_space_node_count(space);
  for (bfsens_index node = 0; node < nodes; node++)
    for (int c = 0; c < 3; c++)
      velocity[3 * node + c] = state[c * nodes + node];
  return bfsens_space_nodal_pressure(space, state, bfsens_space_size(space), pressure, nodes);
}

void bfs_grid_spread_nodes(const double *xy, bfsens_index count, double z, double *points) {
  for (bfsens_index node = 0; node < count; node++)
    memcpy(points + 3 * node, (double[]){xy[2 * node], xy[2 * node + 1], z}, 3 * sizeof(double));
}

bfsens_status bfsens_vtu_create(const bfsens_space *space, bfsens_vtu **vtu) {
  BFS_OUTPUT(bfs_context_of(space), vtu);
  BFS_NOT_NULL(NULL, space);
  BFS_NEW_OBJECT(bfsens_vtu, made, bfs_context_of(space));
  made->space = bfs_hold(&made->base.pool, space);
  BFS_ALLOCATED(&made->base.pool);
  *vtu = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_vtu_free(bfsens_vtu *vtu) {
  bfs_release(vtu);
}

/* Makes an array that is not yet in the list, so that a failure adds nothing. */
static bfsens_status new_array(bfsens_vtu *vtu, const char *name, const char *suffix, int components,
                               bfs_point_array **array) {
  bfs_pool *pool = &vtu->base.pool;
  BFS_REQUIRE(pool->context, name && *name, "The name of a VTU array is empty. Give some text.");
  const bfs_span given = {name, strlen(name)};
  BFS_REQUIRE(
      pool->context, bfs_printable_length(given) == given.length,
      "The name of a VTU array cannot be written as XML after \"%.*s\". Give UTF-8 text without control "
      "characters.",
      BFS_QUOTE(given));
  const size_t size = given.length + strlen(suffix) + 1;
  char *full = BFS_NEW(pool, char, (bfsens_index)size);
  double *values = BFS_NEW(pool, double, components *bfsens_space_node_count(vtu->space));
  *array = BFS_NEW(pool, bfs_point_array, 1);
  BFS_ALLOCATED(pool);
  (void)snprintf(full, size, "%s%s", name, suffix);
  for (const bfs_point_array *other = vtu->arrays; other; other = other->next)
    BFS_REQUIRE(pool->context, strcmp(other->name, full) != 0,
                "The VTU file already has an array \"%.200s\". Choose another name.", full);
  **array = (bfs_point_array){full, components, values, NULL};
  return BFSENS_OK;
}

static void append(bfsens_vtu *vtu, bfs_point_array *array) {
  bfs_point_array **link = &vtu->arrays;
  while (*link)
    link = &(*link)->next;
  *link = array;
}

bfsens_status bfsens_vtu_add_state(bfsens_vtu *vtu, const char *name, const double *state,
                                   bfsens_index state_length) {
  BFS_NOT_NULL(NULL, vtu);
  BFS_FINITE_ARRAY(bfs_context_of(vtu), state, bfsens_space_size(vtu->space));
  bfs_point_array *velocity = NULL;
  BFS_TRY(new_array(vtu, name, "_velocity", 3, &velocity));
  BFS_TRY(new_array(vtu, name, "_pressure", 1, &velocity->next));
  BFS_TRY(bfs_grid_spread_state(vtu->space, state, velocity->values, velocity->next->values));
  append(vtu, velocity);
  return BFSENS_OK;
}

bfsens_status bfsens_vtu_add_scalar(bfsens_vtu *vtu, const char *name, const double *values,
                                    bfsens_index values_length) {
  BFS_NOT_NULL(NULL, vtu);
  BFS_FINITE_ARRAY(bfs_context_of(vtu), values, bfsens_space_node_count(vtu->space));
  bfs_point_array *array = NULL;
  BFS_TRY(new_array(vtu, name, "", 1, &array));
  for (bfsens_index node = 0; node < values_length; node++)
    array->values[node] = values[node];
  append(vtu, array);
  return BFSENS_OK;
}

bfsens_status bfsens_vtu_write(const bfsens_vtu *vtu, const char *path) {
  BFS_NOT_NULL(NULL, vtu);
  bfsens_context *context = bfs_context_of(vtu);
  BFS_NOT_NULL(context, path);
  BFS_SCRATCH(scratch, context);
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_TRY(bfsens_space_mesh(vtu->space, &mesh));
  const int order = bfsens_space_order(vtu->space);
  bfs_grid grid = {.point_count = bfsens_space_node_count(vtu->space),
                   .cell_count = bfsens_mesh_triangle_count(mesh),
                   .cell_type = BFS_VTK_LAGRANGE_TRIANGLE,
                   .cell_width = (order + 1) * (order + 2) / 2,
                   .arrays = vtu->arrays};
  double *xy = BFS_NEW(&scratch, double, 2 * grid.point_count);
  grid.points = BFS_NEW(&scratch, double, 3 * grid.point_count);
  grid.cells = BFS_NEW(&scratch, bfsens_index, grid.cell_width * grid.cell_count);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfsens_space_nodes(vtu->space, xy, 2 * grid.point_count));
  BFS_TRY(bfsens_space_cells(vtu->space, grid.cells, grid.cell_width * grid.cell_count));
  bfs_grid_spread_nodes(xy, grid.point_count, 0, grid.points);
  return bfs_grid_write(context, &grid, path);
}
