#include "sensitivity/wall_ends.h"

/* Holds the component along a unit vector, at one place among the wall's nodes. */
static bfsens_status hold(const bfs_wall *wall, bfsens_index place, const double direction[2], bool transpose,
                          double *state) {
  BFS_SCRATCH(scratch, bfs_context_of(wall->flow));
  double *z = BFS_NEW(&scratch, double, wall->node_count);
  BFS_ALLOCATED(&scratch);
  z[place] = 1;
  BFS_TRY(bfs_cholesky_solve(wall->mass, 1, z));

  double *u = state, *v = state + wall->flow->space->velocity.count;
  const bfsens_index end = wall->nodes[place];
  const double at_end = direction[0] * u[end] + direction[1] * v[end];
  for (bfsens_index k = 0; k < wall->node_count + wall->twin_count; k++) {
    const bfs_wall_twin *twin = k < wall->node_count ? NULL : &wall->twins[k - wall->node_count];
    const bfsens_index i = twin ? twin->place : k, node = twin ? twin->node : wall->nodes[k];
    const double here = direction[0] * u[node] + direction[1] * v[node];
    const double amount = z[i] / z[place] * (transpose && node != end ? here : at_end);
    u[transpose ? end : node] -= amount * direction[0];
    v[transpose ? end : node] -= amount * direction[1];
  }
  return BFSENS_OK;
}

/* The transpose takes the ends in the opposite order. */
static bfsens_status hold_each(const bfs_wall *wall, bool mirrors_only, bool transpose, double *state) {
  const bfsens_mesh *mesh = wall->flow->space->mesh;
  for (bfsens_index k = 0; k < 2 * mesh->facet_count; k++) {
    const bfsens_index facet = transpose ? mesh->facet_count - 1 - k / 2 : k / 2;
    const int end = (k % 2 == 1) != transpose;
    const bfsens_index beyond = bfs_facet_beside(mesh, wall->flow->domain->links, facet, end);
    const bfsens_index place = wall->facet_nodes[facet * (wall->order + 1) + end * wall->order];
    if (place < 0 || bfs_wall_drives(wall, beyond) ||
        (mirrors_only && wall->flow->domain->facet_kinds[beyond] != BFS_SYMMETRY))
      continue;

    const bfs_facet_point at = bfs_facet_at(mesh, beyond, !end);
    BFS_TRY(hold(wall, place, at.normal, transpose, state));
    if (!mirrors_only)
      BFS_TRY(hold(wall, place, at.tangent, transpose, state));
  }
  return BFSENS_OK;
}

bfsens_status bfs_wall_hold_ends(const bfs_wall *wall, bool transpose, double *state) {
  return hold_each(wall, false, transpose, state);
}

bfsens_status bfs_wall_hold_at_mirrors(const bfs_wall *wall, bool transpose, double *state) {
  return hold_each(wall, true, transpose, state);
}
