#include "io/wedges.h"

#include "io/grid.h"

#include <math.h>

enum { MAX_LAYERS = 4096 };

/* Seen from its second triangle, the first of VTK's wedge is clockwise, up to VTK 9.6; no order suits
 * both those and 9.7. tests/io/check_vtu.py holds this to VTK's own volumes. */
static bfsens_status stack_cells(bfs_pool *pool, const bfsens_space *space, int layers, bfs_grid *grid) {
  BFS_AUTO bfsens_mesh *mesh = NULL;
  BFS_TRY(bfsens_space_mesh(space, &mesh));
  const bfsens_index order = bfsens_space_order(space);
  const bfsens_index nodes = bfsens_space_node_count(space);
  const bfsens_index count = order * order * bfsens_mesh_triangle_count(mesh);
  bfsens_index *triangles = BFS_NEW(pool, bfsens_index, 3 * count);
  grid->cell_count = layers * count;
  grid->cells = BFS_NEW(pool, bfsens_index, 6 * grid->cell_count);
  BFS_ALLOCATED(pool);
  BFS_TRY(bfsens_space_linear_cells(space, triangles, 3 * count));
  for (bfsens_index cell = 0; cell < grid->cell_count; cell++)
    for (int k = 0; k < 6; k++)
      grid->cells[6 * cell + k] =
          triangles[3 * (cell % count) + (6 - k) % 3] + (cell / count + k / 3) * nodes;
  return BFSENS_OK;
}

bfsens_status bfs_wedges_write(const bfs_flow_3d *flow, int layers, const char *path) {
  bfsens_context *context = bfs_context_of(flow->space);
  BFS_NOT_NULL(context, path);
  BFS_REQUIRE(context, layers >= 1 && layers <= MAX_LAYERS,
              "A 3D file cannot have %d layers. Give 1 to %d; 16 for each wavelength look smooth.", layers,
              MAX_LAYERS);
  BFS_REQUIRE(context, isfinite(flow->span),
              "This flow is uniform in z, so it has no wavelength. Write it as a 2D VTU file.");
  BFS_SCRATCH(scratch, context);
  const bfsens_index nodes = bfsens_space_node_count(flow->space);
  const bfsens_index size = bfsens_space_size(flow->space);
  const bfsens_index points = (layers + 1) * nodes;
  bfs_point_array pressure = {"pressure", 1, BFS_NEW(&scratch, double, points), NULL};
  bfs_point_array velocity = {"velocity", 3, BFS_NEW(&scratch, double, 3 * points), &pressure};
  bfs_grid grid = {.point_count = points,
                   .points = BFS_NEW(&scratch, double, 3 * points),
                   .cell_type = BFS_VTK_WEDGE,
                   .cell_width = 6,
                   .arrays = &velocity,
                   .time = flow->time};
  double *state = BFS_NEW(&scratch, double, size);
  double *xy = BFS_NEW(&scratch, double, 2 * nodes);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(stack_cells(&scratch, flow->space, layers, &grid));
  for (int plane = 0; plane <= layers; plane++) {
    const double z = flow->span * plane / layers;
    const bfsens_index first = plane * nodes;
    BFS_TRY(flow->plane(flow->source, z, state, size, xy, 2 * nodes));
    BFS_TRY(bfs_grid_spread_state(flow->space, state, velocity.values + 3 * first, pressure.values + first));
    bfs_grid_spread_nodes(xy, nodes, z, grid.points + 3 * first);
  }
  return bfs_grid_write(context, &grid, path);
}
