/* The force on a boundary, from the residual of the equations there. */
#include "core/gauss.h"
#include "flow/flow.h"

/* The test function of the selected facets reaches onto their neighbours. This takes the stress on one such
 * facet back out. */
static void exclude(const bfsens_flow *flow, bfsens_index facet, bfs_force_functional *functional) {
  const bfsens_space *space = flow->space;
  const bfsens_index cell = space->mesh->facets[facet].cell;
  const bfs_gauss *rule = bfs_gauss_rule(space->velocity.element.order + 1);
  for (int q = 0; q < rule->count; q++) {
    const bfs_facet_point point = bfs_facet_at(space->mesh, facet, rule->point[q]);
    double basis[3][BFS_MAX_NODES];
    double pressure[3][BFS_MAX_NODES];
    bfs_field_basis(&space->velocity, &point.map, point.reference, basis);
    bfs_field_basis(&space->pressure, &point.map, point.reference, pressure);
    for (int c = BFS_U; c <= BFS_V; c++) {
      const double weight = rule->weight[q] * point.speed *
                            bfs_field_combine(&space->velocity, cell, basis[BFS_VALUE],
                                              functional->test + bfs_offset(space, c));
      for (int d = 0; d < 2; d++)
        bfs_field_spread(&space->velocity, cell, basis[BFS_DX + d],
                         -weight * flow->viscosity * point.normal[d],
                         functional->direct + bfs_offset(space, c));
      bfs_field_spread(&space->pressure, cell, pressure[BFS_VALUE], weight * point.normal[c],
                       functional->direct + bfs_offset(space, BFS_P));
    }
  }
}

bfsens_status bfs_flow_force_functional(const bfsens_flow *flow, bfs_pool *pool, const char *tags,
                                        const double direction[2], bfs_force_functional *functional) {
  const bfsens_space *space = flow->space;
  const bfsens_mesh *mesh = space->mesh;
  bool *selected = NULL;
  BFS_TRY(bfs_mesh_select(mesh, pool, tags, &selected));
  *functional =
      (bfs_force_functional){BFS_NEW(pool, double, space->size), BFS_NEW(pool, double, space->size)};
  BFS_ALLOCATED(pool);
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    for (int i = 0; i <= space->velocity.element.order && selected[facet]; i++)
      for (int c = BFS_U; c <= BFS_V; c++)
        functional->test[bfs_offset(space, c) + bfs_facet_node(space, facet, i)] = direction[c];
  for (bfsens_index facet = 0; facet < mesh->facet_count; facet++)
    if (!selected[facet] && flow->domain->facet_kinds[facet] != BFS_OUTFLOW &&
        (selected[mesh->facets[facet].previous] || selected[mesh->facets[facet].next]))
      exclude(flow, facet, functional);
  return BFSENS_OK;
}

bfsens_status bfsens_flow_force(const bfsens_flow *flow, const char *tags, double *force,
                                bfsens_index force_length) {
  BFS_NOT_NULL(NULL, flow);
  BFS_ARRAY(bfs_context_of(flow), force, 2);
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  for (int d = 0; d < 2; d++) {
    bfs_force_functional f;
    BFS_TRY(bfs_flow_force_functional(flow, &scratch, tags, (const double[]){d == 0, d == 1}, &f));
    force[d] = bfs_dot(flow->space->size, f.direct, flow->state) -
               bfs_dot(flow->space->size, f.test, flow->reaction);
  }
  return BFSENS_OK;
}
