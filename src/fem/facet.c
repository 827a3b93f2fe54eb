#include "fem/facet.h"

#include "core/gauss.h"

bfsens_index bfs_field_facet_node(const bfsens_mesh *mesh, const bfs_field *field, bfsens_index facet,
                                  int i) {
  const bfs_facet *on = &mesh->facets[facet];
  return bfs_cell_nodes(field, on->cell)[bfs_element_side_node(&field->element, on->side, i)];
}

void bfs_facet_normal_weights(const bfsens_space *space, bfsens_index facet,
                              double weights[BFS_MAX_ORDER + 1][2]) {
  const int order = space->velocity.element.order;
  const bfs_gauss *rule = bfs_gauss_rule(order + 1);
  for (int i = 0; i <= BFS_MAX_ORDER; i++)
    bfs_clear(2, weights[i]);

  for (int q = 0; q < rule->count; q++) {
    const bfs_facet_point point = bfs_facet_at(space->mesh, facet, rule->point[q]);
    double values[BFS_MAX_ORDER + 1];
    double slopes[BFS_MAX_ORDER + 1];
    bfs_interval_basis(order, rule->point[q], values, slopes);
    for (int i = 0; i <= order; i++)
      bfs_axpy(2, rule->weight[q] * point.speed * values[i], point.normal, weights[i]);
  }
}

double bfs_facet_inflow(const bfsens_space *space, bfsens_index facet, const double *state) {
  double weights[BFS_MAX_ORDER + 1][2];
  bfs_facet_normal_weights(space, facet, weights);

  double flux = 0;
  for (int i = 0; i <= space->velocity.element.order; i++)
    for (int d = 0; d < 2; d++)
      flux += weights[i][d] * state[bfs_offset(space, d) + bfs_facet_node(space, facet, i)];
  return flux;
}
