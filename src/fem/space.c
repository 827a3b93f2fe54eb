/* What can be asked of the nodes of a space. */
#include "fem/space.h"

void bfsens_space_free(bfsens_space *space) {
  bfs_release(space);
}

bfsens_index bfs_facet_node(const bfsens_space *space, bfsens_index facet, int i) {
  const bfs_facet *f = &space->mesh->facets[facet];
  return bfs_cell_nodes(&space->velocity,
                        f->cell)[bfs_element_side_node(&space->velocity.element, f->side, i)];
}

bfsens_status bfsens_space_mesh(const bfsens_space *space, bfsens_mesh **mesh) {
  BFS_OUTPUT(bfs_context_of(space), mesh);
  BFS_NOT_NULL(NULL, space);
  *mesh = bfs_retain(space->mesh);
  return BFSENS_OK;
}

int bfsens_space_order(const bfsens_space *space) {
  return space ? space->velocity.element.order : -1;
}

bfsens_index bfsens_space_node_count(const bfsens_space *space) {
  return space ? space->velocity.count : -1;
}

bfsens_index bfsens_space_pressure_count(const bfsens_space *space) {
  return space ? space->pressure.count : -1;
}

bfsens_index bfsens_space_size(const bfsens_space *space) {
  return space ? space->size : -1;
}

bfsens_status bfsens_space_nodes(const bfsens_space *space, double *xy, bfsens_index xy_length) {
  BFS_NOT_NULL(NULL, space);
  BFS_ARRAY(bfs_context_of(space), xy, 2 * space->velocity.count);
  bfs_copy(xy_length, space->velocity.xy, xy);
  return BFSENS_OK;
}

bfsens_status bfsens_space_pressure_nodes(const bfsens_space *space, double *xy, bfsens_index xy_length) {
  BFS_NOT_NULL(NULL, space);
  BFS_ARRAY(bfs_context_of(space), xy, 2 * space->pressure.count);
  bfs_copy(xy_length, space->pressure.xy, xy);
  return BFSENS_OK;
}

bfsens_status bfsens_space_cells(const bfsens_space *space, bfsens_index *cells, bfsens_index cells_length) {
  BFS_NOT_NULL(NULL, space);
  BFS_ARRAY(bfs_context_of(space), cells, space->mesh->cell_count * space->velocity.element.count);
  for (bfsens_index i = 0; i < cells_length; i++)
    cells[i] = space->velocity.cells[i];
  return BFSENS_OK;
}

bfsens_status bfsens_space_linear_cells(const bfsens_space *space, bfsens_index *cells,
                                        bfsens_index cells_length) {
  BFS_NOT_NULL(NULL, space);
  const bfs_element *element = &space->velocity.element;
  const int k = element->order;
  BFS_ARRAY(bfs_context_of(space), cells, space->mesh->cell_count * 3 * k * k);
  int at[BFS_MAX_ORDER + 1][BFS_MAX_ORDER + 1] = {{0}};
  for (int i = 0; i < element->count; i++)
    at[element->lattice[i][1]][element->lattice[i][2]] = i;
  for (bfsens_index cell = 0; cells_length > 0 && cell < space->mesh->cell_count; cell++)
    for (int i = 0; i < k; i++)
      for (int j = 0; i + j < k; j++) {
        const int two[6] = {at[i][j],     at[i + 1][j],     at[i][j + 1],
                            at[i + 1][j], at[i + 1][j + 1], at[i][j + 1]};
        for (int n = 0; n < (i + j + 1 < k ? 6 : 3); n++)
          *cells++ = bfs_cell_nodes(&space->velocity, cell)[two[n]];
      }
  return BFSENS_OK;
}
